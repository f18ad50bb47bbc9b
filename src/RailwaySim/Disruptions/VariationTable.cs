using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>
/// Finds the Variation lines that apply to a train as it leaves a node of its route. Of several that vary one thing, the last
/// holds. Scales are the exception: they all multiply.
/// </summary>
internal sealed class VariationTable
{
    private readonly IReadOnlyList<Variation> lines;

    // Indices of lines, in rising order.
    private readonly List<int> everywhere = [];
    private readonly Dictionary<int, List<int>> atNode = [];
    private readonly Dictionary<int, List<int>> onRail = [];

    /// <summary>A line whose place the network lacks applies nowhere.</summary>
    public VariationTable(IReadOnlyList<Variation> lines, Network network)
    {
        this.lines = lines;
        foreach ((int index, Variation line) in lines.Index())
        {
            if (line.Stretch is { } stretch)
            {
                DirectedRailsOf(stretch, network).ForEach(rail => Add(onRail, rail, index));
            }
            else if (line.Station is null)
            {
                everywhere.Add(index);
            }
            else if (network.FindNode(line.Station) is { } node)
            {
                Add(atNode, node.Index, index);
            }
        }
    }

    /// <summary>A number for the rail of a leg and the direction in which the route runs over it.</summary>
    public static int DirectedRail(Route route, int leg) => (2 * route.Rails[leg].Index) + (route.RunsFromA(leg) ? 0 : 1);

    public static List<int> DirectedRailsOf(LineStretch stretch, Network network)
    {
        if (network.FindNode(stretch.From) is not { } from || network.FindNode(stretch.To) is not { } to)
        {
            return [];
        }

        Rail[]? rails = network.FindRail(from, to) is { } direct ? [direct] : new Dijkstra(network).Find(from, to);
        var route = new Route(from, rails ?? []);
        List<int> ahead = [.. Enumerable.Range(0, route.Legs).Select(leg => DirectedRail(route, leg))];
        return stretch.IsBothWays ? [.. ahead, .. ahead.Select(rail => rail ^ 1)] : ahead;
    }

    /// <summary>The time by which hours are told: the timetable's at the node, or else the train's departure.</summary>
    public static SimTime BookedTime(Itinerary train, int node) =>
        train.StopAt(node)?.Departure ?? train.StopAt(node)?.Arrival ?? train.Service.Departure;

    /// <param name="time">See <see cref="BookedTime"/>.</param>
    public Variation? Find(Varied varied, Itinerary train, int node, SimTime time)
    {
        int last = LastOf(everywhere);
        last = Math.Max(last, LastOf(atNode.GetValueOrDefault(train.Route.Nodes[node].Index)));
        last = Math.Max(last, LastOf(onRail.GetValueOrDefault(DirectedRail(train.Route, node))));
        return last < 0 ? null : lines[last];

        int LastOf(List<int>? candidates)
        {
            for (int place = (candidates?.Count ?? 0) - 1; place >= 0; place--)
            {
                if (Applies(lines[candidates![place]], varied, train, time))
                {
                    return candidates[place];
                }
            }

            return -1;
        }
    }

    public double Scale(Itinerary train, int node, SimTime time)
    {
        return ProductOf(everywhere)
            * ProductOf(atNode.GetValueOrDefault(train.Route.Nodes[node].Index))
            * ProductOf(onRail.GetValueOrDefault(DirectedRail(train.Route, node)));

        double ProductOf(List<int>? candidates)
        {
            double product = 1;
            for (int place = 0; place < candidates?.Count; place++)
            {
                Variation line = lines[candidates[place]];
                product *= Applies(line, Varied.Scale, train, time) ? line.Size : 1;
            }

            return product;
        }
    }

    private static bool Applies(Variation line, Varied varied, Itinerary train, SimTime time) =>
        line.Varied == varied
        && (line.Kind is null || line.Kind.Equals(train.Service.Kind, StringComparison.OrdinalIgnoreCase))
        && (
            line.Spacing is not { } spacing
            || (train.KilometresBetweenCalls >= spacing.Low && train.KilometresBetweenCalls < spacing.High)
        )
        && line.Hours?.Contain(time) != false;

    private static void Add(Dictionary<int, List<int>> places, int place, int line)
    {
        places.TryAdd(place, []);
        places[place].Add(line);
    }
}
