using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Routing;

/// <summary>Gives services their routes. Paths between pairs of nodes are cached.</summary>
internal sealed class Router(Network network, Pathfinding pathfinding) : IRouter
{
    private readonly IPathfinder pathfinder = pathfinding == Pathfinding.AStar ? new AStar(network) : new Dijkstra(network);
    private readonly Dictionary<Node, Rail[]?>?[] pathsFrom = new Dictionary<Node, Rail[]?>[network.Nodes.Count];

    public Rail[]? Path(Node from, Node to)
    {
        Dictionary<Node, Rail[]?> paths = pathsFrom[from.Index] ??= [];
        if (!paths.TryGetValue(to, out Rail[]? path))
        {
            path = pathfinder.Find(from, to);
            paths[to] = path;
        }

        return path;
    }

    /// <summary>Fills the cache origin by origin, which lets Dijkstra serve many trains with one search.</summary>
    public void Prepare(IEnumerable<Service> services)
    {
        var goalsFrom = new HashSet<Node>?[network.Nodes.Count];
        foreach (Service service in services)
        {
            Node from = service.From;
            IEnumerable<Node> onTheWay = service.Stops.Count > 0 ? service.StopsOnTheWay.Select(stop => stop.Node) : service.Via;
            foreach (Node to in onTheWay)
            {
                (goalsFrom[from.Index] ??= []).Add(to);
                from = to;
            }

            (goalsFrom[from.Index] ??= []).Add(service.To);
        }

        foreach (Node origin in network.Nodes)
        {
            foreach (Node goal in goalsFrom[origin.Index] ?? Enumerable.Empty<Node>())
            {
                Path(origin, goal);
            }
        }
    }

    /// <exception cref="NoRouteException">The service cannot be routed.</exception>
    public Itinerary Plan(Service service)
    {
        List<Waypoint>? timed = service.Stops.Count > 0 ? Waypoint.Interleave(service, Cost) : null;
        Node[] waypoints = Waypoints(service, timed?.ConvertAll(waypoint => waypoint.Node) ?? service.Via);
        int[] reached = new int[waypoints.Length];
        List<Rail> rails = JoinQuickestPaths(waypoints, reached)
            ?? TurnAwareSearch.Find(network, waypoints, reached)
            ?? throw new NoRouteException(
                $"No route found from {service.From} to {service.To} that does not reverse at a junction",
                network.Nodes.Any(node => node.Stem is not null)
                    ? "at a junction with stem=, a train passes only to or from the stem"
                    : null
            );
        if (rails.Count == 0)
        {
            throw new NoRouteException(
                $"Departure and arrival are both '{service.From}'; a round trip needs via= with another node"
            );
        }

        if (rails.Sum(rail => rail.Length.Kilometres) > Route.MaxKilometres)
        {
            throw new NoRouteException("The route is longer than the limit of 1,000,000 km");
        }

        return new Itinerary(
            service,
            new Route(service.From, [.. rails]),
            timed is null ? null : Timetable(service, timed, reached)
        );
    }

    private static Node[] Waypoints(Service service, IReadOnlyList<Node> between)
    {
        // A collection expression would grow a list and then copy it, for every train.
        var waypoints = new Node[between.Count + 2];
        waypoints[0] = service.From;
        for (int index = 0; index < between.Count; index++)
        {
            waypoints[index + 1] = between[index];
        }

        waypoints[^1] = service.To;
        return waypoints;
    }

    private static Stop?[] Timetable(Service service, List<Waypoint> between, int[] reached)
    {
        var timetable = new Stop?[reached[^1] + 1];
        timetable[0] = service.HasStopAtOrigin ? service.Stops[0] : null;
        timetable[^1] = service.HasStopAtDestination ? service.Stops[^1] : null;
        for (int index = 0; index < between.Count; index++)
        {
            if (between[index].Stop is { } stop)
            {
                int node = reached[index + 1];
                if (timetable[node] is not null)
                {
                    throw new NoRouteException($"The train has two stops in a row at '{stop.Node}'");
                }

                timetable[node] = stop;
            }
        }

        return timetable;
    }

    /// <exception cref="NoRouteException">No path joins the two.</exception>
    public long Cost(Node from, Node to) =>
        Path(from, to)?.Sum(RailCost.Time) ?? throw new NoRouteException($"No route found from {from} to {to}");

    /// <summary>Null if the paths would take a turn that a junction does not allow.</summary>
    private List<Rail>? JoinQuickestPaths(Node[] waypoints, int[] reached)
    {
        List<Rail> rails = new(waypoints.Length);
        for (int next = 1; next < waypoints.Length; next++)
        {
            Node from = waypoints[next - 1];
            Rail[] path = Path(from, waypoints[next])
                ?? throw new NoRouteException($"No route found from {from} to {waypoints[next]}");
            foreach (Rail rail in path)
            {
                if (rails is [.., var last] && !from.AllowsTurn(last, rail))
                {
                    return null;
                }

                rails.Add(rail);
                from = rail.OtherEnd(from);
            }

            reached[next] = rails.Count;
        }

        return rails;
    }
}

internal sealed class NoRouteException(string message, string? hint = null) : Exception(message)
{
    public string? Hint { get; } = hint;
}
