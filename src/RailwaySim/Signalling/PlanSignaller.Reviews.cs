using System.Runtime.CompilerServices;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

// When the plan is looked at again: after a train has fallen behind its forecast, has joined or left, or a disruption has begun.
internal sealed partial class PlanSignaller
{
    /// <summary>A train that is no further from its forecast than this is as good as on it.</summary>
    private static readonly SimTime OnForecast = SimTime.FromSeconds(5);

    /// <summary>A train that is later than its forecast by more than this has the order looked at again.</summary>
    private static readonly SimTime Disturbing = SimTime.FromSeconds(30);

    private bool hasNewStrandedTrain;

    public override void Ask(Authority train)
    {
        base.Ask(train);
        if (plan[train.TrainIndex].IsPlanned)
        {
            NoteIfLate(train, train.AskedAt - plan.TimeOf(train.TrainIndex, train.Granted));
        }
    }

    public override void Expect(Authority train, PlanTime time)
    {
        PlanTime? before = train.StandsUntil;
        base.Expect(train, time);
        int index = train.TrainIndex;
        if (!plan[index].IsPlanned)
        {
            return;
        }

        PlanTime forecast = train.IsComplete ? planner.Forecast.ArrivalOf(index) : plan.TimeOf(index, train.Granted);
        NoteIfLate(train, time < before ? before.Value - time : time - forecast);
        if (time.IsNever || before?.IsNever == true)
        {
            // Other trains are still to be woken in this tick, in no set order, so the planning waits until they have been.
            deviations.Note(index, Deviation.Timing);
            hasNewStrandedTrain = true;
            FollowRule();
        }
    }

    public override void Learn(Restriction restriction)
    {
        base.Learn(restriction);
        TakeUp(restriction);
    }

    public override void Forget(Restriction restriction)
    {
        base.Forget(restriction);
        if (restriction.End > Now)
        {
            TakeUp(restriction);
        }
    }

    protected override void Review()
    {
        if (hasNewStrandedTrain)
        {
            hasNewStrandedTrain = false;
            ReplanStrandedTrains();
        }

        StartPlanning();
        rule.Review(MakeDue);
        FinishPlanning();
    }

    private void Admit(Authority train)
    {
        StartPlanning();
        deviations.Expect(train);
        rule.Admit([train.TrainIndex]);
        FinishPlanning();
    }

    private void TakeOutOfPlan(int train)
    {
        StartPlanning();
        planner.Fitter.TakeOut(train);
        plan.Change(train).IsPlanned = false;
        foreach (ReservationId behind in plan.Relinked)
        {
            deviations.Note(plan.TrainOf(behind), Deviation.Line);
        }

        rule.NoteDisturbance();
        FinishPlanning();
    }

    private void NoteDisturbance()
    {
        planner.Forecast.Now = Now;
        rule.NoteDisturbance();
        FollowRule();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteIfLate(Authority train, SimTime late)
    {
        if (late > OnForecast)
        {
            deviations.Note(train.TrainIndex, Deviation.Timing);
        }

        if (late > Disturbing)
        {
            NoteDisturbance();
        }
    }

    private void TakeUp(Restriction restriction)
    {
        bool isMet = deviations.NoteThoseMeeting(restriction);
        if (restriction is { Closes: true, End.IsNever: true })
        {
            ReplanStrandedTrains();
        }
        else if (isMet)
        {
            NoteDisturbance();
        }
    }

    private void ReplanStrandedTrains()
    {
        StartPlanning();
        deviations.CatchUp();
        planner.Stranded.Replan();
        FinishPlanning();
        ClearUnneededBerths();
        MakeAllDue();
    }

    private void SpreadBudget() => planner.Budget.Spread(rule.WorkForADay, LengthOfDay());

    private SimTime LengthOfDay()
    {
        PlanTime first = PlanTime.End;
        PlanTime last = PlanTime.Past;
        for (int train = 0; train < plan.TrainCount; train++)
        {
            PlanTime arrival = plan[train].IsPlanned ? planner.Forecast.ArrivalOf(train) : PlanTime.Never;
            first = PlanTime.Min(first, plan[train].Schedule.Departure);
            last = PlanTime.Max(last, arrival.IsNever ? plan[train].Schedule.ArrivalAlone : arrival);
        }

        return last - first;
    }

    private void StartPlanning()
    {
        planner.Forecast.Now = Now;
        planner.Budget.Refill(Now);
    }

    /// <summary>Has the trains whose place in a queue has changed weighed again.</summary>
    /// <param name="except">The train that is being weighed.</param>
    private void FinishPlanning(Authority? except = null)
    {
        foreach (ReservationId id in plan.Relinked)
        {
            if (plan.IsQueued(id) && plan.TrainOf(id) != except?.TrainIndex)
            {
                WeighAgain(id);
            }
        }

        foreach (int refitted in planner.Fitter.Refitted)
        {
            ClearBerth(plan[refitted].StartsStabled ? plan[refitted].Schedule.Links!.AtOrigin : null);
            if (refitted != except?.TrainIndex)
            {
                MakeDue(Context.Trains[refitted]);
            }
        }

        planner.Fitter.Refitted.Clear();
        planner.Forecast.ForgetRelinks();
        rule.TakeUpNewWaits();
        FollowRule();
    }

    private void FollowRule() =>
        NextReview =
            hasNewStrandedTrain ? Context.Clock.Now
            : rule.ReviewAt.IsNever ? Tick.Never
            : Context.Clock.TickAt(new SimTime(Math.Max(0, rule.ReviewAt.Microseconds)));
}
