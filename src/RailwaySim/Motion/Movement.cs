using System.Runtime.CompilerServices;
using RailwaySim.Motion.Forces;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// What a train does between two decisions, as the closed form of the Euler step (position += speed, then the new speed).
/// One tick after <see cref="Start"/> the speed is <see cref="NextSpeed"/>; it then changes by <see cref="Rate"/> each tick
/// until it reaches <see cref="FinalSpeed"/>. Where the rate is not steady, the speeds come from a <see cref="SpeedTable"/>.
/// </summary>
internal readonly record struct Movement
{
    // The ticks after the start whose speed lies on the straight line through NextSpeed.
    private readonly long rampTicks;
    private readonly SpeedTable? table;

    public Movement(Tick start, Position position, TickSpeed speed, TickSpeed nextSpeed, TickRate rate, TickSpeed finalSpeed)
    {
        Start = start;
        Position = position;
        Speed = speed;
        NextSpeed = nextSpeed;
        Rate = rate;
        FinalSpeed = finalSpeed;
        rampTicks = nextSpeed == finalSpeed ? 0 : ((finalSpeed.Nanometres - nextSpeed.Nanometres) / rate.Nanometres) + 1;
        Until = start + 1;
    }

    /// <param name="ticks">After so many the train has its final speed, and before that those of the table.</param>
    public Movement(Tick start, Position position, SpeedTable table, int ticks, TickSpeed finalSpeed)
    {
        this.table = table;
        Start = start;
        Position = position;
        Speed = table.SpeedAfter(0);
        NextSpeed = table.SpeedAfter(1);
        Rate = new TickRate(NextSpeed.Nanometres - Speed.Nanometres);
        FinalSpeed = finalSpeed;
        rampTicks = ticks - 1;
        Until = start + ticks;
    }

    public Tick Start { get; }

    public Position Position { get; }

    public TickSpeed Speed { get; }

    public TickSpeed NextSpeed { get; }

    public TickRate Rate { get; }

    public TickSpeed FinalSpeed { get; }

    /// <summary>The tick of the next decision. The movement says nothing about later ones.</summary>
    public Tick Until { get; init; }

    /// <summary>Tells braking from losing speed on a climb.</summary>
    public bool IsBraking { get; init; }

    /// <summary>The first tick from which the speed is constant.</summary>
    public Tick EndOfRamp => Start + rampTicks + 1;

    public bool IsStanding => Speed.IsZero && NextSpeed.IsZero;

    public bool FollowsTable => table is not null;

    public static Movement Standing(Tick start, Position position) =>
        Steady(start, position, TickSpeed.Zero) with
        {
            Until = Tick.Never,
        };

    public static Movement Steady(Tick start, Position position, TickSpeed speed) =>
        new(start, position, speed, speed, default, speed);

    /// <summary>What its table gains in each tick after the first. There is none without a table.</summary>
    public TickRate[] LaterGains()
    {
        var gains = new TickRate[table is null ? 0 : rampTicks];
        for (int index = 0; index < gains.Length; index++)
        {
            gains[index] = new TickRate(table!.SpeedAfter(index + 2).Nanometres - table.SpeedAfter(index + 1).Nanometres);
        }

        return gains;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TickSpeed SpeedAt(Tick tick)
    {
        long ticks = tick - Start;
        return ticks == 0 ? Speed
            : ticks > rampTicks ? FinalSpeed
            : table?.SpeedAfter(ticks) ?? new TickSpeed(NextSpeed.Nanometres + (Rate.Nanometres * (ticks - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Position PositionAt(Tick tick)
    {
        long later = tick - Start - 1;
        if (later < 0)
        {
            return Position;
        }

        long ramp = Math.Min(later, rampTicks);
        long onRamp =
            table?.DistanceOver(ramp).Nanometres ?? ramp * ((2 * NextSpeed.Nanometres) + (Rate.Nanometres * (ramp - 1))) / 2;
        return Position + Speed + new Length(onRamp + ((later - ramp) * FinalSpeed.Nanometres));
    }

    /// <summary>The first tick up to <see cref="Until"/> at which the head is at or past a position, or never.</summary>
    public Tick TickReaching(Position position)
    {
        Tick high = Tick.Min(EndOfRamp, Until);
        long missing = (position - PositionAt(high)).Nanometres;
        if (missing > 0)
        {
            Tick tick =
                FinalSpeed.IsZero || high == Until
                    ? Tick.Never
                    : high + ((missing + FinalSpeed.Nanometres - 1) / FinalSpeed.Nanometres);
            return tick <= Until ? tick : Tick.Never;
        }

        Tick low = Start;
        while (low < high)
        {
            Tick middle = low + ((high - low) / 2);
            if (PositionAt(middle) >= position)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
