using RailwaySim.Planning;
using RailwaySim.Planning.Closures;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Signalling;

// Other routes round closures. After a change the signaller must be saved and restored, because links name nodes by their place
// on the route.
internal sealed partial class PlanSignaller
{
    private RouteChanges RouteChanges => field ??= new RouteChanges(planner, Context.Model);

    public bool KnowsOfClosures => Context.Restrictions.Closures > 0;

    /// <summary>Whether a closure would hold a train up even if it were alone.</summary>
    public bool IsHeldUpByClosure(Authority train)
    {
        planner.Forecast.Now = Now;
        PlannedTrain alone = plan[train.TrainIndex] with
        {
            KeptAtNode = -1,
            ExpectedStep = train.Granted,
            ExpectedAt = deviations.NextRequestOf(train),
        };
        return planner.ClosedTracks.RailsThatHoldUp(in alone).Count > 0;
    }

    /// <inheritdoc cref="RouteChanges.ArrivalBy"/>
    public PlanTime? ArrivalBy(Authority train, Itinerary route, HashSet<Rail> closed)
    {
        StartPlanning();
        deviations.Expect(train);
        return RouteChanges.ArrivalBy(train.TrainIndex, ScheduleOf(route, links: null), closed);
    }

    /// <param name="unfitted">Gets the trains that have been taken out of the plan, and are to be fitted again.</param>
    public bool TryChangeRoute(Authority train, Itinerary route, List<int> unfitted)
    {
        int index = train.TrainIndex;
        TrainSchedule schedule = ScheduleOf(route, plan[index].Schedule.Links);
        StartPlanning();
        deviations.CatchUp();
        bool isChanged = train.Granted == 0 || RouteChanges.TryChange(index, schedule);
        if (train.Granted == 0)
        {
            // A train that was bound for a closure had its vehicles stabled. Those that have not come yet can keep their platform
            // after all.
            bool areVehiclesToCome = schedule.Links?.Vehicles.TrueForAll(link => plan[link.Vehicle].LeftAt is null) == true;
            unfitted.AddRange(planner.Admission.Unfit(index).DefaultIfEmpty(index));
            plan.Change(index).StartsStabled &= !areVehiclesToCome;
            plan.Change(index).EndsStabled = false;
            RouteChanges.Put(index, schedule);
            planner.Forecast.Update();
        }

        FinishPlanning();
        return isChanged;
    }

    /// <summary>Completes the plan after changes of route.</summary>
    public void FitAfterDetours(List<int> unfitted)
    {
        Reconsider();
        unfitted.ForEach(train => deviations.Expect(Context.Trains[train]));
        Fit(unfitted);
        FitLinkedTrains();
        if (Context.Restrictions.ClosuresForGood > 0)
        {
            ReplanStrandedTrains();
        }

        MakeAllDue();
        NoteDisturbance();
    }

    private TrainSchedule ScheduleOf(Itinerary route, LinksOfTrain? links) =>
        new(route, Context.Model.UsualPath(route), Context.Clock, links);
}
