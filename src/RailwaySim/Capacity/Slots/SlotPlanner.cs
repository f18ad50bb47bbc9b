using RailwaySim.Capacity.Blocking;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.Routing;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>Fits new trains into a day, one after another.</summary>
internal sealed class SlotPlanner
{
    /// <summary>A slot is kept if its train arrives within this of its time.</summary>
    private static readonly SimTime Leeway = SimTime.FromSeconds(15);

    /// <summary>Timetables are written in whole seconds.</summary>
    private static readonly SimTime Timestep = SimTime.FromSeconds(1);

    /// <summary>
    /// The signaller picks the tracks, and a train's pace follows from the times that are written. So a slot that fits exactly
    /// may not run exactly, and the search is then made again with more to spare.
    /// </summary>
    private static readonly SearchSettings[] Attempts =
    [
        new(Buffer: 0, KeepsUsualWay: false),
        new(Buffer: 2, KeepsUsualWay: false),
        new(Buffer: 0, KeepsUsualWay: true),
        new(Buffer: 2, KeepsUsualWay: true),
        new(Buffer: 15, KeepsUsualWay: true),
        new(Buffer: 60, KeepsUsualWay: true),
        new(Buffer: 300, KeepsUsualWay: true),
        new(Buffer: 1800, KeepsUsualWay: true),
    ];

    private readonly IRouter router;
    private readonly SlotContext context;
    private TrafficModel scenario;
    private TrialDay day;

    public SlotPlanner(TrafficModel others, IRouter router)
    {
        this.router = router;
        scenario = BlockingTimes.Undisturbed(others);
        context = new SlotContext(scenario, Timestep);
        day = new TrialDay(scenario, Timestep, isLogged: false);
        context.Taken.Add(day.Run, day.Holds);
        OthersHaveConflicts = !day.IsFreeOfConflicts;
    }

    /// <summary>The signaller may then reorder the trains when one is added, so no run can prove a slot.</summary>
    public bool OthersHaveConflicts { get; }

    /// <summary>Finds a train's slot, and keeps it clear of the trains that are fitted later. Null if it has none.</summary>
    /// <param name="window">When it may leave. Null for any time from its own departure on.</param>
    /// <param name="beforeAttempt">May throw to end the search.</param>
    public TrainSlot? Fit(Itinerary asked, Window? window, Action? beforeAttempt = null)
    {
        var train = new WantedTrain(asked, scenario.Network);
        TickRange departures = DeparturesOf(asked, window);
        TrainLog alone = RunAlone(train, departures.First).LastTrain;
        SimTime earliest = context.Clock.TimeAt(departures.First);
        SimTime longerStands = Enumerable
            .Range(0, train.Route.Legs)
            .Select(train.LongerStandAt)
            .Aggregate((sum, stand) => sum + stand);
        SimTime journey = context.Clock.TimeAt(alone.End) - earliest + longerStands;
        var search = new EarliestArrivalSearch(train, context, departures, LeastToGo(alone));
        TrainSlot? unproven = null;
        foreach (SearchSettings attempt in Attempts)
        {
            beforeAttempt?.Invoke();
            context.Taken.Buffer = attempt.Buffer;
            search.KeepsUsualWay = attempt.KeepsUsualWay;
            List<SlotStop>? stops = search.Find();
            if (stops is null && attempt == Attempts[0])
            {
                return null;
            }

            if (stops is null || Time(train, stops) is not { } points)
            {
                continue;
            }

            var slot = new TrainSlot(train, points, earliest, journey);
            unproven ??= slot;
            if (OthersHaveConflicts)
            {
                break;
            }

            if (TryInTheDay(slot))
            {
                return slot with { IsProven = true };
            }
        }

        if (unproven is not null)
        {
            Keep(unproven);
        }

        return unproven;
    }

    /// <summary>The trains that a new one would meet if it ran without a wait, in the order of its route.</summary>
    public List<string> TrainsInTheWayOf(Itinerary asked, Window? window)
    {
        TickRange departures = DeparturesOf(asked, window);
        TrialDay alone = RunAlone(new WantedTrain(asked, scenario.Network), departures.First);
        Hold[] holds = alone.Run.Trains[0].Authority.Path.Holds;
        long spread = departures.Last - departures.First;
        return
        [
            .. alone
                .Holds[0]
                .Zip(holds)
                .Where(hold => !hold.First.Granted.IsNever)
                .SelectMany(hold => context.Taken.TrainsOn(hold.Second, hold.First.Granted, hold.First.Freed + spread))
                .Distinct()
                .Select(train => train.Name),
        ];
    }

    private TickRange DeparturesOf(Itinerary asked, Window? window) =>
        window is { } given
            ? new TickRange(context.Clock.TickAt(given.From), context.Clock.TickAt(given.To))
            : new TickRange(context.Clock.TickAt(asked.LeavesAt(0, asked.Service.Departure)), context.Clock.Horizon);

    private long[] LeastToGo(TrainLog alone)
    {
        long ToGo(int node)
        {
            SimTime? leaves = alone.Train.Itinerary.StandsAt(node)
                ? alone.TimeLeaving(node)
                : alone.TimeReaching(alone.Route.Offsets[node]);
            return leaves is { } time && node < alone.Route.Legs ? Math.Max(0, alone.End - context.Clock.TickAt(time)) : 0;
        }

        return [.. Enumerable.Range(0, alone.Route.Legs + 1).Select(ToGo)];
    }

    /// <summary>On a railway without works, so that it is as quick as the train can ever be.</summary>
    private TrialDay RunAlone(WantedTrain train, Tick leaves)
    {
        Itinerary itinerary = train.StoppingAt([new SlotStop(0, context.Clock.TimeAt(leaves), null)]) ?? train.Asked;
        return new TrialDay(new TrafficModel(scenario.Network, [itinerary], EventPlan.None), Timestep, isLogged: true);
    }

    private TrialDay Alone(Itinerary itinerary) => new(scenario with { Itineraries = [itinerary] }, Timestep, isLogged: true);

    private TrafficModel With(Itinerary itinerary) => scenario with { Itineraries = [.. scenario.Itineraries, itinerary] };

    /// <summary>On a track plan, the times depend on the way that the signaller finds for the train among the others.</summary>
    private List<SlotPoint>? Time(WantedTrain train, List<SlotStop> stops)
    {
        if (train.StoppingAt(stops) is not { } draft)
        {
            return null;
        }

        TrialDay run =
            draft.Route.IsOnPlan && !OthersHaveConflicts ? new TrialDay(With(draft), Timestep, isLogged: true) : Alone(draft);
        return run.LastTrain.Train.Status == TrainStatus.Arrived ? TrainSlot.PointsOf(run.LastTrain, train, stops) : null;
    }

    /// <summary>
    /// Runs the day with the slot as it will be written, and keeps it if nobody waits for it and it waits for nobody.
    /// </summary>
    private bool TryInTheDay(TrainSlot slot)
    {
        TrafficModel fuller = With(router.Plan(slot.Service));
        var trial = new TrialDay(fuller, Timestep, isLogged: false);
        Train added = trial.Run.Trains[^1];
        bool isKept =
            added is { Status: TrainStatus.Arrived, Tally.WaitTicks: 0 }
            && Math.Abs((context.Clock.TimeAt(added.FinishedAt) - slot.Arrival).Seconds) <= Leeway.Seconds
            && trial.DelaysNoneOf(day);
        if (isKept)
        {
            scenario = fuller;
            day = trial;
            context.Taken = new TakenTrack(context.Model, context.Clock);
            context.Taken.Add(day.Run, day.Holds);
        }

        return isKept;
    }

    /// <summary>Adds a slot to the day as its train runs alone.</summary>
    private void Keep(TrainSlot slot)
    {
        Itinerary itinerary = router.Plan(slot.Service);
        TrialDay own = Alone(itinerary);
        context.Taken.Add(own.Run, own.Holds);
        scenario = With(itinerary);
        day = OthersHaveConflicts ? day : new TrialDay(scenario, Timestep, isLogged: false);
    }

    /// <param name="Buffer">The seconds that the new train keeps clear of the others.</param>
    private sealed record SearchSettings(int Buffer, bool KeepsUsualWay);
}
