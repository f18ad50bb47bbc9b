using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Ordering;

/// <summary>Sees that no train is passed over without end, however much that would lower the cost.</summary>
internal sealed class Fairness(Forecast forecast, Trials trials)
{
    /// <summary>A train that has been passed over this often, and has a long wait ahead, is passed over no more.</summary>
    public const int Patience = 4;

    private static readonly SimTime LongWait = SimTime.FromMinutes(20);
    private static readonly SimTime NotablyLater = SimTime.FromMinutes(1);

    private readonly Plan plan = forecast.Plan;

    /// <summary>Whether the change being judged passes over no train that has been patient enough.</summary>
    /// <param name="counts">
    /// Whether the change will be kept if it is fair, so that the trains which it puts back are counted.
    /// </param>
    public bool Allows(bool counts)
    {
        List<int> putBack = trials.PutBack(NotablyLater);
        bool isFair = !putBack.Exists(IsOverdue);
        if (isFair && counts)
        {
            putBack.ForEach(train => plan.Change(train).TimesPassedOver++);
        }

        return isFair;
    }

    private bool IsOverdue(int train)
    {
        if (plan[train].TimesPassedOver < Patience)
        {
            return false;
        }

        for (int step = plan[train].Granted; step <= plan[train].Path.LastStep; step++)
        {
            if (forecast.TimingOf(train, step) is { Blocker.Exists: true } timing && timing.Wait >= LongWait)
            {
                return true;
            }
        }

        return false;
    }
}
