using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// Lowers the expected cost of a plan. For each wait that the forecast shows, it tries a few changes of order, follows each
/// through to all the trains that it touches, and keeps the best if that gains enough.
/// </summary>
/// <param name="inner">
/// Polishes a chain of changes before it is judged. Null for that improver itself, which tries no chains.
/// </param>
internal sealed class Improver(Planner planner, Improver? inner)
{
    /// <summary>In weighted seconds. A smaller gain is within the error of the forecast.</summary>
    private const double LeastGain = 3;

    private const int MostWaitsAReview = 8;

    /// <summary>From so many trains on, a day saves the tries that seldom win.</summary>
    private const int TrainsOfALargeDay = 1000;

    // How long before a wait it is looked at. On disturbed days of Ireland and Romania, more notice gave no less delay.
    private const double NoticeForASecond = 8;
    private static readonly SimTime LeastNotice = SimTime.FromMinutes(5);

    private static readonly SimTime LeastWait = SimTime.FromSeconds(15);
    private static readonly SimTime NotablyLater = SimTime.FromMinutes(1);
    private static readonly SimTime WorthAChain = SimTime.FromMinutes(3);

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;
    private readonly Fitter fitter = planner.Fitter;
    private readonly Trials trials = planner.Trials;
    private readonly Fairness fairness = new(planner.Forecast, planner.Trials);
    private readonly FirstComeRepair repair = new(planner.Forecast, planner.Trials, planner.Promotion);
    private readonly List<int> blockersTried = [];

    private enum Change
    {
        /// <summary>The waiting train takes its cheapest run, and may hold others up for it.</summary>
        FindBetterRun,

        /// <summary>The waiting train goes ahead of its blocker, on the same way.</summary>
        GoAhead,

        /// <summary>The blocker takes its cheapest run that does not hold up the waiting train.</summary>
        BlockerGivesWay,

        /// <summary>The blocker takes the first run that holds up no train at all.</summary>
        BlockerGivesWayToAll,

        /// <summary>
        /// The blocker gives way, and all that its vehicles go on to work is fitted anew. That frees it to turn elsewhere.
        /// </summary>
        VehicleGivesWay,
    }

    public TrainQueue Reviews { get; } = new();

    /// <summary>Queues the waits that the forecast has found since the last call.</summary>
    public void NoteNewWaits()
    {
        foreach (NewWait wait in forecast.NewWaits)
        {
            Reviews.Add(wait.Train, wait.From);
        }

        forecast.NewWaits.Clear();
    }

    /// <summary>Looks at the queued waits that begin by a time, earliest first, while the budget lasts.</summary>
    public void ReviewUntil(PlanTime horizon)
    {
        for (NoteNewWaits(); Reviews.Earliest <= horizon && !Reviews.Earliest.IsNever && !forecast.Budget.IsSpent; NoteNewWaits())
        {
            Review(Reviews.TakeEarliest(), horizon, hasSoughtRun: false);
        }
    }

    /// <summary>Looks at the waits of a train that has just been given the best run that it can find for itself.</summary>
    public void ReviewFitted(int train, PlanTime horizon) => Review(train, horizon, hasSoughtRun: true);

    /// <summary>Has a train give way to all others as far as it can, whatever that costs it.</summary>
    public void GiveWayToAll(int train) =>
        trials.Try(() => TryGiveWay(train, HoldUpPrice.OnlyIfForced), _ => true, long.MaxValue);

    private void Review(int train, PlanTime horizon, bool hasSoughtRun)
    {
        blockersTried.Clear();
        while (blockersTried.Count < MostWaitsAReview && !forecast.Budget.IsSpent && FirstWaitOf(train) is { } wait)
        {
            if (wait.From > horizon)
            {
                Reviews.Add(train, wait.From);
                break;
            }

            blockersTried.Add(wait.Blocker);
            if (!horizon.IsNever && LookAt(wait) > forecast.Now)
            {
                // The queue is served up to the horizon, so this entry comes up at the time to look.
                Reviews.Add(train, LookAt(wait).After(horizon - forecast.Now));
                continue;
            }

            hasSoughtRun = !TryChanges(wait, hasSoughtRun ? Change.GoAhead : Change.FindBetterRun);
        }

        if (inner is not null && blockersTried.Count > 0 && forecast.Budget.IsAmple && IsMuchDelayed(train))
        {
            NoteNewWaits();
            trials.Try(
                () => TryChain(train, inner),
                cost => cost < -LeastGain && IsFair(isKept: true),
                forecast.Budget.ForATrial / 2
            );
        }
    }

    /// <summary>
    /// A short wait that is far off will most likely have gone or changed by then, so it is looked at later than a long one.
    /// </summary>
    private static PlanTime LookAt(PlannedWait wait) =>
        wait.From - (LeastNotice + SimTime.FromSeconds(NoticeForASecond * wait.Length.Seconds));

    private bool IsMuchDelayed(int train)
    {
        SimTime waits = SimTime.Zero;
        for (int step = plan[train].Granted; step <= plan[train].Path.LastStep; step++)
        {
            waits += forecast.TimingOf(train, step) is { Blocker.Exists: true } timing ? timing.Wait : SimTime.Zero;
        }

        return waits >= WorthAChain && forecast.ArrivalOf(train) - plan[train].Schedule.Due >= WorthAChain;
    }

    private bool TryChain(int train, Improver polisher)
    {
        polisher.Reviews.Clear();
        if (!repair.TryFrom(train, polisher.Reviews))
        {
            return false;
        }

        polisher.ReviewUntil(PlanTime.End);
        return true;
    }

    /// <summary>The changes within a chain are not counted, because the whole chain is.</summary>
    private bool IsFair(bool isKept) => fairness.Allows(counts: isKept && inner is not null);

    /// <summary>The first wait for a train that has not been tried. Following one train block after block is one wait.</summary>
    private PlannedWait? FirstWaitOf(int train)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        PlannedWait? wait = null;
        for (int step = planned.Granted; planned.IsPlanned && step <= planned.Path.LastStep; step++)
        {
            StepTiming timing = forecast.TimingOf(train, step);
            if (!timing.Blocker.Exists || plan.TrainOf(timing.Blocker) is var blocker && blockersTried.Contains(blocker))
            {
                continue;
            }

            wait =
                wait is { } begun && begun.Blocker == blocker
                    ? begun with
                    {
                        Length = begun.Length + timing.Wait,
                        Own = plan.IsGranted(plan.Before(begun.Own)) ? timing.Own : begun.Own,
                    }
                    : new PlannedWait(train, blocker, timing.Own, timing.Ready, timing.Wait);
            if (Matters(wait.Value))
            {
                break;
            }
        }

        forecast.Budget.Spend(1 + ((planned.Path.Steps.Length - planned.Granted) / 2));
        return wait is { } found && Matters(found) ? wait : null;
    }

    /// <summary>A wait matters if the train is late at its destination, or if it is notably late at its next stand.</summary>
    private bool Matters(PlannedWait wait)
    {
        ref readonly PlannedTrain planned = ref plan[wait.Train];
        SimTime leastWait = Raised(LeastWait);
        if (wait.Length < leastWait || forecast.ArrivalOf(wait.Train) - planned.Schedule.Due >= leastWait)
        {
            return wait.Length >= leastWait;
        }

        int stand = plan.HoldOf(wait.Own).Step;
        while (!planned.Path.Steps[stand].Stands)
        {
            stand++;
        }

        SimTime notably = Raised(NotablyLater);
        return wait.Length >= notably
            && stand < planned.Path.LastStep
            && forecast.ReadyFor(wait.Train, stand + 1) - planned.Schedule.AloneAt(planned.Path, stand + 1) >= notably;
    }

    /// <summary>The scarcer work is, the more must be at stake, so that some is always left for the worst waits.</summary>
    private SimTime Raised(SimTime threshold) => SimTime.FromSeconds(threshold.Seconds * forecast.Budget.Scarcity);

    /// <summary>
    /// Whether a short wait is plainly the lesser evil: a blocker that can only wait would lose more by giving way than the
    /// waiting train would gain on its whole run. That is so for most waits, and saves trying them.
    /// </summary>
    private bool IsFirstComeFirstServed(PlannedWait wait)
    {
        TrainSchedule own = plan[wait.Train].Schedule;
        TrainSchedule blocker = plan[wait.Blocker].Schedule;
        SimTime lateness = forecast.ArrivalOf(wait.Train) - own.ArrivalAlone;
        if (lateness > WorthAChain)
        {
            return false;
        }

        int step = plan.HoldOf(wait.Own).Step;
        SimTime holding = forecast.EndOf(wait.Own) - plan.TimeOf(wait.Train, step);
        PlanTime blockerStarts = PlanTime.Max(plan.StartOf(plan.Before(wait.Own)), forecast.Now);
        SimTime blockerLoses = forecast.ReadyFor(wait.Train, step).After(holding) - blockerStarts;
        return blocker.Weight * blockerLoses.Seconds >= own.Weight * lateness.Seconds;
    }

    /// <summary>Whether the blocker has no time in hand, no other track and no other platform.</summary>
    private bool CanBlockerOnlyWait(PlannedWait wait) =>
        !plan[wait.Blocker].Schedule.HasTimes && !plan.HoldOf(wait.Own).IsPool && !fitter.HasChoices(wait.Blocker);

    /// <summary>The later changes cost as much as the earlier ones and seldom win, so they need ample work.</summary>
    private Change LastWorthTrying(PlannedWait wait) =>
        CanBlockerOnlyWait(wait) && IsFirstComeFirstServed(wait) ? Change.FindBetterRun
        : plan.TrainCount >= TrainsOfALargeDay && wait.Length < WorthAChain && CanBlockerOnlyWait(wait) ? Change.GoAhead
        : !forecast.Budget.IsAmple ? Change.BlockerGivesWay
        : plan[wait.Blocker].Schedule.Links?.Next.Count > 0 && wait.Length >= WorthAChain ? Change.VehicleGivesWay
        : Change.BlockerGivesWayToAll;

    private bool TryChanges(PlannedWait wait, Change first)
    {
        Change? best = null;
        double least = -LeastGain * Math.Min(1, plan[wait.Train].Schedule.Weight);
        Change last = LastWorthTrying(wait);
        for (Change change = first; change <= last && !forecast.Budget.IsSpent; change++)
        {
            Change tried = change;
            trials.Try(() => TryMake(tried, wait), Weigh, forecast.Budget.ForATrial);

            bool Weigh(double addedCost)
            {
                if (addedCost < least && IsFair(isKept: false))
                {
                    least = addedCost;
                    best = tried;
                }

                return false;
            }
        }

        if (best is not { } chosen || !trials.Try(() => TryMake(chosen, wait), _ => IsFair(isKept: true), long.MaxValue))
        {
            return false;
        }

        Reviews.Add(wait.Blocker, wait.From);
        return true;
    }

    private bool TryMake(Change change, PlannedWait wait)
    {
        switch (change)
        {
            case Change.FindBetterRun:
                fitter.TakeOut(wait.Train);
                return fitter.TryPutIn(wait.Train, new HoldUpPrice(1));
            case Change.GoAhead:
                return planner.Promotion.TryAdvance(wait.Own);
            case Change.BlockerGivesWay:
                return TryGiveWay(wait.Blocker, new HoldUpPrice(1, Favoured: wait.Train));
            case Change.VehicleGivesWay:
                return TryVehicleGivesWay(wait);
            default:
                return TryGiveWay(
                    wait.Blocker,
                    plan[wait.Blocker] is { Granted: 0, Schedule.Links: null } ? HoldUpPrice.Forbidden : HoldUpPrice.OnlyIfForced
                );
        }
    }

    private bool TryVehicleGivesWay(PlannedWait wait)
    {
        List<int> later = [.. plan[wait.Blocker].Schedule.Links!.Next.SelectMany(link => planner.Admission.Unfit(link.Train))];
        forecast.AddedCost -= later.Sum(forecast.CostOf);
        if (
            later.Contains(wait.Train)
            || !TryGiveWay(wait.Blocker, new HoldUpPrice(1, Favoured: wait.Train))
            || !forecast.Update()
        )
        {
            return false;
        }

        // Portions that join may come in any order, so a train can have to wait for its second vehicle to be fitted.
        while (later.FindIndex(planner.Admission.IsReadyToFit) is >= 0 and int index)
        {
            int next = later[index];
            later.RemoveAt(index);
            if (fitter.Fit(next) == FitResult.Failed)
            {
                return false;
            }
        }

        return later.Count == 0;
    }

    private bool TryGiveWay(int train, HoldUpPrice price) =>
        plan[train].Granted <= plan[train].Path.LastStep && fitter.TryFitAnew([train], price);

    /// <param name="Own">The waiting train's reservation.</param>
    private readonly record struct PlannedWait(int Train, int Blocker, ReservationId Own, PlanTime From, SimTime Length);
}
