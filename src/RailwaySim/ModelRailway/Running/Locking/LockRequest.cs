using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

internal enum Reason
{
    EndOfTrack,
    RedSemaphore,
    OwnTail,

    /// <summary>The switch ahead leads there. The other train, if any, is on its way out.</summary>
    IntoAGenerator,

    /// <summary>The other train holds a piece that it needs, or one that fouls it.</summary>
    Locked,

    /// <summary>The other train is ahead on a piece that both stand on.</summary>
    InSight,
    Oncoming,

    /// <summary>The other train has waited longer.</summary>
    TakingTurns,

    /// <summary>The other train is one of those that fill the loop ahead.</summary>
    LoopFull,
}

/// <summary>Why a train cannot have more track.</summary>
internal readonly record struct Refusal(Reason Reason, ModelTrain? Other = null);

/// <summary>A train's request for more track. Each train has one, which it uses again and again.</summary>
internal sealed class LockRequest(ModelTrain train)
{
    /// <summary>The longest wait first.</summary>
    public static IComparer<LockRequest> InOrder { get; } =
        Comparer<LockRequest>.Create((one, other) => (one.Since, one.Train.Id).CompareTo((other.Since, other.Train.Id)));

    public ModelTrain Train { get; } = train;

    public bool IsOpen { get; set; }

    public Tick Since { get; set; }

    /// <summary>The last answer, while it is open.</summary>
    public Refusal? Refusal { get; set; }
}
