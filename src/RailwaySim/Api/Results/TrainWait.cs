using RailwaySim.Formats.Reports;
using RailwaySim.Logs;

namespace RailwaySim.Api;

/// <summary>Why a train waits. Later releases may add causes.</summary>
public enum WaitCause
{
    /// <summary>A train that runs the same way has the track.</summary>
    TrainAhead,

    /// <summary>A train that runs the other way has the track.</summary>
    OncomingTrain,

    /// <summary>Another train is in the junction.</summary>
    JunctionInUse,

    /// <summary>No platform is free.</summary>
    NoPlatform,

    /// <summary>The line is closed.</summary>
    RailClosed,

    /// <summary>The track is free, but going first could lock the two trains against each other.</summary>
    NoWayThrough,

    /// <summary>The other train has been passed over too often.</summary>
    GivingWay,

    /// <summary>The other train is to overtake.</summary>
    BeingOvertaken,

    /// <summary>Both trains are waiting to start at the same place.</summary>
    InLine,

    /// <summary>If both were on time, the other train would be there first.</summary>
    DueFirst,

    /// <summary>The other train has a higher priority.</summary>
    HigherPriority,

    /// <summary>The first plan, or a rule of your own, has the other train first.</summary>
    PlannedFirst,

    /// <summary>The signaller expects less delay in all if the other train goes first.</summary>
    LessDelay,

    /// <summary>The other train brings its vehicles, and has not arrived or is being turned round.</summary>
    Vehicle,

    /// <summary>It holds for the passengers of the other train.</summary>
    Connection,
}

/// <summary>A time in which a train was kept back for one reason. It begins at the refusal, so it includes the braking.</summary>
public sealed class TrainWait
{
    private readonly Wait wait;

    internal TrainWait(TrainRun train, Wait wait)
    {
        Train = train;
        this.wait = wait;
    }

    /// <summary>The train that waits.</summary>
    public TrainRun Train { get; }

    /// <summary>When the wait began.</summary>
    public ClockTime Start => Train.Record.TimeAt(wait.From);

    /// <summary>When it ended. Null if it was still going on when this was read.</summary>
    public ClockTime? End => wait.To.IsNever ? null : Train.Record.TimeAt(wait.To);

    /// <summary>How long it lasted, if it has ended.</summary>
    public TimeSpan? Duration => End - Start;

    /// <summary>Why the train waits.</summary>
    public WaitCause Cause => (WaitCause)wait.Obstruction.Reason;

    /// <summary>The node or the rail that it waits for.</summary>
    public string Place => wait.Obstruction.Place.ToString();

    /// <summary>On a track plan, the signal that it may not pass.</summary>
    public string? Signal => wait.Obstruction.Signal;

    /// <summary>The train that it waits for. Null at a closure.</summary>
    public TrainRun? Other => wait.Obstruction.Other is { } other ? Train.Record.Trains[other.TrainIndex] : null;

    /// <summary>Such as <c>Down waits for oncoming Up on West–Loop</c>.</summary>
    public override string ToString() => $"{Train.Name} {Wording.Waiting(wait.Obstruction)}";
}
