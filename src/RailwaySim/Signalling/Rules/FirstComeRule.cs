using RailwaySim.Motion;
using RailwaySim.Planning;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Ordering;
using RailwaySim.Units;

namespace RailwaySim.Signalling.Rules;

/// <summary>
/// Serves trains as they ask, by priority and then by waiting time, wherever that is safe. The plan is here only the proof of
/// safety: a train joins it when it first asks, and moves up a queue whenever it is there before its turn.
/// </summary>
internal sealed class FirstComeRule(Planner planner, Deviations deviations, IReadOnlyList<Authority> trains, Occupancy occupancy)
    : OrderRule(planner, deviations)
{
    /// <summary>How soon a change that was not safe is tried again, if other trains have moved meanwhile.</summary>
    private static readonly SimTime RetryAfter = SimTime.FromSeconds(20);

    /// <summary>
    /// Low enough for a train to take any way that is open now, and high enough to prefer one that holds nobody up.
    /// </summary>
    private static readonly HoldUpPrice TokenPrice = new(0.01);

    private readonly Plan plan = planner.Plan;

    /// <summary>The trains that were refused because going first was not safe.</summary>
    public SortedSet<int> HeldBack { get; } = [];

    public override void NoteGrant(Authority train)
    {
        plan.Change(train.TrainIndex).TimesPassedOver = 0;
        if (HeldBack.Count > 0)
        {
            HeldBack.Remove(train.TrainIndex);
            ReviewAt = PlanTime.Min(ReviewAt, PlanTime.Max(train.GrantedAt.After(RetryAfter), Planner.Budget.RecoversAt));
        }
    }

    public override void Review(Action<Authority> weighAgain)
    {
        ReviewAt = PlanTime.End;
        foreach (int train in HeldBack)
        {
            weighAgain(trains[train]);
        }

        Planner.Budget.Spend(HeldBack.Count);
        HeldBack.Clear();
    }

    public override bool TryToLetGo(Authority train)
    {
        if (plan[train.TrainIndex].IsBoundForClosure)
        {
            return false;
        }

        bool isChanged = false;
        while (FirstToAdvance(train) is { Exists: true } own)
        {
            int passed = plan.TrainOf(plan.Before(own));
            if (!TryChange(() => Planner.Promotion.TryAdvance(own), () => true))
            {
                bool hasOtherWay = IsTrackFree(train) && TryOtherWay(train);
                if (!hasOtherWay)
                {
                    HeldBack.Add(train.TrainIndex);
                }

                return isChanged || hasOtherWay;
            }

            plan.Change(passed).TimesPassedOver += trains[passed].IsAsking ? 1 : 0;
            isChanged = true;
        }

        return isChanged || (!IsTrackFree(train) && Planner.Fitter.HasChoiceOfNextStep(train.TrainIndex) && TryOtherWay(train));
    }

    private bool TryChange(Func<bool> change, Func<bool> isWanted)
    {
        if (Planner.Budget.IsSpent)
        {
            return false;
        }

        Deviations.CatchUp();
        return Planner.Trials.Try(change, _ => isWanted(), Planner.Budget.ForATrial);
    }

    /// <summary>Looks for another platform or track, here or further on, that lets the train go now.</summary>
    private bool TryOtherWay(Authority train) =>
        TryChange(
            () =>
            {
                Planner.Fitter.TakeOut(train.TrainIndex);
                return Planner.Fitter.TryPutIn(train.TrainIndex, TokenPrice);
            },
            () => !plan.FirstThatWaits(train.TrainIndex).Exists
        );

    /// <summary>A reservation of the train's next step that should go ahead of the one before it; or none.</summary>
    private ReservationId FirstToAdvance(Authority train)
    {
        ref readonly PlannedTrain planned = ref plan[train.TrainIndex];
        for (int hold = planned.Path.HoldsBefore(train.Granted); hold < planned.Path.HoldsBefore(train.Granted + 1); hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (plan.IsQueued(own) && plan.Before(own) is { Exists: true } before && MayPass(train, before))
            {
                return own;
            }
        }

        return ReservationId.None;
    }

    private bool MayPass(Authority train, ReservationId before)
    {
        Authority other = trains[plan.TrainOf(before)];
        if (other == train || plan.IsGranted(before) || plan.AreInOneTurnaround(before, plan.After(before)))
        {
            return false;
        }

        if (!other.IsAsking)
        {
            return true;
        }

        if (other.RouteSetAt is not null && plan.HoldOf(before).Step == other.Granted)
        {
            // It has been served, and its route is being set.
            return false;
        }

        if (
            plan[other.TrainIndex].TimesPassedOver >= Fairness.Patience
            || plan[other.TrainIndex].Schedule.Weight > plan[train.TrainIndex].Schedule.Weight
        )
        {
            return false;
        }

        // One that has waited longer has been served already, so it is held up by something that may not concern this train.
        return train.Outranks(other)
            || (IsTrackFree(train) && NextZoneOf(train) != NextZoneOf(other))
            || plan.HoldOf(before).Step > other.Granted;
    }

    private ZoneId NextZoneOf(Authority train) => plan[train.TrainIndex].Path.Steps[train.Granted].Zone;

    private bool IsTrackFree(Authority train)
    {
        ref readonly PlannedTrain planned = ref plan[train.TrainIndex];
        for (int hold = planned.Path.HoldsBefore(train.Granted); hold < planned.Path.HoldsBefore(train.Granted + 1); hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (
                plan.IsQueued(own)
                && !occupancy.IsFreeFor(train.TrainIndex, plan.ResourceOf(own), plan.TurnaroundOf(own)?.Id ?? 0)
            )
            {
                return false;
            }
        }

        return true;
    }
}
