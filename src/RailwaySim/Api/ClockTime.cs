using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>
/// A moment on a railway's clock, counted from the first midnight. It has no date and no time zone, and goes on past 24 hours.
/// A length of time is a <see cref="TimeSpan"/>, so one cannot be given for the other.
/// </summary>
public readonly record struct ClockTime : IComparable<ClockTime>, IComparable
{
    internal ClockTime(SimTime time) => Time = time;

    /// <summary>The first midnight, at which every run begins.</summary>
    public static ClockTime Midnight => default;

    /// <summary>How long after the first midnight it is.</summary>
    public TimeSpan SinceMidnight => Time.ToSpan();

    internal SimTime Time { get; }

    /// <summary>A time on the clock. Hours from 24 on are on later days.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A part is negative, or the minutes or seconds are over 59.</exception>
    public static ClockTime At(int hours, int minutes, int seconds = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(hours);
        ArgumentOutOfRangeException.ThrowIfNegative(minutes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minutes, 59);
        ArgumentOutOfRangeException.ThrowIfNegative(seconds);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(seconds, 59);
        return Midnight + new TimeSpan(hours, minutes, seconds);
    }

    /// <summary>Reads a time as the files have it: <c>14h10</c>, <c>14:10</c>, <c>14h10:30</c> or <c>01h15+1</c>.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static ClockTime Parse(string text) =>
        TryParse(text, out ClockTime time) ? time : throw new FormatException($"'{text}' is not a time such as 14h10.");

    /// <summary>As <see cref="Parse"/>, but returns false for a text that is no time.</summary>
    public static bool TryParse(string? text, out ClockTime time)
    {
        SimTime? read = TimeText.ParseTimeOfDay(text);
        time = new ClockTime(read ?? SimTime.Zero);
        return read is not null;
    }

    /// <summary>So much later.</summary>
    /// <exception cref="ArgumentOutOfRangeException">That is before the first midnight, or over 200 years after it.</exception>
    public static ClockTime operator +(ClockTime time, TimeSpan duration)
    {
        TimeSpan sum = time.SinceMidnight + duration;
        return sum >= TimeSpan.Zero && sum <= SimTime.Never.ToSpan()
            ? new ClockTime(sum.ToSimTime())
            : throw new ArgumentOutOfRangeException(nameof(duration), "The clock runs from the first midnight for 200 years.");
    }

    /// <summary>So much earlier.</summary>
    /// <exception cref="ArgumentOutOfRangeException">That is before the first midnight, or over 200 years after it.</exception>
    public static ClockTime operator -(ClockTime time, TimeSpan duration) => time + duration.Negate();

    /// <summary>How much later the first is than the second.</summary>
    public static TimeSpan operator -(ClockTime one, ClockTime other) => (one.Time - other.Time).ToSpan();

    /// <summary>Whether the first is earlier.</summary>
    public static bool operator <(ClockTime one, ClockTime other) => one.Time < other.Time;

    /// <summary>Whether the first is later.</summary>
    public static bool operator >(ClockTime one, ClockTime other) => one.Time > other.Time;

    /// <summary>Whether the first is no later.</summary>
    public static bool operator <=(ClockTime one, ClockTime other) => one.Time <= other.Time;

    /// <summary>Whether the first is no earlier.</summary>
    public static bool operator >=(ClockTime one, ClockTime other) => one.Time >= other.Time;

    /// <inheritdoc/>
    public int CompareTo(ClockTime other) => Time.CompareTo(other.Time);

    int IComparable.CompareTo(object? obj) =>
        obj switch
        {
            null => 1,
            ClockTime other => CompareTo(other),
            _ => throw new ArgumentException("A ClockTime can be compared only with another.", nameof(obj)),
        };

    /// <summary>As the files have it, without any fraction of a second.</summary>
    public override string ToString() => TimeText.TimeOfDay(Time);
}
