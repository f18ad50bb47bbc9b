using RailwaySim.Engine;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>What the public views of one run read from.</summary>
/// <param name="logbook">Null if the run keeps no history.</param>
internal sealed class RunRecord(TrafficRun run, Logbook? logbook, SimTime[] dueArrivals)
{
    public TrafficRun Run { get; } = run;

    public bool KeepsHistory => logbook is not null;

    /// <exception cref="InvalidOperationException">The run keeps no history.</exception>
    public Logbook Logbook =>
        logbook
        ?? throw new InvalidOperationException("This needs the history of the run, and RunOptions.KeepsHistory is false.");

    public SimTime[] DueArrivals { get; set; } = dueArrivals;

    public TrainList Trains => field ??= new TrainList(this);

    public ClockTime TimeAt(Tick tick) => Run.Clock.TimeAt(tick).ToClock();
}
