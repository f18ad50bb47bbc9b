using RailwaySim.Units;

namespace RailwaySim.TrackPlans;

internal enum SignalKind
{
    Main,

    /// <summary>A signal that never clears, such as the one before a buffer stop.</summary>
    FixedStop,
    BufferStop,

    /// <summary>The track goes on beyond the plan, so trains can leave and come in here.</summary>
    OpenEnd,
}

/// <summary>Where a route can end: a main signal, or the end of a track, which is like a signal that never clears.</summary>
internal sealed class Signal
{
    private Signal(string name, Port at, SignalKind kind)
    {
        Name = name;
        At = at;
        Kind = kind;
    }

    public string Name { get; }

    public Port At { get; }

    public SignalKind Kind { get; }

    /// <summary>Whether no route goes on from it.</summary>
    public bool IsTrackEnd => Kind != SignalKind.Main;

    /// <summary>The overlap beyond it that its file gives.</summary>
    public Length Overlap { get; set; }

    /// <summary>Where a train stands at it.</summary>
    public Section Berth => At.Piece.Section;

    public static Signal Put(string name, Port at, SignalKind kind = SignalKind.Main)
    {
        var signal = new Signal(name, at, kind);
        at.Piece.Signals[(int)at.Side] = signal;
        return signal;
    }

    public override string ToString() => Name;
}
