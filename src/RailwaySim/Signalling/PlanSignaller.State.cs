using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Fitting;
using RailwaySim.Signalling.Rules;
using RailwaySim.Signalling.Saving;

namespace RailwaySim.Signalling;

// Saving the signaller between two ticks, and putting it back so that it goes on exactly as it would have.
internal sealed partial class PlanSignaller
{
    public SignallingState Save()
    {
        ILookup<int, ReleaseState> releases = SaveReleases();
        List<SignalledTrainState> trains = [.. Context.Trains.Select(train => Save(train, [.. releases[train.TrainIndex]]))];
        return new SignallingState(trains, planner.Budget.State, rule.ReviewAt.IsNever ? null : rule.ReviewAt)
        {
            SolverBudgetFullAt = planner.SolverBudget.FullAt,
        };
    }

    /// <summary>The signaller must be new, with all its trains in the plan and none of them fitted.</summary>
    public void Restore(SignallingState state)
    {
        foreach (Authority train in Context.Trains)
        {
            Restore(train, state.Trains[train.TrainIndex]);
        }

        // The trains of a turnaround share their platform, in the order in which they came.
        foreach (
            Authority train in Context
                .Trains.Where(train => plan[train.TrainIndex].IsPlanned)
                .OrderBy(train => train.GrantedAt.Microseconds)
        )
        {
            RestoreHeld(train, state.Trains[train.TrainIndex], state.Trains[train.TrainIndex].Planned!);
        }

        QueueByTimes(state);
        planner.Forecast.ForgetRelinks();
        planner.Budget.State = state.Budget;
        planner.SolverBudget.FullAt = state.SolverBudgetFullAt;
        rule.ReviewAt = state.ReviewAt ?? PlanTime.End;
        FollowRule();
    }

    /// <summary>
    /// Times the whole plan again and looks at every wait, because the durations of its steps may have changed.
    /// </summary>
    public void Reconsider()
    {
        StartPlanning();
        foreach (Authority train in Context.Trains.Where(train => plan[train.TrainIndex].IsPlanned))
        {
            deviations.Note(train.TrainIndex, Deviation.Line);
        }

        deviations.CatchUp();
        FinishPlanning();

        // The train that another waited for may have been left out of the restored plan, and nothing else would tell it so.
        MakeAllDue();
    }

    /// <exception cref="UnsoundStateException">The plan that has been restored may have a cycle.</exception>
    public void CheckOrder() => StateCheck.CheckOrder(plan);

    /// <summary>Makes a good plan of one that has only the trains under way, and runs them one after the other.</summary>
    /// <param name="trains">All that have not finished.</param>
    public void CompletePlan(List<int> trains)
    {
        Reconsider();
        ReplanStrandedTrains();
        List<int> underWay = trains.FindAll(train => plan[train].IsPlanned && !Context.Trains[train].IsComplete);

        // A train that moves up leaves gaps for those that were tried before it.
        const int MostRounds = 6;
        bool hasGained = true;
        for (int round = 0; hasGained && round < MostRounds; round++)
        {
            hasGained = false;
            foreach (int train in underWay.OrderBy(train => plan.TimeOf(train, plan[train].Granted).Microseconds))
            {
                hasGained |= TryRefit(train);
            }
        }

        foreach (int train in underWay)
        {
            planner.Budget.Earn(WorkBudget.Reserve / 10);
            planner.Improver.Reviews.Add(train, Now);
            planner.Improver.ReviewUntil(PlanTime.End);
        }

        List<int> notStarted = trains.FindAll(train => !plan[train].IsPlanned);
        notStarted.ForEach(train => deviations.Expect(Context.Trains[train]));
        FirstPlan.Fit(planner, [.. notStarted]);
        planner.Budget.Earn(WorkBudget.Reserve);
        SpreadBudget();
        rule.NoteDisturbance();
        FinishPlanning();
    }

    /// <summary>Moves a train under way into the gaps that the others leave, if that gains a second or more.</summary>
    private bool TryRefit(int train)
    {
        bool Refit()
        {
            planner.Fitter.TakeOut(train);
            return planner.Fitter.TryPutIn(train, HoldUpPrice.OnlyIfForced);
        }

        planner.Budget.Earn(WorkBudget.Reserve);
        return planner.Trials.Try(Refit, addedCost => addedCost <= -1, planner.Budget.ForATrial);
    }

    private SignalledTrainState Save(Authority train, List<ReleaseState> releases)
    {
        TrainPath path = plan[train.TrainIndex].Path;
        List<HeldState> held = [];
        foreach (HeldResource resource in train.Held)
        {
            Hold hold = path.Holds[resource.Hold];
            held.Add(new HeldState(hold.Step, Shown(hold.Kind, path, hold.Step), hold.FreedAt, resource.FreedAt));
        }

        return new SignalledTrainState
        {
            Way = path.Options,
            Granted = train.Granted,
            Held = [.. held.Distinct()],
            AskedAt = train.IsAsking ? train.AskedAt : null,
            RouteSetAt = train.IsAsking ? train.RouteSetAt : null,
            Releases = releases,
            IsDue = train.IsAsking && train.IsDue,
            GrantedAt = train.GrantedAt,
            StandsUntil = train.StandsUntil,
            LeftAt = plan[train.TrainIndex].LeftAt,
            StartsStabled = plan[train.TrainIndex].StartsStabled,
            EndsStabled = plan[train.TrainIndex].EndsStabled,
            Connections = plan[train.TrainIndex].Connections,
            Planned = plan[train.TrainIndex].IsPlanned ? SavePlanned(train.TrainIndex) : null,
        };
    }

    /// <summary>
    /// The further lanes of a junction go by the junction, as their number changes with the rails that meet there.
    /// </summary>
    private static HoldKind Shown(HoldKind kind, TrainPath path, int step) =>
        kind == HoldKind.Lock && path.HoldsOf(step)[0].Kind == HoldKind.Junction ? HoldKind.Junction : kind;

    private PlannedState SavePlanned(int train)
    {
        PlannedTrain planned = plan[train];
        int[] units = new int[planned.Path.Steps.Length];
        foreach ((int index, Hold hold) in planned.Path.Holds.Index())
        {
            if (hold.IsPool && plan.IsQueued(planned.ReservationOf(index)))
            {
                units[hold.Step] = plan.ResourceOf(planned.ReservationOf(index)).Index - hold.Resource.Index;
            }
        }

        return new PlannedState([.. Enumerable.Range(0, units.Length).Select(step => plan.TimeOf(train, step))], units)
        {
            ExpectedAt = planned.ExpectedStep == planned.Granted ? planned.ExpectedAt : null,
            IsBoundForClosure = planned.IsBoundForClosure,
            KeptAtNode = planned.KeptAtNode >= 0 ? planned.KeptAtNode : null,
            TimesPassedOver = planned.TimesPassedOver,
            Deviation = deviations.Of(train),
            ReviewFrom = planner.Improver.Reviews.TimeOf(train),
            IsHeldBack = rule is FirstComeRule firstCome && firstCome.HeldBack.Contains(train),
        };
    }

    private void Restore(Authority train, SignalledTrainState state)
    {
        int index = train.TrainIndex;
        TrainSchedule schedule = plan[index].Schedule;
        TrainPath path = state.Way is { } way
            ? Context.Model.Join(Context.Model.WaysOf(schedule.Itinerary, schedule.Usual), way)
            : schedule.Usual;
        plan.SetPath(index, path);
        ref PlannedTrain restored = ref plan.Change(index);
        restored.Granted = state.Granted;
        restored.LeftAt = state.LeftAt;
        restored.IsParked = state.LeftAt is not null && state.Planned is not null;
        restored.StartsStabled = state.StartsStabled && schedule.Links?.AtOrigin is not null;
        restored.EndsStabled = state.EndsStabled;
        restored.Connections = state.Connections;
        train.Restore(path, state);
        RestoreReleases(index, state.Releases);
        wasRefused[index] = train.IsAsking;
        if (state.Planned is { } planned)
        {
            RestorePlanned(index, planned);
        }

        if (state.IsDue)
        {
            MakeDue(train);
        }
    }

    private void RestorePlanned(int train, PlannedState state)
    {
        ref PlannedTrain planned = ref plan.Change(train);
        planned.IsPlanned = true;
        planned.ExpectedStep = state.ExpectedAt is null ? -1 : planned.Granted;
        planned.ExpectedAt = state.ExpectedAt ?? default;
        planned.IsBoundForClosure = state.IsBoundForClosure;
        planned.KeptAtNode = state.KeptAtNode ?? -1;
        planned.TimesPassedOver = state.TimesPassedOver;
        for (int step = 0; step < planned.Path.Steps.Length; step++)
        {
            plan.SetTime(train, step, state.Times[step]);
        }

        deviations.Note(train, state.Deviation);
        if (state.ReviewFrom is { } from)
        {
            planner.Improver.Reviews.Add(train, from);
        }

        if (state.IsHeldBack && rule is FirstComeRule firstCome)
        {
            firstCome.HeldBack.Add(train);
        }
    }

    private void RestoreHeld(Authority train, SignalledTrainState state, PlannedState planned)
    {
        TrainPath path = train.Path;
        int oldest = state.Held.Select(held => held.Step).DefaultIfEmpty(state.Granted).Min();
        for (int index = path.HoldsBefore(oldest); index < path.HoldsBefore(state.Granted); index++)
        {
            Hold hold = path.Holds[index];
            HoldKind kind = Shown(hold.Kind, path, hold.Step);
            if (
                state.Held.Find(held => held.Step == hold.Step && held.Kind == kind && held.ClearAt == hold.FreedAt)
                is not { } found
            )
            {
                continue;
            }

            ResourceId resource = ResourceOf(hold, planned);
            train.Add(new HeldResource(index, resource, found.FreedAt));
            if (resource.Exists)
            {
                plan.Enqueue(train.TrainIndex, index, resource, before: ReservationId.None);
                Occupancy.Take(
                    train.TrainIndex,
                    resource,
                    plan.TurnaroundOf(plan[train.TrainIndex].ReservationOf(index))?.Id ?? 0
                );
            }
        }
    }

    private static ResourceId ResourceOf(Hold hold, PlannedState state) =>
        hold.IsPool ? hold.Resource.Unit(state.Units[hold.Step]) : hold.Resource;

    /// <summary>Puts all that is still to be granted into the queues, behind what is held.</summary>
    private void QueueByTimes(SignallingState state)
    {
        List<long> times = [];
        List<StepOfTrain> steps = [];
        for (int train = 0; train < plan.TrainCount; train++)
        {
            for (int step = plan[train].Granted; plan[train].IsPlanned && step <= plan[train].Path.LastStep; step++)
            {
                times.Add(plan.TimeOf(train, step).Microseconds);
                steps.Add(new StepOfTrain(train, step));
            }
        }

        StepOfTrain[] inOrder = [.. steps];
        Array.Sort(times.ToArray(), inOrder);
        foreach ((int train, int step) in inOrder)
        {
            TrainPath path = plan[train].Path;
            for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
            {
                if (path.Holds[hold].Resource.Exists)
                {
                    plan.Enqueue(
                        train,
                        hold,
                        ResourceOf(path.Holds[hold], state.Trains[train].Planned!),
                        before: ReservationId.None
                    );
                }
            }
        }
    }

    private readonly record struct StepOfTrain(int Train, int Step);
}
