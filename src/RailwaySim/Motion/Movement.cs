namespace RailwaySim.Motion;

/// <summary>
/// What a train does between two decisions, as the closed form of the Euler step (position += speed, then the new speed).
/// One tick after <see cref="Start"/> the speed is <see cref="NextSpeed"/>; it then changes by <see cref="Rate"/> each tick
/// until it reaches <see cref="FinalSpeed"/>. Units are those of <see cref="Clock"/>.
/// </summary>
internal readonly record struct Movement
{
    // The ticks after the start whose speed lies on the straight line through NextSpeed.
    private readonly long rampTicks;

    public Movement(long start, long position, long speed, long nextSpeed, long rate, long finalSpeed)
    {
        (Start, Position, Speed, NextSpeed, Rate, FinalSpeed) = (start, position, speed, nextSpeed, rate, finalSpeed);
        rampTicks = nextSpeed == finalSpeed ? 0 : ((finalSpeed - nextSpeed) / rate) + 1;
        Until = start + 1;
    }

    public long Start { get; }

    public long Position { get; }

    public long Speed { get; }

    public long NextSpeed { get; }

    public long Rate { get; }

    public long FinalSpeed { get; }

    /// <summary>The tick of the next decision. The movement says nothing about later ones.</summary>
    public long Until { get; init; }

    /// <summary>Tells braking from losing speed on a climb.</summary>
    public bool IsBraking { get; init; }

    /// <summary>The first tick from which the speed is constant.</summary>
    public long EndOfRamp => Start + rampTicks + 1;

    public bool IsStanding => Speed == 0 && NextSpeed == 0;

    public static Movement Standing(long start, long position) => new(start, position, 0, 0, 0, 0) { Until = Clock.Never };

    public long SpeedAt(long tick)
    {
        long ticks = tick - Start;
        return ticks == 0 ? Speed
            : ticks <= rampTicks ? NextSpeed + (Rate * (ticks - 1))
            : FinalSpeed;
    }

    public long PositionAt(long tick)
    {
        long later = tick - Start - 1;
        if (later < 0)
        {
            return Position;
        }

        long ramp = Math.Min(later, rampTicks);
        return Position + Speed + (ramp * ((2 * NextSpeed) + (Rate * (ramp - 1))) / 2) + ((later - ramp) * FinalSpeed);
    }

    /// <summary>The first tick up to <see cref="Until"/> at which the head is at or past a position, or never.</summary>
    public long TickReaching(long position)
    {
        long high = Math.Min(EndOfRamp, Until);
        long missing = position - PositionAt(high);
        if (missing > 0)
        {
            long tick = FinalSpeed == 0 || high == Until ? Clock.Never : high + ((missing + FinalSpeed - 1) / FinalSpeed);
            return tick <= Until ? tick : Clock.Never;
        }

        long low = Start;
        while (low < high)
        {
            long middle = (low + high) / 2;
            (low, high) = PositionAt(middle) >= position ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
