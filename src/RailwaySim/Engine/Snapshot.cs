using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths.Times;
using RailwaySim.Signalling.Saving;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>
/// All that a run has come to between two ticks. With its scenario and settings, it goes on exactly as the run would have.
/// </summary>
internal sealed record Snapshot
{
    public required Tick Tick { get; init; }

    public required Tick StuckSince { get; init; }

    public required bool HasBeenCommanded { get; init; }

    public required List<TrainState> Trains { get; init; }

    public required SignallingState Signalling { get; init; }

    public required CalendarState Calendar { get; init; }

    public required List<Disruption> InForce { get; init; }

    /// <summary>What the signaller knows of: those in force, and the works that have been announced.</summary>
    public required List<Disruption> Known { get; init; }
}

internal sealed record TrainState
{
    public required TrainStatus Status { get; init; }

    public required Movement Movement { get; init; }

    public required DriverState Driver { get; init; }

    public ChosenPace? Pace { get; init; }

    public required TallyState Tally { get; init; }

    /// <summary>The node of its route at which it last came to a stand, or -1.</summary>
    public required int StoodAt { get; init; }

    /// <summary>The node of its route at which an event makes it stand, or -1.</summary>
    public required int HaltAt { get; init; }

    /// <summary>Null unless its last step has been granted and the driver cannot see that yet.</summary>
    public Position? SeesClearAt { get; init; }

    public required Tick DecideAt { get; init; }

    public required Tick ReadyAt { get; init; }

    public required Tick SlippingSince { get; init; }

    public required Tick FinishedAt { get; init; }

    public ObstructionState? StalledBy { get; init; }
}

internal sealed record TallyState(
    ObstructionState? WaitsFor,
    Tick Since,
    bool IsCounted,
    int Blockages,
    long WaitTicks,
    ObstructionState? LongestWait,
    long LongestWaitTicks,
    ObstructionState? LatestWait,
    long LatestWaitTicks,
    List<Cause> Causes
);
