using RailwaySim.Engine;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>One day of traffic, which can be run whole or step by step, watched, and changed between steps.</summary>
/// <remarks>
/// Its clock starts at the first midnight. How it is divided into steps does not change what happens.
/// Only one thread may use a simulation at a time, but many simulations can run at once.
/// </remarks>
public sealed partial class Simulation
{
    /// <summary>How many ticks in which something happens are run between two looks at the cancellation token.</summary>
    private const int TicksPerBatch = 256;

    private readonly Scenario scenario;
    private readonly bool hasSeed;
    private readonly TrafficRun run;
    private readonly RunRecord record;
    private readonly GuardedRule? rule;
    private RunResult? result;
    private bool isInTick;

    /// <summary>Plans the day. No train has moved yet.</summary>
    public Simulation(Scenario scenario, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options ??= new RunOptions();
        this.scenario = scenario;
        hasSeed = options.Seed is not null;
        TrafficModel model = scenario.TakeModel();
        if (!hasSeed)
        {
            model = model with { Events = model.Events.WithoutChance() };
        }

        rule = options.Order.OwnRule is { } ownRule ? new GuardedRule(ownRule) : null;
        RunSettings settings = options.ToSettings() with { OwnRule = rule is null ? null : rule.IsWanted };
        DayPlan plan = DayPlan.First(model, settings);
        Warnings = DayWarnings.Of(plan, model) is { } warning ? [warning] : Array.Empty<string>();
        run = new TrafficRun(model, settings, plan);
        record = new RunRecord(run, options.KeepsHistory ? run.Attach(new Logbook(run)) : null, plan.DueArrivals);
    }

    /// <summary>What is doubtful about the plan or the events, in sentences without their full stops.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The time on the clock. What is due at just this time has not happened yet.</summary>
    /// <remarks>When trains are given up as stalled, it goes back to the time from which none could move.</remarks>
    public ClockTime Now => record.TimeAt(run.Clock.Now);

    /// <summary>The trains, each as it is at the moment when it is read.</summary>
    public TrainList Trains => record.Trains;

    /// <summary>Whether every train has arrived, stalled or been removed.</summary>
    public bool IsOver => run.IsOver;

    /// <summary>Runs the rest of the day. The simulation can no longer be changed afterwards.</summary>
    /// <param name="progress">Is told the share of the trains that have finished, from 0 to 1.</param>
    /// <exception cref="OperationCanceledException">The simulation is between two ticks, and can go on or be stopped.</exception>
    public RunResult RunToEnd(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        PrepareToRun(isOpen: false);
        while (!run.IsOver)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Advance(Tick.Never, BatchSize);
            progress?.Report((double)run.FinishedTrains / run.Trains.Count);
        }

        return result ??= new RunResult(record);
    }

    /// <summary>
    /// Runs until the clock shows a time, or the first tick after it. A time that has passed runs nothing. No train is given up
    /// as stalled meanwhile, because a change may still free it.
    /// </summary>
    /// <exception cref="OperationCanceledException">The simulation is between two ticks, and can go on or be stopped.</exception>
    /// <exception cref="InvalidOperationException">The simulation has given its result.</exception>
    public void RunUntil(ClockTime time, CancellationToken cancellationToken = default)
    {
        RequireChangeable();
        PrepareToRun(isOpen: true);
        Tick end = Tick.Min(run.Clock.TickAt(time.Time), run.Clock.Horizon);
        while (run.Clock.Now < end)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Advance(end, BatchSize);
        }
    }

    /// <summary>
    /// Runs the next tick in which the engine has something to do. If no train can ever move again, the rest count as stalled.
    /// </summary>
    /// <returns>Whether the day goes on, so that <c>while (simulation.Step())</c> runs all of it.</returns>
    public bool Step()
    {
        PrepareToRun(isOpen: false);
        Advance(Tick.Never, mostTicks: 1);
        return !run.IsOver;
    }

    /// <summary>Ends the day where it is. The trains that have not finished count as removed.</summary>
    public RunResult Stop()
    {
        PrepareToRun(isOpen: false);
        run.Abandon();
        result ??= new RunResult(record);
        RaiseEvents();
        return result;
    }

    /// <summary>Handlers and a rule's exceptions are served after the very tick that gave rise to them.</summary>
    private int BatchSize => feed is null && rule is null ? TicksPerBatch : 1;

    private void PrepareToRun(bool isOpen)
    {
        if (isInTick || isRaising)
        {
            throw new InvalidOperationException("A rule or an event handler cannot run the simulation that has called it.");
        }

        run.IsOpen = isOpen;
        StartFeedIfWanted();
        RaiseEvents();
    }

    private void Advance(Tick end, int mostTicks)
    {
        isInTick = true;
        try
        {
            run.RunTo(end, mostTicks);
        }
        finally
        {
            isInTick = false;
        }

        rule?.ThrowIfFailed();
        RaiseEvents();
    }
}
