using RailwaySim.Paths;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Track;

namespace RailwaySim.Planning.Closures;

/// <summary>Weighs other routes for a train, and puts one into the plan. The forecast must be up to date.</summary>
internal sealed class RouteChanges(Planner planner, ITrackModel model)
{
    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;

    /// <summary>
    /// When a train would arrive by a route if it were alone; null if the route lacks the track that it has been granted.
    /// </summary>
    /// <param name="closed">Gets the rails at which a closure would hold it up.</param>
    public PlanTime? ArrivalBy(int train, TrainSchedule route, HashSet<Rail> closed)
    {
        if (PathOn(train, route) is not { } path)
        {
            return null;
        }

        PlannedTrain alone = plan[train] with { Schedule = route, Path = path, KeptAtNode = -1 };
        closed.UnionWith(planner.ClosedTracks.RailsThatHoldUp(in alone));
        return planner.ClosedTracks.EarliestArrival(in alone);
    }

    /// <summary>
    /// Sends a train that is under way by another route, if that leaves no cycle and it arrives sooner among the others.
    /// </summary>
    public bool TryChange(int train, TrainSchedule route)
    {
        PlanTime before = forecast.ArrivalOf(train);
        bool Change()
        {
            planner.Fitter.TakeOut(train);
            Put(train, route);
            planner.Fitter.TimeAsIfAlone(train);
            return planner.Fitter.TryPutIn(train, HoldUpPrice.OnlyIfForced);
        }

        forecast.Budget.Earn(WorkBudget.Reserve);
        return planner.Trials.Try(Change, _ => before.IsNever || forecast.ArrivalOf(train) < before, long.MaxValue);
    }

    /// <summary>Gives another route to a train that is in no queue for its way ahead.</summary>
    public void Put(int train, TrainSchedule route)
    {
        TrainPath path = PathOn(train, route)!;
        ref PlannedTrain planned = ref plan.Change(train);
        planned.Schedule = route;
        planned.KeptAtNode = -1;
        planned.IsBoundForClosure = false;
        plan.SetPath(train, path);
    }

    private TrainPath? PathOn(int train, TrainSchedule route)
    {
        if (plan[train].Granted == 0)
        {
            return route.Usual;
        }

        StepGraph graph = model.WaysOf(route.Itinerary, route.Usual);
        return WayMatch.Find(graph, plan[train].Path, plan[train].Granted) is not { } way ? null
            : graph.IsWayOf(graph.Usual, way) ? graph.Usual
            : model.Join(graph, way);
    }
}
