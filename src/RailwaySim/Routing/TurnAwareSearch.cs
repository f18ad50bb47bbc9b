using RailwaySim.Track;

namespace RailwaySim.Routing;

/// <summary>
/// The quickest path through waypoints that takes only the turns that junctions allow. It is slower than joining quickest paths,
/// and needed only where those would take another turn, or where rails are closed.
/// </summary>
internal static class TurnAwareSearch
{
    /// <param name="reached">Filled with the index on the path at which each waypoint is reached.</param>
    /// <param name="cameOver">The rail on which the train comes to the first waypoint, if it is under way.</param>
    public static List<Rail>? Find(
        Network network,
        IReadOnlyList<Node> waypoints,
        int[] reached,
        Rail? cameOver = null,
        IReadOnlySet<Rail>? closed = null
    )
    {
        PriorityQueue<PathSoFar, long> frontier = new();
        HashSet<(Node, Rail?, int)> settled = [];
        frontier.Enqueue(new PathSoFar(waypoints[0], cameOver, 1, 0, null), 0);
        while (frontier.TryDequeue(out PathSoFar? path, out long cost))
        {
            if (path.Passed == waypoints.Count)
            {
                return Retrace(path, reached);
            }

            if (!settled.Add((path.At, path.At.IsJunction ? path.Over : null, path.Passed)))
            {
                continue;
            }

            if (path.At == waypoints[path.Passed])
            {
                frontier.Enqueue(new PathSoFar(path.At, path.Over, path.Passed + 1, path.Legs, path), cost);
                continue;
            }

            foreach (Rail rail in network.RailsAt(path.At))
            {
                if ((path.Over is null || path.At.AllowsTurn(path.Over, rail)) && closed?.Contains(rail) != true)
                {
                    frontier.Enqueue(
                        new PathSoFar(rail.OtherEnd(path.At), rail, path.Passed, path.Legs + 1, path),
                        cost + RailCost.Time(rail)
                    );
                }
            }
        }

        return null;
    }

    private static List<Rail> Retrace(PathSoFar last, int[] reached)
    {
        List<Rail> rails = [];
        for (PathSoFar path = last; path is { Previous: { } previous }; path = previous)
        {
            if (path.Passed > previous.Passed)
            {
                reached[previous.Passed] = path.Legs;
            }
            else
            {
                rails.Add(path.Over!);
            }
        }

        rails.Reverse();
        return rails;
    }

    private sealed record PathSoFar(Node At, Rail? Over, int Passed, int Legs, PathSoFar? Previous);
}
