using System.Runtime.CompilerServices;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// Full braking in Euler ticks. While a train brakes in full, its position plus <see cref="StoppingDistance"/> does not change;
/// so a train that can stop short of a point now, always can.
/// </summary>
/// <param name="Rate">The speed lost in a tick, as a positive number.</param>
internal readonly record struct BrakingCurve(TickRate Rate)
{
    /// <summary>A millimetre. A train that will stop this near its mark brakes in full and counts as on it.</summary>
    public static Length Tolerance => new(1_000_000);

    /// <summary>The speed that takes the longest route to stop from. No train can use more, and more would overflow.</summary>
    public TickSpeed HighestSpeed => new((long)Math.Sqrt(2e18 * Rate.Nanometres));

    public static bool IsAtRestOn(Position mark, Position position, TickSpeed speed) =>
        speed.IsZero && mark - position < Tolerance;

    public TickSpeed AfterOneTick(TickSpeed speed) => speed + -Rate;

    /// <summary>speed + (speed − rate) + (speed − 2·rate) + …, over the positive terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Length StoppingDistance(TickSpeed speed)
    {
        (long ticks, long lastSpeed) = Math.DivRem(speed.Nanometres, Rate.Nanometres);
        return new Length((ticks + 1) * (speed.Nanometres + lastSpeed) / 2);
    }

    /// <summary>Aiming to stop here, and ceasing to brake at the limit, meets a limit that starts at a position.</summary>
    public Position AimFor(TickSpeed limit, Position position) => position + StoppingDistance(AfterOneTick(limit));

    /// <summary>Whether <see cref="NextSpeed"/> is at least <paramref name="wanted"/>, found more cheaply.</summary>
    public bool Permits(TickSpeed wanted, TickSpeed speed, Length room)
    {
        Length slack = room - StoppingDistance(wanted);
        return slack >= Tolerance || wanted <= AfterOneTick(speed) || (slack.Nanometres >= 0 && !IsOn(AfterOneTick(speed), room));
    }

    /// <summary>The highest speed for the next tick that leaves the train able to stop within the room.</summary>
    public TickSpeed NextSpeed(TickSpeed speed, Length room)
    {
        if (IsOn(AfterOneTick(speed), room))
        {
            return AfterOneTick(speed);
        }

        // With n whole steps of braking, the distance is (n + 1)·speed − rate·n(n + 1)/2.
        long steps = (long)((Math.Sqrt(1 + (8.0 * room.Nanometres / Rate.Nanometres)) - 1) / 2);
        while (DistanceOfSteps(steps) > room)
        {
            steps--;
        }

        while (DistanceOfSteps(steps + 1) <= room)
        {
            steps++;
        }

        return new TickSpeed((room.Nanometres + DistanceOfSteps(steps).Nanometres) / (steps + 1));
    }

    /// <summary>Whether only full braking is left.</summary>
    public bool IsOn(TickSpeed speed, Length room) => room - StoppingDistance(speed) < Tolerance;

    private Length DistanceOfSteps(long steps) => new(steps * (steps + 1) / 2 * Rate.Nanometres);
}
