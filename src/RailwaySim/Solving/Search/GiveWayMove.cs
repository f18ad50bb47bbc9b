using RailwaySim.Collections;
using RailwaySim.Solving.Graph;
using RailwaySim.Solving.Insertion;

namespace RailwaySim.Solving.Search;

/// <summary>
/// Takes out a train that holds others up, and all trains whose cost falls without it, so that it can be planned after them.
/// Moves of a few trains cannot do this for a long blockage: the queue behind it has settled into an order that suits the
/// blockage, and gains little until all of it is planned again.
/// </summary>
internal sealed class GiveWayMove(FineProblem problem, PrecedenceGraph graph, InsertionSearch search, ulong seed)
{
    private readonly long[] costsBefore = new long[problem.CostedOperations.Length];
    private Chance chance = new(seed);

    /// <returns>The windows that are now open, in the order in which to plan them.</returns>
    public RunWindow[] Open(int blocker)
    {
        for (int index = 0; index < costsBefore.Length; index++)
        {
            costsBefore[index] = graph.CostOf(problem.CostedOperations[index]);
        }

        search.Open([problem.WholeRunOf(blocker)]);
        RunWindow[] heldUp =
        [
            .. problem
                .CostedOperations.Where((operation, index) => graph.CostOf(operation) < costsBefore[index])
                .Select(operation => problem.Operations[operation].Train)
                .Distinct()
                .Where(train => train != blocker)
                .OrderBy(_ => chance.Next())
                .Select(problem.WholeRunOf),
        ];
        search.Open(heldUp);
        return [.. heldUp, problem.WholeRunOf(blocker)];
    }
}
