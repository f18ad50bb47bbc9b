using RailwaySim.Paths;
using RailwaySim.Track;

namespace RailwaySim.Signalling.Explaining;

/// <summary>Saved states store these by name.</summary>
internal enum WaitReason : byte
{
    // Another train has the track.
    TrainAhead,
    OncomingTrain,
    JunctionInUse,
    NoPlatform,

    RailClosed,

    // The track is free, but another train goes first.

    /// <summary>Going first could lock the two against each other.</summary>
    NoWayThrough,

    /// <summary>The other has been passed over too often.</summary>
    GivingWay,

    BeingOvertaken,

    /// <summary>Both are waiting to start at the same place.</summary>
    InLine,

    /// <summary>If both were on time, the other would be there first.</summary>
    DueFirst,

    HigherPriority,

    /// <summary>The first plan has it so, and the order is not being changed.</summary>
    PlannedFirst,

    /// <summary>The signaller expects less delay in all that way.</summary>
    LessDelay,

    // The train has not asked for track yet.

    /// <summary>The other brings its vehicles, and has not arrived or is being turned round.</summary>
    Vehicle,

    /// <summary>It waits for passengers from the other.</summary>
    Connection,
}

/// <summary>A node or a rail.</summary>
internal readonly record struct Place(Node? Node, Rail? Rail)
{
    public static Place Of(Node node) => new(node, null);

    public static Place Of(Rail rail) => new(null, rail);

    public override string ToString() => Node?.Name ?? Rail?.ToString() ?? "";
}

/// <summary>Why a train may not go on, where, and because of whom.</summary>
internal readonly record struct Obstruction(WaitReason Reason, Place Place, Authority? Other)
{
    /// <summary>On a track plan, the signal that the train may not pass.</summary>
    public string? Signal { get; init; }

    public bool IsForLink => Reason is WaitReason.Vehicle or WaitReason.Connection;

    public static Obstruction Closure(TrainPath path, int step) =>
        new(WaitReason.RailClosed, Place.Of(path.Route.Rails[path.Steps[step].Leg]), null);
}
