using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Files;

/// <summary>The files that a track plan can be written as, by their extension.</summary>
internal static class PlanExports
{
    private static readonly XNamespace GraphMl = "http://graphml.graphdrawing.org/xmlns";

    public static IReadOnlyDictionary<string, Action<string, TrackPlan>> ByExtension { get; } =
        new Dictionary<string, Action<string, TrackPlan>>(StringComparer.OrdinalIgnoreCase)
        {
            [".svg"] = (path, plan) => OutputFile.Write(path, new PlanChart(plan).WriteTo),
            [".graphml"] = (path, plan) => OutputFile.Write(path, GraphOf(plan).Save),
        };

    /// <summary>A node for each section, and an edge where two meet.</summary>
    private static XDocument GraphOf(TrackPlan plan)
    {
        IEnumerable<XElement> edges =
            from piece in plan.Pieces
            from beyond in piece.Links.OfType<Port>()
            where TrackPlan.ByNumber.Compare(piece.Section.Name, beyond.Piece.Section.Name) < 0
            select new XElement(
                GraphMl + "edge",
                new XAttribute("source", piece.Section.Name),
                new XAttribute("target", beyond.Piece.Section.Name)
            );
        var graph = new XElement(
            GraphMl + "graph",
            new XAttribute("edgedefault", "undirected"),
            plan.Sections.Select(NodeOf),
            edges
        );
        return new XDocument(new XElement(GraphMl + "graphml", Key("label"), Key("kind"), Key("signals"), graph));
    }

    private static XElement NodeOf(Section section) =>
        new(
            GraphMl + "node",
            new XAttribute("id", section.Name),
            Data("label", section.Name),
            Data("kind", section.Pieces.Exists(piece => piece.IsPoint) ? "point" : "block"),
            Data("signals", string.Join(' ', section.Pieces.SelectMany(piece => piece.MainSignals)))
        );

    private static XElement Key(string name) =>
        new(
            GraphMl + "key",
            new XAttribute("id", name),
            new XAttribute("for", "node"),
            new XAttribute("attr.name", name),
            new XAttribute("attr.type", "string")
        );

    private static XElement Data(string key, string value) => new(GraphMl + "data", new XAttribute("key", key), value);
}
