using RailwaySim.Planning;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Signalling.Rules;

/// <summary>One of the two trains of a <see cref="SafeSwap"/>, with the arrivals that the forecast gives it either way.</summary>
internal sealed record Rival(Authority Train, PlanTime Due, PlanTime IfKept, PlanTime IfSwapped);

/// <summary>A change of order that a trial has proved to leave no cycle: the second train would go before the first.</summary>
/// <param name="AddedCost">In weighted seconds, over all trains.</param>
internal sealed record SafeSwap(PlanTime Now, Place Place, Rival First, Rival Second, double AddedCost)
{
    /// <summary>Whether the first train is fitted anew, so that it can wait at another platform or take another track.</summary>
    public bool RefitsFirst { get; init; }

    /// <summary>Whether the first train must wait before its next step, or take it on other track.</summary>
    public bool ChangesNextStep { get; init; }
}

/// <summary>Finds out by trials whether a train can safely go ahead of the one before it, and what that would cost.</summary>
internal sealed class SafeSwaps(Planner planner, IReadOnlyList<Authority> trains, WaitExplainer explainer)
{
    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;

    /// <summary>Changes nothing. Null if no swap is safe, or if one of the two trains would then never arrive.</summary>
    /// <param name="waiting">The reservation that would go ahead of the one before it.</param>
    public SafeSwap? FindCheapest(ReservationId waiting)
    {
        SafeSwap? onSameTrack = Prove(waiting, refitsFirst: false);
        SafeSwap? refitted = Prove(waiting, refitsFirst: true);
        return onSameTrack is null || refitted?.AddedCost < onSameTrack.AddedCost ? refitted : onSameTrack;
    }

    /// <summary>The swap is proved again as it is made.</summary>
    public bool TryMake(ReservationId waiting, SafeSwap swap) =>
        planner.Trials.Try(() => TryChange(waiting, swap.RefitsFirst), _ => true, long.MaxValue);

    private SafeSwap? Prove(ReservationId waiting, bool refitsFirst)
    {
        int first = plan.TrainOf(plan.Before(waiting));
        int second = plan.TrainOf(waiting);
        Place place = explainer.Explain(waiting).Place;
        PlanTime firstIfKept = forecast.ArrivalOf(first);
        PlanTime secondIfKept = forecast.ArrivalOf(second);
        List<int> nextTrack = NextResourcesOf(first);
        SafeSwap? swap = null;
        TryAndTakeBack(() => TryChange(waiting, refitsFirst), addedCost =>
            swap = new SafeSwap(forecast.Now, place, RivalOf(first, firstIfKept), RivalOf(second, secondIfKept), addedCost)
            {
                RefitsFirst = refitsFirst,
                ChangesNextStep = plan.FirstThatWaits(first).Exists || !NextResourcesOf(first).SequenceEqual(nextTrack),
            }
        );
        return swap is { First.IfSwapped.IsNever: false, Second.IfSwapped.IsNever: false } ? swap : null;
    }

    /// <summary>A swap that is only looked at must leave no trace: it uses up no work, and has no train weighed again.</summary>
    private void TryAndTakeBack(Func<bool> change, Action<double> whileInPlace)
    {
        BudgetState budget = planner.Budget.State;
        List<int> refitted = planner.Fitter.Refitted;
        int refittedBefore = refitted.Count;
        planner.Trials.Try(change, Decline, long.MaxValue);
        refitted.RemoveRange(refittedBefore, refitted.Count - refittedBefore);
        planner.Budget.State = budget;

        bool Decline(double addedCost)
        {
            whileInPlace(addedCost);
            return false;
        }
    }

    private bool TryChange(ReservationId waiting, bool refitsFirst)
    {
        if (!refitsFirst)
        {
            return planner.Promotion.TryAdvance(waiting);
        }

        int first = plan.TrainOf(plan.Before(waiting));
        return planner.Fitter.TryFitAnew([first], new HoldUpPrice(1, Favoured: plan.TrainOf(waiting)))
            && !(plan.Before(waiting).Exists && plan.TrainOf(plan.Before(waiting)) == first);
    }

    private List<int> NextResourcesOf(int train)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        List<int> resources = [];
        for (int hold = planned.Path.HoldsBefore(planned.Granted); hold < planned.Path.HoldsBefore(planned.Granted + 1); hold++)
        {
            if (plan.IsQueued(planned.ReservationOf(hold)))
            {
                resources.Add(plan.ResourceOf(planned.ReservationOf(hold)).Index);
            }
        }

        return resources;
    }

    private Rival RivalOf(int train, PlanTime ifKept) =>
        new(trains[train], plan[train].Schedule.Due, ifKept, forecast.ArrivalOf(train));
}
