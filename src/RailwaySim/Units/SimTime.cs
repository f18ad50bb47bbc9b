namespace RailwaySim.Units;

/// <summary>A duration, or a moment counted from the first midnight, in whole microseconds.</summary>
internal readonly record struct SimTime(long Microseconds) : IComparable<SimTime>
{
    /// <summary>A constant, so that the many places which compare with it cost no call.</summary>
    public const long NeverMicroseconds = 200 * 365 * 86_400_000_000;

    public static SimTime Zero => default;

    /// <summary>Two hundred years. Sums stop here, so that no pile of delays can overflow.</summary>
    public static SimTime Never => new(NeverMicroseconds);

    public double Seconds => Microseconds / 1e6;

    public static SimTime FromSeconds(double value) => new((long)Math.Min(Math.Round(value * 1e6), NeverMicroseconds));

    public static SimTime FromMinutes(double value) => FromSeconds(value * 60);

    public static SimTime FromDays(double value) => FromSeconds(value * 86_400);

    public static SimTime Max(SimTime one, SimTime other) => one > other ? one : other;

    public static SimTime Min(SimTime one, SimTime other) => one < other ? one : other;

    public static SimTime operator +(SimTime one, SimTime other) =>
        new(Math.Min(one.Microseconds + other.Microseconds, NeverMicroseconds));

    public static SimTime operator -(SimTime one, SimTime other) => new(one.Microseconds - other.Microseconds);

    public static bool operator <(SimTime one, SimTime other) => one.Microseconds < other.Microseconds;

    public static bool operator >(SimTime one, SimTime other) => one.Microseconds > other.Microseconds;

    public static bool operator <=(SimTime one, SimTime other) => one.Microseconds <= other.Microseconds;

    public static bool operator >=(SimTime one, SimTime other) => one.Microseconds >= other.Microseconds;

    public int CompareTo(SimTime other) => Microseconds.CompareTo(other.Microseconds);
}
