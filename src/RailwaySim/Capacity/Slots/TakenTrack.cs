using System.Runtime.InteropServices;
using RailwaySim.Capacity.Blocking;
using RailwaySim.Collections;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>When the other trains have each resource. A pool counts as taken only while all of it is.</summary>
internal sealed class TakenTrack(ITrackModel model, Clock clock)
{
    private readonly long separation = clock.TicksIn(model.Signalling.Separation);
    private readonly List<ResourceUse>?[] uses = new List<ResourceUse>?[model.ResourceCount];

    // For each resource, worked out on demand. A period lasts from a grant until another train can be granted it.
    private readonly List<TakenPeriod>?[] fullPeriods = new List<TakenPeriod>?[model.ResourceCount];

    /// <summary>The ticks that a new train keeps clear of the others, beyond what the signalling demands.</summary>
    public long Buffer { get; set; }

    /// <summary>From here on all track is free.</summary>
    public Tick End { get; private set; }

    /// <summary>Adds what the trains of a finished run have held.</summary>
    public void Add(TrafficRun run, HoldLog log)
    {
        foreach (Train train in run.Trains)
        {
            Hold[] holds = train.Authority.Path.Holds;
            List<HoldPeriod> periods = log[train.Index];
            for (int hold = 0; hold < periods.Count; hold++)
            {
                if (holds[hold].Resource is { Exists: true } resource && !periods[hold].Granted.IsNever)
                {
                    // A train that can never arrive stays where it is.
                    bool stays = train.Status != TrainStatus.Arrived && periods[hold].Freed >= train.FinishedAt;
                    Tick freeAgain = stays ? clock.Horizon : periods[hold].Freed + separation;
                    List<ResourceUse> ofResource = uses[resource.Index] ??= [];
                    ofResource.Add(new ResourceUse(train, new TakenPeriod(periods[hold].Granted, freeAgain)));
                    fullPeriods[resource.Index] = null;
                    End = Tick.Max(End, stays ? periods[hold].Granted : freeAgain);
                }
            }
        }
    }

    /// <summary>Of some ticks, those at which a train can take a hold and keep it for so many ticks.</summary>
    public TickSet FreeFor(in Hold hold, long ticks, TickSet grants)
    {
        if (grants.IsEmpty || !hold.Resource.Exists)
        {
            return grants;
        }

        List<TakenPeriod> full = FullPeriodsOf(in hold);
        long kept = ticks + separation + Buffer;
        List<TickRange> barred = [];
        for (int index = CountEndedBy(full, grants.First - Buffer); index < full.Count; index++)
        {
            if (full[index].From - kept >= grants.Last)
            {
                break;
            }

            barred.Add(new TickRange(full[index].From - kept + 1, full[index].To + Buffer - 1));
        }

        return grants.Without(barred);
    }

    /// <summary>The last tick up to which a train that has a hold at some tick can keep it.</summary>
    public Tick FreeUntil(in Hold hold, Tick held)
    {
        List<TakenPeriod> full = FullPeriodsOf(in hold);
        int next = CountEndedBy(full, held);
        return next < full.Count ? full[next].From - separation - Buffer : clock.Horizon;
    }

    /// <summary>The trains that have a resource at some time between two ticks.</summary>
    public IEnumerable<Train> TrainsOn(Hold hold, Tick from, Tick to) =>
        hold.Resource.Exists && FullPeriodsOf(in hold).Exists(Overlaps(from, to + separation))
            ? uses[hold.Resource.Index]!.Where(use => Overlaps(from, to + separation)(use.Period)).Select(use => use.Train)
            : [];

    private static Predicate<TakenPeriod> Overlaps(Tick from, Tick to) => period => period.From < to && from < period.To;

    private static int CountEndedBy(List<TakenPeriod> periods, Tick tick) =>
        SortedSpans.CountBefore(CollectionsMarshal.AsSpan(periods), tick, static (period, tick) => period.To <= tick);

    private static List<TakenPeriod> FindFullPeriods(List<ResourceUse> uses, int units)
    {
        uses.Sort((one, other) => one.Period.From.CompareTo(other.Period.From));
        List<TakenPeriod> full = [];
        List<Tick> ends = [];
        foreach (TakenPeriod period in uses.Select(use => use.Period))
        {
            ends.RemoveAll(end => end <= period.From);
            ends.Add(period.To);
            if (ends.Count < units)
            {
                continue;
            }

            ends.Sort();
            Tick hasRoom = ends[^units];
            if (full is [.., var last] && period.From < last.To)
            {
                full[^1] = last with { To = Tick.Max(last.To, hasRoom) };
            }
            else
            {
                full.Add(new TakenPeriod(period.From, hasRoom));
            }
        }

        return full;
    }

    private List<TakenPeriod> FullPeriodsOf(in Hold hold) =>
        fullPeriods[hold.Resource.Index] ??= FindFullPeriods(uses[hold.Resource.Index] ?? [], hold.Units);

    private readonly record struct TakenPeriod(Tick From, Tick To);

    private sealed record ResourceUse(Train Train, TakenPeriod Period);
}
