using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;
using RailwaySim.Units;

namespace RailwaySim.Planning.Fitting;

/// <summary>One step of a run that has been found.</summary>
/// <param name="Unit">Which resource of its pool the step takes, if it has one.</param>
/// <param name="Slot">The step comes before all steps of other trains that are planned for this time or later.</param>
/// <param name="Time">When it would really be granted.</param>
internal readonly record struct FoundStep(int Option, int Unit, PlanTime Slot, PlanTime Time);

/// <summary>What it costs to hold another train up by a second, as a multiple of that train's weight.</summary>
/// <param name="Favoured">A train that is held up only if there is no other way; or -1.</param>
internal readonly record struct HoldUpPrice(double Usual, int Favoured = -1)
{
    private const double Prohibitive = 1e6;

    /// <summary>The run must fit into the gaps. A train that waits off the network always can.</summary>
    public static HoldUpPrice Forbidden => new(double.PositiveInfinity);

    /// <summary>For a train under way, which may have others close behind that it cannot help holding up.</summary>
    public static HoldUpPrice OnlyIfForced => new(Prohibitive);

    public double For(int train) => train == Favoured ? Prohibitive : Usual;
}

/// <summary>
/// Finds one train's cheapest run from where it is, among the other trains as they are planned: which way, which platforms, and
/// which gap in each queue. It is an A* search over options and gaps.
/// </summary>
/// <remarks>
/// Each step gets two times. Its slot is a moment of the others' forecast at which all that the train then holds and takes is
/// free. Slots never go back, so the run can be woven into the others' order without a cycle. Slots ignore how long the train
/// takes. The real time does not, and where it overruns a gap, the train after the gap is held up, at a price.
/// </remarks>
internal sealed class RunSearch(Forecast forecast, LinkLimits limits)
{
    /// <summary>
    /// How many reservations a step looks past before it settles for the end of the queue. It keeps crowding linear.
    /// </summary>
    private const int Patience = 200;

    private const int MostLabelsAnOption = 48;
    private const int LabelsInAnyCase = 2000;

    /// <summary>Makes the search prefer an early step and the usual platform where nothing else differs.</summary>
    private const double CostOfAWait = 0.001;
    private const double CostOfOtherUnit = 0.0005;

    /// <summary>Makes the search go on with its most advanced label, of those that cost the same.</summary>
    private const double CostOfAnOptionLeft = 1e-7;

    /// <summary>
    /// Gaps may be this much too short. The forecast rounds, and a train that just fits must not be turned away.
    /// </summary>
    private static readonly SimTime Tolerance = SimTime.FromSeconds(0.5);

    private readonly Plan plan = forecast.Plan;
    private readonly GapFinder gaps = new(forecast);
    private readonly List<Label> labels = [];
    private readonly List<OpenHold> openHolds = [];
    private readonly List<Resumption> resumptions = [];

    // Labels by their number, and resumptions by the complement of theirs.
    private readonly MinHeap frontier = new();
    private GrowingArray<OptionState> states = new(0);
    private StepGraph graph = null!;
    private HoldUpPrice price;
    private int train;

    /// <summary>The steps from the first that is not yet granted, after a search that has succeeded.</summary>
    public List<FoundStep> Run { get; } = [];

    /// <summary>The train's steps that are not yet granted must be in no queue.</summary>
    public bool TryFind(int train, StepGraph graph, HoldUpPrice price)
    {
        this.train = train;
        this.graph = graph;
        this.price = price;
        limits.Reset(train);
        Start();
        long mostLabels = LabelsInAnyCase + ((long)MostLabelsAnOption * graph.Count);
        int found = -1;
        while (found < 0 && frontier.Count > 0 && labels.Count < mostLabels)
        {
            int next = frontier.TakeCheapest();
            if (next < 0)
            {
                Resume(resumptions[~next]);
            }
            else if (graph.CountAfter(LabelAt(next).Option) == 0)
            {
                found = next;
            }
            else
            {
                Expand(next);
            }
        }

        Retrace(found);
        return forecast.Budget.Spend(labels.Count + (graph.Count / 4)) && found >= 0;
    }

    /// <summary>A label never changes, so the reference stays good even if the list moves.</summary>
    private ref readonly Label LabelAt(int index) => ref CollectionsMarshal.AsSpan(labels)[index];

    private void Start()
    {
        labels.Clear();
        openHolds.Clear();
        resumptions.Clear();
        frontier.Clear();
        FindTimesToGo();

        ref readonly PlannedTrain planned = ref plan[train];
        TrainPath path = planned.Path;
        var root = new Label
        {
            Parent = -1,
            Option = planned.Granted == 0 ? -1 : graph.OptionOf(path, planned.Granted - 1),
            Step = planned.Granted - 1,
            End = path.StartOf(planned.Granted),
            Slot = limits.FirstSlot,
            Ready = forecast.ReadyFor(train, planned.Granted),
            Deadline = PlanTime.Min(limits.LastSlot, limits.LastSlotToStart),
            HeldUp = -1,
        };
        for (int hold = path.Steps[planned.Granted].OldestHold; hold < path.HoldsBefore(planned.Granted); hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (path.Holds[hold].FreedAfter >= planned.Granted && plan.IsQueued(own) && NextOther(own) is { Exists: true } next)
            {
                openHolds.Add(Open(path.Holds[hold], path, hold, next));
                root.Deadline = PlanTime.Min(root.Deadline, plan.StartOf(next));
            }
        }

        root.OpenHolds = openHolds.Count;
        labels.Add(root);
        frontier.Add(0, 0);
    }

    /// <param name="index">The hold's number on the path that it comes from.</param>
    private OpenHold Open(in Hold hold, TrainPath path, int index, ReservationId next) =>
        new(hold, plan.TrainOf(next), plan.StartOf(next), SimTime.Zero, plan[train].OnTime?.ClearingPeriod(path, index));

    private ReservationId NextOther(ReservationId own)
    {
        while (own.Exists && plan.TrainOf(own) == train)
        {
            own = plan.After(own);
        }

        return own;
    }

    private void FindTimesToGo()
    {
        for (int option = graph.Count - 1; option >= 0; option--)
        {
            SimTime after = graph.CountAfter(option) == 0 ? SimTime.Zero : SimTime.Never;
            for (int choice = 0; choice < graph.CountAfter(option); choice++)
            {
                SimTime toGo = states[graph.After(option, choice)].ToGo;
                after = toGo < after ? toGo : after;
            }

            StepOption step = graph[option];
            states[option] = new OptionState(after + step.Path.Steps[step.Step].Duration, after, LatestLabel: -1);
        }
    }

    private void Expand(int parent)
    {
        int from = LabelAt(parent).Option;
        for (int choice = 0; choice < graph.CountAfter(from); choice++)
        {
            int option = graph.After(from, choice);
            StepOption step = graph[option];
            Hold? pool = step.Path.PoolOf(step.Step);
            for (int unit = 0; unit < (pool?.Units ?? 1) && limits.Allows(step.Path, step.Step); unit++)
            {
                if (!gaps.TrySeek(train, step.Path, step.Step, unit))
                {
                    continue;
                }

                TryGaps(parent, option, unit);

                // One platform that nobody ever needs is as good as any further ones.
                if (
                    pool is { } platforms
                    && unit >= platforms.PreferredUnit
                    && !plan.FirstOn(platforms.Resource.Unit(unit)).Exists
                )
                {
                    break;
                }
            }
        }
    }

    /// <summary>Starts with the gap that the train comes to, or has just missed.</summary>
    private void TryGaps(int parent, int option, int unit)
    {
        ref readonly Label from = ref LabelAt(parent);
        PlanTime wanted = PlanTime.Min(Opening(in from, option, from.Ready), from.Deadline);
        gaps.Patience = Patience;
        Gap? gap = gaps.LastBy(wanted, from.Slot) ?? gaps.FirstFrom(PlanTime.Max(wanted, from.Slot));
        TryGapsFrom(gap, parent, option, unit);
    }

    private void Resume(Resumption later)
    {
        gaps.TrySeek(train, graph[later.Option].Path, graph[later.Option].Step, later.Unit);
        gaps.Patience = later.Patience;
        TryGapsFrom(gaps.FirstFrom(later.From), later.Parent, later.Option, later.Unit);
    }

    /// <summary>
    /// Tries gaps until one is long enough. Those after it can only be dearer, so they wait their turn in the frontier.
    /// </summary>
    private void TryGapsFrom(Gap? first, int parent, int option, int unit)
    {
        ref readonly Label from = ref LabelAt(parent);
        for (Gap? next = first; next is { } gap && PlanTime.Max(gap.From, from.Slot) <= from.Deadline;)
        {
            bool isLongEnough = AddLabel(parent, option, unit, gap);
            PlanTime later = gap.To.After(SimTime.Zero);
            if (gap.IsLast || later > from.Deadline)
            {
                return;
            }

            if (isLongEnough)
            {
                PlanTime time = PlanTime.Max(later, from.Ready);
                resumptions.Add(new Resumption(parent, option, unit, later, gaps.Patience));
                AddToFrontier(
                    ~(resumptions.Count - 1),
                    from.Cost + (CostOfAWait * (time - from.Ready).Seconds),
                    option,
                    time.After(states[option].ToGo)
                );
                return;
            }

            next = gaps.FirstFrom(later);
        }
    }

    private PlanTime Opening(in Label from, int option, PlanTime time)
    {
        ZoneId zoneBefore = from.Option < 0 ? ZoneId.None : graph[from.Option].Path.Steps[graph[from.Option].Step].Zone;
        return forecast.Restrictions.Opening(in graph[option].Path.Steps[graph[option].Step], zoneBefore, time);
    }

    /// <returns>Whether the step holds nobody up on the resources that it takes.</returns>
    private bool AddLabel(int parent, int option, int unit, Gap gap)
    {
        ref readonly Label from = ref LabelAt(parent);
        StepOption taken = graph[option];
        ref readonly Step step = ref taken.Path.Steps[taken.Step];
        PlanTime time = Opening(in from, option, PlanTime.Max(from.Ready, gap.From));
        bool isBarred = taken.InsteadOf is { } own && !forecast.Restrictions.IsClosed(own, time);
        if (isBarred || (taken.Passes is { } beside && !PassingRule.HasTrainToPass(forecast, train, in taken, beside, time)))
        {
            return true;
        }

        var label = new Label
        {
            Parent = parent,
            Option = option,
            Unit = unit,
            Step = from.Step + 1,
            End = from.End + (step.End - taken.Path.StartOf(taken.Step)),
            Slot = PlanTime.Max(from.Slot, gap.From),
            Time = time,
            Ready = forecast.ReadyAfter(in plan[train], taken.Path, taken.Step, time),
            Deadline = limits.LastSlot,
            Cost = from.Cost + (CostOfAWait * (time - from.Ready).Seconds) + taken.Penalty.Seconds,
            FirstOpenHold = openHolds.Count,
            HeldUp = from.HeldUp,
            HeldUpBy = from.HeldUpBy,
        };
        for (int index = from.FirstOpenHold; index < from.FirstOpenHold + from.OpenHolds; index++)
        {
            Carry(ref label, in taken, openHolds[index]);
        }

        bool isLongEnough = TakeHolds(ref label, in taken);
        label.OpenHolds = openHolds.Count - label.FirstOpenHold;
        if (step.Stands && graph.CountAfter(option) > 0)
        {
            // The departure is the timetable's if the train is in time for it, so only lateness counts here.
            SimTime late =
                label.Ready
                - PlanTime.Max(
                    plan[train].Schedule.EarliestAfter(in step),
                    plan[train].Schedule.ArrivalAlone - states[option].ToGoAfter
                );
            label.Cost += plan[train].Schedule.CostOfLosing(SimTime.Max(SimTime.Zero, late));
        }

        label.Cost += graph.CountAfter(option) == 0 ? limits.CostToNext(label.Ready) : 0;
        if (double.IsFinite(label.Cost) && !IsOutdone(in label))
        {
            label.Rival = states[option].LatestLabel;
            states[option] = states[option] with { LatestLabel = labels.Count };
            labels.Add(label);
            AddToFrontier(labels.Count - 1, label.Cost, option, label.Ready.After(states[option].ToGoAfter));
        }
        else
        {
            CollectionsMarshal.SetCount(openHolds, label.FirstOpenHold);
        }

        return isLongEnough;
    }

    /// <returns>Whether none of them holds another train up.</returns>
    private bool TakeHolds(ref Label label, in StepOption taken)
    {
        Length shift = label.End - taken.Path.Steps[taken.Step].End;
        ReadOnlySpan<Hold> holds = taken.Path.HoldsOf(taken.Step);
        bool holdsNobodyUp = true;
        for (int index = 0; index < holds.Length; index++)
        {
            label.Cost += holds[index].IsPool && label.Unit != holds[index].PreferredUnit ? CostOfOtherUnit : 0;
            if (gaps.SuccessorOn(index) is { Exists: true } next)
            {
                Hold hold = holds[index] with { FreedAt = holds[index].FreedAt + shift, Step = label.Step };
                OpenHold open = Open(hold, taken.Path, taken.Path.HoldsBefore(taken.Step) + index, next);
                holdsNobodyUp &= Carry(ref label, in taken, open);
            }
        }

        return holdsNobodyUp;
    }

    /// <summary>
    /// Charges for holding up the train that is next on a resource, and keeps the hold open if this step does not free it.
    /// </summary>
    /// <returns>Whether that train is not held up.</returns>
    private bool Carry(ref Label label, in StepOption taken, OpenHold open)
    {
        // The option's own path says what the step frees, so the hold is put in that path's terms.
        Hold hold = open.Hold with
        {
            FreedAt = open.Hold.FreedAt - (label.End - taken.Path.Steps[taken.Step].End),
            Step = open.Hold.Step + taken.Step - label.Step,
            FreedAfter = taken.Step,
        };
        bool isFreed = graph.CountAfter(label.Option) == 0 || taken.Path.IsFreedBy(in hold, taken.Step);
        PlanTime lastGrant = isFreed ? label.Time : label.Ready;
        SimTime flatOut = isFreed ? forecast.Restrictions.ClearingOf(taken.Path, in hold, lastGrant) : hold.Clearing;
        PlanTime freed = lastGrant.After(open.OnTime?.LengthFrom(lastGrant, hold.Clearing, flatOut) ?? flatOut);
        if (
            graph.CountAfter(label.Option) == 0
            && plan[train].TurnaroundAtDestination is { } turnaround
            && taken.Path.IsKeptOnArrival(in hold)
        )
        {
            freed = forecast.Links.Handover(turnaround, freed);
            label.Cost += open.NextStart <= limits.LastSlot && limits.LastSlot < PlanTime.End ? double.PositiveInfinity : 0;
        }

        SimTime overrun = freed + plan.Separation - open.NextStart;
        if (overrun > Tolerance)
        {
            // A train that is held up in one block is just as late for the next, which is no new harm.
            SimTime paid = SimTime.Max(open.Charged, label.HeldUp == open.NextTrain ? label.HeldUpBy : SimTime.Zero);
            if (overrun > paid)
            {
                label.Cost += price.For(open.NextTrain) * plan[open.NextTrain].Schedule.Weight * (overrun - paid).Seconds;
                label.HeldUp = open.NextTrain;
                label.HeldUpBy = overrun;
            }

            open = open with { Charged = SimTime.Max(overrun, paid) };
        }

        if (!isFreed)
        {
            openHolds.Add(open);
            label.Deadline = PlanTime.Min(label.Deadline, open.NextStart);
        }

        return overrun <= Tolerance;
    }

    private bool IsOutdone(in Label label)
    {
        Span<Label> all = CollectionsMarshal.AsSpan(labels);
        for (int index = states[label.Option].LatestLabel; index >= 0; index = all[index].Rival)
        {
            ref Label rival = ref all[index];
            if (
                rival.Slot <= label.Slot
                && rival.Ready <= label.Ready
                && rival.Deadline >= label.Deadline
                && rival.Cost <= label.Cost + 1e-9
            )
            {
                return true;
            }
        }

        return false;
    }

    private void AddToFrontier(int entry, double cost, int option, PlanTime arrival)
    {
        TrainSchedule schedule = plan[train].Schedule;
        double estimate =
            cost
            + schedule.CostOfArriving(PlanTime.Max(arrival, schedule.ArrivalAlone))
            + (CostOfAnOptionLeft * (graph.Count - option));

        // The bits of positive doubles are in the order of their values.
        frontier.Add(entry, BitConverter.DoubleToInt64Bits(estimate));
    }

    private void Retrace(int last)
    {
        Run.Clear();
        for (int index = last; index > 0; index = labels[index].Parent)
        {
            Label label = labels[index];
            Run.Add(new FoundStep(label.Option, label.Unit, label.Slot, label.Time));
        }

        Run.Reverse();
    }

    /// <summary>One way to have been granted an option.</summary>
    private struct Label
    {
        public int Parent;
        public int Option;
        public int Unit;
        public int Step;
        public Position End;
        public PlanTime Slot;
        public PlanTime Time;

        /// <summary>When the train asks for its next step.</summary>
        public PlanTime Ready;

        /// <summary>
        /// The last slot for the next step: another train is then planned to take something that this one still holds.
        /// </summary>
        public PlanTime Deadline;

        public double Cost;
        public int FirstOpenHold;
        public int OpenHolds;

        /// <summary>The train that was last held up, and by how much.</summary>
        public int HeldUp;
        public SimTime HeldUpBy;

        /// <summary>The label of the same option that was made before this one.</summary>
        public int Rival;
    }

    /// <summary>A hold that needs a further step to be freed, and the train that is next on its resource.</summary>
    private readonly record struct OpenHold(
        Hold Hold,
        int NextTrain,
        PlanTime NextStart,
        SimTime Charged,
        OnTimeRun.Period? OnTime
    );

    /// <summary>The gaps from a time on, which have not been tried yet.</summary>
    private readonly record struct Resumption(int Parent, int Option, int Unit, PlanTime From, int Patience);

    /// <param name="ToGo">The least time from the option's grant to the arrival.</param>
    /// <param name="ToGoAfter">The same from when the train asks for the next step.</param>
    private readonly record struct OptionState(SimTime ToGo, SimTime ToGoAfter, int LatestLabel);
}
