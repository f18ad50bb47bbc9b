using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Logs;
using RailwaySim.Planning;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Blocking;

/// <summary>
/// The blocking times of a timetable. They are read from a run of the engine in which each train keeps to its times as if it
/// were alone, on the way that the signaller's first plan gives it.
/// </summary>
internal sealed class BlockingTimes
{
    private const int TicksPerReport = 256;

    /// <param name="scenario">Of its events, only the works that the signaller knows beforehand count.</param>
    /// <param name="progress">Is told the share of the trains that have run.</param>
    public BlockingTimes(TrafficModel scenario, SimTime timestep, Action<double>? progress = null)
    {
        Scenario = Undisturbed(scenario);
        var settings = new RunSettings(Seed: 0, timestep);
        FirstPlan = DayPlan.First(Scenario, settings);
        Strategies alone = Strategies.Traffic with { Signaller = context => new AloneSignaller(context, FirstPlan.Plan) };
        var run = new TrafficRun(Scenario, settings, FirstPlan, alone);
        var holds = new HoldLog(run);
        Logbook = run.Attach(new Logbook(run));
        while (!run.IsOver)
        {
            progress?.Invoke((double)run.FinishedTrains / run.Trains.Count);
            run.RunTo(Tick.Never, TicksPerReport);
        }

        Separation = run.Clock.TicksIn(FirstPlan.Plan.Separation);
        Trains =
        [
            .. from log in Logbook.Trains
            where log.Train.Status == TrainStatus.Arrived
            select new BlockingTrain(this, log, holds[log.Train.Index]),
        ];
        Trains.ForEach(train => KeepPlatform(train, holds));
    }

    public TrafficModel Scenario { get; }

    public DayPlan FirstPlan { get; }

    public Logbook Logbook { get; }

    /// <summary>The ticks that must lie between one train's freeing a hold and the grant to the next.</summary>
    public long Separation { get; }

    /// <summary>A train that a line closed for good keeps from arriving is left out.</summary>
    public List<BlockingTrain> Trains { get; }

    public static TrafficModel Undisturbed(TrafficModel scenario) =>
        scenario with
        {
            Events = EventPlan.None with { Scheduled = [.. scenario.Events.Announced] },
        };

    /// <summary>Vehicles that keep their platform block it until their last train leaves.</summary>
    private void KeepPlatform(BlockingTrain train, HoldLog holds)
    {
        Plan plan = FirstPlan.Plan;
        if (plan[train.Index].TurnaroundAtDestination is not Turnaround turnaround)
        {
            return;
        }

        Tick leaves = turnaround
            .Leaving.Where(next => !plan[next].StartsStabled && holds[next].Count > 0)
            .Select(next => holds[next][0].Granted)
            .DefaultIfEmpty(Tick.Zero)
            .Max();
        List<HoldPeriod> own = holds[train.Index];
        for (int hold = 0; hold < own.Count; hold++)
        {
            if (train.Path.IsKeptOnArrival(in train.Path.Holds[hold]))
            {
                own[hold] = own[hold] with { Freed = Tick.Max(own[hold].Freed, leaves) };
            }
        }
    }
}
