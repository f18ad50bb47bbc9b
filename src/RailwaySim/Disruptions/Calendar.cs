using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

internal sealed record CalendarState(List<CalendarEntry> Pending, long Entries, List<StreamState> Streams);

/// <param name="Number">Breaks ties by the order of entry.</param>
internal sealed record CalendarEntry(Disruption Disruption, SimTime Time, long Number, bool IsStart) : IComparable<CalendarEntry>
{
    public int CompareTo(CalendarEntry? other) =>
        Time != other!.Time ? Time.CompareTo(other.Time) : Number.CompareTo(other.Number);
}

/// <summary>Hands out the starts and ends of a run's disruptions, scheduled and random, in order of time.</summary>
internal sealed class Calendar
{
    private readonly SortedSet<CalendarEntry> pending = [];
    private readonly Network network;
    private readonly Transfer? transfer;
    private readonly Chance chance;
    private List<RandomEvents> streams = [];
    private long entries;

    public Calendar(EventPlan plan, Network network, Chance chance)
    {
        this.network = plan.DrawnOn ?? network;
        this.chance = chance;
        transfer = plan.DrawnOn is null ? null : new Transfer(network);
        foreach (Disruption disruption in plan.Scheduled)
        {
            Add(disruption);
        }

        SetRates(plan.Rates, SimTime.Zero);
    }

    public SimTime NextChange { get; private set; } = SimTime.Never;

    public void Add(Disruption disruption) => Enter(disruption, disruption.Start, isStart: true);

    /// <summary>Drops a disruption that has not begun, and ends one that has.</summary>
    public void Cancel(Disruption disruption, SimTime now)
    {
        CalendarEntry? next = pending.FirstOrDefault(entry => entry.Disruption == disruption);
        pending.RemoveWhere(entry => entry == next);
        NextChange = pending.Min?.Time ?? SimTime.Never;
        if (next is null ? disruption.End == SimTime.Never : !next.IsStart)
        {
            disruption.End = now;
            Enter(disruption, now, isStart: false);
        }

        DrawAhead();
    }

    /// <summary>A stream whose rate stays the same goes on undisturbed, over the network as it now is.</summary>
    public void SetRates(IReadOnlyList<EventRate> rates, SimTime now)
    {
        streams =
        [
            .. rates.Select(rate =>
                streams.Find(stream => stream.Rate == rate) is { } same
                    ? new RandomEvents(rate, network, same.State)
                    : new RandomEvents(rate, network, chance.For((long)rate.Kind).For(now.Microseconds), now)
            ),
        ];
        DrawAhead();
    }

    public CalendarEntry TakeNext()
    {
        CalendarEntry entry = pending.Min!;
        pending.Remove(entry);
        NextChange = pending.Min?.Time ?? SimTime.Never;
        if (entry.IsStart && entry.Disruption.End < SimTime.Never)
        {
            Enter(entry.Disruption, entry.Disruption.End, isStart: false);
        }

        DrawAhead();
        return entry;
    }

    public CalendarState Save() => new([.. pending], entries, streams.ConvertAll(stream => stream.State));

    public void Restore(CalendarState state)
    {
        pending.Clear();
        pending.UnionWith(state.Pending);
        entries = state.Entries;
        NextChange = pending.Min?.Time ?? SimTime.Never;
        streams = [.. streams.Zip(state.Streams, (stream, saved) => new RandomEvents(stream.Rate, network, saved))];
    }

    private void Enter(Disruption disruption, SimTime time, bool isStart)
    {
        pending.Add(new CalendarEntry(disruption, time, entries++, isStart));
        NextChange = time < NextChange ? time : NextChange;
    }

    private void DrawAhead()
    {
        foreach (RandomEvents stream in streams)
        {
            while (stream.NextStart < SimTime.Never && stream.NextStart <= NextChange)
            {
                Disruption drawn = stream.Draw();
                foreach (Disruption disruption in transfer?.Of(drawn) ?? [drawn])
                {
                    Add(disruption);
                }
            }
        }
    }
}
