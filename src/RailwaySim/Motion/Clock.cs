using System.Runtime.CompilerServices;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// The tick of a run, and the whole-number units that follow from it: <see cref="TickSpeed"/> and <see cref="TickRate"/>.
/// Whole numbers make closed forms exact and runs the same on every processor.
/// </summary>
internal sealed class Clock(SimTime timestep)
{
    // Far above any train, and low enough for sums not to overflow.
    private const double MostPerTick = 1e16;

    private readonly double speedScale = timestep.Seconds * 1e9;
    private readonly double ticksInAMicrosecond = 1.0 / timestep.Microseconds;
    private readonly double rateScale = timestep.Seconds * timestep.Seconds * 1e9;

    public SimTime Timestep { get; } = timestep;

    /// <summary>What is not due before this tick never happens.</summary>
    public Tick Horizon { get; } = new(SimTime.Never.Microseconds / timestep.Microseconds);

    /// <summary>The tick being run or, between ticks, the next one.</summary>
    public Tick Now { get; set; }

    public SimTime Time => TimeAt(Now);

    /// <summary>The first tick at or after a time.</summary>
    public Tick TickAt(SimTime time) => new(TicksIn(time));

    /// <summary>The whole ticks that a duration takes, rounded up.</summary>
    public long TicksIn(SimTime duration) => (duration.Microseconds + Timestep.Microseconds - 1) / Timestep.Microseconds;

    /// <summary>For a duration that is meant to be whole ticks, and not over a million of them.</summary>
    public long NearestTicks(SimTime duration) =>
        double.ConvertToIntegerNative<long>((duration.Microseconds * ticksInAMicrosecond) + 0.5);

    public SimTime TimeAt(Tick tick) => DurationOf(tick.Number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime DurationOf(long ticks) => ticks >= Horizon.Number ? SimTime.Never : new SimTime(ticks * Timestep.Microseconds);

    /// <summary>Rounded down, so that a train at a limit is not above it.</summary>
    public TickSpeed PerTick(Speed speed) => new((long)Math.Clamp(speed.MetresPerSecond * speedScale, 1, MostPerTick));

    /// <summary>A positive rate stays positive: a train that can start, starts at any timestep.</summary>
    public TickRate PerTick(Acceleration rate)
    {
        double exact = rate.MetresPerSecondSquared * rateScale;
        return new TickRate((long)Math.Clamp(Math.Round(exact), exact > 0 ? 1 : -MostPerTick, MostPerTick));
    }

    public Speed SpeedOf(TickSpeed speed) => new(speed.Nanometres / speedScale);
}
