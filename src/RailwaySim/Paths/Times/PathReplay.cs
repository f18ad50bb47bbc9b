using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <summary>A train between two decisions of its driver.</summary>
internal readonly record struct DrivenState(Movement Movement, Tick DecideAt, DriverState Driver);

/// <summary>Finds where a train is that has run unhindered from a stand, by driving it again on a clear line.</summary>
internal sealed class PathReplay
{
    private readonly Clock clock;
    private readonly LineConditions clearLine;

    public PathReplay(SimTime timestep)
    {
        clock = new Clock(timestep);
        clearLine = new LineConditions(clock);
    }

    /// <param name="path">One that <see cref="TrainPath.HasExactTimes"/>.</param>
    /// <param name="until">The decisions before this tick are made. It is not after the train's next stand.</param>
    public DrivenState Drive(TrainPath path, int firstStep, Tick departure, Tick until)
    {
        var driver = new Driver(path.Consist, path.Profile, clearLine, clock);
        if (firstStep > 0)
        {
            driver.DrawUp(path.StartOf(firstStep), overhang: default);
        }

        Movement movement = Movement.Standing(departure, path.StartOf(firstStep));
        int step = firstStep;
        for (clock.Now = departure; clock.Now < until; clock.Now = movement.Until)
        {
            Position position = movement.PositionAt(clock.Now);
            TickSpeed speed = movement.SpeedAt(clock.Now);
            while (!path.Steps[step].Stands && driver.NeedsAuthority(position, speed, path.Steps[step].End))
            {
                step++;
            }

            movement = driver.Drive(position, speed, path.Steps[step].End, path.Steps[step].Stands);
        }

        return new DrivenState(movement, DecideAt: clock.Now, driver.State);
    }
}
