using System.Numerics;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Formats.Text;

namespace RailwaySim.Optimizer;

/// <summary>A lower bound on cost as a function of time: flat up to a moment, and then rising.</summary>
internal readonly record struct Hinge(double Base, double Slope, double From)
{
    public double At(double time) => Base + (Slope * Math.Max(0, time - From));

    /// <summary>The sum of two is convex, so it is above the hinge at their weighted mean.</summary>
    public Hinge Plus(Hinge other) => new(Base + other.Base, Slope + other.Slope, Slope + other.Slope == 0 ? 0 : ((Slope * From) + (other.Slope * other.From)) / (Slope + other.Slope));

    public Hinge Min(Hinge other) => new(Math.Min(Base, other.Base), Math.Min(Slope, other.Slope), Math.Max(From, other.From));

    /// <summary>The same, as seen a duration before something that cannot begin until a time.</summary>
    public Hinge Before(double duration, double earliest) => new(At(earliest), Slope, Math.Max(From, earliest) - duration);
}

/// <summary>An operation in fine time, with what is known of the rest of its train's way.</summary>
internal sealed class Step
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
/// A problem in fine time, in which one unit is cut into more ticks than there are operations, and every handover of a resource takes one tick.
/// So any schedule without overlaps, sorted by fine time and rounded down, is a solution: the order among equal times comes for free, and no two trains can swap.
/// </summary>
internal sealed class Model
{
    public const long Forever = long.MaxValue / 4;

    /// <exception cref="InputException">The times or costs are too large for 64 bits.</exception>
    public Model(Problem problem)
    {
        Operation[] all = [.. problem.Trains.SelectMany(train => train)];
        double horizon = all.Select(operation => (double)operation.Earliest).DefaultIfEmpty().Max() + all.Sum(operation => operation.Duration + operation.Uses.Select(use => (double)use.Release).DefaultIfEmpty().Max()) + 2;
        Shift = BitOperations.Log2((uint)all.Length + 1) + 3;
        if (horizon * (1L << Shift) > Forever / 4 || all.SelectMany(operation => operation.Costs).Sum(term => term.Increment + (term.Coefficient * horizon)) > Forever)
        {
            throw new InputException("The problem's times or costs are too large to be solved in 64 bits", hint: "use a coarser unit of time");
        }

        (Horizon, Resources) = ((long)horizon << Shift, problem.Resources.Count);
        Trains = Array.ConvertAll(problem.Trains, train => Array.ConvertAll(train, Refine));
        Array.ForEach(Trains, LookAhead);
    }

    public int Shift { get; }

    /// <summary>Some best solution, if there is any, ends before this.</summary>
    public long Horizon { get; }

    public int Resources { get; }

    public Step[][] Trains { get; }

    public long CostOf(Step step, long time)
    {
        long cost = 0;
        foreach (CostTerm term in step.Costs)
        {
            cost += (long)term.At(time >> Shift);
        }

        return cost;
    }

    private Step Refine(Operation operation) => new()
    {
        Earliest = operation.Earliest << Shift,
        Latest = operation.Latest >= Horizon >> Shift ? 2 * Horizon : ((operation.Latest + 1) << Shift) - 1,
        Duration = operation.Successors.Length == 0 ? Forever : operation.Duration << Shift,
        Uses = Array.ConvertAll(operation.Uses, use => use with { Release = (use.Release << Shift) + 1 }),
        Next = operation.Successors,
        Costs = [.. operation.Costs],
    };

    private void LookAhead(Step[] train)
    {
        train[^1].Exit = new Hinge(0, 1, 0);
        foreach (Step step in Enumerable.Reverse(train).Skip(1))
        {
            step.CostToCome = Least(next => next.Costs.Aggregate(next.CostToCome, (sum, term) => sum.Plus(new Hinge(next.Earliest >> Shift >= term.Threshold ? term.Increment : 0, term.Coefficient, term.Threshold))));
            step.Exit = Least(next => next.Exit);

            Hinge Least(Func<Step, Hinge> of) => step.Next.Select(next => of(train[next]).Before(step.Duration >> Shift, train[next].Earliest >> Shift)).Aggregate((one, other) => one.Min(other));
        }
    }
}
