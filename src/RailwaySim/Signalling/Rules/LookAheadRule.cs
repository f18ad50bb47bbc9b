using RailwaySim.Planning;
using RailwaySim.Units;

namespace RailwaySim.Signalling.Rules;

/// <summary>
/// Keeps the plan, and changes it where that lowers the expected cost. It looks again whenever a train is disturbed.
/// </summary>
/// <remarks>
/// On a line without slack, every delay and every change is felt until the end of the day, and following each that far uses up
/// the work budget. The rule then takes the later trains out of the plan, and fits each again shortly before it leaves.
/// </remarks>
internal class LookAheadRule(Planner planner, Deviations deviations, IReadOnlyList<Authority> trains)
    : OrderRule(planner, deviations)
{
    /// <summary>
    /// A wait that is further off is left for later, as much will have changed by then. It is far enough for a slow train to be
    /// held in a loop before a fast one catches it up.
    /// </summary>
    private static readonly SimTime FarHorizon = SimTime.FromMinutes(60);

    /// <summary>When work is scarce, it goes only into waits that are about to begin.</summary>
    private static readonly SimTime NearHorizon = SimTime.FromMinutes(2);

    /// <summary>
    /// How long before its departure a train is fitted again. Of 0, 3, 10 and 25 minutes, this gave least delay on a crowded
    /// metro.
    /// </summary>
    private static readonly SimTime Notice = SimTime.FromMinutes(3);

    private readonly Plan plan = planner.Plan;

    /// <summary>
    /// The trains that have been taken out, by their departures. It is made on demand, also after a state is loaded.
    /// </summary>
    private TrainQueue TakenOut => field ??= FindTakenOut();

    private SimTime Horizon => Planner.Budget.IsAmple && NextDeparture().IsNever ? FarHorizon : NearHorizon;

    public override void NoteDisturbance() => ReviewFrom(Planner.Forecast.Now);

    public override void Review(Action<Authority> weighAgain)
    {
        PlanTime now = Planner.Forecast.Now;
        ReviewAt = PlanTime.End;
        if (!Planner.Budget.IsAmple)
        {
            TakeOutTrainsAfter(now.After(Notice));
        }

        Deviations.CatchUp();
        while (NextDeparture() <= now.After(Notice))
        {
            Admit([TakenOut.TakeEarliest()]);
        }

        Planner.Improver.ReviewUntil(now.After(Horizon));
    }

    public override void TakeUpNewWaits()
    {
        Planner.Improver.NoteNewWaits();
        if (Planner.Improver.Reviews.Earliest is { IsNever: false } wait)
        {
            ReviewFrom(PlanTime.Max(wait - Horizon, Planner.Forecast.Now));
        }

        if (NextDeparture() is { IsNever: false } departure)
        {
            ReviewFrom(departure - Notice);
        }
    }

    protected override void NoteFitted(int train) => Planner.Improver.Reviews.Add(train, Planner.Forecast.Now);

    /// <summary>
    /// Of the trains that have been taken out, leaving aside those that have since been removed or fitted otherwise.
    /// </summary>
    private PlanTime NextDeparture()
    {
        while (TakenOut.First is { } train && !IsToBeFitted(trains[train]))
        {
            TakenOut.TakeEarliest();
        }

        return TakenOut.Earliest;
    }

    /// <summary>A train that takes over vehicles is fitted only when it asks to leave, since they may be very late.</summary>
    private bool IsToBeFitted(Authority train) =>
        plan[train.TrainIndex]
            is { IsPlanned: false, LeftAt: null, Schedule: { CanJoinLate: true, Links: null or { Vehicles: [] } } };

    private TrainQueue FindTakenOut()
    {
        var queue = new TrainQueue();
        foreach (Authority train in trains.Where(train => train.TrainIndex < plan.TrainCount && IsToBeFitted(train)))
        {
            queue.Add(train.TrainIndex, plan[train.TrainIndex].Schedule.Departure);
        }

        return queue;
    }

    private void TakeOutTrainsAfter(PlanTime time)
    {
        for (int train = 0; train < plan.TrainCount; train++)
        {
            if (plan[train] is { IsPlanned: true, Schedule.CanJoinLate: true } && plan[train].Schedule.Departure > time)
            {
                foreach (int taken in Planner.Admission.Unfit(train))
                {
                    // A saved state holds these for planned trains only, and must go on as the run itself does.
                    Planner.Improver.Reviews.Remove(taken);
                    plan.Change(taken).TimesPassedOver = 0;
                    plan.Change(taken).ExpectedStep = -1;
                    TakenOut.Add(taken, plan[taken].Schedule.Departure);
                }
            }
        }
    }

    private void ReviewFrom(PlanTime time) =>
        ReviewAt = PlanTime.Min(ReviewAt, Planner.Budget.IsSpent ? PlanTime.Max(time, Planner.Budget.RecoversAt) : time);
}
