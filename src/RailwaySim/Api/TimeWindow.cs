using RailwaySim.Capacity;

namespace RailwaySim.Api;

/// <summary>The time from one moment up to a later one.</summary>
public sealed record TimeWindow
{
    /// <summary>The window between two moments.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The end is not after the start.</exception>
    public TimeWindow(ClockTime start, ClockTime end)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(end, start);
        Start = start;
        End = end;
    }

    /// <summary>When it begins.</summary>
    public ClockTime Start { get; }

    /// <summary>When it ends.</summary>
    public ClockTime End { get; }

    /// <summary>Such as <c>06h00 to 09h00</c>.</summary>
    public override string ToString() => $"{Start} to {End}";

    internal Window ToWindow() => new(Start.Time, End.Time);
}
