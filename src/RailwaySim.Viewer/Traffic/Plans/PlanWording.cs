using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic.Plans;

/// <summary>Says what a part of a track plan is.</summary>
internal static class PlanWording
{
    public static string OfTrack(Piece piece)
    {
        if (piece.Span is not { Track: var track } span)
        {
            return $"{(piece.IsCrossing ? "Crossing" : "Link between two switches")} in section {piece.Section}";
        }

        IEnumerable<string> limits = track.LimitsUp
            .Concat(track.LimitsDown)
            .Where(limit => limit.From <= span.To && span.From < limit.To)
            .Select(limit => Kmh(limit.Value))
            .Distinct();
        return $"{(track.IsOneWay ? "One-way track" : "Track")} from {Metres(span.From)} to {Metres(span.To)} m "
            + $"of {Metres(track.Length)} m, at {string.Join(" or ", limits)} km/h, in section {piece.Section}";
    }

    public static string OfSwitch(Piece point) =>
        $"Switch from {Beyond(point[Side.Back])} straight to {Beyond(point[Side.Front])}, or to {Beyond(point[Side.Branch])}"
        + (point.BranchLimit == Speed.Unlimited ? "" : $" at {Kmh(point.BranchLimit)} km/h")
        + $", in section {point.Section}";

    public static string Of(Signal signal)
    {
        bool isUp = signal.At.Side != Side.Back;
        string place = signal.At.Piece.Span is { } span ? $" at {Metres(isUp ? span.To : span.From)} m of {span.Track}" : "";
        return signal.Kind == SignalKind.BufferStop
            ? $"Buffer stop{place}"
            : $"Signal{place}, for trains that run {(isUp ? "up" : "down")}";
    }

    private static string Beyond(Port port) => PlanMap.NameOf(port.Beyond?.Piece ?? port.Piece);

    private static string Metres(Length length) => NumberText.Show(length.Metres, "0");

    private static string Kmh(Speed speed) => NumberText.Show(speed.KilometresPerHour, "0.#");
}
