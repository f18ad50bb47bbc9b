using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.RailmlDocument;

namespace RailwaySim.Interlocking.Files;

/// <summary>Reads railML 2 infrastructure. Each track is cut into pieces at its switches, crossings, detectors and main signals.</summary>
internal sealed class RailmlReader
{
    /// <summary>A signal stands a few metres from the detector that it works with.</summary>
    private const double SignalReachMetres = 25;

    private readonly RailmlDocument xml;
    private readonly List<Piece> pieces = [];
    private readonly Dictionary<string, (XElement Element, Port Port)> connections = [];
    private readonly HashSet<Port> boundaries = [];
    private readonly Dictionary<Piece, Piece> crossing = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> undetected = [];

    private RailmlReader(SourceText source) => xml = new RailmlDocument(source);

    public static bool Recognises(SourceText source) => source.Text.AsSpan().TrimStart().StartsWith('<');

    /// <exception cref="InputException">It is not railML 2, has track that cannot be modelled, or has no signals.</exception>
    public static TrackPlan Read(SourceText source) => new RailmlReader(source).Read(source.Name);

    private TrackPlan Read(string name)
    {
        List<XElement> tracks = [.. All(xml.Root, "track").Where(track => All(track, "trackTopology").Any())];
        if (tracks.Count == 0)
        {
            throw new InputException(All(xml.Root, "netElement").Any() ? "This is railML 3, and only railML 2 is read" : "This XML has no railML 2 tracks: no <track> has a <trackTopology>", name);
        }

        tracks.ForEach(ReadTrack);
        JoinTracks();
        xml.Faults.ThrowIfAny();
        FormSections();
        var plan = new TrackPlan(name, pieces);
        plan.Notes.AddRange(undetected.Count == 0 ? [] : [$"No train detector stands at {string.Join(", ", undetected)}; a section is assumed to end there"]);
        plan.Notes.AddRange(xml.Unread.Any() ? [$"Not supported, and so not used: {string.Join(", ", xml.Unread)}"] : []);
        return plan.Signals.Exists(signal => !signal.IsTrackEnd) ? plan : throw new InputException(
            $"This network has no signals, so it has no routes: its {tracks.Count} tracks and {plan.Points.Count()} switches were read, but a route starts at a main signal", name, plan.Notes.LastOrDefault());
    }

    private void ReadTrack(XElement track)
    {
        if (All(track, "trackBegin").FirstOrDefault() is not { } begin || All(track, "trackEnd").FirstOrDefault() is not { } end)
        {
            xml.Fault(track, "it needs a trackBegin and a trackEnd");
            return;
        }

        (double from, double to) = (xml.PositionOf(begin), xml.PositionOf(end));
        List<Mark> marks = MarksOn(track);
        foreach (Mark outside in marks.Where(mark => mark.At < from || mark.At > to).Concat(to < from ? [new Mark(to, end)] : []))
        {
            xml.Fault(outside.Element, $"its pos lies outside its track, which runs from {NumberText.Show(from)} to {NumberText.Show(to)}");
        }

        Piece plain = Plain(from, marks.FirstOrDefault()?.At ?? to);
        ReadEnd(begin, plain[Side.Back], $"{IdOf(track)}.begin");
        foreach ((int index, Mark mark) in marks.Index())
        {
            Piece next = Plain(mark.At, index + 1 < marks.Count ? marks[index + 1].At : to);
            Action<Mark, Port, Port> read = mark.Element.Name.LocalName switch { "switch" => ReadSwitch, "crossing" => ReadCrossing, _ => ReadBoundary };
            read(mark, plain[Side.Front], next[Side.Back]);
            plain = next;
        }

        ReadEnd(end, plain[Side.Front], $"{IdOf(track)}.end");

        Piece Plain(double start, double finish) => Add(new Piece($"{IdOf(track)}@{NumberText.Show(start, "0")}", isPoint: false, Length.FromMetres(Math.Max(0, finish - start))));
    }

    /// <summary>In order along the track. Where a switch and a boundary share a position, the boundary is on the side of the stem.</summary>
    private List<Mark> MarksOn(XElement track)
    {
        List<Mark> junctions = [.. All(track, "switch", "crossing").Select(MarkOf)];
        List<Mark> limits = [.. All(track, "trainDetector", "trackCircuitBorder").Select(MarkOf).DistinctBy(mark => mark.At)];
        foreach (Mark signal in All(track, "signal").Where(signal => Text(signal, "type") is null or "main" or "combined").Select(MarkOf))
        {
            Mark? near = limits.Where(limit => Math.Abs(limit.At - signal.At) <= SignalReachMetres && !junctions.Exists(between => (between.At - limit.At) * (between.At - signal.At) < 0)
                && !limit.Signals.Exists(other => Text(other, "dir") == Text(signal.Element, "dir"))).MinBy(limit => Math.Abs(limit.At - signal.At));
            undetected.AddRange(near?.Element.Name.LocalName is null or "signal" ? [IdOf(signal.Element)] : []);
            limits.AddRange(near is null ? [signal] : []);
            (near ?? signal).Signals.Add(signal.Element);
        }

        return [.. junctions.Concat(limits).OrderBy(mark => mark.At).ThenBy(mark => All(mark.Element, "connection").Select(way => Text(way, "orientation") == "incoming" ? -1 : 1).FirstOrDefault())];

        Mark MarkOf(XElement element) => new(xml.PositionOf(element), xml.Take(element));
    }

    private void ReadEnd(XElement end, Port port, string otherwise)
    {
        XElement? what = All(xml.Take(end), "connection", "openEnd", "bufferStop", "macroscopicNode").Select(xml.Take).FirstOrDefault();
        if (what?.Name.LocalName == "connection")
        {
            Expect(what, port);
            return;
        }

        string name = what is not null && Text(what, "id") is not null && !names.Contains(IdOf(what)) ? IdOf(what) : otherwise;
        _ = new Signal(Unique(end, name), port) { IsTrackEnd = true };
    }

    private void ReadBoundary(Mark mark, Port below, Port above)
    {
        below.Join(above);
        boundaries.UnionWith([below, above]);
        foreach (XElement signal in mark.Signals)
        {
            if (Text(signal, "dir") is not ("up" or "down"))
            {
                xml.Fault(signal, "a main signal needs dir=\"up\" or dir=\"down\"");
            }

            _ = new Signal(Unique(signal, IdOf(signal)), Text(signal, "dir") == "up" ? below : above);
        }
    }

    private void ReadSwitch(Mark mark, Port below, Port above)
    {
        if (All(mark.Element, "connection").ToList() is not [var way] || Text(way, "orientation") is not ("outgoing" or "incoming"))
        {
            xml.Fault(mark.Element, "only a switch with one connection, outgoing or incoming, is supported; not a three-way switch");
            return;
        }

        bool isStraight = Text(way, "course") == "straight";
        Piece point = Add(new Piece(Unique(mark.Element, IdOf(mark.Element)), isPoint: true, default) { BranchesRight = (isStraight ? Text(mark.Element, "trackContinueCourse") : Text(way, "course")) != "left" });
        (Port stem, Port onward) = Text(way, "orientation") == "outgoing" ? (below, above) : (above, below);
        stem.Join(point[Side.Back]);
        onward.Join(point[isStraight ? Side.Branch : Side.Front]);
        Expect(way, point[isStraight ? Side.Front : Side.Branch]);
    }

    private void ReadCrossing(Mark mark, Port below, Port above)
    {
        if (All(mark.Element, "connection").ToList() is not [var one, var other] || Text(mark.Element, "type") is not (null or "simpleCrossing"))
        {
            xml.Fault(mark.Element, "only a plain crossing with two connections is supported; not a slip");
            return;
        }

        Piece along = Add(new Piece(IdOf(mark.Element), isPoint: false, default) { IsCrossing = true });
        Piece across = Add(new Piece(along.Name, isPoint: false, default) { IsCrossing = true });
        (crossing[across], crossing[along]) = (along, across);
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
            if (!connections.TryGetValue(Text(connection, "ref") ?? "", out (XElement Element, Port Port) other) || Text(other.Element, "ref") != id || other.Port == port)
            {
                xml.Fault(connection, $"it refers to '{Text(connection, "ref")}', which is no connection that refers back to it");
            }
            else if (port.Beyond is null)
            {
                // Drawings need plain track between two points.
                Piece? link = port.Piece.IsPoint && other.Port.Piece.IsPoint ? Add(new Piece(IdOf(connection), isPoint: false, default)) : null;
                link?[Side.Front].Join(other.Port);
                port.Join(link?[Side.Back] ?? other.Port);
            }
        }
    }

    /// <summary>A section is called after its switches and crossings or, without any, after the track and position at which its longest piece starts.</summary>
    private void FormSections()
    {
        (HashSet<Piece> met, Dictionary<string, int> namesakes) = ([], new(StringComparer.OrdinalIgnoreCase));
        foreach (Piece first in pieces.Where(met.Add))
        {
            List<Piece> section = [first];
            for (int next = 0; next < section.Count; next++)
            {
                section.AddRange([.. section[next].Ports.Where(port => !boundaries.Contains(port)).Select(port => port.Beyond?.Piece).Append(crossing.GetValueOrDefault(section[next])).OfType<Piece>().Where(met.Add)]);
            }

            string name = section.Exists(piece => piece.IsPoint || piece.IsCrossing)
                ? string.Join('+', section.Where(piece => piece.IsPoint || piece.IsCrossing).Select(point => point.Name).Distinct().Order(TrackPlan.ByNumber).Take(3))
                : section.MaxBy(piece => piece.Length.Nanometres)!.Name;
            _ = new Section((namesakes[name] = namesakes.GetValueOrDefault(name) + 1) > 1 ? $"{name}.{namesakes[name]}" : name, section);
        }
    }

    private string Unique(XElement element, string name)
    {
        if (!names.Add(name))
        {
            xml.Fault(element, "another signal, switch or end has the same id");
        }

        return name;
    }

    private Piece Add(Piece piece)
    {
        pieces.Add(piece);
        return piece;
    }

    private sealed record Mark(double At, XElement Element)
    {
        public List<XElement> Signals { get; } = [];
    }
}
