using RailwaySim.Capacity.Blocking;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>Two blocking times that overlap. The first begins first.</summary>
internal sealed record Clash(BlockingTime First, BlockingTime Second)
{
    public SimTime From { get; } = SimTime.Max(First.Begin, Second.Begin);

    public SimTime To { get; } = First.End < Second.End ? First.End : Second.End;

    public BlockingTime Of(BlockingTrain train) => First.Train == train ? First : Second;
}

/// <summary>Two trains whose blocking times overlap along an unbroken stretch of track.</summary>
internal sealed class TimetableConflict
{
    public TimetableConflict(List<Clash> clashes)
    {
        Clashes = clashes;
        Clash earliest = clashes.MinBy(clash => clash.From.Microseconds)!;
        First = earliest.First.Train;
        Second = earliest.Second.Train;
        From = earliest.From;
        To = clashes.Max(clash => clash.To);
    }

    public List<Clash> Clashes { get; }

    /// <summary>The train that has the track first, where the overlap begins.</summary>
    public BlockingTrain First { get; }

    public BlockingTrain Second { get; }

    public SimTime From { get; }

    public SimTime To { get; }

    /// <summary>Whether it is at a station that has several platforms, all of them taken.</summary>
    public bool IsFullStation => Clashes.TrueForAll(clash => clash.First.Hold.IsPool);

    /// <summary>The most by which two of its blocking times overlap.</summary>
    public SimTime Depth => Clashes.Max(clash => clash.To - clash.From);

    /// <summary>In the direction in which the first train runs. It names the track, unless only locks are in conflict.</summary>
    public string Place
    {
        get
        {
            List<BlockingTime> all = [.. Clashes.Select(clash => clash.Of(First)).OrderBy(time => time.Number)];
            List<BlockingTime> track = all.FindAll(time => time.Hold.Kind is not (HoldKind.Lock or HoldKind.OverlapPart));
            List<BlockingTime> named = track.Count > 0 ? track : all;
            return BlockName.Of(named[0]).Through(BlockName.Of(named[^1]));
        }
    }
}
