using RailwaySim.Capacity.Blocking;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>An undisturbed run of some trains, with the track that each has held.</summary>
internal sealed class TrialDay
{
    private readonly Logbook? logbook;

    /// <param name="isLogged">Whether <see cref="LastTrain"/> is wanted.</param>
    public TrialDay(TrafficModel scenario, SimTime timestep, bool isLogged)
    {
        var settings = new RunSettings(Seed: 0, timestep);
        Plan = DayPlan.First(scenario, settings);
        Run = new TrafficRun(scenario, settings, Plan);
        Holds = new HoldLog(Run);
        logbook = isLogged ? Run.Attach(new Logbook(Run)) : null;
        Run.Run();
    }

    public DayPlan Plan { get; }

    public TrafficRun Run { get; }

    public HoldLog Holds { get; }

    public TrainLog LastTrain => logbook![Run.Trains.Count - 1];

    /// <summary>Whether no train has waited for another's track.</summary>
    public bool IsFreeOfConflicts =>
        Run.Trains.All(train => train.Tally.LongestWait is null or { IsForLink: true } or { Other: null });

    /// <summary>Whether the trains of a day without the last one here arrive as they did, and wait no longer.</summary>
    public bool DelaysNoneOf(TrialDay before) =>
        before
            .Run.Trains.Zip(Run.Trains)
            .All(pair =>
                pair.Second.Status == pair.First.Status
                && (pair.Second.FinishedAt <= pair.First.FinishedAt || pair.First.Status != TrainStatus.Arrived)
                && (pair.Second.Tally.WaitTicks <= pair.First.Tally.WaitTicks || pair.First.Status != TrainStatus.Arrived)
            );
}
