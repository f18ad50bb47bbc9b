using RailwaySim.Formats.Text;
using RailwaySim.Planning;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>Converts between the engine's times and those of the public types.</summary>
internal static class TimeConversions
{
    public static TimeSpan ToSpan(this SimTime time) => new(time.Microseconds * TimeSpan.TicksPerMicrosecond);

    public static SimTime ToSimTime(this TimeSpan span) => new(span.Ticks / TimeSpan.TicksPerMicrosecond);

    /// <summary>A blocking time may begin before the first midnight, which the clock does not show.</summary>
    public static ClockTime ToClock(this SimTime time) => new(SimTime.Max(SimTime.Zero, time));

    public static ClockTime ToClock(this PlanTime time) =>
        new SimTime(Math.Min(time.Microseconds, SimTime.Never.Microseconds)).ToClock();

    public static TimeSpan SpanOfSeconds(double seconds) =>
        SimTime.FromSeconds(Math.Max(seconds, -SimTime.Never.Seconds)).ToSpan();

    /// <exception cref="ArgumentOutOfRangeException">No run can have this timestep.</exception>
    public static TimeSpan CheckTimestep(TimeSpan timestep) =>
        timestep.TotalSeconds is >= Limits.ShortestTimestep and <= Limits.LongestTimestep
            ? timestep
            : throw new ArgumentOutOfRangeException(nameof(timestep), timestep, "A timestep is from 0.001 to 60 seconds.");
}
