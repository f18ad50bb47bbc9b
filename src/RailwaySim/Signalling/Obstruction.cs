using RailwaySim.Track;

namespace RailwaySim.Signalling;

internal enum WaitReason : byte
{
    TrainAhead,
    OncomingTrain,
    JunctionInUse,
    NoPlatform,
    RailClosed,

    /// <summary>The track is free, but taking it could lock the train and another against each other.</summary>
    NoWayThrough,

    /// <summary>Another train has been passed over too often.</summary>
    GivingWay,

    BeingOvertaken,

    /// <summary>Many trains are waiting to start on the same route.</summary>
    InLine,
}

/// <summary>A node or a rail.</summary>
internal readonly record struct Place(Node? Node, Rail? Rail)
{
    public static Place Of(Node node) => new(node, null);

    public static Place Of(Rail rail) => new(null, rail);

    public override string ToString() => Node?.Name ?? Rail?.ToString() ?? "";
}

/// <summary>Why a train may not go on, where, and because of whom.</summary>
internal readonly record struct Obstruction(WaitReason Reason, Place Place, Authority? Other);
