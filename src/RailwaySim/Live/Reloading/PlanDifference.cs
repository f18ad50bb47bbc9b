using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live.Reloading;

/// <summary>
/// What an edit to the track of a plan means for the trains of a run. Each that has started must keep its path, and the others
/// find their ways anew.
/// </summary>
internal sealed class PlanDifference(Session session, PlanNetwork saved, NetworkDifference track)
{
    private readonly List<RelaidTrain> relaid = [];

    /// <summary>Must come before <see cref="Apply"/>.</summary>
    public void Check(string file, FaultList faults)
    {
        var router = new PlanRouter(saved);
        var paths = new KeptPaths(saved);
        HashSet<int> listed = [.. session.FromFiles.Trains];
        foreach (Train train in session.Run.Trains)
        {
            PlanItinerary? itinerary = router.TryPlan(train.Itinerary.Service);
            TrainPath? kept =
                train.Authority.Granted > 0 && itinerary is not null
                    ? paths.Find((PlanPath)session.Run.PlannedPathOf(train), itinerary)
                    : null;
            if (train.Authority.Granted > 0 && kept is null)
            {
                const string Hint =
                    "on the way of a train that has started, only limits can change; for more, start the run again";
                faults.Add(
                    new Diagnostic($"Train '{train.Name}' has started, and the edit would change its path", file, hint: Hint)
                );
            }
            else if (itinerary is null && !train.IsFinished && !listed.Contains(train.Index))
            {
                const string Hint = "remove_train takes it out of the run";
                faults.Add(new Diagnostic($"Train '{train.Name}' would have no way over the edited track", file, hint: Hint));
            }

            // A train without a way has been removed, or its line has been changed as well.
            relaid.Add(new RelaidTrain(itinerary?.On(track.Of, track.Of) ?? WithoutWays(train.Itinerary), kept?.Options));
        }
    }

    /// <summary>The difference of the overview must be applied first.</summary>
    public void Apply(ReloadSummary summary)
    {
        TrafficRun run = session.Run;
        List<Train> rerouted =
        [
            .. run.Trains.Where(train =>
                train is { IsFinished: false, Authority.Granted: 0 }
                && relaid[train.Index].Itinerary is PlanItinerary now
                && !now.Route.Offsets.SequenceEqual(train.Itinerary.Route.Offsets)
            ),
        ];
        ((PlanNetwork)run.Scenario.Network).Plan = saved.Plan;
        run.Relay(relaid);
        SimTime[] due = Outcome.DueArrivals(
            run.Scenario with
            {
                Itineraries = rerouted.ConvertAll(train => train.Itinerary),
            },
            run.Settings.Timestep
        );
        foreach ((Train train, SimTime arrival) in rerouted.Zip(due))
        {
            session.DueArrivals[train.Index] = arrival;
        }

        summary.Add("track plan", changed: 1);
    }

    private static Itinerary WithoutWays(Itinerary itinerary) =>
        new(itinerary.Service with { Stops = [] }, new Route(itinerary.Service.From, itinerary.Route.Rails));
}
