using RailwaySim.Units;

namespace RailwaySim.Track;

internal enum SignallingKind : byte
{
    Cab,
    TwoAspect,
    ThreeAspect,
    FourAspect,
    Moving,
}

/// <summary>
/// How the trains of a railway are told of the track ahead, and how long a block is barred to others before and after a train.
/// </summary>
internal sealed record SignallingSystem(SignallingKind Kind)
{
    /// <summary>That of a railway without a Signalling line.</summary>
    public static SignallingSystem Default { get; } = new(SignallingKind.Cab);

    /// <summary>The time that it takes to set a route.</summary>
    public SimTime Setup { get; init; }

    /// <summary>The time for which a driver sees a signal before passing it.</summary>
    public SimTime Sight { get; init; }

    /// <summary>The time that it takes to free a block.</summary>
    public SimTime Release { get; init; }

    /// <summary>The track beyond a block that must be clear too, in case a train fails to stop.</summary>
    public Length Overlap { get; init; }

    /// <summary>Under two aspects, how far a distant signal stands before its main signal.</summary>
    public Length Distant { get; init; } = Length.FromMetres(1000);

    /// <summary>Under moving block, the longest block of plain line.</summary>
    public Length Step { get; init; } = Length.FromMetres(50);

    public bool IsLineside => Kind is SignallingKind.TwoAspect or SignallingKind.ThreeAspect or SignallingKind.FourAspect;

    /// <summary>Null unless plain line is cut into blocks of its own.</summary>
    public Length? LongestBlock => Kind == SignallingKind.Moving ? Step : null;

    /// <summary>How long before a train reaches a block's warning point the blocking time begins.</summary>
    public SimTime Lead => Setup + Sight;

    /// <summary>The least time from one train's clearing a block until the next reaches its warning point unhindered.</summary>
    public SimTime Separation => Release + Lead;
}
