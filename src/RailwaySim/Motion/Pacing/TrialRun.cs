using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Pacing;

/// <summary>A train between two ticks, with all that decides how it goes on.</summary>
internal readonly record struct RunningState(Position Position, TickSpeed Speed, DriverState Driver);

/// <summary>A place that a train is to pass or to stand at.</summary>
/// <param name="NextStand">The first place from there on at which it stands.</param>
internal readonly record struct Goal(Position Position, Position NextStand)
{
    public bool IsStand => Position == NextStand;
}

/// <summary>
/// Works out how long an unhindered train would take, with the driver of the simulation. The clock does not move.
/// </summary>
internal sealed class TrialRun(Consist consist, SpeedProfile profile, LineConditions line, Clock clock)
{
    private readonly Driver driver = new(consist, profile, line, clock);

    /// <summary>How the latest run ended, at the first tick at or beyond its goal.</summary>
    public RunningState End { get; private set; }

    /// <summary>The part of a tick by which <see cref="End"/> is later than the moment at which the goal was passed.</summary>
    public double Overshoot { get; private set; }

    /// <returns>The ticks to the goal, which are whole for a stand. Infinity if the train never gets there.</returns>
    public double Run(RunningState from, Goal goal, Pace pace)
    {
        pace = goal.IsStand ? pace : pace with { EndsAt = goal.Position };
        driver.State = from.Driver;
        Position position = from.Position;
        TickSpeed speed = from.Speed;
        long ticks = 0;
        Overshoot = 0;
        while (!IsAt(goal, position, speed))
        {
            driver.Cruise = pace.CruiseAt(position);
            Movement movement = pace.Cut(Drive(position, speed, goal.NextStand));
            if (movement.Until >= clock.Horizon - ticks)
            {
                return double.PositiveInfinity;
            }

            ticks += movement.Until - movement.Start;
            position = movement.PositionAt(movement.Until);
            speed = movement.SpeedAt(movement.Until);
            if (!goal.IsStand && position > goal.Position)
            {
                Overshoot = (double)(position - goal.Position).Nanometres / movement.SpeedAt(movement.Until - 1).Nanometres;
            }
        }

        End = new RunningState(goal.IsStand ? goal.Position : position, speed, driver.State);
        return ticks - Overshoot;
    }

    /// <inheritdoc cref="IDriver.DrawUp"/>
    public void DrawUp(Length overhang)
    {
        driver.DrawUp(End.Position, overhang);
        End = End with { Driver = driver.State };
    }

    /// <summary>The highest speed that the train and the limits allow anywhere on the way to a goal.</summary>
    public TickSpeed HighestSpeed(RunningState from, Goal goal)
    {
        var highest = new TickSpeed(1);
        int last = profile.CountBefore(goal.Position) - 1;
        for (int segment = last; segment >= 0 && profile.StartOf(segment + 1) > from.Position; segment--)
        {
            highest = TickSpeed.Max(highest, line.LimitOn(in profile[segment]));
        }

        return TickSpeed.Min(highest, clock.PerTick(consist.TopSpeed));
    }

    private Movement Drive(Position position, TickSpeed speed, Position stand)
    {
        Position signal = profile.Signals?.FirstUnknown(driver, position, speed, stand) ?? Position.Nowhere;
        return signal == Position.Nowhere
            ? driver.Drive(position, speed, stand, mustStand: true)
            : profile.Signals!.Cut(driver.Drive(position, speed, signal, mustStand: false), signal);
    }

    private static bool IsAt(Goal goal, Position position, TickSpeed speed) =>
        BrakingCurve.IsAtRestOn(goal.NextStand, position, speed) || (!goal.IsStand && position >= goal.Position);
}
