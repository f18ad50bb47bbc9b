using System.Text.Json;
using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files;

/// <summary>Reads back the GraphML that <see cref="PlanExports"/> writes. It stops at the first fault.</summary>
internal sealed class GraphmlReader(XmlSource xml)
{
    private const string WriteItAgain = "change the network's own file, and write the graph again with --graph";
    private const string LacksTrack =
        "This GraphML, like that of release 1.0, says which sections meet, but not which way signals face or how points lie";
    private const string UseTheNetwork =
        "give interlock the network that it was drawn from; --graph=FILE.graphml then writes a graph that can be read back";
    private const double MostMetres = 2000 * Limits.RailKilometres;

    private readonly SortedDictionary<int, (Piece Piece, GraphmlPiece Stored, XElement Node)> pieces = [];
    private readonly HashSet<string> sectionNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> signalNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> pointNames = new(StringComparer.OrdinalIgnoreCase);

    // Graph editors rename the keys, but keep the names of the attributes that they stand for.
    private readonly ILookup<string?, string?> keys = All(xml.Root, "key")
        .ToLookup(key => Text(key, "attr.name"), key => Text(key, "id"));

    /// <exception cref="InputException">It lacks the track, or does not fit together.</exception>
    public static TrackPlan Read(XmlSource xml) => new GraphmlReader(xml).Read();

    private static bool IsName(string name) => name.Length > 0 && name == PlanBuilder.TableName(name);

    private static bool IsLength(double metres) => metres is >= 0 and <= MostMetres;

    private TrackPlan Read()
    {
        XElement graph = All(xml.Root, "graph").FirstOrDefault() ?? xml.Root;
        string? version = Data(graph, "format");
        if (version is null)
        {
            throw new InputException([xml.FaultAt(graph, LacksTrack, UseTheNetwork)]);
        }

        Require(
            version == $"{GraphmlPiece.Version}",
            graph,
            $"The graph is of format version {version}, and this program reads version {GraphmlPiece.Version}"
        );
        foreach (XElement node in All(graph, "node"))
        {
            ReadSection(node);
        }

        Require(pieces.Count > 0, graph, "The graph has no nodes");
        bool isBlockAndPoint = Data(graph, "rules") == PlanExports.BlockAndPointRules;
        foreach ((Piece piece, GraphmlPiece stored, XElement node) in pieces.Values)
        {
            ReadCrossing(piece, stored, node);
            Array.ForEach(piece.Ports, port => ReadEnd(port, stored, node, isBlockAndPoint));
        }

        var plan = new TrackPlan(xml.Name, [.. pieces.Values.Select(each => each.Piece)]) { IsBlockAndPoint = isBlockAndPoint };
        CheckEdges(graph, plan);
        return plan;
    }

    private string? Data(XElement owner, string name) =>
        owner.Elements().FirstOrDefault(data => keys[name].Contains(Text(data, "key") ?? ""))?.Value.Trim();

    private string NameOf(XElement node) => Data(node, "label") ?? Text(node, "id") ?? "";

    private void ReadSection(XElement node)
    {
        string name = NameOf(node);
        Require(
            IsName(name) && sectionNames.Add(name),
            node,
            $"Node '{name}' needs a label of its own, without blanks or commas"
        );
        List<Piece> section = [];
        foreach (GraphmlPiece stored in PiecesOf(node))
        {
            var piece = new Piece(stored.Name, isPoint: stored.Ends.Length == 3, Length.FromMetres(stored.Metres))
            {
                Rest = stored.Rest ?? Lie.Plus,
                BranchesRight = stored.BranchesLeft != true,
                IsOneWay = stored.OneWay == true,
                IsClosed = stored.Closed == true,
            };
            bool isNew = pieces.TryAdd(stored.Number, (piece, stored, node)) && (!piece.IsPoint || pointNames.Add(piece.Name));
            Require(isNew, node, $"Piece '{stored.Name}' has the number or the name of another");
            section.Add(piece);
        }

        Section.Form(name, section);
    }

    private GraphmlPiece[] PiecesOf(XElement node)
    {
        static bool IsSound(GraphmlPiece? piece) =>
            piece is { Ends: [not null, not null] or [not null, not null, not null] }
            && IsName(piece.Name)
            && IsLength(piece.Metres);

        GraphmlPiece[]? stored;
        try
        {
            stored = JsonSerializer.Deserialize<GraphmlPiece[]>(Data(node, "pieces") ?? "", GraphmlPiece.Json);
        }
        catch (JsonException)
        {
            stored = null;
        }

        Require(stored is [_, ..] && stored.All(IsSound), node, $"The pieces of node '{NameOf(node)}' are missing or damaged");
        return stored!;
    }

    private void ReadCrossing(Piece piece, GraphmlPiece stored, XElement node)
    {
        if (stored.Crosses is { } number)
        {
            (Piece? other, GraphmlPiece? theirs, _) = pieces.GetValueOrDefault(number);
            bool isPair = theirs?.Crosses == stored.Number && other != piece && other!.Section == piece.Section && !piece.IsPoint;
            Require(isPair, node, $"Piece '{piece}' crosses no other plain piece of its section");
            piece.Crosses = other;
        }
    }

    private void ReadEnd(Port port, GraphmlPiece stored, XElement node, bool isBlockAndPoint)
    {
        GraphmlEnd end = stored.Ends[(int)port.Side];
        if (end is { Piece: { } number, Side: { } side })
        {
            (Piece? other, GraphmlPiece? theirs, _) = pieces.GetValueOrDefault(number);
            GraphmlEnd? back = theirs?.Ends.ElementAtOrDefault((int)side);
            bool isMutual = back?.Piece == stored.Number && back.Side == port.Side && other![side] != port;
            Require(isMutual, node, $"Piece '{port.Piece}' is joined to piece {number}, which is not joined back to it");
            Require(!(port.Piece.IsPoint && other!.IsPoint), node, $"Point '{port.Piece}' needs plain track on each side");
            port.Join(other![side]);
        }
        else
        {
            bool isMarked = end is { Signal: not null, Kind: SignalKind.BufferStop or SignalKind.OpenEnd } || isBlockAndPoint;
            Require(isMarked && !port.Piece.IsPoint, node, $"Piece '{port.Piece}' has an end that leads nowhere");
        }

        if (end.Signal is { } name)
        {
            bool isSound = IsName(name) && signalNames.Add(name) && !port.Piece.IsPoint && IsLength(end.OverlapMetres ?? 0);
            Require(isSound && end.Kind is not null, node, $"Signal '{name}' needs a name of its own, a kind, and plain track");
            Signal signal = Signal.Put(name, port, end.Kind!.Value);
            signal.Overlap = Length.FromMetres(end.OverlapMetres ?? 0);
        }
    }

    /// <summary>An edge that was added or deleted in a graph editor must not be passed over in silence.</summary>
    private void CheckEdges(XElement graph, TrackPlan plan)
    {
        ILookup<string?, string> labels = All(graph, "node").ToLookup(node => Text(node, "id"), NameOf);
        HashSet<(string?, string?)> meeting = [.. PlanExports.EdgesOf(plan).Select(edge => (edge.Source.Name, edge.Target.Name))];
        HashSet<(string?, string?)> drawn = [];
        foreach (XElement edge in All(graph, "edge"))
        {
            string? source = labels[Text(edge, "source")].FirstOrDefault();
            string? target = labels[Text(edge, "target")].FirstOrDefault();
            drawn.UnionWith([(source, target), (target, source)]);
            Require(
                meeting.Contains((source, target)) || meeting.Contains((target, source)),
                edge,
                $"An edge joins '{Text(edge, "source")}' and '{Text(edge, "target")}', but their pieces do not meet"
            );
        }

        foreach ((string? source, string? target) in meeting)
        {
            Require(
                drawn.Contains((source, target)),
                graph,
                $"The pieces of '{source}' and '{target}' meet, but no edge joins them"
            );
        }
    }

    private void Require(bool isSound, XElement place, string fault)
    {
        if (!isSound)
        {
            throw new InputException([xml.FaultAt(place, fault, WriteItAgain)]);
        }
    }
}
