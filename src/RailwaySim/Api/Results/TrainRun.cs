using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>How far a train has got.</summary>
public enum JourneyStatus
{
    /// <summary>Its time to leave has not come.</summary>
    Scheduled,

    /// <summary>It is running, standing, or waiting to leave its origin.</summary>
    UnderWay,

    /// <summary>It has reached its destination.</summary>
    Arrived,

    /// <summary>It was taken off, or the run was stopped before it arrived.</summary>
    Removed,

    /// <summary>It can never arrive, such as when its line is closed for good.</summary>
    Stalled,
}

/// <summary>One train of a run. While the run goes on, each property gives the state at the moment when it is read.</summary>
public sealed class TrainRun
{
    private readonly int index;

    internal TrainRun(RunRecord record, int index)
    {
        Record = record;
        this.index = index;
    }

    /// <summary>Its place among the trains, counted from 1. It tells apart trains that share a name.</summary>
    public int Number => index + 1;

    /// <inheritdoc cref="TrainSpec.Name"/>
    public string Name => Train.Name;

    /// <inheritdoc cref="TrainSpec.Kind"/>
    public string? Kind => Train.Itinerary.Service.Kind;

    /// <inheritdoc cref="TrainSpec.From"/>
    public string From => Train.Itinerary.Service.From.Name;

    /// <inheritdoc cref="TrainSpec.To"/>
    public string To => Train.Itinerary.Service.To.Name;

    /// <summary>How far it has got.</summary>
    public JourneyStatus Status => (JourneyStatus)Train.Status;

    /// <summary>When it is to leave. The first of its <see cref="Stops"/> says when it did.</summary>
    public ClockTime DueDeparture => Train.Itinerary.Service.Departure.ToClock();

    /// <summary>The timetable's arrival at its destination or, without one, when it would arrive on an empty railway.</summary>
    public ClockTime DueArrival => Record.DueArrivals[index].ToClock();

    /// <summary>When it reached its destination. Null unless it has.</summary>
    public ClockTime? Arrival => Status == JourneyStatus.Arrived ? Record.TimeAt(Train.FinishedAt) : null;

    /// <summary>How much later than due it arrived, which is negative if it was early. Null unless it has arrived.</summary>
    public TimeSpan? Delay => Arrival - DueArrival;

    /// <summary>The sum of its waits that have ended.</summary>
    public TimeSpan Waited => Train.Clock.DurationOf(Train.Tally.WaitTicks).ToSpan();

    /// <summary>How far its head has come along its route.</summary>
    public Length Distance => Train.Head - Position.Start;

    /// <summary>Its speed.</summary>
    public Speed Speed => Train.Clock.SpeedOf(Train.Movement.SpeedAt(Train.Clock.Now));

    /// <summary>How many of its connections it has left without.</summary>
    public int MissedConnections => Train.MissedConnections;

    /// <summary>Why it can never arrive, in words that follow its name. Null unless it has stalled.</summary>
    public string? WhyStalled => Status == JourneyStatus.Stalled ? ClosingTable.WhyStalled(Train) : null;

    /// <summary>
    /// Its origin, its calls and timed passing points, and its destination, with the times that are known so far.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run keeps no history.</exception>
    public IReadOnlyList<TrainStop> Stops =>
        [.. Enumerable.Range(0, Log.Route.Legs + 1).Where(Train.Itinerary.IsPoint).Select(StopAt)];

    /// <summary>Its waits so far, in order.</summary>
    /// <exception cref="InvalidOperationException">The run keeps no history.</exception>
    public IReadOnlyList<TrainWait> Waits => [.. Log.Waits.Select(WaitOf)];

    /// <summary>The events that have struck it so far, in order.</summary>
    /// <exception cref="InvalidOperationException">The run keeps no history.</exception>
    public IReadOnlyList<TrainIncident> Incidents => [.. Log.Strikes.Select(IncidentOf)];

    internal RunRecord Record { get; }

    internal Train Train => Record.Run.Trains[index];

    private TrainLog Log => Record.Logbook[index];

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    internal TrainStop StopAt(int node) =>
        new(this, Log.Route.Nodes[node].Name, !Train.Itinerary.StandsAt(node), StopTimes.Of(Log, node));

    internal TrainWait WaitOf(Wait wait) => new(this, wait);

    internal TrainIncident IncidentOf(Strike strike) => new(this, Record.TimeAt(strike.Tick), new Incident(strike.Cause));
}
