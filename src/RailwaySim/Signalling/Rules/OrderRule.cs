using RailwaySim.Planning;

namespace RailwaySim.Signalling.Rules;

/// <summary>Who goes first. Stored runs have these by name.</summary>
internal enum Order
{
    LookAhead,
    Timetable,
    FirstCome,
    Optimal,
}

/// <summary>
/// Says which changes of order are wanted. A rule changes the plan only through the <see cref="Planner"/>, which keeps no change
/// that makes a cycle, so no rule can cause a deadlock. This one wants none: it is <see cref="Order.Timetable"/>.
/// </summary>
internal class OrderRule(Planner planner, Deviations deviations)
{
    /// <summary>When the rule next wants to <see cref="Review"/> the plan.</summary>
    public PlanTime ReviewAt { get; set; } = PlanTime.End;

    /// <summary>The work that the planner earns in the course of a day.</summary>
    public virtual double WorkForADay => WorkBudget.PerStep(Planner.Plan.StepCount) * Planner.Plan.StepCount;

    /// <summary>Whether the rule may want to <see cref="OfferToHold"/> a train.</summary>
    public virtual bool HoldsTrains => false;

    protected Planner Planner { get; } = planner;

    protected Deviations Deviations { get; } = deviations;

    /// <summary>The forecast has become so wrong that another order may be better.</summary>
    public virtual void NoteDisturbance() { }

    public virtual void NoteGrant(Authority train) { }

    /// <param name="weighAgain">
    /// Takes the trains whose requests are to be weighed again, though their queues are as before.
    /// </param>
    public virtual void Review(Action<Authority> weighAgain) => ReviewAt = PlanTime.End;

    /// <summary>Fits in trains that the plan does not have yet.</summary>
    public void Admit(IEnumerable<int> trains)
    {
        Deviations.CatchUp();
        Planner.Admission.FitAll(trains, (train, _) => NoteFitted(train), leavesOutLater: true);
    }

    /// <summary>A train has asked for a step, and it is not its turn.</summary>
    /// <returns>Whether the plan has changed.</returns>
    public virtual bool TryToLetGo(Authority train) => false;

    /// <summary>A train has asked for a step, and it is its turn. The rule may still let others go first.</summary>
    public virtual void OfferToHold(Authority train) { }

    /// <summary>The planner has been at work, and may have found waits. A rule that does not look ahead drops them.</summary>
    public virtual void TakeUpNewWaits() => Planner.Forecast.NewWaits.Clear();

    protected virtual void NoteFitted(int train) { }
}
