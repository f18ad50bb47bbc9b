using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Routing;

/// <summary>A node that a train must pass between its ends: one of its stops, or a via node.</summary>
internal sealed record Waypoint(Node Node, Stop? Stop)
{
    private const int MostCombinations = 4_000_000;

    /// <summary>
    /// Dearer than any route. A Pass at the origin or destination is thus put where the train comes by on its way.
    /// </summary>
    private const long LastResort = long.MaxValue / 8;

    /// <summary>
    /// Stops keep their order and via nodes theirs; of all ways to weave the two together, this finds the quickest.
    /// </summary>
    public static List<Waypoint> Interleave(Service service, Func<Node, Node, long> cost)
    {
        List<Waypoint> stops = [.. service.StopsOnTheWay.Select(stop => new Waypoint(stop.Node, stop))];
        List<Waypoint> vias = [.. service.Via.Select(node => new Waypoint(node, null))];
        if (stops.Count == 0 || vias.Count == 0)
        {
            return [.. stops, .. vias];
        }

        if ((long)stops.Count * vias.Count > MostCombinations)
        {
            throw new NoRouteException("The train's stops times its via nodes are over the limit of 4,000,000");
        }

        // Dijkstra's search over how much of each list has been passed. The destination counts as one stop more.
        PriorityQueue<OrderSoFar, long> frontier = new([(new OrderSoFar(0, 0, new Waypoint(service.From, null), null), 0)]);
        HashSet<(int, int, Node)> settled = [];
        OrderSoFar? order;
        while (frontier.TryDequeue(out order, out long soFar) && order.Stops <= stops.Count)
        {
            if (!settled.Add((order.Stops, order.Vias, order.Last.Node)))
            {
                continue;
            }

            if (order.Stops < stops.Count || order.Vias == vias.Count)
            {
                Waypoint next = order.Stops < stops.Count ? stops[order.Stops] : new Waypoint(service.To, null);
                long total = soFar + cost(order.Last.Node, next.Node);
                bool isAtAnEnd =
                    total == 0
                    || (order.Stops == stops.Count - 1 && vias.Skip(order.Vias).Append(next).All(via => via.Node == service.To));
                bool cannotPass = next.Stop is { IsPass: true } && isAtAnEnd;
                frontier.Enqueue(new OrderSoFar(order.Stops + 1, order.Vias, next, order), total + (cannotPass ? LastResort : 0));
            }

            if (order.Vias < vias.Count)
            {
                Waypoint next = vias[order.Vias];
                long total = soFar + cost(order.Last.Node, next.Node);
                frontier.Enqueue(new OrderSoFar(order.Stops, order.Vias + 1, next, order), total);
            }
        }

        List<Waypoint> woven = [];
        for (order = order!.Previous; order!.Previous is not null; order = order.Previous)
        {
            woven.Add(order.Last);
        }

        woven.Reverse();
        return woven;
    }

    private sealed record OrderSoFar(int Stops, int Vias, Waypoint Last, OrderSoFar? Previous);
}
