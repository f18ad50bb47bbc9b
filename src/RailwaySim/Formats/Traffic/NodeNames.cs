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

    /// <inheritdoc cref="LineBetween"/>
    public static Rail[]? FindLine(this Network network, Field one, Field other, string keyword)
    {
        if ((network.Find(one, keyword), network.Find(other, keyword)) is not ({ } a, { } b))
        {
            return null;
        }

        Rail[]? line = network.LineBetween(a, b);
        if (line is null)
        {
            one.Line.Fault($"{network.NoLineBetween(a, b)} (referenced in {keyword} definition)");
        }

        return line;
    }

    /// <summary>The rail between two nodes. On a track plan they need not be neighbours, so there may be several.</summary>
    public static Rail[]? LineBetween(this Network network, Node a, Node b) =>
        network.FindRail(a, b) is { } direct ? [direct]
        : network is PlanNetwork && new Dijkstra(network).Find(a, b) is [_, ..] line ? line
        : null;

    public static string NoLineBetween(this Network network, Node a, Node b) =>
        network is PlanNetwork ? $"No track leads from '{a}' to '{b}'" : $"No rail joins '{a}' and '{b}'";

    public static string NotFound(string name, string keyword) =>
        $"Node '{name}' not found in network (referenced in {keyword} definition)";

    public static Node? Missing(Line line, string name, IReadOnlyList<Node> nodes, string message)
    {
        line.Fault(message, Nearest(name, nodes));
        return null;
    }

    /// <summary>A hint at the name that may have been meant.</summary>
    public static string? Nearest(string name, IReadOnlyList<Node> nodes) =>
        Suggestion.For(name, nodes.Where(node => !node.IsRetired).Select(node => node.Name));
}
