using RailwaySim.Track;

namespace RailwaySim.Routing;

/// <summary>Dijkstra's search. Successive questions from one origin share one search.</summary>
internal sealed class Dijkstra(Network network) : IPathfinder
{
    private readonly GraphSearch search = new(network, RailCost.Time);

    public Rail[]? Find(Node from, Node to)
    {
        if (search.Origin != from)
        {
            search.Start(from);
        }

        return search.PathTo(to);
    }
}
