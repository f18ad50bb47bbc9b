using System.Numerics;

namespace RailwaySim.Solving;

/// <summary>An operation with its times in ticks. Its uses of resources have the numbers from FirstUse up to EndUse.</summary>
internal struct FineOperation
{
    public long Earliest;
    public long Latest;
    public long Duration;

    /// <summary>The least running time from the start of this operation to the end of its train's run.</summary>
    public long TimeToSink;

    public int Train;
    public int FirstUse;
    public int EndUse;
    public int[] Successors;
    public CostTerm[] Costs;

    public readonly bool HasUses => EndUse > FirstUse;
}

/// <summary>The part of a train's run between two operations, which themselves stay.</summary>
internal readonly record struct RunWindow(int Train, int First, int Last);

/// <summary>
/// A problem as the solver sees it. One unit of time is cut into more ticks than there are operations, and every handover of a
/// resource takes one tick. So any times without overlaps, sorted and rounded down, are a solution: the order among equal
/// times comes for free, and no two trains can swap.
/// The operations of all trains are numbered in one sequence. Each train has three more than in the file: a source before its
/// entry, a sink after its exit, and a placeholder that stands for a part of its run that is being planned again.
/// </summary>
internal sealed class FineProblem
{
    public const long Forever = long.MaxValue / 4;

    private const int AddedOperations = 3;

    private readonly int[] sources;

    /// <exception cref="OverflowException">The times or costs are too large for 64 bits.</exception>
    public FineProblem(Problem problem)
        : this(problem.Trains, problem.Resources.Count) { }

    /// <inheritdoc cref="FineProblem(Problem)"/>
    public FineProblem(Operation[][] trains, int resourceCount)
    {
        Operation[] all = [.. trains.SelectMany(train => train)];
        Shift = BitOperations.Log2((uint)all.Length + 1) + 3;
        Horizon = HorizonOf(all, Shift);
        TrainCount = trains.Length;
        ResourceCount = resourceCount;
        CostTerm[] rising = [.. all.SelectMany(operation => operation.Costs).Where(term => term.Coefficient > 0)];
        MeanCoefficient = rising.Select(term => (double)term.Coefficient).DefaultIfEmpty(1).Average();
        sources = new int[TrainCount + 1];
        Operations = new FineOperation[all.Length + (AddedOperations * TrainCount)];
        List<Use> uses = [];
        foreach ((int train, Operation[] operations) in trains.Index())
        {
            sources[train + 1] = sources[train] + operations.Length + AddedOperations;
            AddTrain(train, operations, uses);
        }

        Uses = [.. uses];
        CostedOperations = [.. Enumerable.Range(0, Operations.Length).Where(index => Operations[index].Costs.Length > 0)];
    }

    /// <summary>A unit of the problem has 2 to this power ticks.</summary>
    public int Shift { get; }

    /// <summary>A solution in which no train waits needlessly has all its operations begin before this tick.</summary>
    public long Horizon { get; }

    public int TrainCount { get; }

    public int ResourceCount { get; }

    /// <summary>What a unit of delay typically costs.</summary>
    public double MeanCoefficient { get; }

    public FineOperation[] Operations { get; }

    /// <summary>The uses of all operations. A release time includes the tick of the handover.</summary>
    public Use[] Uses { get; }

    /// <summary>The operations that have cost terms.</summary>
    public int[] CostedOperations { get; }

    public int SourceOf(int train) => sources[train];

    public int EntryOf(int train) => sources[train] + 1;

    public int ExitOf(int train) => SinkOf(train) - 1;

    public int SinkOf(int train) => sources[train + 1] - 2;

    public int PlaceholderOf(int train) => sources[train + 1] - 1;

    /// <summary>
    /// The widest window of a train's run. An entry that holds resources from a given moment has no choice of place, and neither
    /// has an exit that holds none, so these are ends of the window and not within it.
    /// </summary>
    public RunWindow WholeRunOf(int train)
    {
        ref FineOperation entry = ref Operations[EntryOf(train)];
        bool startsOnTheLine = entry.HasUses && entry.Earliest >> Shift == entry.Latest >> Shift;
        return new RunWindow(
            train,
            startsOnTheLine ? EntryOf(train) : SourceOf(train),
            Operations[ExitOf(train)].HasUses ? SinkOf(train) : ExitOf(train)
        );
    }

    public bool HasDeadline(int operation) => Operations[operation].Latest < Horizon - 1;

    public long CostOf(int operation, long time)
    {
        long cost = 0;
        long units = time >> Shift;
        foreach (CostTerm term in Operations[operation].Costs)
        {
            if (units >= term.Threshold)
            {
                cost += term.Increment + (term.Coefficient * (units - term.Threshold));
            }
        }

        return cost;
    }

    private static long HorizonOf(Operation[] all, int shift)
    {
        static double LongestRelease(Operation operation) =>
            operation.Uses.Select(use => (double)use.Release).DefaultIfEmpty().Max();

        // At worst, all operations run one after another from the latest release date.
        double horizon =
            all.Select(operation => (double)operation.Earliest).DefaultIfEmpty().Max()
            + all.Sum(operation => operation.Duration + LongestRelease(operation))
            + 2;
        double highestCost = all.SelectMany(operation => operation.Costs)
            .Sum(term => term.Increment + (term.Coefficient * horizon));
        if (horizon * (1L << shift) > Forever / 4 || highestCost > Forever)
        {
            throw new OverflowException("The problem's times or costs are too large to be solved in 64 bits");
        }

        return (long)horizon << shift;
    }

    /// <summary>
    /// Makes no operation's earliest time sooner than the train can get there. A run that is being planned again then ends at
    /// about the right time meanwhile, and the search for its places starts near them and not at the head of each order.
    /// </summary>
    private void RaiseEarliestTimes(int train)
    {
        int entry = EntryOf(train);
        long[] reachedAt = new long[SinkOf(train) + 1 - entry];
        reachedAt.AsSpan(1).Fill(Forever);
        for (int index = entry; index < SinkOf(train); index++)
        {
            ref FineOperation operation = ref Operations[index];
            operation.Earliest = Math.Max(operation.Earliest, reachedAt[index - entry]);
            foreach (int next in operation.Successors)
            {
                reachedAt[next - entry] = Math.Min(reachedAt[next - entry], operation.Earliest + operation.Duration);
            }
        }
    }

    private void AddTrain(int train, Operation[] operations, List<Use> uses)
    {
        int entry = EntryOf(train);
        int sink = SinkOf(train);
        var empty = new FineOperation
        {
            Train = train,
            Latest = Forever,
            Successors = [],
            Costs = [],
        };
        Operations[SourceOf(train)] = empty with { Successors = [entry] };
        Operations[sink] = empty;
        Operations[PlaceholderOf(train)] = empty;
        foreach ((int index, Operation operation) in operations.Index())
        {
            bool isExit = operation.Successors.Length == 0;

            // An exit keeps its resources for ever, which here is until no other operation may begin.
            long exitDuration = operation.Uses.Length > 0 ? Horizon : 0;
            Operations[entry + index] = new FineOperation
            {
                Train = train,
                Earliest = operation.Earliest << Shift,
                Latest = ((Math.Min(operation.Latest, (Horizon >> Shift) - 1) + 1) << Shift) - 1,
                Duration = isExit ? exitDuration : operation.Duration << Shift,
                FirstUse = uses.Count,
                EndUse = uses.Count + operation.Uses.Length,
                Successors = isExit ? [sink] : Array.ConvertAll(operation.Successors, successor => entry + successor),
                Costs = [.. operation.Costs],
            };
            uses.AddRange(operation.Uses.Select(use => use with { Release = (use.Release << Shift) + 1 }));
        }

        RaiseEarliestTimes(train);
        for (int index = sink - 1; index >= SourceOf(train); index--)
        {
            ref FineOperation operation = ref Operations[index];
            operation.TimeToSink = operation.Duration + operation.Successors.Min(next => Operations[next].TimeToSink);
        }
    }
}
