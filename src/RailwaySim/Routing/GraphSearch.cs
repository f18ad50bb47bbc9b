using RailwaySim.Collections;
using RailwaySim.Track;

namespace RailwaySim.Routing;

/// <summary>
/// A best-first search that settles one node at a time, so that a caller can stop early and go on later.
/// Starting again costs nothing: marks of earlier searches are told apart by their number.
/// </summary>
internal sealed class GraphSearch
{
    private readonly Network network;
    private readonly int[] firstArc;
    private readonly Arc[] arcs;
    private readonly Mark[] marks;
    private readonly MinHeap frontier = new();
    private Func<int, long>? estimate;
    private int search;

    public GraphSearch(Network network, Func<Rail, long> cost)
    {
        this.network = network;
        marks = new Mark[network.Nodes.Count];
        firstArc = new int[network.Nodes.Count + 1];
        arcs = new Arc[2 * network.Rails.Count];
        int count = 0;
        foreach (Node node in network.Nodes)
        {
            foreach (Rail rail in network.RailsAt(node))
            {
                arcs[count++] = new Arc(rail.OtherEnd(node).Index, rail.Index, cost(rail));
            }

            firstArc[node.Index + 1] = count;
        }
    }

    public Node? Origin { get; private set; }

    /// <param name="remaining">By node index, a consistent lower bound on the cost still to come. It makes the search A*.</param>
    public void Start(Node origin, Func<int, long>? remaining = null)
    {
        search++;
        Origin = origin;
        estimate = remaining;
        frontier.Clear();
        marks[origin.Index] = new Mark { Search = search, Rail = -1 };
        frontier.Add(origin.Index, 0);
    }

    /// <summary>The cost from the origin to a settled node.</summary>
    public long CostTo(Node node) => marks[node.Index].Cost;

    /// <summary>Settles the nearest node that is left, or returns null if none is.</summary>
    public Node? SettleNext()
    {
        while (frontier.Count > 0)
        {
            int node = frontier.TakeCheapest();
            if (!marks[node].IsSettled)
            {
                Settle(node);
                return network.Nodes[node];
            }
        }

        return null;
    }

    public Rail[]? PathTo(Node goal)
    {
        while (marks[goal.Index].Search != search || !marks[goal.Index].IsSettled)
        {
            if (SettleNext() is null)
            {
                return null;
            }
        }

        List<Rail> path = [];
        for (Node at = goal; at != Origin; at = path[^1].OtherEnd(at))
        {
            path.Add(network.Rails[marks[at.Index].Rail]);
        }

        path.Reverse();
        return [.. path];
    }

    private void Settle(int node)
    {
        marks[node].IsSettled = true;
        for (int index = firstArc[node]; index < firstArc[node + 1]; index++)
        {
            Arc arc = arcs[index];
            long cost = marks[node].Cost + arc.Cost;
            ref Mark mark = ref marks[arc.To];
            if (mark.Search != search || cost < mark.Cost)
            {
                mark = new Mark
                {
                    Search = search,
                    Cost = cost,
                    Rail = arc.Rail,
                };
                frontier.Add(arc.To, cost + (estimate?.Invoke(arc.To) ?? 0));
            }
        }
    }

    private readonly record struct Arc(int To, int Rail, long Cost);

    private struct Mark
    {
        public long Cost;
        public int Search;
        public int Rail;
        public bool IsSettled;
    }
}
