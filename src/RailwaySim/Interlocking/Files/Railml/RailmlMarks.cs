using System.Xml.Linq;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>
/// A place at which a railML track is cut: a switch, a crossing, or a section boundary with the signals that stand at it.
/// </summary>
internal sealed record TrackMark(double At, XElement Element)
{
    public List<XElement> Signals { get; } = [];
}

/// <summary>Finds the marks on each track.</summary>
internal sealed class RailmlMarks(RailmlDocument xml)
{
    /// <summary>A signal stands a few metres from the detector that it works with.</summary>
    private const double SignalReachMetres = 25;

    /// <summary>Files put the two signals of one post a metre or so apart, in either order.</summary>
    private const double OnePostMetres = 5;

    /// <summary>
    /// A track's marks in order. Where a switch and a boundary share a position, the boundary is on the side of the stem.
    /// </summary>
    public List<TrackMark> On(XElement track)
    {
        var junctions = new Marks(All(track, "switch", "crossing").Select(MarkOf));
        var boundaries = new Marks(
            All(track, "trainDetector", "trackCircuitBorder").Where(Detects).Select(MarkOf).DistinctBy(mark => mark.At)
        );
        List<TrackMark> signals = [.. All(track, "signal").Where(CanStopATrain).Select(MarkOf)];
        var signalsByPlace = new Marks(signals);
        foreach (TrackMark signal in signals)
        {
            bool hasPassedAnOpposingSignal = signalsByPlace
                .Near(signal, 2 * SignalReachMetres)
                .Where(other => Math.Abs(other.At - signal.At) > OnePostMetres)
                .Any(other => FacesUp(other) != FacesUp(signal) && ComesBefore(other, signal));
            TrackMark boundary = boundaries
                .Near(signal)
                .Where(near => MayStandAt(signal, near, junctions))
                // Trains that stand at two such signals share track. Moving a signal back would hide that.
                .Where(near => !(hasPassedAnOpposingSignal && ComesBefore(near, signal)))
                .MinBy(near => Math.Abs(near.At - signal.At))
                ?? signal;
            boundary.Signals.Add(signal.Element);
            if (ReferenceEquals(boundary, signal))
            {
                boundaries.Add(signal);
            }

            if (boundary.Element.Name.LocalName == "signal")
            {
                xml.Warn("A section is assumed to end at these signals, which have no train detector", signal.Element);
            }
        }

        return [.. junctions.All.Concat(boundaries.All).OrderBy(mark => mark.At).ThenBy(RankAtOnePosition)];
    }

    /// <summary>A signal is never moved over a switch or up to one, where it would seem to protect what it does not.</summary>
    private static bool MayStandAt(TrackMark signal, TrackMark boundary, Marks junctions) =>
        (
            signal.At == boundary.At
            || !junctions.Near(signal).Any(between => (between.At - boundary.At) * (between.At - signal.At) <= 0)
        )
        && !boundary.Signals.Exists(other => Word(other, "dir") == Word(signal.Element, "dir"));

    private static bool FacesUp(TrackMark signal) => Word(signal.Element, "dir") == "up";

    /// <summary>Whether a train passes the mark on its way to the signal.</summary>
    private static bool ComesBefore(TrackMark mark, TrackMark signal) =>
        FacesUp(signal) ? mark.At < signal.At : mark.At > signal.At;

    private static int RankAtOnePosition(TrackMark mark) =>
        All(mark.Element, "connection").Select(way => Word(way, "orientation") == "incoming" ? -1 : 1).FirstOrDefault();

    private bool Detects(XElement detector)
    {
        bool isOutOfUse = IsOutOfUse(xml.Take(detector));
        if (isOutOfUse)
        {
            xml.Warn("No section ends at these train detectors, which are out of use", detector);
        }

        return !isOutOfUse;
    }

    private bool CanStopATrain(XElement signal)
    {
        string? doubt = RailmlSignals.DoubtAbout(xml.Take(signal));
        if (doubt is not null)
        {
            xml.Warn($"These signals are not trusted to stop a train, as {doubt}", signal);
        }

        return doubt is null;
    }

    private TrackMark MarkOf(XElement element) => new(xml.PositionOf(element), xml.Take(element));

    /// <summary>Marks by their place along the track, so that a signal need not look at all of them.</summary>
    private sealed class Marks
    {
        private readonly Dictionary<int, List<TrackMark>> byStretch = [];

        public Marks(IEnumerable<TrackMark> marks) => marks.ToList().ForEach(Add);

        public IEnumerable<TrackMark> All => byStretch.Values.SelectMany(marks => marks);

        public void Add(TrackMark mark)
        {
            byStretch.TryAdd(StretchOf(mark), []);
            byStretch[StretchOf(mark)].Add(mark);
        }

        public IEnumerable<TrackMark> Near(TrackMark signal, double metres = SignalReachMetres)
        {
            int stretches = (int)Math.Ceiling(metres / SignalReachMetres);
            return Enumerable
                .Range(StretchOf(signal) - stretches, (2 * stretches) + 1)
                .SelectMany(stretch => byStretch.GetValueOrDefault(stretch) ?? [])
                .Where(mark => Math.Abs(mark.At - signal.At) <= metres);
        }

        private static int StretchOf(TrackMark mark) => (int)Math.Floor(mark.At / SignalReachMetres);
    }
}
