using RailwaySim.Capacity.Slots.Runs;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>
/// Finds the earliest arrival of a new train among the others. Station by station, it works out all the ticks at which the train
/// could set off again from a stand there, by each non-stop run that leads to it.
/// </summary>
/// <remarks>
/// The signaller's own search lets a train wait at any signal, and charges nothing for the stop. A timetable can only have it
/// wait at a station, and must allow for the braking and the start. So this search uses the signaller's ways and their timing,
/// but joins whole runs.
/// </remarks>
/// <param name="leastToGo">For each node of the route, the ticks that the train needs from there at least.</param>
internal sealed class EarliestArrivalSearch(WantedTrain train, SlotContext context, TickRange departures, long[] leastToGo)
{
    /// <summary>With more stations to wait at, a search over <see cref="PiecedRuns"/> first picks those that matter.</summary>
    private const int MostStationsTriedInFull = 24;

    private const int AllowanceGrowth = 8;

    /// <summary>
    /// The times of pieced runs may be off either way, so they are searched three times, with these seconds of buffer.
    /// </summary>
    private static readonly int[] BuffersForPiecedRuns = [-3, 0, 5];

    /// <summary>A run that meets another train further than this from its end would also meet it if it ended later.</summary>
    private static readonly Length LongestBraking = Length.FromKilometres(8);

    /// <summary>The search first allows so much lateness, and then more and more. A tight bound leaves few runs to try.</summary>
    private static readonly SimTime FirstAllowance = SimTime.FromMinutes(5);

    private readonly Dictionary<(RunEnd From, RunEnd To), NonStopRun?> runs = [];
    private readonly Dictionary<RunJoint, List<Arrival>> arrivals = [];
    private readonly Dictionary<RunJoint, TickSet> leavable = [];
    private readonly int last = train.Route.Legs;
    private Tick latestArrival;

    public bool KeepsUsualWay { get; set; }

    /// <summary>Its stands from the origin to the destination. Null if it has no slot.</summary>
    public List<SlotStop>? Find()
    {
        HashSet<int> stations =
        [
            .. Enumerable.Range(1, last - 1).Where(node => train.Route.Nodes[node].IsStation && !train.Asked.StandsAt(node)),
        ];
        if (stations.Count > MostStationsTriedInFull && !train.Route.IsOnPlan)
        {
            stations.IntersectWith(BuffersForPiecedRuns.SelectMany(StandsOfPiecedRuns).ToList());
        }

        return Find(new WholeRuns(train, stations));
    }

    private IEnumerable<int> StandsOfPiecedRuns(int buffer)
    {
        context.Taken.Buffer += buffer;
        List<SlotStop> stops = Find(new PiecedRuns(train)) ?? [];
        context.Taken.Buffer -= buffer;
        return stops.Select(stop => stop.Node);
    }

    private List<SlotStop>? Find(RunChoice choice)
    {
        Tick earliest = departures.First + leastToGo[0];
        long allFree = Tick.Max(context.Taken.End, context.Works.End) - departures.First;
        for (long allowance = context.Clock.TicksIn(FirstAllowance); allowance <= allFree; allowance *= AllowanceGrowth)
        {
            latestArrival = earliest + allowance;
            if (Search(choice) is { } stops)
            {
                return stops;
            }
        }

        latestArrival = context.Clock.Horizon;
        return Search(choice);
    }

    private List<SlotStop>? Search(RunChoice choice)
    {
        arrivals.Clear();
        leavable.Clear();
        leavable[RunJoint.OffTheNetwork] = TickSet.Of(departures);
        HashSet<RunEnd> reached = [RunJoint.OffTheNetwork.End];
        for (int node = 0; node < last; node++)
        {
            RunEnd[] endsHere = [new(node, Stands: true), new(node, Stands: false)];
            foreach (RunEnd from in endsHere.Where(reached.Contains))
            {
                SetOffFrom(from, choice, reached);
            }
        }

        return arrivals.TryGetValue(new RunJoint(new RunEnd(last, Stands: true)), out List<Arrival>? ends) ? Retrace(ends) : null;
    }

    private void SetOffFrom(RunEnd from, RunChoice choice, HashSet<RunEnd> reached)
    {
        foreach (RunEnd to in choice.After(from))
        {
            if (RunBetween(from, to) is not { } run)
            {
                continue;
            }

            var sweep = new RunSweep(run, context, KeepsUsualWay);
            sweep.Sweep(joint => leavable.GetValueOrDefault(joint, TickSet.Empty), node => latestArrival - leastToGo[node]);
            sweep.Ends.ForEach(option => Arrive(sweep, option, reached));
            if (choice is WholeRuns && sweep.LeastDistanceLeft - train.Route.LengthOf(to.Node - 1) > LongestBraking)
            {
                return;
            }
        }
    }

    private NonStopRun? RunBetween(RunEnd from, RunEnd to)
    {
        if (!runs.TryGetValue((from, to), out NonStopRun? run))
        {
            Itinerary? itinerary = train.ForRun(from, to, out int firstNode);
            long toGo = (leastToGo[from.Node] + leastToGo[to.Node]) / 2;
            SimTime around = context.Clock.TimeAt(departures.First + (leastToGo[0] - toGo));
            run = itinerary is null ? null : new NonStopRun(itinerary, firstNode, from, to, context, train, around);
            runs.Add((from, to), run);
        }

        return run;
    }

    /// <summary>A train that has come to a stand can wait there until another needs something that it holds.</summary>
    private void Arrive(RunSweep sweep, int option, HashSet<RunEnd> reached)
    {
        RunJoint stand = sweep.Run.JointAt(option);
        TickSet ready = sweep.ReadyAfter(option).UpTo(latestArrival - leastToGo[stand.End.Node]);
        if (ready.IsEmpty)
        {
            return;
        }

        List<Need> kept = sweep.Run.KeptAt(option);
        List<TickRange> waits = [];
        foreach (TickRange range in ready.Ranges)
        {
            Tick until = stand.End.Stands ? latestArrival - leastToGo[stand.End.Node] : range.Last;
            kept.ForEach(need => until = Tick.Min(until, context.Taken.FreeUntil(need.Hold, range.Last)));
            waits.Add(range with { Last = Tick.Max(range.Last, until) });
        }

        var arrival = new Arrival(sweep, option, ready, TickSet.Of(waits));
        arrivals.TryAdd(stand, []);
        arrivals[stand].Add(arrival);
        leavable[stand] = leavable.GetValueOrDefault(stand, TickSet.Empty).With(arrival.Leavable);
        reached.Add(stand.End);
    }

    /// <summary>
    /// Of the ways to the earliest arrival, it takes one with few stands, and spends its waiting before it starts.
    /// </summary>
    private List<SlotStop> Retrace(List<Arrival> ends)
    {
        Tick leaves = ends.Min(end => end.Ready.First);
        List<SlotStop> stops = [];
        List<Arrival> options = ends;
        while (true)
        {
            Tick then = leaves;
            Arrival arrival = options
                .Where(option => option.Leavable.Contains(then))
                .OrderBy(option => option.Sweep.Run.From.Stands)
                .ThenBy(option => option.Sweep.Run.From.Node)
                .ThenBy(option => !option.Sweep.IsUsual(option.Option))
                .First();
            NonStopRun run = arrival.Sweep.Run;
            if (run.To.Stands)
            {
                stops.Insert(0, new SlotStop(run.To.Node, context.Clock.TimeAt(leaves), run.PlatformAfter(arrival.Option)));
            }

            RunStart start = arrival.Sweep.Retrace(arrival.Option, arrival.Ready.LastBy(leaves)!.Value);
            leaves = start.Leaves;
            if (run.From.Node == 0)
            {
                stops.Insert(0, new SlotStop(0, context.Clock.TimeAt(leaves), run.PlatformBefore(start.Option)));
                return stops;
            }

            options = arrivals[start.From];
        }
    }

    /// <param name="Ready">When the train can have come to the stand this way, and stood its dwell.</param>
    /// <param name="Leavable">When it can then set off again.</param>
    private sealed record Arrival(RunSweep Sweep, int Option, TickSet Ready, TickSet Leavable);
}
