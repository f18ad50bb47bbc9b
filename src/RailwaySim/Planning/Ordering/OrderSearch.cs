using RailwaySim.Collections;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// Looks for a cheaper plan than the <see cref="Improver"/> can find. It first builds the rest of the day anew a few times, and
/// then anneals the best plan as a whole. Each try is a trial, so it is kept only if it leaves no cycle and lowers the cost.
/// </summary>
/// <remarks>The chance comes from the time alone, and the effort is counted, so a run repeats on any machine.</remarks>
internal sealed class OrderSearch
{
    // On crowded single lines of 24 and 40 trains, three quick rebuilds did better than one thorough one, or than none.
    private const int Rebuilds = 3;
    private const double ShareOfRebuilds = 0.8;

    /// <summary>With fewer trains to come, annealing the whole plan is just as cheap.</summary>
    private const int LeastTrainsToRebuild = 6;

    /// <summary>With less work for each train, a rebuilt plan is no better than a first one.</summary>
    private const long LeastWorkATrain = 20_000;

    /// <summary>One train each way.</summary>
    private const int TrainsBetweenSearches = 2;

    private readonly Planner planner;
    private readonly Plan plan;
    private readonly Forecast forecast;
    private readonly OrderChanges changes;
    private readonly Improver polisher;
    private readonly OrderWalks walks;

    public OrderSearch(Planner planner)
    {
        this.planner = planner;
        plan = planner.Plan;
        forecast = planner.Forecast;
        changes = new OrderChanges(planner);
        polisher = new Improver(planner, inner: null);
        walks = new OrderWalks(planner, changes, polisher);
    }

    /// <summary>Leaves the work budget as it was.</summary>
    /// <returns>The work that was done.</returns>
    public long Run(long mostWork)
    {
        WorkBudget budget = planner.Budget;
        BudgetState before = budget.State;
        long start = budget.Done;
        changes.Chance = new Chance((ulong)forecast.Now.Microseconds);
        planner.Improver.NoteNewWaits();
        List<int> trains = walks.HasLateTrains() ? TrainsToCome() : [];
        long workATrain = (long)(ShareOfRebuilds * mostWork / Rebuilds / Math.Max(1, trains.Count));
        for (int done = 0; done < Rebuilds && trains.Count >= LeastTrainsToRebuild && workATrain >= LeastWorkATrain; done++)
        {
            long workLeft = mostWork - (budget.Done - start);
            planner.Trials.Try(() => TryRebuild(trains, workATrain), cost => cost < -OrderWalks.LeastGain, workLeft);
        }

        walks.Anneal(mostWork - (budget.Done - start), arrivingFrom: PlanTime.Past);
        forecast.NewWaits.Clear();
        budget.State = before;
        return budget.Done - start;
    }

    /// <summary>Those that have not started, by their departures. A train with links cannot be taken out alone.</summary>
    private List<int> TrainsToCome() =>
        [
            .. Enumerable
                .Range(0, plan.TrainCount)
                .Where(train => plan[train] is { Granted: 0, HasLinks: false } && changes.CanMove(train))
                .OrderBy(train => plan[train].Schedule.Departure.Microseconds),
        ];

    /// <summary>
    /// Fits the trains again one by one, and anneals the newest as it goes. In a whole plan, an early change upsets all the rest
    /// of a crowded day, and so is both slow to follow and seldom kept. Here the rest of the day is not there yet.
    /// </summary>
    private bool TryRebuild(List<int> trains, long workATrain)
    {
        foreach (int train in trains)
        {
            forecast.AddedCost -= forecast.CostOf(train);
            planner.Admission.Unfit(train);
        }

        foreach (int[] group in trains.Chunk(TrainsBetweenSearches))
        {
            if (!Array.TrueForAll(group, TryFit))
            {
                return false;
            }

            walks.Anneal(group.Length * workATrain, arrivingFrom: plan[group[^1]].Schedule.Departure);
        }

        return true;
    }

    private bool TryFit(int train)
    {
        planner.Budget.Earn(WorkBudget.Reserve);
        if (!forecast.Update() || planner.Fitter.Fit(train) == FitResult.Failed || !forecast.Update())
        {
            return false;
        }

        polisher.Reviews.Clear();
        polisher.ReviewFitted(train, PlanTime.End);
        polisher.ReviewUntil(PlanTime.End);
        return true;
    }
}
