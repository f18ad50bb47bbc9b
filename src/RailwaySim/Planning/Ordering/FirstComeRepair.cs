using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// Plays the future through as if trains were served as they come: first one train, and then all that it disturbs. On a full line
/// no single change gains anything, because each upsets the next crossing. This makes the whole chain of changes at once.
/// </summary>
internal sealed class FirstComeRepair(Forecast forecast, Trials trials, Promotion promotion)
{
    private readonly Plan plan = forecast.Plan;
    private readonly TrainQueue waits = new();

    /// <summary>To be called within a trial.</summary>
    /// <param name="disturbed">Gains the trains whose waits have changed.</param>
    /// <returns>Whether it has changed anything and come to an end.</returns>
    public bool TryFrom(int train, TrainQueue disturbed)
    {
        bool isChanged = false;
        waits.Clear();
        waits.Add(train, PlanTime.Past);
        while (!waits.Earliest.IsNever && !forecast.Budget.IsSpent)
        {
            PlanTime from = waits.Earliest;
            int next = waits.TakeEarliest();
            disturbed.Add(next, from);
            if (FirstNeedlessWait(next, from) is not { } wait)
            {
                continue;
            }

            // Waits are settled in the order in which they come, because an earlier one changes those after it.
            bool isItsTurn = wait.Ready <= waits.Earliest;
            bool hasAdvanced = isItsTurn && trials.Try(() => promotion.TryAdvance(wait.Own), _ => true, long.MaxValue);
            isChanged |= hasAdvanced;
            waits.Add(next, isItsTurn && !hasAdvanced ? wait.Ready.After(default) : wait.Ready);
            foreach (NewWait longer in forecast.NewWaits)
            {
                waits.Add(longer.Train, PlanTime.Max(longer.From, from));
            }

            forecast.NewWaits.Clear();
        }

        return isChanged && !forecast.Budget.IsSpent;
    }

    /// <summary>The first wait from a time on for a train that comes later and has no higher priority.</summary>
    private StepTiming? FirstNeedlessWait(int train, PlanTime from)
    {
        forecast.Budget.Spend(1 + ((plan[train].Path.Steps.Length - plan[train].Granted) / 2));
        for (int step = plan[train].Granted; step <= plan[train].Path.LastStep; step++)
        {
            if (plan.TimeOf(train, step) <= from || forecast.TimingOf(train, step) is not { Blocker.Exists: true } timing)
            {
                continue;
            }

            int blocker = plan.TrainOf(timing.Blocker);
            if (
                timing.Ready >= from
                && plan.StartOf(timing.Blocker) > timing.Ready
                && plan[blocker].Schedule.Weight <= plan[train].Schedule.Weight
            )
            {
                return timing;
            }
        }

        return null;
    }
}
