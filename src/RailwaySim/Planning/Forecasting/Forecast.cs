using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Paths;
using RailwaySim.Planning.Linking;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Forecasting;

/// <summary>When a train will ask for a step, when it will get it, and whom it will have waited for last.</summary>
/// <param name="Own">The train's own reservation that waits. It and the blocker are none if no other train is in the way.</param>
internal readonly record struct StepTiming(PlanTime Ready, PlanTime Granted, ReservationId Own, ReservationId Blocker)
{
    public SimTime Wait => Granted - Ready;
}

/// <summary>A train that will wait longer than was thought, from about a time on.</summary>
internal readonly record struct NewWait(int Train, PlanTime From);

/// <summary>
/// Keeps the times of a plan: each step is granted as early as the train's own run, the timetable, the closures and the trains
/// before it allow. A change is followed only as far as it changes times.
/// </summary>
/// <remarks>
/// This is also the test for cycles. Times round a cycle would rise for ever, so an update that comes to an end proves that there
/// is none. <see cref="Trials"/> keeps no change without that proof.
/// </remarks>
internal sealed class Forecast(Plan plan, Restrictions restrictions, WorkBudget budget)
{
    /// <summary>A wait that grows by less is not worth a second look.</summary>
    private static readonly SimTime NotableWait = SimTime.FromSeconds(15);

    /// <summary>
    /// A trial that times one train this many times over has almost surely made a cycle, and is given up early.
    /// </summary>
    private const int MostPassesOnTrial = 12;

    /// <summary>
    /// Outside a trial there is no cycle. Should a fault of ours make one, an error is better than a run that never ends.
    /// </summary>
    private const int MostPasses = 20_000;

    /// <summary>
    /// A train's steps are timed in a row, which is kind to the cache, until they are this far ahead of the other stale steps.
    /// On Romania's railway, a much wider span timed too many steps twice.
    /// </summary>
    private static readonly SimTime MostAhead = SimTime.FromMinutes(5);

    private readonly StaleSteps stale = new(plan.StepCount);
    private GrowingArray<Shift> lastShifts = new(plan.TrainCount);
    private int updates;
    private bool seemsCircular;
    private int relinksSeen;

    public Plan Plan { get; } = plan;

    public Restrictions Restrictions { get; } = restrictions;

    public WorkBudget Budget { get; } = budget;

    /// <summary>No step is granted before this.</summary>
    public PlanTime Now { get; set; } = PlanTime.Past;

    /// <summary>By how much the present trial has raised the cost of the plan.</summary>
    public double AddedCost { get; set; }

    /// <summary>Whoever reads this list clears it.</summary>
    public List<NewWait> NewWaits { get; } = [];

    /// <summary>What the present trial has done to arrivals. A train may come up more than once.</summary>
    public List<ArrivalShift> ArrivalShifts { get; } = [];

    public Berths Berths => Plan.Berths;

    public LinkTimes Links => field ??= new LinkTimes(this);

    /// <summary>When a reservation's resource is free again for any train.</summary>
    public PlanTime EndOf(ReservationId id) => EndFor(null, id);

    /// <summary>The same for a train of a turnaround, which need not wait for that turnaround to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime EndFor(Turnaround? own, ReservationId id)
    {
        PlanTime cleared = ClearingOf(id);
        return Plan.TurnaroundOf(id) is not { } turnaround ? cleared + Plan.Separation
            : turnaround == own ? cleared
            : Links.Handover(turnaround, cleared) + Plan.Separation;
    }

    public PlanTime ArrivalOf(int train) => EndOfStep(train, Plan[train].Path.LastStep);

    /// <summary>When a train asks for the step after one that it was granted at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime ReadyAfter(in PlannedTrain train, TrainPath path, int step, PlanTime granted)
    {
        PlanTime ready = ReadyButForLinks(in train, path, step, granted);
        return train.HasLinks && path.Steps[step].Stands
            ? Links.AfterConnections(in train, path.Steps[step].Node, ready)
            : ready;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime ReadyButForLinks(in PlannedTrain train, TrainPath path, int step, PlanTime granted)
    {
        ref readonly Step taken = ref path.Steps[step];
        PlanTime ready = PlanTime.Max(EndOfStep(in train, path, step, granted), train.Schedule.EarliestAfter(in taken));
        return taken.Node == train.KeptAtNode && taken.EndsAtNode ? PlanTime.Max(ready, PlanTime.Never) : ready;
    }

    public PlanTime ReadyFor(int train, int step)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        if (step > planned.Granted)
        {
            return ReadyAfter(in planned, planned.Path, step - 1, Plan.TimeOf(train, step - 1));
        }

        PlanTime ready = NextRequestOf(train);
        if (planned.HasLinks && step == 0)
        {
            ready = Links.AfterConnections(in planned, 0, PlanTime.Max(ready, Links.VehiclesReadyFor(in planned)));
        }
        else if (planned.HasLinks && planned.Path.Steps[step - 1] is { Stands: true } stand)
        {
            ready = Links.AfterConnections(in planned, stand.Node, ready);
        }

        return PlanTime.Max(ready, Now);
    }

    /// <summary>When a train would ask for a step if it had no vehicles or connections to wait for.</summary>
    public PlanTime ReadyButForLinks(int train, int step) =>
        step > Plan[train].Granted
            ? ReadyButForLinks(in Plan[train], Plan[train].Path, step - 1, Plan.TimeOf(train, step - 1))
            : PlanTime.Max(NextRequestOf(train), Now);

    /// <summary>Whether a train's authority ends at the node that it must not leave.</summary>
    public bool IsKept(int train)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        return planned.KeptAtNode >= 0
            && (
                planned.Granted == 0 ? 0
                : planned.Path.Steps[planned.Granted - 1] is { EndsAtNode: true } last ? last.Node
                : -1
            ) == planned.KeptAtNode;
    }

    public StepTiming TimingOf(int train, int step)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        PlanTime ready = ReadyFor(train, step);
        var timing = new StepTiming(ready, ready, ReservationId.None, ReservationId.None);
        int end = planned.Path.HoldsBefore(step + 1);
        for (int hold = planned.Path.Steps[step].FirstHold; hold < end; hold++)
        {
            // A train does not wait for itself, as it would on a tight ring or when it reverses.
            ReservationId own = planned.ReservationOf(hold);
            if (Plan.IsQueued(own) && Plan.Before(own) is { Exists: true } before && Plan.TrainOf(before) != train)
            {
                PlanTime free = EndFor(Plan.TurnaroundOf(own), before);
                timing = free > timing.Granted ? new StepTiming(ready, free, own, before) : timing;
            }
        }

        PlanTime released = Plan.Releases is null ? timing.Granted : AfterReleases(in planned, step, timing.Granted);
        PlanTime open = Restrictions.Opening(planned.Path, step, released);
        return open > timing.Granted ? new StepTiming(ready, open, ReservationId.None, ReservationId.None) : timing;
    }

    /// <summary>What a train's part of the plan costs. Only differences between costs have a meaning.</summary>
    public double CostOf(int train)
    {
        double cost = 0;
        for (int step = Plan[train].Granted; step <= Plan[train].Path.LastStep; step++)
        {
            cost += CostOf(train, step);
        }

        return cost;
    }

    /// <summary>Has a step timed again in the next update.</summary>
    public void MarkStale(int train, int step)
    {
        int number = Plan.NumberOf(train, step);
        if (!stale.Contains(number) && step >= Plan[train].Granted)
        {
            stale.Add(new StaleStep(train, number), Plan.TimeOf(train, step));
        }
    }

    /// <summary>Has all that waits for a step timed again in the next update.</summary>
    public void MarkStaleAfter(int train, int step)
    {
        if (step < Plan[train].Path.LastStep)
        {
            MarkStale(train, step + 1);
        }

        MarkOthersStale(train, step, timeBefore: PlanTime.Never);
    }

    /// <summary>
    /// Has a train's way ahead, and all that waits for it, timed again in the next update where that changes anything.
    /// </summary>
    public void MarkStale(int train)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        for (int step = planned.Granted; step <= planned.Path.LastStep; step++)
        {
            MarkIfStale(train, step);
        }

        MarkLinkedStale(train);
        int oldest = planned.Path.Steps[Math.Min(planned.Granted, planned.Path.LastStep)].OldestHold;
        for (int hold = oldest; hold < planned.Path.Holds.Length; hold++)
        {
            if (planned.ReservationOf(hold) is var own && Plan.IsQueued(own) && Plan.After(own) is { Exists: true } next)
            {
                MarkIfStale(Plan.TrainOf(next), Plan.HoldOf(next).Step);
            }
        }
    }

    /// <summary>Has all that waits for a train through its links timed again in the next update.</summary>
    public void MarkLinkedStale(int train)
    {
        for (int step = Plan[train].Granted; Plan[train].HasLinks && step <= Plan[train].Path.LastStep; step++)
        {
            if (step == 0 || Plan[train].Path.Steps[step].Stands)
            {
                Links.MarkStaleAfter(train, step);
            }
        }
    }

    /// <summary>
    /// Times again what has been marked stale or has changed its place in a queue, and all that follows from it.
    /// </summary>
    /// <returns>False if the present trial has run out of work. Outside a trial, an update always succeeds.</returns>
    public bool Update()
    {
        for (; relinksSeen < Plan.Relinked.Count; relinksSeen++)
        {
            if (Plan.Relinked[relinksSeen] is var id && Plan.IsQueued(id))
            {
                MarkIfStale(Plan.TrainOf(id), Plan.HoldOf(id).Step);
            }
        }

        updates++;
        seemsCircular = false;
        long work = 0;
        for (long most = Budget.LeftForThisTrial; stale.Count > 0 && work < most && !seemsCircular;)
        {
            StaleStep next = stale.TakeEarliest();
            work += RetimeFrom(next.Train, next.Number - Plan[next.Train].FirstStep);
        }

        Budget.Spend(work);
        return stale.Count == 0 && !seemsCircular;
    }

    /// <summary>Empties <see cref="Plan.Relinked"/>, whose reservations then need no new times.</summary>
    public void ForgetRelinks()
    {
        Plan.Relinked.Clear();
        relinksSeen = 0;
    }

    /// <summary>Drops what is still to be timed, because the change that called for it has been undone.</summary>
    public void AbandonUpdate()
    {
        while (stale.Count > 0)
        {
            stale.TakeEarliest();
        }

        relinksSeen = Math.Min(relinksSeen, Plan.Relinked.Count);
    }

    /// <summary>Notes that a train's arrival has moved, if a trial may want to know.</summary>
    public void NoteArrivalShift(int train, SimTime by)
    {
        if (Plan.IsInTrial)
        {
            ArrivalShifts.Add(new ArrivalShift(train, by));
        }
    }

    /// <summary>When a train asks for the first step that it has not been granted, but for its links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlanTime NextRequestOf(int train)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        int step = planned.Granted;
        return IsKept(train) ? PlanTime.Never
            : planned.ExpectedStep == step ? planned.ExpectedAt
            : step == 0 ? planned.Schedule.Departure
            : ReadyButForLinks(in planned, planned.Path, step - 1, Plan.TimeOf(train, step - 1));
    }

    private PlanTime AfterReleases(in PlannedTrain train, int step, PlanTime time)
    {
        for (int hold = train.Path.HoldsBefore(step); hold < train.Path.HoldsBefore(step + 1); hold++)
        {
            time = PlanTime.Max(time, Plan.FreeAfterRelease(train.ReservationOf(hold)));
        }

        return time;
    }

    /// <summary>
    /// Most steps beside a change keep their times, and finding that out costs less than a turn through the heap.
    /// </summary>
    private void MarkIfStale(int train, int step)
    {
        Budget.Spend(1);
        if (step >= Plan[train].Granted && TimingOf(train, step).Granted != Plan.TimeOf(train, step))
        {
            MarkStale(train, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlanTime ClearingOf(ReservationId id)
    {
        int train = Plan.TrainOf(id);
        ref readonly PlannedTrain planned = ref Plan[train];
        int hold = id.Index - planned.FirstReservation;
        return ClearingOf(in planned, hold, Plan.TimeOf(train, planned.Path.Holds[hold].FreedAfter));
    }

    /// <summary>When a train frees a hold, if the last step that it needs for that is granted at a time.</summary>
    public PlanTime ClearingOf(in PlannedTrain train, int hold, PlanTime lastGrant)
    {
        SimTime flatOut = Restrictions.ClearingOf(train.Path, in train.Path.Holds[hold], lastGrant);
        return lastGrant.After(train.OnTime?.ClearingOf(train.Path, hold, lastGrant, flatOut) ?? flatOut);
    }

    /// <summary>Marks the steps of other trains that wait for a step, or that did at the time which it had before.</summary>
    private void MarkOthersStale(int train, int step, PlanTime timeBefore)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        TrainPath path = planned.Path;
        if (planned.HasLinks)
        {
            Links.MarkStaleAfter(train, step);
        }

        int end = path.HoldsBefore(step + 1);
        for (int hold = path.Steps[step].OldestHold; hold < end; hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (path.Holds[hold].FreedAfter != step || !Plan.IsQueued(own) || Plan.After(own) is not { Exists: true } next)
            {
                continue;
            }

            // Most next trains come long after, and their times depend on this one neither before nor now.
            PlanTime neededAt = Plan.StartOf(next) - Plan.Separation;
            if (
                timeBefore.IsNever
                || ClearingOf(in planned, hold, timeBefore) >= neededAt
                || ClearingOf(in planned, hold, Plan.TimeOf(train, step)) >= neededAt
                || Plan.TurnaroundOf(own) is not null
            )
            {
                MarkStale(Plan.TrainOf(next), Plan.HoldOf(next).Step);
            }
        }
    }

    /// <summary>When a train is at the end of a step and has stood its dwell.</summary>
    public PlanTime EndOfStep(int train, int step) => EndOfStep(in Plan[train], Plan[train].Path, step, Plan.TimeOf(train, step));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlanTime EndOfStep(in PlannedTrain train, TrainPath path, int step, PlanTime granted)
    {
        SimTime flatOut = Restrictions.DurationOf(path, step, granted);
        return granted.After(train.OnTime?.DurationOf(path, step, granted, flatOut) ?? flatOut);
    }

    private double CostOf(int train, int step)
    {
        ref readonly PlannedTrain planned = ref Plan[train];
        return step == planned.Path.LastStep ? planned.Schedule.CostOfArriving(ArrivalOf(train))
            : planned.Path.Steps[step].Stands ? planned.Schedule.CostOfLosing(EndOfStep(train, step) - planned.Schedule.Departure)
            : 0;
    }

    /// <summary>Times a step again, and the train's further steps for as long as they change and are not far ahead.</summary>
    /// <returns>How many steps were timed.</returns>
    private int RetimeFrom(int train, int first)
    {
        int step = first;
        while (Plan[train].IsPlanned && Retime(train, step) && step < Plan[train].Path.LastStep)
        {
            bool isFarAhead = Plan.TimeOf(train, step + 1) - stale.Earliest > MostAhead;
            if (isFarAhead || stale.Contains(Plan.NumberOf(train, step + 1)))
            {
                MarkStale(train, step + 1);
                break;
            }

            step++;
        }

        return step - first + 1;
    }

    /// <returns>Whether the time has changed.</returns>
    private bool Retime(int train, int step)
    {
        StepTiming timing = TimingOf(train, step);
        PlanTime before = Plan.TimeOf(train, step);
        SimTime shift = timing.Granted - before;
        if (shift == SimTime.Zero)
        {
            return false;
        }

        bool costs = Plan[train].Path.Steps[step].Stands;
        AddedCost -= costs ? CostOf(train, step) : 0;
        Plan.SetTime(train, step, timing.Granted);
        AddedCost += costs ? CostOf(train, step) : 0;
        MarkOthersStale(train, step, before);
        if (step == Plan[train].Path.LastStep)
        {
            NoteArrivalShift(train, shift);
        }

        ref Shift last = ref lastShifts[train];
        SimTime carriedOver = last.Update == updates && last.Step == step - 1 ? last.By : SimTime.Zero;
        if (timing.Blocker.Exists && shift - carriedOver > NotableWait)
        {
            NewWaits.Add(new NewWait(train, timing.Ready));
        }

        last = new Shift(updates, step, shift, last.Update == updates ? last.Count + 1 : 1);
        long steps = Plan[train].Path.Steps.Length;
        seemsCircular |= Plan.IsInTrial && last.Count > MostPassesOnTrial * steps;
        if (last.Count > MostPasses * steps)
        {
            throw CycleThrough(train);
        }

        return true;
    }

    private static InvalidOperationException CycleThrough(int train) =>
        new($"The signaller's plan has a cycle through train {train + 1}");

    /// <summary>
    /// The latest change to a train's times, which tells a longer wait from lateness that the train brought along.
    /// </summary>
    private readonly record struct Shift(int Update, int Step, SimTime By, int Count);
}
