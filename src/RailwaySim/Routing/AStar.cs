using RailwaySim.Track;

namespace RailwaySim.Routing;

/// <summary>
/// A* with landmarks. By the triangle inequality, the difference between two nodes' costs to a landmark never exceeds
/// the cost between them. Straight-line distance has no such guarantee: coordinates may be missing or disagree with lengths.
/// </summary>
internal sealed class AStar : IPathfinder
{
    private const int Landmarks = 6;

    private readonly GraphSearch search;
    private readonly long[] costsToLandmarks;

    public AStar(Network network)
    {
        search = new GraphSearch(network, RailCost.Time);
        costsToLandmarks = new long[network.Nodes.Count * Landmarks];
        foreach (Node node in network.Nodes)
        {
            // Only nodes in an unsurveyed part of the network are at no cost from the first two landmarks.
            if (CostsOf(node.Index)[0] + CostsOf(node.Index)[1] == 0)
            {
                Survey(node);
            }
        }
    }

    public Rail[]? Find(Node from, Node to)
    {
        search.Start(from, node => LowerBound(node, to.Index));
        return search.PathTo(to);
    }

    private Span<long> CostsOf(int node) => costsToLandmarks.AsSpan(node * Landmarks, Landmarks);

    private long LowerBound(int node, int goal)
    {
        Span<long> here = CostsOf(node);
        Span<long> there = CostsOf(goal);
        long bound = 0;
        for (int landmark = 0; landmark < Landmarks; landmark++)
        {
            bound = Math.Max(bound, Math.Abs(here[landmark] - there[landmark]));
        }

        return bound;
    }

    /// <summary>Places landmarks in one connected part, each as far as can be from those before it.</summary>
    private void Survey(Node next)
    {
        for (int landmark = 0; landmark < Landmarks; landmark++)
        {
            search.Start(next);
            long farthest = 0;
            while (search.SettleNext() is { } node)
            {
                Span<long> costs = CostsOf(node.Index);
                costs[landmark] = search.CostTo(node);
                long nearest = costs[landmark];
                foreach (long cost in costs[..landmark])
                {
                    nearest = Math.Min(nearest, cost);
                }

                if (nearest > farthest)
                {
                    farthest = nearest;
                    next = node;
                }
            }
        }
    }
}
