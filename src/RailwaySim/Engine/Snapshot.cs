using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;

namespace RailwaySim.Engine;

/// <summary>
/// All that a run has come to between two ticks. With its scenario and settings, it goes on exactly as the run would have.
/// </summary>
internal sealed record Snapshot(
    long Tick,
    long StuckSince,
    bool HasBeenCommanded,
    List<TrainState> Trains,
    SignallingState Signalling,
    CalendarState Calendar,
    List<Disruption> InForce
);

internal sealed record TrainState(
    TrainStatus Status,
    Movement Movement,
    AuthorityState Authority,
    DriverState Driver,
    TallyState Tally,
    int StoodAt,
    int HaltAt,
    long DecideAt,
    long RemindAt,
    long ReadyAt,
    long SlippingSince,
    long FinishedAt,
    ObstructionState? StalledBy
);

internal sealed record TallyState(
    ObstructionState? WaitsFor,
    long Since,
    bool IsCounted,
    int Blockages,
    long WaitTicks,
    ObstructionState? LongestWait,
    long LongestWaitTicks,
    ObstructionState? LatestWait,
    long LatestWaitTicks,
    List<Cause> Causes
);
