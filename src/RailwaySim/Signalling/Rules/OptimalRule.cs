using RailwaySim.Planning;
using RailwaySim.Planning.Ordering;

namespace RailwaySim.Signalling.Rules;

/// <summary>Looks ahead, and after a disturbance also has the <see cref="OrderSearch"/> look for a still better plan.</summary>
internal sealed class OptimalRule(Planner planner, Deviations deviations, IReadOnlyList<Authority> trains)
    : LookAheadRule(planner, deviations, trains)
{
    /// <summary>How many times the work of look-ahead a day earns.</summary>
    public const int Earnings = 2;

    /// <summary>
    /// The search does so much work for each unit that it takes from the budget. It takes only what look-ahead can spare.
    /// </summary>
    private const int WorkForAUnit = 160;

    /// <summary>
    /// In weighted seconds. News that changes the cost by less is not searched for, which saves the work for real disturbances.
    /// </summary>
    private const double LeastDisturbance = 60;

    private readonly OrderSearch search = new(planner);

    public override void Review(Action<Authority> weighAgain)
    {
        Planner.Forecast.AddedCost = 0;
        Deviations.CatchUp();
        bool isDisturbed = Math.Abs(Planner.Forecast.AddedCost) >= LeastDisturbance;
        base.Review(weighAgain);
        if (isDisturbed && Planner.Budget.Spare > 0)
        {
            long work = search.Run((long)(WorkForAUnit * Planner.Budget.Spare / 2));
            Planner.Budget.Spend(work / WorkForAUnit);
        }
    }
}
