using RailwaySim.Collections;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.TrackPlans;

namespace RailwaySim.Studies.Measuring;

/// <summary>The junctions and platforms of a track plan, to which a study charges the waiting that they cause.</summary>
internal sealed class PlanSpots
{
    private readonly SignalledPlan plan;
    private readonly Dictionary<Section, int> spotOf = [];

    public PlanSpots(PlanNetwork network)
    {
        plan = network.Plan;
        List<TrackEdge> edges = plan.Overview.Graph.Edges;
        Dictionary<Piece, string> nearest = NearestStations(edges);
        HashSet<Section> met = [];
        foreach (Section first in plan.Plan.Sections.Where(IsJunction))
        {
            // Switches with no plain section between them make one junction.
            List<Section> sections = Reach.From(first, section => Neighbours(section).Where(IsJunction), met);
            List<Piece> switches =
            [
                .. sections.SelectMany(section => section.Pieces).Where(piece => piece.IsPoint || piece.IsCrossing),
            ];
            if (switches.Count > 0 && nearest.TryGetValue(switches[0], out string? station))
            {
                string name = switches.Select(piece => piece.Name).Min(TrackPlan.ByNumber)!;
                Add(
                    new SpotLine($"Junction {name} near {station}", network.FindNode(station)!.Index, LocationOf(switches)),
                    sections
                );
            }
        }

        IEnumerable<(Platform? Platform, Section Section)> ends = edges.SelectMany(
            edge => edge.Marks,
            (edge, mark) => (mark.Platform, edge.Section)
        );
        foreach (
            IGrouping<Platform, Section> sections in ends.Where(end => end.Platform is not null)
                .GroupBy(end => end.Platform!, end => end.Section)
        )
        {
            Platform platform = sections.Key;
            Add(
                new SpotLine($"{platform.Station} platform {platform.Id}", network.FindNode(platform.Station)!.Index, null)
                {
                    IsPlatform = true,
                },
                sections
            );
        }
    }

    public List<SpotLine> Lines { get; } = [];

    /// <summary>
    /// The spot that keeps a train from its next route: where the other train holds that route, or else the first on it, which
    /// the other is to have first. Null if that is plain line.
    /// </summary>
    public int? InTheWayOf(Authority train, Authority? other)
    {
        if (other is null || train is not { Path: PlanPath path, IsComplete: false })
        {
            return null;
        }

        int? first = null;
        foreach (TrackEdge edge in path.StepAt(train.Granted).Road.Edges)
        {
            int? spot = spotOf.TryGetValue(edge.Section, out int found) ? found : null;
            if (Holds(other, edge.Section))
            {
                return spot;
            }

            first ??= spot;
        }

        return first;
    }

    private static bool IsJunction(Section section) => section.Pieces.Exists(piece => piece.IsPoint || piece.IsCrossing);

    private static IEnumerable<Section> Neighbours(Section section) =>
        section.Pieces.SelectMany(piece => piece.Ports).Select(port => port.Beyond?.Piece.Section).OfType<Section>();

    /// <summary>By the distance along the track to a platform, in any direction.</summary>
    private static Dictionary<Piece, string> NearestStations(List<TrackEdge> edges)
    {
        Dictionary<Piece, string> nearest = [];
        HashSet<TrackEdge> met = [];
        PriorityQueue<(TrackEdge Edge, string Station), double> frontier = new(
            edges.Where(edge => edge.BesidePlatformOf is not null).Select(edge => ((edge, edge.BesidePlatformOf!), 0.0))
        );
        while (frontier.TryDequeue(out (TrackEdge Edge, string Station) step, out double metres))
        {
            if (met.Add(step.Edge))
            {
                nearest.TryAdd(step.Edge.Piece, step.Station);
                frontier.EnqueueRange(step.Edge.Next.Select(next => (next, step.Station)), metres + step.Edge.Length.Metres);
            }
        }

        return nearest;
    }

    /// <summary>Where the first of the tracks that meet them ends; null without shapes.</summary>
    private static Location? LocationOf(List<Piece> switches) =>
        (
            from port in switches.SelectMany(piece => piece.Ports)
            let shape = port.Beyond?.Piece.Span?.Track.Shape
            where shape is [_, ..]
            let point = port.Beyond!.Value.Side == Side.Back ? shape[0] : shape[^1]
            select (Location?)Location.OnEarth(point.Latitude, point.Longitude)
        ).FirstOrDefault();

    private bool Holds(Authority train, Section section)
    {
        ResourceId resource = plan.Resources.Of(section);
        foreach (HeldResource held in train.Held)
        {
            if (held.Resource == resource)
            {
                return true;
            }
        }

        return false;
    }

    private void Add(SpotLine spot, IEnumerable<Section> sections)
    {
        foreach (Section section in sections)
        {
            spotOf.TryAdd(section, Lines.Count);
        }

        Lines.Add(spot);
    }
}
