using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

/// <summary>
/// The signaller of all traffic. It keeps a <see cref="Plan"/>, and grants a step when it is the train's turn in the queue of
/// each resource that the step needs. Its <see cref="OrderRule"/> may change the plan.
/// </summary>
internal sealed partial class PlanSignaller : Signaller
{
    private readonly Plan plan;
    private readonly Planner planner;
    private readonly Deviations deviations;
    private readonly OrderRule rule;
    private readonly WaitExplainer explainer;
    private readonly LinkKeeper linkKeeper;
    private readonly Order order;

    // For each train, whether its open request has been refused. Most are not, and this is far cheaper to read than the train.
    private GrowingArray<bool> wasRefused;

    /// <param name="plan">It has all the trains, and under every order but first come it has them fitted.</param>
    /// <param name="ownRule">Says which safe swaps are wanted, in place of the order's rule.</param>
    public PlanSignaller(SignallerContext context, Plan plan, Order order, Predicate<SafeSwap>? ownRule = null)
        : base(context)
    {
        this.plan = plan;
        this.order = order;
        wasRefused = new(plan.TrainCount);
        planner = new Planner(plan, context.Model, context.Restrictions);
        deviations = new Deviations(planner.Forecast, context.Trains);
        linkKeeper = new LinkKeeper(plan, context.Trains);
        explainer = new WaitExplainer(plan, context.Trains, order);
        rule = order switch
        {
            _ when ownRule is not null => new OwnRule(planner, deviations, context.Trains, explainer, ownRule),
            Order.LookAhead => new LookAheadRule(planner, deviations, context.Trains),
            Order.Optimal => new OptimalRule(planner, deviations, context.Trains),
            Order.FirstCome => new FirstComeRule(planner, deviations, context.Trains, Occupancy),
            _ => new OrderRule(planner, deviations),
        };
        SpreadBudget();
    }

    /// <summary>
    /// Takes on a train that a command has added, or has put in the place of one that never started. It is not fitted yet.
    /// </summary>
    public void Add(int train, TrainSchedule schedule) => plan.Put(train, schedule);

    /// <summary>Under first come, a train that can join late is fitted only when it asks.</summary>
    public void Fit(List<int> trains)
    {
        StartPlanning();
        rule.Admit(order == Order.FirstCome ? [] : trains);
        FinishPlanning();
    }

    public override TrainPath PathAhead(Authority train) => plan[train.TrainIndex].Path;

    public override void PrefetchEntryOf(int train) => plan.PrefetchEntryOf(train);

    public override void PrefetchTurnsOf(Authority train) =>
        plan.PrefetchTurns(train.TrainIndex, firstHold: train.Held is [var oldest, ..] ? oldest.Hold : 0);

    public override OnTimeRun? OnTimeRunOf(Authority train) => plan[train.TrainIndex].OnTime;

    public override bool WillOpenFor(Authority train) =>
        !planner.Forecast.IsKept(train.TrainIndex) && !OpeningOf(plan[train.TrainIndex].Path, train.Granted).IsNever;

    public override void Leave(Authority train, bool hasArrived)
    {
        int index = train.TrainIndex;
        plan.Change(index).LeftAt = hasArrived ? Now : PlanTime.Past;
        foreach (int next in NextOf(index))
        {
            Context.Observer.LinkChanged(Context.Trains[next]);
        }

        if (hasArrived && IsAwaited(plan[index].TurnaroundAtDestination))
        {
            Park(train);
            return;
        }

        base.Leave(train, hasArrived);

        // A saved state has only the planned path, and results must show the same distance to go with or without one.
        train.Extend(plan[index].Path, train.Granted);
        if (plan[index].IsPlanned && !train.IsComplete)
        {
            TakeOutOfPlan(index);
        }

        plan.Change(index).IsPlanned = false;
        planner.Improver.Reviews.Remove(index);
        ClearBerth(plan[index].Schedule.Links?.AtOrigin);
    }

    protected override Obstruction? Weigh(Authority train)
    {
        int index = train.TrainIndex;
        if (!plan[index].IsPlanned)
        {
            Admit(train);
        }

        // Most requests find it their turn, and nothing else to wait for. A caller's rule may still want to hold the train.
        bool isTurnEnough = Context.Restrictions.Closures == 0 && plan.Releases is null && !rule.HoldsTrains;
        if (isTurnEnough && !plan.FirstThatWaits(index).Exists)
        {
            return null;
        }

        return WeighFully(train);
    }

    private Obstruction? WeighFully(Authority train)
    {
        wasRefused[train.TrainIndex] = true;
        if (WhatGoesBefore(train) is { } obstruction)
        {
            train.RouteSetAt = null;
            return obstruction;
        }

        return plan.Releases is { } releases ? AwaitSetup(train, releases) : null;
    }

    /// <summary>Null if it is the train's turn, and no closure bars its next step.</summary>
    private Obstruction? WhatGoesBefore(Authority train)
    {
        int index = train.TrainIndex;
        if (Context.Restrictions.Closures > 0 && ClosureFor(train) is { } closure)
        {
            return closure;
        }

        ReservationId waiting = plan.FirstThatWaits(index);
        if (waiting.Exists)
        {
            StartPlanning();
            bool isChanged = TryJoinFirst(waiting) || TryEmptyPlatform(train, waiting) || rule.TryToLetGo(train);
            FinishPlanning(except: train);
            waiting = isChanged ? plan.FirstThatWaits(index) : waiting;
        }

        if (rule.HoldsTrains && !waiting.Exists)
        {
            StartPlanning();
            rule.OfferToHold(train);
            FinishPlanning(except: train);
            waiting = plan.FirstThatWaits(index);
        }

        return waiting.Exists ? explainer.Explain(waiting) : null;
    }

    protected override void Grant(Authority train)
    {
        int index = train.TrainIndex;
        int step = train.Granted;
        ref PlannedTrain planned = ref plan.Change(index);
        TrainPath path = planned.Path;
        wasRefused[index] = false;
        planned.Granted = step + 1;
        train.Extend(path, step + 1);
        int end = path.HoldsBefore(step + 1);
        for (int hold = path.Steps[step].FirstHold; hold < end; hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (!path.Holds[hold].Resource.Exists)
            {
                Take(train, hold, ResourceId.None);
                continue;
            }

            Take(train, hold, plan.ResourceOf(own), plan.TurnaroundOf(own)?.Id ?? 0);
            plan.NoteGranted(own);

            // The reason for the next train's wait has changed.
            WeighAgain(plan.After(own));
        }

        plan.PrefetchNextSteps(in planned);
        if (path.Steps[step].TurnsBack)
        {
            FreeBehindReversal(train);
        }

        if (step == 0)
        {
            ClearBerth(planned.Schedule.Links?.AtOrigin);
        }

        SimTime late = train.GrantedAt - plan.TimeOf(index, step);
        if (Math.Abs(late.Microseconds) > OnForecast.Microseconds)
        {
            deviations.Note(index, Deviation.Timing);
        }

        if (order == Order.FirstCome)
        {
            rule.NoteGrant(train);
            FollowRule();
        }
    }

    protected override void Freed(Authority train, HeldResource resource)
    {
        ReservationId own = plan[train.TrainIndex].ReservationOf(resource.Hold);
        ReservationId next = plan.After(own);
        plan.Release(own);
        plan.Releases?[resource.Resource] = new Release(train.TrainIndex, resource.Hold, Now);
        WeighAgain(next);

        // Whoever waits for another platform of the station may have this one.
        ref readonly Hold hold = ref train.Path.Holds[resource.Hold];
        for (int unit = 0; hold.IsPool && unit < hold.Units; unit++)
        {
            if (plan.FirstOn(hold.Resource.Unit(unit)) is { Exists: true } first)
            {
                WeighAgain(plan.After(first));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WeighAgain(ReservationId id)
    {
        if (
            id.Exists
            && wasRefused[plan.TrainOf(id)]
            && Context.Trains[plan.TrainOf(id)] is { IsAsking: true } train
            && plan.HoldOf(id).Step == train.Granted
        )
        {
            MakeDue(train);
        }
    }

    /// <summary>The closure that bars a train's next step, or that it is kept back from.</summary>
    private Obstruction? ClosureFor(Authority train)
    {
        int index = train.TrainIndex;
        planner.Forecast.Now = Now;
        if (planner.ClosedTracks.HasWayRound(index))
        {
            StartPlanning();
            deviations.Note(index, Deviation.Line);
            deviations.CatchUp();
            planner.ClosedTracks.Divert(index);
            FinishPlanning(except: train);
        }

        if (Context.Restrictions.ClosuresForGood == 0)
        {
            return ClosureOf(plan[index].Path, train.Granted);
        }

        if (planner.Stranded.HasJustMissedClosure(index))
        {
            deviations.Note(index, Deviation.Timing);
            ReplanStrandedTrains();
        }

        return planner.Forecast.IsKept(index) && planner.Stranded.StepOutOfReach(index) is { } step
            ? Obstruction.Closure(plan[index].Path, step)
            : ClosureOf(plan[index].Path, train.Granted);
    }

    /// <summary>Only if nothing else is in the way, because the train must take the platform at once.</summary>
    private bool TryEmptyPlatform(Authority train, ReservationId waiting)
    {
        ref readonly PlannedTrain planned = ref plan[train.TrainIndex];
        for (int hold = planned.Path.HoldsBefore(train.Granted); hold < planned.Path.HoldsBefore(train.Granted + 1); hold++)
        {
            if (planned.ReservationOf(hold) != waiting && plan.Waits(planned.ReservationOf(hold)))
            {
                return false;
            }
        }

        return plan.HoldOf(waiting).IsPool && planner.Platforms.TryEmptyPlatform(waiting, IsBeingSet);
    }
}
