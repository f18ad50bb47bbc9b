using System.Xml.Linq;
using static RailwaySim.Interlocking.Files.RailmlDocument;

namespace RailwaySim.Interlocking.Files;

/// <summary>A place at which a railML track is cut: a switch, a crossing, or a section boundary with the signals that stand at it.</summary>
internal sealed record Mark(double At, XElement Element)
{
    public List<XElement> Signals { get; } = [];
}

/// <summary>Finds the marks on each track.</summary>
internal sealed class RailmlMarks(RailmlDocument xml)
{
    /// <summary>A signal stands a few metres from the detector that it works with.</summary>
    private const double SignalReachMetres = 25;

    /// <summary>The signals that have no detector near them, and so make a boundary themselves.</summary>
    public List<string> Undetected { get; } = [];

    /// <summary>In order along the track. Where a switch and a boundary share a position, the boundary is on the side of the stem.</summary>
    public List<Mark> On(XElement track)
    {
        List<Mark> junctions = [.. All(track, "switch", "crossing").Select(MarkOf)];
        List<Mark> boundaries = [.. All(track, "trainDetector", "trackCircuitBorder").Select(MarkOf).DistinctBy(mark => mark.At)];
        foreach (Mark signal in All(track, "signal").Where(signal => Text(signal, "type") is null or "main" or "combined").Select(MarkOf))
        {
            Mark boundary = boundaries.Where(near => MayStandAt(signal, near, junctions)).MinBy(near => Math.Abs(near.At - signal.At)) ?? signal;
            boundary.Signals.Add(signal.Element);
            if (ReferenceEquals(boundary, signal))
            {
                boundaries.Add(signal);
            }

            if (boundary.Element.Name.LocalName == "signal")
            {
                Undetected.Add(IdOf(signal.Element));
            }
        }

        return [.. junctions.Concat(boundaries).OrderBy(mark => mark.At).ThenBy(RankAtOnePosition)];
    }

    private static bool MayStandAt(Mark signal, Mark boundary, List<Mark> junctions) =>
        Math.Abs(boundary.At - signal.At) <= SignalReachMetres
        && !junctions.Exists(between => (between.At - boundary.At) * (between.At - signal.At) < 0)
        && !boundary.Signals.Exists(other => Text(other, "dir") == Text(signal.Element, "dir"));

    private static int RankAtOnePosition(Mark mark) => All(mark.Element, "connection").Select(way => Text(way, "orientation") == "incoming" ? -1 : 1).FirstOrDefault();

    private Mark MarkOf(XElement element) => new(xml.PositionOf(element), xml.Take(element));
}
