using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>
/// Reads railML 2 infrastructure. Each track is cut into pieces at its switches, crossings, detectors and main signals.
/// </summary>
internal sealed class RailmlReader
{
    private readonly RailmlDocument xml;
    private readonly RailmlMarks marks;
    private readonly RailmlJunctions junctions;
    private readonly PlanBuilder builder = new();
    private readonly Dictionary<XElement, PlanTrack> tracks = [];

    private RailmlReader(RailmlDocument xml)
    {
        this.xml = xml;
        marks = new RailmlMarks(xml);
        junctions = new RailmlJunctions(xml, builder);
    }

    /// <exception cref="InputException">It is not railML 2, or has track that cannot be modelled.</exception>
    public static TrackPlan Read(XmlSource source) => new RailmlReader(new RailmlDocument(source)).Read(source.Name);

    private TrackPlan Read(string name)
    {
        List<XElement> elements = [.. All(xml.Root, "track").Where(track => All(track, "trackTopology").Any())];
        if (elements.Count == 0)
        {
            throw new InputException(
                "This XML has no railML tracks: it has no <netElement>, and no <track> has a <trackTopology>",
                name
            );
        }

        elements.ForEach(ReadTrack);
        junctions.JoinTracks();
        xml.Faults.ThrowIfAny();
        builder.FormSections();
        var plan = new TrackPlan(name, builder.Pieces);
        new RailmlOverlaps(xml, tracks, plan).Read();
        new RailmlLineside(xml, tracks).Read(plan);
        xml.Faults.ThrowIfAny();
        plan.Notes.AddRange(xml.Warnings);
        return plan;
    }

    private void ReadTrack(XElement element)
    {
        XElement? begin = All(element, "trackBegin").FirstOrDefault();
        XElement? end = All(element, "trackEnd").FirstOrDefault();
        if (begin is null || end is null)
        {
            xml.Fault(element, "it needs a trackBegin and a trackEnd");
            return;
        }

        double from = xml.PositionOf(begin);
        double to = xml.PositionOf(end);
        List<TrackMark> cuts = marks.On(element);
        foreach (TrackMark outside in cuts.Append(new TrackMark(to, end)).Where(mark => mark.At < from || mark.At > to))
        {
            xml.Fault(
                outside.Element,
                $"its pos lies outside its track, which runs from {NumberText.Show(from)} to {NumberText.Show(to)}"
            );
        }

        var track = new PlanTrack(IdOf(element), Length.FromMetres(to - from));
        tracks[element] = track;
        int firstPiece = builder.Pieces.Count;
        Piece PlainUpTo(int cut, double start)
        {
            double stop = cuts.ElementAtOrDefault(cut)?.At ?? to;
            return builder.Plain(new TrackSpan(track, Length.FromMetres(start - from), Length.FromMetres(stop - from)), from);
        }

        Piece plain = PlainUpTo(0, from);
        ReadEnd(begin, plain[Side.Back], $"{track.Id}.begin");
        foreach ((int index, TrackMark mark) in cuts.Index())
        {
            Piece next = PlainUpTo(index + 1, mark.At);
            ReadMark(mark, plain[Side.Front], next[Side.Back]);
            plain = next;
        }

        ReadEnd(end, plain[Side.Front], $"{track.Id}.end");
        CloseIfOutOfUse(element, builder.Pieces.GetRange(firstPiece, builder.Pieces.Count - firstPiece));
    }

    private void CloseIfOutOfUse(XElement element, List<Piece> pieces)
    {
        xml.WarnIfPlanned(element);
        if (IsOutOfUse(element))
        {
            xml.Warn("No route leads over what is closed or disabled, even if only in part or for a time", element);
            pieces.ForEach(piece => piece.IsClosed = true);
        }
    }

    /// <summary>Only a buffer stop that is in use keeps trains from coming in at an end.</summary>
    private void ReadEnd(XElement end, Port port, string otherwise)
    {
        XElement? what = All(xml.Take(end), "connection", "openEnd", "bufferStop", "macroscopicNode")
            .Select(xml.Take)
            .OrderBy(each => each.Name.LocalName != "connection")
            .FirstOrDefault();
        if (what?.Name.LocalName == "connection")
        {
            junctions.Expect(what, port);
            return;
        }

        string name = what is not null && Text(what, "id") is not null && !xml.IsNameTaken(IdOf(what)) ? IdOf(what) : otherwise;
        bool isBufferStop = what?.Name.LocalName == "bufferStop" && !IsOutOfUse(what);
        if (what is null || (what.Name.LocalName == "bufferStop" && !isBufferStop))
        {
            xml.Warn("Taken to be open ends, as they have no buffer stop in use", name);
        }

        Signal.Put(xml.UniqueName(end, name), port, isBufferStop ? SignalKind.BufferStop : SignalKind.OpenEnd);
    }

    /// <param name="below">The end of the track that leads up to the mark.</param>
    /// <param name="above">That of the track which leads on from it.</param>
    private void ReadMark(TrackMark mark, Port below, Port above)
    {
        int firstPiece = builder.Pieces.Count;
        switch (mark.Element.Name.LocalName)
        {
            case "switch":
                junctions.ReadSwitch(mark.Element, below, above);
                break;
            case "crossing":
                junctions.ReadCrossing(mark.Element, below, above);
                break;
            default:
                ReadBoundary(mark, below, above);
                return;
        }

        CloseIfOutOfUse(mark.Element, builder.Pieces.GetRange(firstPiece, builder.Pieces.Count - firstPiece));
    }

    private void ReadBoundary(TrackMark mark, Port below, Port above)
    {
        builder.JoinAtBoundary(below, above);
        foreach (XElement signal in mark.Signals)
        {
            if (Word(signal, "dir") is not ("up" or "down"))
            {
                xml.Fault(signal, "a main signal needs dir=\"up\" or dir=\"down\"");
            }

            xml.WarnIfPlanned(signal);
            Port at = Word(signal, "dir") == "up" ? below : above;
            Signal.Put(xml.UniqueName(signal, IdOf(signal)), at, RailmlSignals.KindOf(signal));
        }
    }
}
