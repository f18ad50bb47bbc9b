using RailwaySim.Collections;
using RailwaySim.PlanTraffic.Edges;

namespace RailwaySim.PlanTraffic.Stations;

/// <summary>
/// Gives each direction a track of its own where there are two. Where a plan does not say which is usual, the first direction
/// takes its quickest way and the second avoids it. Links are taken from neighbour to neighbour, and each goes on from the
/// platforms that the one before has chosen.
/// </summary>
internal sealed class RunningSides
{
    private const double WrongLineFactor = 3;
    private const double SecondsForAnotherPlatform = 60;
    private const double SecondsForAWrongLinePlatform = 120;

    private readonly TrackGraph graph;
    private readonly bool[] isUsual;
    private readonly Dictionary<StationLink, List<TrackEdge>> ways = [];

    public RunningSides(TrackGraph graph, List<StationLink> links)
    {
        this.graph = graph;
        isUsual = new bool[graph.Edges.Count];
        ILookup<string, StationLink> linksAt = links
            .SelectMany(link => new[] { (Station: link.From, Link: link), (Station: link.To, Link: link) })
            .ToLookup(end => end.Station, end => end.Link);
        HashSet<string> met = [];
        IEnumerable<string> stations = linksAt.SelectMany(first =>
            Reach.From(first.Key, station => linksAt[station].SelectMany(link => new[] { link.From, link.To }), met)
        );
        foreach (StationLink link in stations.SelectMany(station => linksAt[station]).Distinct())
        {
            ways[link] = Choose(link);
            ways[link].ForEach(edge => isUsual[edge.Index] = true);
        }
    }

    /// <summary>Whether an edge runs against the usual direction of its track.</summary>
    public bool IsWrongLine(TrackEdge edge) =>
        edge.Span?.Track.IsUsuallyUp is { } isUp ? edge.IsUp != isUp : !isUsual[edge.Index] && isUsual[edge.Reverse.Index];

    /// <summary>Whether most of a link's usual way is not that of the opposite direction too.</summary>
    public bool HasOwnTrack(StationLink link) =>
        ways[link].Sum(edge => isUsual[edge.Reverse.Index] ? -edge.Length.Metres : edge.Length.Metres) > 0;

    private List<TrackEdge> Choose(StationLink link)
    {
        double CostOfPlatform(TrackEdge edge) =>
            isUsual[edge.Index] ? 0
            : IsWrongLine(edge) ? SecondsForAWrongLinePlatform
            : SecondsForAnotherPlatform;

        var search = new EdgeSearch(
            graph.AtStation[link.From].Where(edge => edge.IsAllowed).Select(edge => (edge, CostOfPlatform(edge))),
            edge =>
                (edge.Seconds * (IsWrongLine(edge) ? WrongLineFactor : 1)) + (edge.Marks.Length > 0 ? CostOfPlatform(edge) : 0),
            edge => edge.Marks.Length > 0
        );
        return search.Ends.Find(edge => StationLink.IsAt(edge, link.To)) is { } end ? search.WayTo(end) : [];
    }
}
