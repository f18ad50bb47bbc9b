using System.Numerics;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Formats.Text;

namespace RailwaySim.Optimizer;

/// <summary>An operation in fine time, with what is known of the rest of its train's way.</summary>
internal sealed class FineOperation
{
    public required long Earliest { get; init; }

    public required long Latest { get; init; }

    public required long Duration { get; init; }

    public required Use[] Uses { get; init; }

    public required int[] Next { get; init; }

    public required CostTerm[] Costs { get; init; }

    /// <summary>Of the operations after it, by its own start in whole units.</summary>
    public Hinge CostToCome { get; set; }

    /// <summary>The earliest exit, in the same way.</summary>
    public Hinge Exit { get; set; }
}

/// <summary>
/// A problem in fine time, in which one unit is cut into more ticks than there are operations, and every handover of a
/// resource takes one tick. So any schedule without overlaps, sorted by fine time and rounded down, is a solution: the order
/// among equal times comes for free, and no two trains can swap.
/// </summary>
internal sealed class Model
{
    public const long Forever = long.MaxValue / 4;

    /// <exception cref="InputException">The times or costs are too large for 64 bits.</exception>
    public Model(Problem problem)
    {
        Operation[] all = [.. problem.Trains.SelectMany(train => train)];
        static double LongestRelease(Operation operation) =>
            operation.Uses.Select(use => (double)use.Release).DefaultIfEmpty().Max();

        // At worst, all operations run one after another from the latest release date.
        double horizon =
            all.Select(operation => (double)operation.Earliest).DefaultIfEmpty().Max()
            + all.Sum(operation => operation.Duration + LongestRelease(operation))
            + 2;
        double highestCost = all.SelectMany(operation => operation.Costs)
            .Sum(term => term.Increment + (term.Coefficient * horizon));
        Shift = BitOperations.Log2((uint)all.Length + 1) + 3;
        if (horizon * (1L << Shift) > Forever / 4 || highestCost > Forever)
        {
            throw new InputException(
                "The problem's times or costs are too large to be solved in 64 bits",
                hint: "use a coarser unit of time"
            );
        }

        Horizon = (long)horizon << Shift;
        Resources = problem.Resources.Count;
        Trains = Array.ConvertAll(problem.Trains, train => Array.ConvertAll(train, Refine));
        Array.ForEach(Trains, LookAhead);
    }

    /// <summary>A unit of the problem has 2 to this power ticks.</summary>
    public int Shift { get; }

    /// <summary>Some best solution, if there is any, ends before this.</summary>
    public long Horizon { get; }

    public int Resources { get; }

    public FineOperation[][] Trains { get; }

    public long CostOf(FineOperation step, long time)
    {
        long cost = 0;
        foreach (CostTerm term in step.Costs)
        {
            cost += (long)term.At(time >> Shift);
        }

        return cost;
    }

    private FineOperation Refine(Operation operation) =>
        new()
        {
            Earliest = operation.Earliest << Shift,
            Latest = operation.Latest >= Horizon >> Shift ? 2 * Horizon : ((operation.Latest + 1) << Shift) - 1,
            Duration = operation.Successors.Length == 0 ? Forever : operation.Duration << Shift,
            Uses = Array.ConvertAll(operation.Uses, use => use with { Release = (use.Release << Shift) + 1 }),
            Next = operation.Successors,
            Costs = [.. operation.Costs],
        };

    private void LookAhead(FineOperation[] train)
    {
        train[^1].Exit = new Hinge(0, 1, 0);
        foreach (FineOperation step in Enumerable.Reverse(train).Skip(1))
        {
            Hinge LeastOfNext(Func<FineOperation, Hinge> of) =>
                step.Next
                    .Select(next => of(train[next]).Before(step.Duration >> Shift, train[next].Earliest >> Shift))
                    .Aggregate((one, other) => one.Min(other));

            step.CostToCome = LeastOfNext(CostFrom);
            step.Exit = LeastOfNext(next => next.Exit);
        }
    }

    /// <summary>Its own cost and that to come. An increment counts only where it cannot be avoided.</summary>
    private Hinge CostFrom(FineOperation step) =>
        step.Costs.Aggregate(step.CostToCome, (sum, term) =>
            sum.Plus(new Hinge(step.Earliest >> Shift >= term.Threshold ? term.Increment : 0, term.Coefficient, term.Threshold))
        );
}
