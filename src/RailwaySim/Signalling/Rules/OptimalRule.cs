using RailwaySim.Planning;
using RailwaySim.Planning.Ordering;

namespace RailwaySim.Signalling.Rules;

/// <summary>Looks ahead, and after a disturbance also has the <see cref="OrderSearch"/> look for a still better plan.</summary>
internal sealed class OptimalRule(Planner planner, Deviations deviations, IReadOnlyList<Authority> trains)
    : LookAheadRule(planner, deviations, trains)
{
    /// <summary>How many times the work of look-ahead a day earns.</summary>
    public const int Earnings = 4;

    /// <summary>
    /// The search does so much work for each unit that it takes from the budget. It takes only what look-ahead can spare.
    /// </summary>
    private const int WorkForAUnit = 40;

    private readonly OrderSearch search = new(planner);

    public override void Review(Action<Authority> weighAgain)
    {
        bool isDisturbed = Deviations.AreNoted;
        base.Review(weighAgain);
        if (isDisturbed && Planner.Budget.Spare > 0)
        {
            long work = search.Run((long)(WorkForAUnit * Planner.Budget.Spare / 2));
            Planner.Budget.Spend(work / WorkForAUnit);
        }
    }
}
