using RailwaySim.Formats.Text.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>Lists each section with its neighbours, signals and points, as they stand once some routes are set.</summary>
internal sealed class SectionList
{
    private readonly Dictionary<Piece, Lie> lies = [];
    private readonly HashSet<Signal> cleared;
    private readonly ILookup<Section, SignalRoute> users;

    /// <param name="routes">
    /// Those of one journey, in order. Where two need a point differently, the later one has moved it.
    /// </param>
    private SectionList(List<SignalRoute> routes)
    {
        foreach (Setting setting in routes.SelectMany(route => route.Points))
        {
            lies[setting.Point] = setting.Lie;
        }

        cleared = [.. routes.SelectMany(route => route.SignalsCleared)];
        users = routes
            .SelectMany(route => route.PathAhead, (route, section) => (route, section))
            .ToLookup(use => use.section, use => use.route);
    }

    /// <param name="tracks">For a block-and-point file, whether each block is on the plus or the minus track.</param>
    public static TextTable Of(TrackPlan plan, IReadOnlyDictionary<string, Lie> tracks, List<SignalRoute> routes)
    {
        var list = new SectionList(routes);
        var table = new TextTable("Section", "Neighbours", "Track", "Signals", "Points", "Reserved for");
        foreach (Section section in plan.Sections)
        {
            table.Add(
                section.Name,
                string.Join(' ', NeighboursOf(section)),
                tracks.TryGetValue(section.Name, out Lie track) ? track.InWords() : TrackIdsOf(section, plan),
                string.Join(", ", section.Pieces.SelectMany(piece => piece.MainSignals).Select(list.StateOf)),
                string.Join(", ", section.Pieces.Where(piece => piece.IsPoint).Select(list.StateOf)),
                SignalRoute.Ids(list.users[section])
            );
        }

        return table;
    }

    private static string TrackIdsOf(Section section, TrackPlan plan) =>
        plan.IsBlockAndPoint
            ? ""
            : string.Join(' ', section.Pieces.Select(piece => piece.Span?.Track).OfType<PlanTrack>().Distinct());

    private static IEnumerable<string> NeighboursOf(Section section) =>
        section.Pieces
            .SelectMany(piece => piece.Ports)
            .Where(port => port.Beyond?.Piece.Section != section)
            .Select(port => port.Beyond?.Piece.Section.Name ?? "NA");

    private string StateOf(Signal signal) =>
        $"{signal} {(signal.At.Side == Side.Front ? "up" : "down")}: {(cleared.Contains(signal) ? "clear" : "stop")}";

    private string StateOf(Piece point) => $"{point}: {lies.GetValueOrDefault(point, point.Rest).InWords()}";
}
