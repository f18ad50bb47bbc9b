using RailwaySim.Collections;

namespace RailwaySim.Planning.Optimizing;

/// <summary>Where a step lies in relation to a <see cref="PlanSlice"/>. A granted step lies before every slice.</summary>
internal enum Side
{
    Before,
    Within,
    After,
}

/// <summary>The steps that a train has within a slice: from First up to, but without, End.</summary>
internal readonly record struct SlicePart(int Train, int First, int End);

/// <summary>
/// All steps that the forecast puts between two times. No step waits for a later one, so the steps of a slice can be put in
/// another order without making a cycle with the steps outside it.
/// </summary>
internal sealed class PlanSlice
{
    private readonly Plan plan;

    /// <param name="mostSteps">The slice ends once it has so many, unless further steps have the same time as its last.</param>
    public PlanSlice(Plan plan, PlanTime from, int mostSteps)
    {
        this.plan = plan;
        From = PlanTime.Max(from, PlanTime.Past.After(default));
        To = FindEnd(mostSteps);
        for (int train = 0; train < plan.TrainCount; train++)
        {
            if (plan[train].IsPlanned)
            {
                var part = new SlicePart(train, FirstStepFrom(train, From), FirstStepFrom(train, To));
                AddIfNotEmpty(part);
            }
        }
    }

    public PlanTime From { get; }

    /// <summary>The time of the first step after the slice, or <see cref="PlanTime.Never"/>.</summary>
    public PlanTime To { get; }

    /// <summary>The time of the slice's first step.</summary>
    public PlanTime Earliest { get; private set; } = PlanTime.Never;

    public List<SlicePart> Parts { get; } = [];

    public int StepCount { get; private set; }

    public Side SideOf(int train, int step) =>
        step < plan[train].Granted || plan.TimeOf(train, step) < From ? Side.Before
        : plan.TimeOf(train, step) < To ? Side.Within
        : Side.After;

    private void AddIfNotEmpty(SlicePart part)
    {
        if (part.End > part.First)
        {
            Parts.Add(part);
            StepCount += part.End - part.First;
            Earliest = PlanTime.Min(Earliest, plan.TimeOf(part.Train, part.First));
        }
    }

    /// <summary>One past the last step if there is none.</summary>
    private int FirstStepFrom(int train, PlanTime time)
    {
        int step = plan[train].Granted;
        while (step <= plan[train].Path.LastStep && plan.TimeOf(train, step) < time)
        {
            step++;
        }

        return step;
    }

    private PlanTime FindEnd(int mostSteps)
    {
        var nextSteps = new MinHeap();
        int[] nextStepOf = new int[plan.TrainCount];
        void Offer(int train, int step)
        {
            nextStepOf[train] = step;
            if (step <= plan[train].Path.LastStep && !plan.TimeOf(train, step).IsNever)
            {
                nextSteps.Add(train, plan.TimeOf(train, step).Microseconds);
            }
        }

        for (int train = 0; train < plan.TrainCount; train++)
        {
            if (plan[train].IsPlanned)
            {
                Offer(train, FirstStepFrom(train, From));
            }
        }

        long latest = long.MinValue;
        for (int taken = 0; nextSteps.Count > 0 && (taken < mostSteps || nextSteps.LowestCost == latest); taken++)
        {
            latest = nextSteps.LowestCost;
            int train = nextSteps.TakeCheapest();
            Offer(train, nextStepOf[train] + 1);
        }

        return nextSteps.Count > 0 ? new PlanTime(nextSteps.LowestCost) : PlanTime.Never;
    }
}
