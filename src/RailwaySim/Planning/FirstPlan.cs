using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Optimizing;
using RailwaySim.Planning.Ordering;

namespace RailwaySim.Planning;

/// <summary>
/// Makes the plan with which a day starts. Trains are fitted in the order of their departures. A timetable without conflicts fits
/// as it stands, and so gives its own order. Where a train has to wait, the <see cref="Improver"/> settles who goes first.
/// </summary>
internal static class FirstPlan
{
    /// <summary>It takes two or three seconds.</summary>
    private const long WorkOfTheSolver = 100_000_000;

    /// <summary>Fits some of the trains of a plan that has none in its queues yet.</summary>
    /// <param name="searches">Whether the <see cref="PlanOptimizer"/> then looks for a better order.</param>
    public static void Make(
        Plan plan,
        ITrackModel model,
        Restrictions restrictions,
        IEnumerable<int> trains,
        bool searches = false
    )
    {
        var planner = new Planner(plan, model, restrictions);
        Fit(planner, trains);
        if (searches)
        {
            new PlanOptimizer(planner).ImproveAll(WorkOfTheSolver);
            planner.Forecast.ForgetRelinks();
        }
    }

    /// <summary>Fits trains that have not started among those that the plan has already.</summary>
    public static void Fit(Planner planner, IEnumerable<int> trains)
    {
        double perStep = WorkBudget.PerStep(planner.Plan.StepCount);
        planner.Admission.FitAll(trains, (train, runsAsAlone) =>
        {
            planner.Budget.Earn(perStep * planner.Plan[train].Path.Steps.Length);
            if (!runsAsAlone)
            {
                planner.Improver.ReviewFitted(train, PlanTime.End);
                planner.Improver.ReviewUntil(PlanTime.End);
            }

            planner.Forecast.ForgetRelinks();
            planner.Fitter.Refitted.Clear();
        });
    }
}
