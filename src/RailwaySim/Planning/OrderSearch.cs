using RailwaySim.Collections;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>
/// Looks for a cheaper plan than the <see cref="Improver"/> can find, by an iterated local search. A walk makes a few random
/// changes of order among trains that hold each other up, even changes that cost more, and has an improver polish the result.
/// The whole walk is one trial, so it is kept only if it leaves no cycle and lowers the cost.
/// </summary>
/// <remarks>The chance comes from the time alone, and the effort is counted, so a run repeats on any machine.</remarks>
internal sealed class OrderSearch(Planner planner)
{
    /// <summary>In weighted seconds.</summary>
    private const double LeastGain = 0.5;

    private const int LongestWalk = 6;
    private const int MostTakenOut = 4;

    // The search ends after so many walks in a row without a gain.
    private const int PatienceInAnyCase = 40;
    private const int PatienceForATrain = 40;

    // A walk that is cut off gains nothing, but one that runs on through a whole crowded day leaves no work for others.
    private const long MostWorkAWalk = 300_000;

    private static readonly SimTime LeastLateness = SimTime.FromSeconds(1);

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;
    private readonly Improver polisher = new(planner, inner: null);
    private readonly FirstComeRepair repair = new(planner.Forecast, planner.Trials, planner.Promotion);
    private readonly List<int> late = [];
    private Chance chance;

    private enum Change
    {
        GoAhead,
        BlockerGivesWay,
        BlockerGivesWayToAll,
        FitSeveralAnew,
    }

    /// <summary>Leaves the work budget as it was.</summary>
    /// <returns>The work that was done.</returns>
    public long Run(long mostWork)
    {
        WorkBudget budget = planner.Budget;
        BudgetState before = budget.State;
        long start = budget.Done;
        chance = new Chance((ulong)forecast.Now.Microseconds);
        planner.Improver.NoteNewWaits();
        FindLateTrains();
        int failures = 0;
        while (
            late.Count > 0 && budget.Done - start < mostWork && failures < PatienceInAnyCase + (PatienceForATrain * late.Count)
        )
        {
            budget.Earn(WorkBudget.Reserve);
            budget.Spend(1);
            failures++;
            if (planner.Trials.Try(TryWalk, cost => cost < -LeastGain, MostWorkAWalk))
            {
                failures = 0;
                planner.Improver.NoteNewWaits();
                FindLateTrains();
            }
        }

        budget.State = before;
        return budget.Done - start;
    }

    private bool CanMove(int train) =>
        plan[train] is { IsPlanned: true, IsBoundForClosure: false } planned
        && planned.Granted <= planned.Path.LastStep
        && !forecast.ArrivalOf(train).IsNever;

    private void FindLateTrains()
    {
        late.Clear();
        planner.Budget.Spend(plan.TrainCount);
        for (int train = 0; train < plan.TrainCount; train++)
        {
            TrainSchedule schedule = plan[train].Schedule;
            if (
                CanMove(train)
                && forecast.ArrivalOf(train) - PlanTime.Max(schedule.Due, schedule.ArrivalAlone) >= LeastLateness
                && AnyWaitOf(train) is not null
            )
            {
                late.Add(train);
            }
        }
    }

    /// <summary>One of a train's waits for another train, drawn with a chance in proportion to its length.</summary>
    private StepTiming? AnyWaitOf(int train)
    {
        StepTiming? drawn = null;
        double seconds = 0;
        for (int step = plan[train].Granted; CanMove(train) && step <= plan[train].Path.LastStep; step++)
        {
            if (forecast.TimingOf(train, step) is { Blocker.Exists: true } timing && timing.Wait >= LeastLateness)
            {
                seconds += timing.Wait.Seconds;
                drawn = chance.NextDouble() * seconds <= timing.Wait.Seconds ? timing : drawn;
            }
        }

        planner.Budget.Spend(1 + plan[train].Path.Steps.Length - plan[train].Granted);
        return drawn;
    }

    private bool TryWalk()
    {
        polisher.Reviews.Clear();
        int train = late[chance.NextBelow(late.Count)];
        bool hasChanged = false;
        for (int changes = 1 + chance.NextBelow(LongestWalk); changes > 0 && forecast.AddedCost >= -LeastGain; changes--)
        {
            if (AnyWaitOf(train) is not { } wait)
            {
                break;
            }

            // The next change is among the trains that this one has put back, or else near it.
            int blocker = plan.TrainOf(wait.Blocker);
            int waiting = train;
            int waitsBefore = forecast.NewWaits.Count;
            hasChanged |= planner.Trials.Try(() => TryChange(waiting, blocker, wait), _ => true, long.MaxValue);
            int pick = waitsBefore + chance.NextBelow(forecast.NewWaits.Count - waitsBefore + 2);
            train =
                pick < forecast.NewWaits.Count ? forecast.NewWaits[pick].Train
                : pick == forecast.NewWaits.Count ? blocker
                : train;
        }

        if (hasChanged && forecast.AddedCost >= -LeastGain)
        {
            Polish(train);
        }

        return hasChanged;
    }

    private void Polish(int train)
    {
        polisher.NoteNewWaits();
        if (chance.NextBelow(2) == 0 && CanMove(train))
        {
            repair.TryFrom(train, polisher.Reviews);
        }

        polisher.ReviewUntil(PlanTime.End);
    }

    private bool TryChange(int train, int blocker, StepTiming wait) =>
        (Change)chance.NextBelow(Enum.GetValues<Change>().Length) switch
        {
            Change.GoAhead => planner.Promotion.TryAdvance(wait.Own),
            Change.BlockerGivesWay => TryFitAnew([blocker], new HoldUpPrice(1, Favoured: train)),
            Change.BlockerGivesWayToAll => TryFitAnew([blocker], HoldUpPrice.OnlyIfForced),
            _ => TryFitAnew(
                TrainsAround(train, blocker),
                chance.NextBelow(2) == 0 ? new HoldUpPrice(1) : HoldUpPrice.OnlyIfForced
            ),
        };

    /// <summary>Two trains, and a few that hold them up, in a random order.</summary>
    private List<int> TrainsAround(int train, int blocker)
    {
        List<int> trains = [train];
        int? next = blocker;
        for (int tries = 1 + chance.NextBelow(MostTakenOut - 1); tries > 0; tries--)
        {
            if (next is { } other && !trains.Contains(other))
            {
                trains.Insert(chance.NextBelow(trains.Count + 1), other);
            }

            next = AnyWaitOf(trains[chance.NextBelow(trains.Count)]) is { } wait ? plan.TrainOf(wait.Blocker) : null;
        }

        return trains;
    }

    /// <summary>The others first move up into the room that the trains leave.</summary>
    private bool TryFitAnew(List<int> trains, HoldUpPrice price)
    {
        if (!trains.TrueForAll(CanMove))
        {
            return false;
        }

        trains.ForEach(planner.Fitter.TakeOut);
        trains.ForEach(forecast.MarkStale);
        return trains.TrueForAll(train => forecast.Update() && planner.Fitter.TryPutIn(train, price));
    }
}
