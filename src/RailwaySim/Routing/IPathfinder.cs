using RailwaySim.Track;

namespace RailwaySim.Routing;

internal interface IPathfinder
{
    /// <summary>The rails of a quickest path, in order, or null if there is none.</summary>
    Rail[]? Find(Node from, Node to);
}

internal enum Pathfinding
{
    Dijkstra,
    AStar,
}
