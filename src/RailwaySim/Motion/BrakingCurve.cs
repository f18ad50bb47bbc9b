namespace RailwaySim.Motion;

/// <summary>
/// Full braking in Euler ticks, in the units of <see cref="Clock"/>. While a train brakes in full, its position plus
/// <see cref="StoppingDistance"/> does not change; so a train that can stop short of a point now, always can.
/// </summary>
internal readonly record struct BrakingCurve(long Rate)
{
    /// <summary>A millimetre. A train that will stop this near its mark brakes in full and counts as on it.</summary>
    public const long Tolerance = 1_000_000;

    /// <summary>The speed that takes the longest route to stop from. No train can use more, and more would overflow.</summary>
    public long HighestSpeed => (long)Math.Sqrt(2e18 * Rate);

    public long AfterOneTick(long speed) => Math.Max(speed - Rate, 0);

    /// <summary>speed + (speed − rate) + (speed − 2·rate) + …, over the positive terms.</summary>
    public long StoppingDistance(long speed)
    {
        (long ticks, long lastSpeed) = Math.DivRem(speed, Rate);
        return (ticks + 1) * (speed + lastSpeed) / 2;
    }

    /// <summary>Aiming to stop here, and ceasing to brake at the limit, meets a limit that starts at a position.</summary>
    public long AimFor(long limit, long position) => position + StoppingDistance(AfterOneTick(limit));

    /// <summary>Whether <see cref="NextSpeed"/> is at least <paramref name="wanted"/>, found more cheaply.</summary>
    public bool Permits(long wanted, long speed, long room)
    {
        long slack = room - StoppingDistance(wanted);
        return slack >= Tolerance || wanted <= AfterOneTick(speed) || (slack >= 0 && !IsOn(AfterOneTick(speed), room));
    }

    /// <summary>The highest speed for the next tick that leaves the train able to stop within the room.</summary>
    public long NextSpeed(long speed, long room)
    {
        if (IsOn(AfterOneTick(speed), room))
        {
            return AfterOneTick(speed);
        }

        // With n whole steps of braking, the distance is (n + 1)·speed − rate·n(n + 1)/2.
        long steps = (long)((Math.Sqrt(1 + (8.0 * room / Rate)) - 1) / 2);
        while (DistanceOfSteps(steps) > room)
        {
            steps--;
        }

        while (DistanceOfSteps(steps + 1) <= room)
        {
            steps++;
        }

        return (room + DistanceOfSteps(steps)) / (steps + 1);
    }

    /// <summary>Whether only full braking is left.</summary>
    public bool IsOn(long speed, long room) => room - StoppingDistance(speed) < Tolerance;

    private long DistanceOfSteps(long steps) => steps * (steps + 1) / 2 * Rate;
}
