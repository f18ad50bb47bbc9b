using System.Runtime.InteropServices;
using RailwaySim.Collections;

namespace RailwaySim.Dispatch;

/// <param name="Index">The leg or node on the train's route.</param>
internal readonly record struct Stay(double From, double To, Freight Train, int Index);

/// <summary>The stays of earlier trains on one rail or at one station, in order of their start.</summary>
internal sealed class StayList
{
    private readonly List<Stay> stays = [];
    private double longest;

    public void Add(Stay stay)
    {
        stays.Insert(FirstFrom(stay.From), stay);
        longest = Math.Max(longest, stay.To - stay.From);
    }

    /// <summary>The stays that overlap or touch a span, and perhaps some that end before it.</summary>
    public ReadOnlySpan<Stay> Around(double from, double to) =>
        CollectionsMarshal.AsSpan(stays)[FirstFrom(from - longest - Freight.Instant)..FirstFrom(to + Freight.Instant)];

    /// <summary>At the first moment of a span at which all places are taken, the stay that ends first.</summary>
    public Stay? FirstToLeaveWhenFull(double from, double to, int places)
    {
        ReadOnlySpan<Stay> around = Around(from, to);
        if (around.Length < places)
        {
            return null;
        }

        PriorityQueue<Stay, double> there = new();
        foreach (Stay stay in around)
        {
            there.Enqueue(stay, stay.To);
            while (there.Count > 0 && there.Peek().To < Math.Max(from, stay.From) - Freight.Instant)
            {
                there.Dequeue();
            }

            if (there.Count >= places)
            {
                return there.Peek();
            }
        }

        return null;
    }

    private int FirstFrom(double time) =>
        SortedSpans.CountBefore(CollectionsMarshal.AsSpan(stays), time, static (stay, time) => stay.From < time);
}
