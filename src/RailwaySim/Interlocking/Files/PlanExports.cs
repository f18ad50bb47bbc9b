using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files;

/// <summary>The files that a track plan can be written as, by their extension.</summary>
internal static class PlanExports
{
    public const string BlockAndPointRules = "block-and-point";

    private static readonly XNamespace GraphMl = "http://graphml.graphdrawing.org/xmlns";

    public static IReadOnlyDictionary<string, Action<string, TrackPlan>> ByExtension { get; } =
        new Dictionary<string, Action<string, TrackPlan>>(StringComparer.OrdinalIgnoreCase)
        {
            [".svg"] = (path, plan) => OutputFile.Write(path, new PlanChart(plan).WriteTo),
            [".graphml"] = (path, plan) => OutputFile.Write(path, writer => WriteGraph(writer, plan)),
        };

    /// <summary>Each place where two sections meet.</summary>
    public static IEnumerable<(Section Source, Section Target)> EdgesOf(TrackPlan plan) =>
        from piece in plan.Pieces
        from beyond in piece.Links.OfType<Port>()
        where TrackPlan.ByNumber.Compare(piece.Section.Name, beyond.Piece.Section.Name) < 0
        select (piece.Section, beyond.Piece.Section);

    private static void WriteGraph(TextWriter writer, TrackPlan plan)
    {
        using var xml = XmlWriter.Create(writer, new XmlWriterSettings { Indent = true, NewLineChars = "\n" });
        GraphOf(plan).Save(xml);
    }

    /// <summary>A node for each section, and an edge where two meet.</summary>
    private static XDocument GraphOf(TrackPlan plan)
    {
        Dictionary<Piece, int> numbers = plan.Pieces.Index().ToDictionary(each => each.Item, each => each.Index);
        var graph = new XElement(
            GraphMl + "graph",
            new XAttribute("edgedefault", "undirected"),
            Data("format", $"{GraphmlPiece.Version}"),
            Data("rules", plan.IsBlockAndPoint ? BlockAndPointRules : "signal-to-signal"),
            plan.Sections.Select(section => NodeOf(section, numbers)),
            EdgesOf(plan).Select(edge => EdgeOf(edge.Source, edge.Target))
        );
        XElement[] keys = [Key("label"), Key("kind"), Key("signals"), Key("pieces")];
        XElement[] graphKeys = [Key("format", "graph"), Key("rules", "graph")];
        return new XDocument(new XElement(GraphMl + "graphml", keys, graphKeys, graph));
    }

    private static XElement NodeOf(Section section, Dictionary<Piece, int> numbers)
    {
        List<GraphmlPiece> pieces = section.Pieces.ConvertAll(piece => GraphmlPiece.Of(piece, numbers));
        return new XElement(
            GraphMl + "node",
            new XAttribute("id", section.Name),
            Data("label", section.Name),
            Data("kind", section.Pieces.Exists(piece => piece.IsPoint) ? "point" : "block"),
            Data("signals", string.Join(' ', section.Pieces.SelectMany(piece => piece.MainSignals))),
            Data("pieces", JsonSerializer.Serialize(pieces, GraphmlPiece.Json))
        );
    }

    private static XElement EdgeOf(Section source, Section target) =>
        new(GraphMl + "edge", new XAttribute("source", source.Name), new XAttribute("target", target.Name));

    private static XElement Key(string name, string owner = "node") =>
        new(
            GraphMl + "key",
            new XAttribute("id", name),
            new XAttribute("for", owner),
            new XAttribute("attr.name", name),
            new XAttribute("attr.type", "string")
        );

    private static XElement Data(string key, string value) => new(GraphMl + "data", new XAttribute("key", key), value);
}
