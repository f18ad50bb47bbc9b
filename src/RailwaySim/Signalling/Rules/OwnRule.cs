using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Signalling.Rules;

/// <summary>
/// Lets a caller of the library say who goes first. It is asked only about swaps that a trial has proved safe, and never while
/// that trial is in place, so it cannot reach the plan.
/// </summary>
/// <remarks>
/// A caller that changes its mind could keep two trains giving way to each other for ever. So an answer stands until one of the
/// two has been granted a step or something is disturbed. Each tick thus ends with a plan that has no cycle, and that plan moves.
/// </remarks>
internal sealed class OwnRule(
    Planner planner,
    Deviations deviations,
    IReadOnlyList<Authority> trains,
    WaitExplainer explainer,
    Predicate<SafeSwap> isWanted
) : OrderRule(planner, deviations)
{
    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;
    private readonly SafeSwaps swaps = new(planner, trains, explainer);
    private readonly HashSet<Meeting> answered = [];

    public override bool HoldsTrains => true;

    public override void NoteDisturbance() => ReviewAt = PlanTime.Min(ReviewAt, forecast.Now);

    public override void Review(Action<Authority> weighAgain)
    {
        ReviewAt = PlanTime.End;
        answered.Clear();
        foreach (Authority train in trains)
        {
            weighAgain(train);
        }
    }

    public override bool TryToLetGo(Authority train)
    {
        bool isChanged = false;
        while (plan.FirstThatWaits(train.TrainIndex) is { Exists: true } waiting && TrySwap(waiting, mustBeNow: false))
        {
            isChanged = true;
        }

        return isChanged;
    }

    /// <summary>It is a train's turn. Offers to hold it for each train that would have to wait for it.</summary>
    public override void OfferToHold(Authority train)
    {
        int index = train.TrainIndex;
        TrainPath path = plan[index].Path;
        List<int> followers = [];
        for (int hold = path.HoldsBefore(train.Granted); hold < path.HoldsBefore(train.Granted + 1); hold++)
        {
            ReservationId own = plan[index].ReservationOf(hold);
            ReservationId next = plan.IsQueued(own) ? plan.After(own) : ReservationId.None;
            if (next.Exists && plan.TrainOf(next) != index && !followers.Contains(plan.TrainOf(next)))
            {
                followers.Add(plan.TrainOf(next));
            }
        }

        foreach (int follower in followers)
        {
            Deviations.CatchUp();
            ReservationId waiting = FirstWaitOf(follower, blocker: index);
            if (waiting.Exists && TrySwap(waiting, mustBeNow: true) && plan.FirstThatWaits(index).Exists)
            {
                return;
            }
        }
    }

    /// <summary>The first reservation at which the forecast has one train wait for another; or none.</summary>
    private ReservationId FirstWaitOf(int train, int blocker)
    {
        for (int step = plan[train].Granted; step <= plan[train].Path.LastStep; step++)
        {
            StepTiming timing = forecast.TimingOf(train, step);
            if (timing.Blocker.Exists && plan.TrainOf(timing.Blocker) == blocker && !plan.IsGranted(timing.Blocker))
            {
                return timing.Own;
            }
        }

        return ReservationId.None;
    }

    /// <param name="waiting">The reservation that would go ahead of the one before it.</param>
    /// <param name="mustBeNow">
    /// Whether the swap counts only if it changes the first train's next step. One that can be made further on is left until
    /// then.
    /// </param>
    private bool TrySwap(ReservationId waiting, bool mustBeNow)
    {
        int second = plan.TrainOf(waiting);
        Meeting meeting = Meeting.Of(trains[plan.TrainOf(plan.Before(waiting))], trains[second]);
        if (!CanBePassed(plan.Before(waiting)) || plan[second].IsBoundForClosure || answered.Contains(meeting))
        {
            return false;
        }

        Deviations.CatchUp();
        if (swaps.FindCheapest(waiting) is not { } swap || (mustBeNow && !swap.ChangesNextStep))
        {
            return false;
        }

        answered.Add(meeting);
        return isWanted(swap) && swaps.TryMake(waiting, swap);
    }

    private bool CanBePassed(ReservationId id)
    {
        bool isBeingSet = trains[plan.TrainOf(id)] is { IsAsking: true, RouteSetAt: not null };
        return !plan.IsGranted(id) && !isBeingSet && !plan.AreInOneTurnaround(id, plan.After(id));
    }

    /// <summary>Two trains, the lower index first, and how many steps each has been granted.</summary>
    private sealed record Meeting(int One, int OneGranted, int Other, int OtherGranted)
    {
        public static Meeting Of(Authority one, Authority other) =>
            one.TrainIndex > other.TrainIndex
                ? Of(other, one)
                : new(one.TrainIndex, one.Granted, other.TrainIndex, other.Granted);
    }
}
