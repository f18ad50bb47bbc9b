using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Api;

/// <summary>Finds the line that a diagram is drawn along, or whose capacity is analysed.</summary>
internal static class LineChoice
{
    /// <param name="through">The names of nodes on it. Null for the busiest route.</param>
    /// <exception cref="InputException">A node is unknown, or no path joins them.</exception>
    public static DiagramLine Of(TrafficModel scenario, IReadOnlyList<string>? through)
    {
        if (through is null)
        {
            return scenario.Itineraries.Count > 0
                ? DiagramLine.Busiest([.. scenario.Itineraries.Select(itinerary => itinerary.Route)])
                : throw new InputException("No train runs, so there is no busiest line");
        }

        Network network = scenario.Network;
        Node[] waypoints = [.. through.Select(name => Find(network, name))];
        try
        {
            return DiagramLine.Through(network, waypoints);
        }
        catch (NoRouteException fault)
        {
            throw new InputException($"{fault.Message} (referenced in --line)");
        }
    }

    public static IReadOnlyList<string> NamesOn(DiagramLine line) => [.. line.Route.Nodes.Select(node => node.Name)];

    private static Node Find(Network network, string name) =>
        network.FindNode(name.Normalize())
        ?? throw new InputException(
            $"Node '{name}' not found in network (referenced in --line)",
            hint: Suggestion.For(name, network.Nodes.Select(node => node.Name))
        );
}
