using RailwaySim.Dispatch.Displib;
using RailwaySim.Solving;

namespace RailwaySim.Tests.Solving;

/// <summary>
/// Small problems with all that the format allows: choices of route, several resources at once, resources that are held on or
/// used twice, operations and release times of no length, deadlines, trains that start or end on the line, and costs anywhere.
/// </summary>
internal static class RandomProblem
{
    private const int Resources = 7;

    public static Problem Of(int seed, int trains)
    {
        var random = new Random(seed);
        return new Problem(
            [.. Enumerable.Range(0, trains).Select(_ => Train(random))],
            [.. Enumerable.Range(0, Resources + 1).Select(resource => $"r{resource}")]
        );
    }

    public static void ShouldSolve(this FineSolution solution, Problem problem)
    {
        List<Start> events = solution.ToEvents(new FineProblem(problem));
        Assert.Null(Judge.FirstFault(problem, events));
        Assert.Equal(solution.Cost, Judge.Objective(problem, events));
    }

    private static Operation[] Train(Random random)
    {
        int count = random.Next(2, 9);
        bool startsOnTheLine = random.Next(4) == 0;
        Operation[] train = [.. Enumerable.Range(0, count).Select(index => OperationOf(random, index, count))];
        train[0] = startsOnTheLine ? train[0] with { Latest = train[0].Earliest } : train[0];

        // Only the extra resource is ever kept for good, or few problems would have a solution.
        train[^1] = train[^1] with { Uses = random.Next(12) == 0 ? [new Use(Resources, 0)] : [] };
        train[^1].Costs.Add(new CostTerm(random.Next(25), random.Next(1, 4), 0));
        return train;
    }

    private static Operation OperationOf(Random random, int index, int count)
    {
        int[] successors = [.. Enumerable.Range(index + 1, random.Next(1, 3)).Where(next => next < count)];
        Use[] uses =
        [
            .. Enumerable
                .Range(0, random.Next(4))
                .Select(_ => new Use(
                    random.Next(random.Next(20) == 0 ? Resources + 1 : Resources),
                    random.Next(2) * random.Next(9)
                ))
                .DistinctBy(use => use.Resource),
        ];
        var operation = new Operation(successors, random.Next(3) * random.Next(6), uses)
        {
            Earliest = random.Next(3) == 0 ? random.Next(25) : 0,
            Latest = random.Next(20) == 0 ? random.Next(20, 80) : long.MaxValue,
        };
        if (random.Next(6) == 0)
        {
            operation.Costs.Add(new CostTerm(random.Next(30), random.Next(3), random.Next(2) * random.Next(20)));
        }

        return operation;
    }
}
