using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Solving;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>
/// Has the DISPLIB solver look for a cheaper plan, one slice at a time. The solver's model is close to the forecast but not the
/// same, so what it finds is only tried. It is kept if the forecast shows no cycle, and less lateness at the destinations.
/// </summary>
/// <remarks>Work is in the solver's units. The seed comes from the plan's times alone, so a run repeats on any machine.</remarks>
internal sealed class PlanOptimizer(Planner planner)
{
    /// <summary>In weighted seconds.</summary>
    private const double LeastGain = 0.5;

    /// <summary>A slice is kept or refused as a whole, and a larger one is seldom right everywhere.</summary>
    private const int MostStepsASlice = 8000;

    /// <summary>Work that is enough only for fewer steps is saved, as so short a slice shows little of the day.</summary>
    private const int LeastStepsASlice = 100;

    /// <summary>With less work for each step, the solver finds little that look-ahead has not.</summary>
    private const long LeastWorkAStep = 2000;

    /// <summary>Stating the problem and trying its solution take about so much.</summary>
    private const long WorkToStateAStep = 500;

    /// <summary>
    /// The search ends after this much work for each step, times about the square of the number of late trains. On single lines
    /// of 16 and 24 trains, three times as much found no more.
    /// </summary>
    private const long UsefulWork = 300;

    /// <summary>In the forecast's units, for each step of the train that is tidied.</summary>
    private const int WorkToTidyAStep = 100;

    private static readonly SimTime LeastWait = SimTime.FromSeconds(1);

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;

    /// <summary>Shares the work among all slices of the plan.</summary>
    public void ImproveAll(long mostWork)
    {
        long steps = 1 + PlannedTrains().Sum(train => (long)plan[train].Path.Steps.Length);
        for (PlanTime from = PlanTime.Past; !from.IsNever;)
        {
            var slice = new PlanSlice(plan, from, MostStepsASlice);
            Improve(slice, mostWork * slice.StepCount / steps);
            from = slice.To;
        }
    }

    /// <summary>Improves the next steps of the plan: as many as the work is enough for.</summary>
    /// <returns>The work that was done.</returns>
    public long ImproveNext(long mostWork)
    {
        int steps = (int)Math.Clamp(mostWork / LeastWorkAStep, 0, MostStepsASlice);
        return steps < LeastStepsASlice ? 0 : plan.TrainCount + Improve(new PlanSlice(plan, PlanTime.Past, steps), mostWork);
    }

    private List<int> PlannedTrains() => [.. Enumerable.Range(0, plan.TrainCount).Where(train => plan[train].IsPlanned)];

    private long Improve(PlanSlice slice, long mostWork)
    {
        long late = slice.Parts.Count(IsMadeLate);
        if (late == 0 || SliceProblem.TryOf(planner, slice) is not { } problem)
        {
            return slice.StepCount;
        }

        long useful = UsefulWork * slice.StepCount * (late + 2) * (late + 2);
        var search = new CountedSearch(problem.Fine, seed: slice.Earliest.Microseconds.GetHashCode());
        if (
            search.TryTime(problem.PlannedRuns()) is { } planned
            && search.Improve(planned, Math.Min(mostWork, useful)) is { } better
        )
        {
            TryOut(slice, problem.StepsOf(better));
        }

        return (WorkToStateAStep * slice.StepCount) + search.Work;
    }

    /// <summary>Whether a train arrives late, and waits for another within the slice.</summary>
    private bool IsMadeLate(SlicePart part)
    {
        TrainSchedule schedule = plan[part.Train].Schedule;
        bool isLate = forecast.ArrivalOf(part.Train) - PlanTime.Max(schedule.Due, schedule.ArrivalAlone) >= LeastWait;
        for (int step = part.First; isLate && step < part.End; step++)
        {
            if (forecast.TimingOf(part.Train, step) is { Blocker.Exists: true } timing && timing.Wait >= LeastWait)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Leaves the planner's own work budget and its list of waits as they were.</summary>
    private void TryOut(PlanSlice slice, List<SolvedStep> solved)
    {
        List<int> trains = PlannedTrains();
        List<double> before = trains.ConvertAll(CostOf);
        double Gain() => trains.Select((train, index) => before[index] - CostOf(train)).Sum();

        BudgetState budget = planner.Budget.State;
        planner.Improver.NoteNewWaits();
        planner.Trials.Try(() => TryApply(slice, solved), _ => Gain() >= LeastGain, long.MaxValue);
        forecast.NewWaits.Clear();
        planner.Budget.State = budget;
    }

    private double CostOf(int train) => plan[train].Schedule.CostAtDestination(forecast.ArrivalOf(train));

    private bool TryApply(PlanSlice slice, List<SolvedStep> solved)
    {
        if (!new Requeuing(planner).TryApply(slice, solved) || !forecast.Update())
        {
            return false;
        }

        slice.Parts.ForEach(part => Tidy(part.Train));
        return true;
    }

    /// <summary>
    /// The solver knows only the cost at the destination, and takes any track that costs nothing. This gives a train its usual
    /// tracks and its earliest times back, wherever that adds no cost.
    /// </summary>
    private void Tidy(int train)
    {
        const double RoundingError = 1e-6;
        if (!forecast.ArrivalOf(train).IsNever && !plan[train].IsBoundForClosure)
        {
            planner.Trials.Try(
                () => planner.Fitter.TryFitAnew([train], HoldUpPrice.OnlyIfForced),
                cost => cost < RoundingError,
                WorkToTidyAStep * plan[train].Path.Steps.Length
            );
        }
    }
}
