using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>What the timetable asks of one train, and what it costs to be later than that. No run changes it.</summary>
internal sealed class TrainSchedule
{
    /// <summary>
    /// What a second lost at any stand costs, where a second late at the destination costs 1. It is small enough to decide only
    /// between plans that are alike at the destinations, and it keeps a train with time in hand from waiting for nothing.
    /// </summary>
    private const double CostAtAStand = 0.02;

    /// <summary>
    /// Lateness counts for slightly more the longer it is, and double from 100 hours on. Of two plans with the same sum, the one
    /// that serves the longer wait first is then the cheaper.
    /// </summary>
    private const double SecondsThatCountDouble = 100 * 3600;

    private readonly SimTime timestep;

    // For each node of the route, the time before which the train may not leave. Null without Stop lines.
    private readonly PlanTime[]? departures;

    /// <param name="patterns">Those of the other trains, if it may share one.</param>
    public TrainSchedule(
        Itinerary itinerary,
        TrainPath usual,
        Clock clock,
        LinksOfTrain? links,
        OnTimePattern.Catalogue? patterns = null
    )
    {
        Links = links;
        timestep = clock.Timestep;
        Itinerary = itinerary;
        Usual = usual;
        Weight = itinerary.Service.Weight;
        Departure = OnATick(itinerary.LeavesAt(0, itinerary.Service.Departure));
        if (itinerary.Service.Stops.Count > 0)
        {
            departures = new PlanTime[itinerary.Route.Legs + 1];
            for (int node = 0; node < departures.Length; node++)
            {
                departures[node] = OnATick(itinerary.LeavesAt(node, SimTime.Zero));
            }
        }

        OnTime = itinerary.Service.IsPaced ? new OnTimeRun(itinerary, usual, clock, patterns ?? new(clock)) : null;
        ArrivalAlone = AloneAt(usual, usual.Steps.Length);
        Due = itinerary.StopAt(itinerary.Route.Legs)?.Arrival is { } timetabled ? PlanTime.Of(timetabled) : ArrivalAlone;

        PlanTime OnATick(SimTime time) => PlanTime.Of(clock.TimeAt(clock.TickAt(time)));
    }

    public Itinerary Itinerary { get; }

    /// <summary>The way that the train takes if it is alone.</summary>
    public TrainPath Usual { get; }

    /// <summary>Null for a train that always runs flat out.</summary>
    public OnTimeRun? OnTime { get; }

    /// <summary>Null if it has none.</summary>
    public LinksOfTrain? Links { get; }

    /// <summary>
    /// Whether it can stay out of the plan until it leaves. A platform that is to be kept might then not be free, and a
    /// connection needs the times of both its trains.
    /// </summary>
    public bool CanJoinLate => Links is not { BindsOthers: true };

    public PlanTime Departure { get; }

    public PlanTime ArrivalAlone { get; }

    /// <summary>
    /// What delay is measured against: the timetable's arrival, or else that of the train alone and undisturbed.
    /// </summary>
    public PlanTime Due { get; }

    public double Weight { get; }

    /// <summary>Whether it has Stop lines, and so perhaps time in hand.</summary>
    public bool HasTimes => departures is not null;

    /// <summary>The time before which the timetable does not let the train ask for the step after this one.</summary>
    public PlanTime EarliestAfter(in Step step) => step.Stands && departures is not null ? departures[step.Node] : PlanTime.Past;

    /// <summary>When the train, alone and undisturbed, asks for a step. One past the last step gives its arrival.</summary>
    public PlanTime AloneAt(TrainPath path, int step)
    {
        SimTime time = new(Departure.Microseconds);
        for (int index = 0; index < step; index++)
        {
            ref readonly Step before = ref path.Steps[index];
            SimTime duration = OnTime?.DurationOf(path, index, PlanTime.Of(time), before.Duration) ?? before.Duration;
            time = SimTime.Max(time + duration, new SimTime(EarliestAfter(in before).Microseconds));
        }

        return PlanTime.Of(time);
    }

    /// <summary>
    /// A time that a link demands, as it comes out in a run. It is at least a tick, because news takes that long.
    /// </summary>
    public SimTime InWholeTicks(SimTime time) =>
        new(Math.Max(1, (time.Microseconds + timestep.Microseconds - 1) / timestep.Microseconds) * timestep.Microseconds);

    /// <summary>The weighted lateness of an arrival, in seconds.</summary>
    public double CostAtDestination(PlanTime arrival) => Weight * Math.Max(0, (arrival - Due).Seconds);

    /// <summary>The cost of arriving at a time, in weighted seconds. Only differences between costs have a meaning.</summary>
    public double CostOfArriving(PlanTime arrival)
    {
        double late = Math.Max(0, (arrival - Due).Seconds);
        double tieBreak = late * Math.Min(late, SecondsThatCountDouble) / SecondsThatCountDouble;
        return (Weight * (late + tieBreak)) + CostOfLosing(arrival - ArrivalAlone);
    }

    /// <summary>The cost of reaching a stand on the way so much later.</summary>
    public double CostOfLosing(SimTime time) => Weight * CostAtAStand * time.Seconds;
}
