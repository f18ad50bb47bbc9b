using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>Hands out the starts and ends of a run's disruptions, scheduled and random, in order of time.</summary>
internal sealed class Calendar
{
    private readonly PriorityQueue<Disruption, Entry> pending = new();
    private readonly List<RandomEvents> streams = [];
    private long entries;

    public Calendar(EventPlan plan, Network network, Chance chance)
    {
        foreach (Disruption disruption in plan.Scheduled)
        {
            Add(disruption);
        }

        foreach (EventRate rate in plan.Rates)
        {
            streams.Add(new RandomEvents(rate, network, chance.For((long)rate.Kind)));
        }

        DrawAhead();
    }

    public SimTime NextChange => pending.TryPeek(out _, out Entry? next) ? next.Time : SimTime.Never;

    public void Add(Disruption disruption) => pending.Enqueue(disruption, new Entry(disruption.Start, entries++, IsStart: true));

    public (Disruption Disruption, bool Starts) TakeNext()
    {
        pending.TryDequeue(out Disruption? disruption, out Entry? entry);
        if (entry!.IsStart && disruption!.End < SimTime.Never)
        {
            pending.Enqueue(disruption, new Entry(disruption.End, entries++, IsStart: false));
        }

        DrawAhead();
        return (disruption!, entry.IsStart);
    }

    private void DrawAhead()
    {
        foreach (RandomEvents stream in streams)
        {
            while (stream.NextStart < SimTime.Never && stream.NextStart <= NextChange)
            {
                Add(stream.Draw());
            }
        }
    }

    private sealed record Entry(SimTime Time, long Number, bool IsStart) : IComparable<Entry>
    {
        public int CompareTo(Entry? other) => Time != other!.Time ? Time.CompareTo(other.Time) : Number.CompareTo(other.Number);
    }
}
