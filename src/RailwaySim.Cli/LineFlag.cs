using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Cli;

/// <summary>Finds the line that <c>--line</c> names, or else the busiest.</summary>
internal static class LineFlag
{
    public static DiagramLine Choose(Scenario scenario, string? line)
    {
        if (line is null)
        {
            return DiagramLine.Busiest([.. scenario.Itineraries.Select(itinerary => itinerary.Route)]);
        }

        Network network = scenario.Network;
        Node[] waypoints = Array.ConvertAll(Tokenizer.SplitList(line.Normalize()), name =>
            network.FindNode(name)
            ?? throw new InputException(
                $"Node '{name}' not found in network (referenced in --line)",
                hint: Suggestion.For(name, network.Nodes.Select(node => node.Name))
            )
        );
        try
        {
            return DiagramLine.Through(network, waypoints);
        }
        catch (NoRouteException fault)
        {
            throw new InputException($"{fault.Message} (referenced in --line)");
        }
    }
}
