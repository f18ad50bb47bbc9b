using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Logs;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>
/// A run that can be changed and saved: the simulation, its history, and how it relates to the files that it came from.
/// </summary>
internal sealed class Session
{
    /// <param name="logbook">The one that a run under way has already. Null attaches a new one.</param>
    public Session(
        ScenarioSource source,
        TrafficRun run,
        List<SimTime> dueArrivals,
        FileContents fromFiles,
        Logbook? logbook = null
    )
    {
        Source = source;
        Run = run;
        DueArrivals = dueArrivals;
        FromFiles = fromFiles;
        Logbook = logbook ?? run.Attach(new Logbook(run));
    }

    /// <summary>The files as they were last taken in.</summary>
    public ScenarioSource Source { get; set; }

    public FileContents FromFiles { get; set; }

    public TrafficRun Run { get; }

    public Logbook Logbook { get; }

    /// <summary>
    /// What each train's delay is measured against. It is fixed when the train is added, so that a later change of limit
    /// shows as delay.
    /// </summary>
    public List<SimTime> DueArrivals { get; }

    /// <summary>What the first plan has to warn of, if anything.</summary>
    public string? Warning { get; private init; }

    public string TimeOfDay => TimeText.TimeOfDay(Run.Clock.Time);

    /// <summary>A run that stands just before its first departure.</summary>
    public static Session Start(ScenarioSource source, RunSettings settings)
    {
        TrafficModel scenario = source.Read();
        DayPlan plan = DayPlan.First(scenario, settings);
        var run = new TrafficRun(scenario, settings, plan);
        var fromFiles = new FileContents(
            [.. run.Trains.Select(train => train.Index)],
            [.. scenario.Events.Scheduled],
            [.. scenario.Events.Hazards],
            []
        );
        var session = new Session(source, run, [.. plan.DueArrivals], fromFiles)
        {
            Warning = DayWarnings.Of(plan, scenario),
        };
        run.RunTo(scenario.Itineraries.Min(itinerary => run.Clock.TickAt(itinerary.Service.Departure)));
        return session;
    }

    public bool IsPast(SimTime time) => Run.Clock.TickAt(time) < Run.Clock.Now;

    /// <summary>Adds trains, or puts them in the places of ones that have not left.</summary>
    /// <returns>Their indices.</returns>
    public List<int> Put(List<(Itinerary Itinerary, Train? Replaces)> trains)
    {
        SimTime[] due = Outcome.DueArrivals(
            Run.Scenario with
            {
                Itineraries = trains.ConvertAll(train => train.Itinerary),
            },
            Run.Settings.Timestep
        );
        List<int> indices = [];
        foreach (((Itinerary itinerary, Train? replaces), SimTime arrival) in trains.Zip(due))
        {
            if (replaces is null)
            {
                indices.Add(Run.Add(itinerary).Index);
                DueArrivals.Add(arrival);
            }
            else
            {
                Run.Replace(replaces, itinerary);
                indices.Add(replaces.Index);
                DueArrivals[replaces.Index] = arrival;
            }
        }

        Run.FitNewTrains();
        return indices;
    }
}

/// <summary>
/// What the lines of the files have become in the run, in the files' order. Anything else was added by a command.
/// </summary>
/// <param name="Withdrawn">Trains whose lines were deleted before they left. If a line comes back, it has the same place.</param>
internal sealed record FileContents(List<int> Trains, List<Disruption> Disruptions, List<Hazard> Hazards, List<int> Withdrawn);
