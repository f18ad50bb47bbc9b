using RailwaySim.Planning;
using RailwaySim.Planning.Optimizing;

namespace RailwaySim.Signalling.Rules;

/// <summary>Looks ahead, and after a disturbance also has the <see cref="PlanOptimizer"/> look for a still better plan.</summary>
internal sealed class OptimalRule(Planner planner, Deviations deviations, IReadOnlyList<Authority> trains)
    : LookAheadRule(planner, deviations, trains)
{
    /// <summary>How many times the work of look-ahead a day earns.</summary>
    private const int Earnings = 4;

    /// <summary>The most of its budget that the solver spends on one disturbance. The rest is kept for later ones.</summary>
    private const double MostShare = 0.6;

    /// <summary>A disturbance that adds so many weighted seconds to the cost gets half of that.</summary>
    private const double NotableCost = 2000;

    private readonly PlanOptimizer optimizer = new(planner);

    /// <summary>
    /// A small day earns as much as a large one. Short of work, look-ahead would take out the later trains, and with them the
    /// order that the solver has found.
    /// </summary>
    public override double WorkForADay => Earnings * Math.Max(WorkBudget.ForADay, base.WorkForADay);

    public override void Review(Action<Authority> weighAgain)
    {
        PlanTime now = Planner.Forecast.Now;
        Planner.Forecast.AddedCost = 0;
        Deviations.CatchUp();
        double change = Math.Abs(Planner.Forecast.AddedCost);
        base.Review(weighAgain);
        long work = (long)(Planner.SolverBudget.LeftAt(now) * MostShare * change / (change + NotableCost));
        Planner.SolverBudget.Spend(optimizer.ImproveNext(work), now);
    }
}
