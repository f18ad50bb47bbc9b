using RailwaySim.Motion;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <summary>
/// Drives a train over a path alone, and notes how long each step and hold lasts. It uses the driver of the simulation, so the
/// times are those of an undisturbed run to the tick.
/// </summary>
internal sealed class PathTimer
{
    /// <summary>A hold keeps its time as a float, which is not exact to the tick for a longer one.</summary>
    private const long MostExactTicks = 1_000_000;

    private readonly Clock clock;
    private readonly LineConditions line;
    private readonly List<int> shortWarnings = [];
    private PathTimes times = new(0, 0);
    private Pacer? pacer;
    private int oldest;
    private bool standsAsBooked;

    public PathTimer(SimTime timestep)
    {
        clock = new Clock(timestep);
        line = new LineConditions(clock);
    }

    /// <summary>The times of a train that leaves when it is due and keeps to its working times.</summary>
    /// <param name="slowDown">Sets the speed restrictions that the train is to meet.</param>
    public static PathTimes OnTime(
        TrainPath path,
        Itinerary itinerary,
        WorkingTimes working,
        SimTime timestep,
        Action<LineConditions>? slowDown = null
    )
    {
        var timer = new PathTimer(timestep) { times = new PathTimes(path.Steps.Length, path.Holds.Length) };
        slowDown?.Invoke(timer.line);
        timer.pacer = new Pacer(working, timer.line, timer.clock);
        timer.Run(path, itinerary, timer.clock.TickAt(itinerary.LeavesAt(0, itinerary.Service.Departure)));
        return timer.times;
    }

    /// <summary>Gives a path the durations of a train that runs flat out.</summary>
    public void Time(TrainPath path, Itinerary itinerary)
    {
        if (times.Granted.Length < path.Steps.Length || times.Freed.Length < path.Holds.Length)
        {
            times = new PathTimes(2 * path.Steps.Length, 2 * path.Holds.Length);
        }

        Run(path, itinerary, departure: Tick.Zero);
        path.ShortWarnings = shortWarnings.Count == 0 ? path.ShortWarnings : [.. shortWarnings];
        for (int step = 0; step < path.Steps.Length; step++)
        {
            path.Steps[step].Duration = clock.DurationOf(times.Ended[step] - times.Granted[step]);
        }

        for (int index = 0; index < path.Holds.Length; index++)
        {
            ref Hold hold = ref path.Holds[index];
            long ticks = Math.Max(0, times.Freed[index] - times.Granted[hold.FreedAfter]);
            hold.ClearingSeconds = (float)clock.DurationOf(ticks).Seconds;
        }

        path.HasExactTimes =
            standsAsBooked
            && clock.Now.Number < MostExactTicks
            && path.Signalling is { IsLineside: false, Overlap.Nanometres: 0 }
            && DrawsOffAtEachStand(path);
    }

    /// <summary>A train that has left the rails behind starts in the same state however it has come there.</summary>
    public static bool DrawsOffAtEachStand(TrainPath path)
    {
        for (int step = 0; step < path.Steps.Length; step++)
        {
            if (path.Steps[step].Stands && (!path.Steps[step].DrawsUp || path.Steps[step].Overhangs))
            {
                return false;
            }
        }

        return true;
    }

    private void Run(TrainPath path, Itinerary itinerary, Tick departure)
    {
        clock.Now = departure;
        oldest = 0;
        standsAsBooked = true;
        shortWarnings.Clear();
        times.Freed.AsSpan(0, path.Holds.Length).Fill(PathTimes.NotFreed);
        var driver = new Driver(path.Consist, path.Profile, line, clock);
        Movement movement = Movement.Standing(departure, Position.Start);
        for (int index = 0; index < path.Steps.Length; index++)
        {
            ref readonly Step step = ref path.Steps[index];
            times.Granted[index] = clock.Now;
            bool isAtRest = DriveUntilItAsks(path, index, driver, ref movement);
            bool stands = isAtRest && step.Stands;
            standsAsBooked &= isAtRest == step.Stands && clock.Now < clock.Horizon;
            clock.Now += stands ? clock.TicksIn(itinerary.DwellAt(step.Node)) : 0;
            times.Ended[index] = clock.Now;
            if (stands && pacer is not null)
            {
                clock.Now = clock.TickAt(itinerary.LeavesAt(step.Node, clock.Time));
            }

            if (clock.Now >= clock.Horizon)
            {
                // The train never gets further, and later steps must still have a duration.
                clock.Now = Tick.Zero;
                movement = Movement.Standing(Tick.Zero, step.End);
            }
        }
    }

    /// <returns>Whether the train has come to a stand at the end of the step.</returns>
    private bool DriveUntilItAsks(TrainPath path, int index, Driver driver, ref Movement movement)
    {
        ref Step step = ref path.Steps[index];
        Position end = step.End;
        LinesideSignals? signals = step.Stands ? null : path.Profile.Signals;
        while (clock.Now < clock.Horizon)
        {
            Position position = movement.PositionAt(clock.Now);
            TickSpeed speed = movement.SpeedAt(clock.Now);
            if (BrakingCurve.IsAtRestOn(end, position, speed))
            {
                movement = Movement.Standing(clock.Now, end);
                Stand(path, index, driver);
                return true;
            }

            pacer?.Steer(driver, path, position, speed);
            bool asks = signals?.IsWarnedOf(end, driver, position, speed)
                ?? (!step.Stands && driver.NeedsAuthority(position, speed, end));
            if (asks)
            {
                return false;
            }

            if (signals is not null && driver.NeedsAuthority(position, speed, end) && !shortWarnings.Contains(index))
            {
                shortWarnings.Add(index);
            }

            movement = driver.Drive(position, speed, end, step.Stands);
            movement = pacer?.Cut(in movement) ?? movement;
            movement = signals?.Cut(in movement, end) ?? movement;
            NoteClearings(path, index, in movement);
            clock.Now = Tick.Min(movement.Until, clock.Horizon);
        }

        return false;
    }

    private void Stand(TrainPath path, int step, Driver driver)
    {
        pacer?.Chosen = null;
        if (path.Steps[step].DrawsUp)
        {
            driver.DrawUp(path.Steps[step].End, path.OverhangAt(step));
        }

        for (int hold = OldestHeld(path, step); hold < path.HoldsBefore(step + 1); hold++)
        {
            if (path.Holds[hold].FreedAfter <= step && times.Freed[hold] == PathTimes.NotFreed)
            {
                times.Freed[hold] = clock.Now;
            }
        }
    }

    private void NoteClearings(TrainPath path, int step, in Movement movement)
    {
        for (int index = OldestHeld(path, step); index < path.HoldsBefore(step + 1); index++)
        {
            ref readonly Hold hold = ref path.Holds[index];
            if (hold.FreedAfter > step || times.Freed[index] != PathTimes.NotFreed)
            {
                continue;
            }

            if (path.Steps[hold.FreedAfter].TurnsBack && hold.Step < hold.FreedAfter - 1)
            {
                times.Freed[index] = times.Granted[hold.FreedAfter];
            }
            else if (movement.TickReaching(path.FreedInPassing(in hold)) is { IsNever: false } tick)
            {
                times.Freed[index] = tick;
            }
        }
    }

    /// <summary>A train asks for a step well before it gets there, so holds of much earlier steps may be left.</summary>
    private int OldestHeld(TrainPath path, int step)
    {
        while (oldest < path.HoldsBefore(step + 1) && times.Freed[oldest] != PathTimes.NotFreed)
        {
            oldest++;
        }

        return oldest;
    }
}
