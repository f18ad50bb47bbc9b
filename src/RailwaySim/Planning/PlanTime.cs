using System.Runtime.CompilerServices;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>
/// A moment in the signaller's forecast, in microseconds from the first midnight. What follows something is always strictly later
/// than it, even if it takes no time or never happens. That is what lets the times of a plan prove that it has no cycle.
/// </summary>
internal readonly record struct PlanTime(long Microseconds)
{
    /// <summary>Before anything that is still to be granted.</summary>
    public static PlanTime Past => new(long.MinValue / 4);

    /// <summary>What is planned from here on never happens, but it still has an order.</summary>
    public static PlanTime Never => new(SimTime.NeverMicroseconds);

    /// <summary>After all that is planned.</summary>
    public static PlanTime End => new(long.MaxValue / 4);

    public bool IsNever => Microseconds >= SimTime.NeverMicroseconds;

    public static PlanTime Of(SimTime time) => new(time.Microseconds);

    public static PlanTime Max(PlanTime one, PlanTime other) => one > other ? one : other;

    public static PlanTime Min(PlanTime one, PlanTime other) => one < other ? one : other;

    public static SimTime operator -(PlanTime one, PlanTime other) => new(one.Microseconds - other.Microseconds);

    public static PlanTime operator -(PlanTime time, SimTime duration) => new(time.Microseconds - duration.Microseconds);

    public static PlanTime operator +(PlanTime time, SimTime duration) => new(time.Microseconds + duration.Microseconds);

    public static bool operator <(PlanTime one, PlanTime other) => one.Microseconds < other.Microseconds;

    public static bool operator >(PlanTime one, PlanTime other) => one.Microseconds > other.Microseconds;

    public static bool operator <=(PlanTime one, PlanTime other) => one.Microseconds <= other.Microseconds;

    public static bool operator >=(PlanTime one, PlanTime other) => one.Microseconds >= other.Microseconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime After(SimTime duration) =>
        new(Math.Max(Microseconds + 1, Math.Min(Microseconds + duration.Microseconds, SimTime.NeverMicroseconds)));
}
