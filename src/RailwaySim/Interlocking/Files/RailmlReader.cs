using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.RailmlDocument;

namespace RailwaySim.Interlocking.Files;

/// <summary>
/// Reads railML 2 infrastructure. Each track is cut into pieces at its switches, crossings, detectors and main signals.
/// </summary>
internal sealed class RailmlReader
{
    private readonly RailmlDocument xml;
    private readonly RailmlMarks marks;
    private readonly RailmlSections sections = new();
    private readonly List<Piece> pieces = [];
    private readonly Dictionary<string, (XElement Element, Port Port)> connections = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    private RailmlReader(SourceText source)
    {
        xml = new RailmlDocument(source);
        marks = new RailmlMarks(xml);
    }

    /// <exception cref="InputException">It is not railML 2, has track that cannot be modelled, or has no signals.</exception>
    public static TrackPlan Read(SourceText source) => new RailmlReader(source).Read(source.Name);

    private static bool IsOutgoing(XElement connection) => Word(connection, "orientation") == "outgoing";

    private static bool IsIncoming(XElement connection) => Word(connection, "orientation") == "incoming";

    private TrackPlan Read(string name)
    {
        List<XElement> tracks = [.. All(xml.Root, "track").Where(track => All(track, "trackTopology").Any())];
        if (tracks.Count == 0)
        {
            bool isVersion3 = All(xml.Root, "netElement").Any();
            throw new InputException(
                isVersion3
                    ? "This is railML 3, and only railML 2 is read"
                    : "This XML has no railML 2 tracks: no <track> has a <trackTopology>",
                name
            );
        }

        tracks.ForEach(ReadTrack);
        JoinTracks();
        xml.Faults.ThrowIfAny();
        sections.Form(pieces);
        var plan = new TrackPlan(name, pieces) { Notes = [.. Notes()] };
        if (plan.Signals.TrueForAll(signal => signal.IsTrackEnd))
        {
            string found = $"its {tracks.Count} tracks and {plan.Points.Count()} switches were read";
            throw new InputException(
                $"This network has no signals, so it has no routes: {found}, but a route starts at a main signal",
                name,
                plan.Notes.LastOrDefault()
            );
        }

        return plan;
    }

    private IEnumerable<string> Notes()
    {
        if (marks.Undetected.Count > 0)
        {
            yield return $"No train detector stands at {string.Join(", ", marks.Undetected)}; a section is assumed to end there";
        }

        if (xml.Unread.Any())
        {
            yield return $"Not supported, and so not used: {string.Join(", ", xml.Unread)}";
        }
    }

    private void ReadTrack(XElement track)
    {
        if (All(track, "trackBegin").FirstOrDefault() is not { } begin || All(track, "trackEnd").FirstOrDefault() is not { } end)
        {
            xml.Fault(track, "it needs a trackBegin and a trackEnd");
            return;
        }

        (string id, double from, double to) = (IdOf(track), xml.PositionOf(begin), xml.PositionOf(end));
        List<Mark> cuts = marks.On(track);
        foreach (Mark outside in cuts.Append(new Mark(to, end)).Where(mark => mark.At < from || mark.At > to))
        {
            xml.Fault(
                outside.Element,
                $"its pos lies outside its track, which runs from {NumberText.Show(from)} to {NumberText.Show(to)}"
            );
        }

        Piece PlainUpTo(int cut, double start) =>
            Plain($"{id}@{NumberText.Show(start, "0")}", (cuts.ElementAtOrDefault(cut)?.At ?? to) - start);

        Piece plain = PlainUpTo(0, from);
        ReadEnd(begin, plain[Side.Back], $"{id}.begin");
        foreach ((int index, Mark mark) in cuts.Index())
        {
            Piece next = PlainUpTo(index + 1, mark.At);
            ReadMark(mark, plain[Side.Front], next[Side.Back]);
            plain = next;
        }

        ReadEnd(end, plain[Side.Front], $"{id}.end");
    }

    private void ReadEnd(XElement end, Port port, string otherwise)
    {
        XElement? what = All(xml.Take(end), "connection", "openEnd", "bufferStop", "macroscopicNode")
            .Select(xml.Take)
            .FirstOrDefault();
        if (what?.Name.LocalName == "connection")
        {
            Expect(what, port);
            return;
        }

        string name = what is not null && Text(what, "id") is not null && !names.Contains(IdOf(what)) ? IdOf(what) : otherwise;
        Signal.Put(Unique(end, name), port, isTrackEnd: true);
    }

    /// <param name="below">The end of the track that leads up to the mark.</param>
    /// <param name="above">That of the track which leads on from it.</param>
    private void ReadMark(Mark mark, Port below, Port above)
    {
        XElement element = mark.Element;
        List<XElement> ways = [.. All(element, "connection")];
        switch (element.Name.LocalName, Word(element, "type"), ways)
        {
            case ("switch", _, [_] or [_, _]) when ways.TrueForAll(IsOutgoing) || ways.TrueForAll(IsIncoming):
            case ("crossing", "doubleswitchcrossing", [_, _]) when ways.Exists(IsOutgoing) && ways.Exists(IsIncoming):
                ReadPoints(element, ways, below, above);
                break;
            case ("crossing", null or "simplecrossing", [var one, var other]):
                ReadCrossing(element, one, other, below, above);
                break;
            case ("switch", _, _):
                xml.Fault(
                    element,
                    "a switch needs one connection, or two for a three-way switch, and they must be all outgoing or all incoming"
                );
                break;
            case ("crossing", _, _):
                xml.Fault(
                    element,
                    "only a plain crossing and a double slip are supported, each with two connections; not a single slip"
                );
                break;
            default:
                ReadBoundary(mark, below, above);
                break;
        }
    }

    private void ReadBoundary(Mark mark, Port below, Port above)
    {
        below.Join(above);
        sections.Part(below, above);
        foreach (XElement signal in mark.Signals)
        {
            if (Word(signal, "dir") is not ("up" or "down"))
            {
                xml.Fault(signal, "a main signal needs dir=\"up\" or dir=\"down\"");
            }

            Signal.Put(Unique(signal, IdOf(signal)), Word(signal, "dir") == "up" ? below : above);
        }
    }

    /// <summary>
    /// A point for each connection: a three-way switch is two in a row, and a double slip two that stand stem to stem.
    /// </summary>
    private void ReadPoints(XElement element, List<XElement> ways, Port below, Port above)
    {
        string id = IdOf(element);
        if (ways is [var only])
        {
            ReadPoint(element, id, only, below, above);
            return;
        }

        Piece between = Plain(id, 0);
        List<XElement> inOrder = [.. ways.OrderBy(IsOutgoing)];
        ReadPoint(element, $"{id}.a", inOrder[0], below, between[Side.Back]);
        ReadPoint(element, $"{id}.b", inOrder[1], between[Side.Front], above);
    }

    private void ReadPoint(XElement element, string name, XElement way, Port below, Port above)
    {
        // The connection may be the straight way, and the track itself the branch.
        bool isStraight = Word(way, "course") == "straight";
        string? course = isStraight ? Word(element, "trackContinueCourse") : Word(way, "course");
        Piece point = Add(new Piece(Unique(element, name), isPoint: true, default) { BranchesRight = course != "left" });
        (Port stem, Port onward) = IsOutgoing(way) ? (below, above) : (above, below);
        stem.Join(point[Side.Back]);
        onward.Join(point[isStraight ? Side.Branch : Side.Front]);
        Expect(way, point[isStraight ? Side.Front : Side.Branch]);
    }

    private void ReadCrossing(XElement element, XElement one, XElement other, Port below, Port above)
    {
        Piece along = Add(new Piece(IdOf(element), isPoint: false, default) { IsCrossing = true });
        Piece across = Add(new Piece(along.Name, isPoint: false, default) { IsCrossing = true });
        sections.Cross(along, across);
        below.Join(along[Side.Back]);
        above.Join(along[Side.Front]);
        Expect(one, across[Side.Back]);
        Expect(other, across[Side.Front]);
    }

    private void Expect(XElement connection, Port port)
    {
        if (!connections.TryAdd(Text(connection, "id") ?? "", (xml.Take(connection), port)))
        {
            xml.Fault(connection, "another connection has the same id");
        }
    }

    private void JoinTracks()
    {
        foreach ((string id, (XElement connection, Port port)) in connections)
        {
            string? target = Text(connection, "ref");
            if (
                !connections.TryGetValue(target ?? "", out (XElement Element, Port Port) other)
                || Text(other.Element, "ref") != id
                || other.Port == port
            )
            {
                xml.Fault(connection, $"it refers to '{target}', which is no connection that refers back to it");
            }
            else if (port.Beyond is null)
            {
                Join(port, other.Port, IdOf(connection));
            }
        }
    }

    private void Join(Port one, Port other, string name)
    {
        if (one.Piece.IsPoint && other.Piece.IsPoint)
        {
            // Drawings need plain track between two points.
            Piece link = Plain(name, 0);
            link[Side.Front].Join(other);
            other = link[Side.Back];
        }

        one.Join(other);
    }

    private string Unique(XElement element, string name)
    {
        if (!names.Add(name))
        {
            xml.Fault(element, "another signal, switch or end has the same id");
        }

        return name;
    }

    private Piece Plain(string name, double metres) =>
        Add(new Piece(name, isPoint: false, Length.FromMetres(Math.Max(0, metres))));

    private Piece Add(Piece piece)
    {
        pieces.Add(piece);
        return piece;
    }
}
