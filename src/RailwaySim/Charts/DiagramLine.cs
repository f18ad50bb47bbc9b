using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Charts;

/// <summary>The line that a time-distance diagram is drawn along. It passes no node twice.</summary>
internal sealed class DiagramLine
{
    private readonly Dictionary<Rail, int> legs = [];
    private readonly Dictionary<Node, int> nodes = [];

    public DiagramLine(Node origin, IEnumerable<Rail> rails)
    {
        nodes[origin] = 0;
        Node at = origin;
        foreach (Rail rail in rails)
        {
            at = rail.OtherEnd(at);
            if (!nodes.TryAdd(at, nodes.Count))
            {
                break;
            }

            legs[rail] = legs.Count;
        }

        Route = new Route(origin, [.. legs.Keys]);
    }

    public Route Route { get; }

    /// <exception cref="NoRouteException">The nodes are not joined.</exception>
    public static DiagramLine Through(Network network, IReadOnlyList<Node> waypoints)
    {
        var router = new Router(network, Pathfinding.Dijkstra);
        List<Rail> rails =
        [
            .. waypoints
                .Zip(waypoints.Skip(1))
                .SelectMany(pair =>
                    router.Path(pair.First, pair.Second)
                    ?? throw new NoRouteException($"No route found from {pair.First} to {pair.Second}")
                ),
        ];
        return rails.Count > 0
            ? new DiagramLine(waypoints[0], rails)
            : throw new NoRouteException("A line needs two different nodes");
    }

    /// <summary>Of the trains' own routes, the one over whose rails most trains run, summed rail by rail.</summary>
    /// <param name="mostRails">Of a longer route, only the busiest stretch of so many rails is taken.</param>
    public static DiagramLine Busiest(IReadOnlyList<Route> routes, int mostRails = int.MaxValue)
    {
        Dictionary<Rail, int> trains = routes.SelectMany(route => route.Rails).CountBy(rail => rail).ToDictionary();
        Route busiest = routes.MaxBy(route => route.Rails.Distinct().Sum(rail => (long)trains[rail]))!;
        int first = Enumerable
            .Range(0, Math.Max(1, busiest.Legs - mostRails + 1))
            .MaxBy(start => busiest.Rails.Skip(start).Take(mostRails).Sum(rail => (long)trains[rail]));
        return new DiagramLine(busiest.Nodes[first], busiest.Rails.Skip(first).Take(mostRails));
    }

    public double? KilometreOf(Node node) => nodes.TryGetValue(node, out int index) ? Route.KilometreOf(index) : null;

    public bool Has(Rail rail) => legs.ContainsKey(rail);

    /// <summary>Where a position on a leg of another route lies on this line, if it does.</summary>
    public double? KilometreOf(Route route, int leg, long position)
    {
        if (!legs.TryGetValue(route.Rails[leg], out int own))
        {
            return null;
        }

        long along = route.AlongRail(leg, position);
        return new Length(
            route.RunsFromA(leg) == Route.RunsFromA(own) ? Route.Offsets[own] + along : Route.Offsets[own + 1] - along
        ).Kilometres;
    }
}
