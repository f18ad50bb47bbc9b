using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Motion.Forces;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Closures;
using RailwaySim.Routing;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

// Going round closures: by another route, or on the other direction's track. All trains are looked at when the closures change.
// Those under way are also looked at regularly, because delay can run them into one.
internal sealed partial class TrafficRun
{
    /// <summary>A detour may meet a further closure, which the next try then avoids too.</summary>
    private const int MostDetoursTried = 8;

    private static readonly SimTime DetourInterval = SimTime.FromSeconds(30);

    // The days of a study share a track model, to which a run may not add paths.
    private bool hasOwnModel;

    private long TicksBetweenDetours => Clock.TicksIn(DetourInterval);

    /// <summary>The start of the interval in which a train next wakes, if trains are to be looked at then.</summary>
    private Tick DetourTickBefore(Tick wake)
    {
        bool isWanted = Settings.Reroutes && wake < Clock.Horizon && PlanSignaller.KnowsOfClosures;
        Tick tick = isWanted ? wake - (wake.Number % TicksBetweenDetours) : Tick.Never;
        return tick >= Clock.Now ? tick : Tick.Never;
    }

    private void LookForDetours(bool hasAnythingChanged)
    {
        if (!hasAnythingChanged && Clock.Now.Number % TicksBetweenDetours != 0)
        {
            return;
        }

        bool MayGain(Train train) =>
            !train.IsFinished
            && !train.Authority.IsComplete
            && (
                (hasAnythingChanged && train is { Authority.Granted: 0, Itinerary.Booked: not null })
                || (PlanSignaller.KnowsOfClosures && PlanSignaller.IsHeldUpByClosure(train.Authority))
            );

        List<Train> held = [.. (hasAnythingChanged ? trains : underWay).Where(MayGain).OrderBy(train => train.Index)];
        List<Train> rerouted = [];
        List<int> unfitted = [];
        foreach (Train train in held)
        {
            if (BestDetourOf(train) is { } detour && PlanSignaller.TryChangeRoute(train.Authority, detour, unfitted))
            {
                itineraries[train.Index] = detour;
                train.Authority.Itinerary = detour;
                rerouted.Add(train);
            }
        }

        if (rerouted.Count > 0)
        {
            RenewSignaller(railway.Model);
            rerouted.ForEach(train => train.FollowDetour());
            PlanSignaller.FitAfterDetours(unfitted);
        }
    }

    /// <summary>A train that has not started goes back to its booked route if the closure no longer holds that up.</summary>
    private Itinerary? BestDetourOf(Train train)
    {
        Itinerary present = train.Itinerary;
        bool mayGoBack = train.Authority.Granted == 0 && present.Booked?.Route.Rails.Any(rail => rail.IsRetired) == false;
        Itinerary basis = mayGoBack ? present.Booked! : present;
        HashSet<Rail> closed = [];
        PlanTime toBeat = PlanSignaller.ArrivalBy(train.Authority, present, mayGoBack ? [] : closed) ?? PlanTime.Past;
        Itinerary? best = null;
        for (int tries = 0; tries < MostDetoursTried; tries++)
        {
            Itinerary? route =
                closed.Count == 0 ? basis : Detour.Find(Scenario.Network, basis, train.Authority.NodeAhead, closed);
            if (route is null || (!route.Route.IsOnPlan && Fitness.Fault(route) is not null))
            {
                break;
            }

            TakeOwnModel();
            TakeInZonesOf(route);
            int known = closed.Count;
            if (
                PlanSignaller.ArrivalBy(train.Authority, route, closed) is { IsNever: false } arrival
                && arrival.After(ClosedTracks.LeastGain) < toBeat
            )
            {
                best = route;
                toBeat = arrival;
            }

            if (closed.Count == known)
            {
                break;
            }
        }

        return best;
    }

    private void TakeOwnModel()
    {
        if (!hasOwnModel)
        {
            hasOwnModel = true;
            RenewSignaller(model: null);
        }
    }

    /// <summary>Lets trains use all tracks of a rail in both directions, if works will close one of them.</summary>
    private void MakeReversible(Disruption disruption)
    {
        if (
            Scenario.Network is IHasTrackModel
            || disruption is not TrackMaintenance { ClosesOneTrack: true, Rail.IsReversible: false } works
        )
        {
            return;
        }

        works.Rail.IsReversible = true;
        SignallingState state = PlanSignaller.Save();
        DayPlan day = DayPlan.Unfitted(Scenario, Settings.Timestep);
        foreach (Train train in trains.Where(train => state.Trains[train.Index].Way is not null))
        {
            TrainPath path = PlannedPathOf(train);
            StepGraph graph = day.Model.WaysOf(train.Itinerary, day.Model.UsualPath(train.Itinerary));
            state.Trains[train.Index] = state.Trains[train.Index] with { Way = WayMatch.Find(graph, path, path.Steps.Length) };
        }

        RestoreSignaller(day, state, [.. railway.Known.All], railway.Active.All);
    }
}
