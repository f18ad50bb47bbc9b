using RailwaySim.Motion;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Stations;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Track;
using RailwaySim.TrackPlans;

namespace RailwaySim.PlanTraffic.Holds;

/// <summary>
/// The zones of a plan. Each edge, together with its reverse, is a zone for drivers. Each step is a zone for the signaller, which
/// a disruption covers if it covers any of the step's edges.
/// </summary>
internal sealed class PlanZones(Overview overview)
{
    private readonly Dictionary<StepTrack, ZoneId> ofSteps = [];
    private readonly Dictionary<ZoneId, List<ZoneId>> stepsOver = [];

    public int Count => (overview.Graph.Edges.Count / 2) + ofSteps.Count;

    public static ZoneId Of(TrackEdge edge) => new(edge.Index / 2);

    /// <summary>
    /// The edges between the stations of some rails, and beside the platforms of each station that two of them share.
    /// </summary>
    /// <param name="track">If given, only the edges of this track.</param>
    public static IEnumerable<TrackEdge> EdgesOf(Overview overview, IEnumerable<Rail> rails, string? track)
    {
        List<RailTrack> all = [.. rails.Select(overview.TrackOf).OfType<RailTrack>().Distinct()];
        Dictionary<string, int> railsAt = all.SelectMany(rail => new[] { rail.A, rail.B })
            .CountBy(station => station)
            .ToDictionary();
        return all.SelectMany(rail => rail.Between.Concat(rail.AtPlatforms.Where(edge => railsAt[edge.BesidePlatformOf!] > 1)))
            .Where(edge => track is null || string.Equals(edge.Span?.Track.Id, track, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Steps over the same track share a zone.</summary>
    public ZoneId Add(WayStep step)
    {
        List<TrackEdge> edges = [.. step.Track];
        StepTrack key = edges.Count == 0 ? default : new StepTrack(edges[0], edges[^1], step.Road.Route);
        if (!ofSteps.TryGetValue(key, out ZoneId zone))
        {
            zone = new ZoneId(Count);
            ofSteps.Add(key, zone);
            foreach (ZoneId under in edges.Select(Of))
            {
                stepsOver.TryAdd(under, []);
                stepsOver[under].Add(zone);
            }
        }

        return zone;
    }

    public IEnumerable<ZoneId> Of(IEnumerable<Rail> rails, string? track) =>
        EdgesOf(overview, rails, track)
            .Select(Of)
            .Distinct()
            .SelectMany(zone => stepsOver.GetValueOrDefault(zone, []).Append(zone))
            .Distinct();

    private readonly record struct StepTrack(TrackEdge? First, TrackEdge? Last, SignalRoute? Route);
}
