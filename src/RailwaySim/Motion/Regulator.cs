using RailwaySim.Motion.Forces;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// The speed for the next tick and, if a braking curve set it, the speed and the stopping point that it leads to.
/// </summary>
internal readonly record struct Choice(TickSpeed Speed, TickSpeed DownTo, Position Aim)
{
    public bool IsFree => DownTo < TickSpeed.Zero;

    public static Choice Free(TickSpeed speed) => new(speed, new TickSpeed(-1), default);
}

/// <summary>
/// The part of driving that is the same on every railway: it keeps a choice of speed within the authority, and says for how
/// many ticks the choice will stay the same, so that the train can sleep through them. Waking early is always right.
/// </summary>
/// <param name="Ceiling">The speed at which the train stops gaining.</param>
/// <param name="SteadyUpTo">Up to this speed, the gain of a tick does not depend on the speed.</param>
internal readonly record struct Regulator(TickSpeed Ceiling, BrakingCurve Curve, TickSpeed SteadyUpTo)
{
    /// <param name="next">The position after this tick, which the present speed has already settled.</param>
    public bool Permits(Choice choice, Position next, TickSpeed speed, Position authority) =>
        Curve.Permits(choice.Speed, speed, authority - next);

    /// <inheritdoc cref="Permits"/>
    public Choice Within(Choice choice, Position next, TickSpeed speed, Position authority) =>
        Permits(choice, next, speed, authority)
            ? choice
            : new Choice(Curve.NextSpeed(speed, authority - next), TickSpeed.Zero, authority);

    /// <param name="gain">The change of speed in a tick when no braking curve binds.</param>
    /// <param name="nearestAim">The nearest point that a train which runs freely must stay able to stop at.</param>
    public Movement Follow(Tick now, Position position, TickSpeed speed, Choice choice, TickRate gain, Position nearestAim) =>
        speed.IsZero && choice.Speed.IsZero ? Movement.Standing(now, position)
        : choice.IsFree ? Run(now, position, speed, choice.Speed, gain, nearestAim)
        : Brake(now, position, speed, choice, gain);

    /// <summary>Ends a movement that another braking curve has shaped, before this one binds for a point.</summary>
    public Movement Heed(in Movement movement, Position point)
    {
        if (movement.IsStanding || movement.Until == movement.Start + 1)
        {
            return movement;
        }

        Tick until = TickOfOverrun(in movement, point - BrakingCurve.Tolerance) - 1;
        return movement with { Until = Tick.Min(Tick.Max(until, movement.Start + 1), movement.Until) };
    }

    /// <summary>Like <see cref="Follow"/> for a free choice, where the speed changes as a table says.</summary>
    /// <param name="ticks">How far the table is to be followed, at least 2.</param>
    /// <param name="holdsCeiling">Whether the train has the power to stay at the ceiling once it is there.</param>
    public Movement FollowTable(Tick now, Position position, SpeedTable table, int ticks, bool holdsCeiling, Position nearestAim)
    {
        TickSpeed finalSpeed = TickSpeed.Min(table.SpeedAfter(ticks), Ceiling);
        var movement = new Movement(now, position, table, ticks, finalSpeed);
        bool cruises = holdsCeiling && finalSpeed == Ceiling;
        return Heed(cruises ? movement with { Until = Tick.Never } : movement, nearestAim);
    }

    private Movement Brake(Tick now, Position position, TickSpeed speed, Choice choice, TickRate gain)
    {
        var movement = new Movement(now, position, speed, choice.Speed, -Curve.Rate, TickSpeed.Min(choice.Speed, choice.DownTo))
        {
            IsBraking = true,
        };
        if (
            gain.Nanometres < -Curve.Rate.Nanometres
            || choice.Speed <= choice.DownTo
            || !Curve.IsOn(choice.Speed, choice.Aim - (position + speed))
        )
        {
            return movement;
        }

        // The last step down to a limit is a partial one, and something else may call for a full one then.
        Tick lastFullStep = movement.EndOfRamp - 1;
        return movement with
        {
            Until = choice.DownTo.IsZero && movement.SpeedAt(lastFullStep) > TickSpeed.Zero ? lastFullStep + 1 : lastFullStep,
        };
    }

    private Movement Run(Tick now, Position position, TickSpeed speed, TickSpeed nextSpeed, TickRate gain, Position nearestAim)
    {
        TickSpeed finalSpeed =
            gain.IsGain ? Ceiling
            : gain.IsLoss ? TickSpeed.Zero
            : nextSpeed;
        var movement = new Movement(now, position, speed, nextSpeed, gain, finalSpeed)
        {
            IsBraking = nextSpeed < speed && nextSpeed == Ceiling,
        };
        bool gainVaries = speed > SteadyUpTo && nextSpeed != speed;
        bool rampOverflows = (double)(movement.EndOfRamp - now) * finalSpeed.Nanometres > 2e18;
        if (gain.IsLoss || nextSpeed.IsZero || gainVaries || rampOverflows)
        {
            return movement;
        }

        Tick until = TickOfOverrun(in movement, nearestAim - BrakingCurve.Tolerance) - 1;
        if (finalSpeed > SteadyUpTo && speed <= SteadyUpTo)
        {
            long knee = nextSpeed > SteadyUpTo ? 1 : ((SteadyUpTo.Nanometres - nextSpeed.Nanometres) / gain.Nanometres) + 2;
            until = Tick.Min(until, now + knee);
        }

        return movement with
        {
            Until = Tick.Max(until, now + 1),
        };
    }

    /// <summary>The first tick at which a train on a movement could no longer stop by a point.</summary>
    private Tick TickOfOverrun(in Movement movement, Position point)
    {
        Tick high = movement.EndOfRamp;
        Length slack = point - movement.PositionAt(high) - Curve.StoppingDistance(movement.FinalSpeed);
        if (slack.Nanometres >= 0)
        {
            return movement.FinalSpeed.IsZero ? Tick.Never : high + (slack.Nanometres / movement.FinalSpeed.Nanometres) + 1;
        }

        Tick low = movement.Start + 1;
        while (low < high)
        {
            Tick middle = low + ((high - low) / 2);
            if (movement.PositionAt(middle) + Curve.StoppingDistance(movement.SpeedAt(middle)) > point)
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
