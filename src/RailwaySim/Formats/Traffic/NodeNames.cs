using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.PlanTraffic;
using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Formats.Traffic;

/// <summary>Looks up the nodes and rails that a line names, and reports those that do not exist.</summary>
internal static class NodeNames
{
    public static Node? Find(this Network network, Field name, string keyword) => network.Find(name.Line, name.Text, keyword);

    public static Node? Find(this Network network, Line line, string name, string keyword) =>
        network.FindNode(name) ?? Missing(line, name, network.Nodes, NotFound(name, keyword));

    public static Rail? FindRail(this Network network, Field one, Field other, string keyword)
    {
        if ((network.Find(one, keyword), network.Find(other, keyword)) is not ({ } a, { } b))
        {
            return null;
        }

        Rail? rail = network.FindRail(a, b);
        if (rail is null)
        {
            one.Line.Fault($"No rail joins '{a}' and '{b}' (referenced in {keyword} definition)");
        }

        return rail;
    }

    /// <summary>The rail between two nodes. On a track plan they need not be neighbours, so there may be several.</summary>
    public static Rail[]? FindLine(this Network network, Field one, Field other, string keyword)
    {
        if (network is not PlanNetwork)
        {
            return network.FindRail(one, other, keyword) is { } rail ? [rail] : null;
        }

        if ((network.Find(one, keyword), network.Find(other, keyword)) is not ({ } a, { } b))
        {
            return null;
        }

        if ((network.FindRail(a, b) is { } direct ? [direct] : new Dijkstra(network).Find(a, b)) is [_, ..] line)
        {
            return line;
        }

        one.Line.Fault($"No track leads from '{a}' to '{b}' (referenced in {keyword} definition)");
        return null;
    }

    public static string NotFound(string name, string keyword) =>
        $"Node '{name}' not found in network (referenced in {keyword} definition)";

    public static Node? Missing(Line line, string name, IReadOnlyList<Node> nodes, string message)
    {
        line.Fault(message, Suggestion.For(name, nodes.Where(node => !node.IsRetired).Select(node => node.Name)));
        return null;
    }
}
