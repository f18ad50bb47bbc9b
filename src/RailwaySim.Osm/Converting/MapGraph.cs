using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Osm.Converting;

/// <summary>The step from a node to its neighbour on a way.</summary>
/// <param name="Tags">Turned so that forward is from <paramref name="From"/> to <paramref name="To"/>.</param>
/// <param name="IsAlongWay">Whether the way is drawn in that direction.</param>
internal sealed record MapStep(MapNode From, MapNode To, WayTags Tags, bool IsAlongWay)
{
    public MapStep Reversed() => new(To, From, Tags.Reversed(), !IsAlongWay);
}

/// <summary>
/// The track of a map as steps between nodes, and as the chains of steps between the places where something changes.
/// </summary>
internal sealed class MapGraph
{
    /// <summary>Two ways that meet at a sharper angle are the legs of a switch whose stem is not on the map.</summary>
    private const double SharpestBendDegrees = 110;

    /// <summary>A way may be centimetres long, so directions are taken over at least this distance.</summary>
    private const double SightMetres = 10;

    /// <summary>A shorter step may point anywhere.</summary>
    private const double ShortestTrueStepMetres = 1;

    private readonly Dictionary<long, List<MapStep>> stepsFrom = [];

    public MapGraph(RailwayMap map, IReadOnlyCollection<TrackMode> modes, PlanNotes notes)
    {
        foreach (MapWay way in map.Ways.Values.Where(way => RailwayMap.IsTrack(way.Tags) && !way.Tags.Has("area", "yes")))
        {
            WayTags tags = WayTags.Of(way);
            if (!modes.Contains(tags.Mode))
            {
                continue;
            }

            if (RailwayMap.IsDisused(way.Tags))
            {
                notes.Add("Left out: disused track", way.Name);
                continue;
            }

            MaxSpeeds.Note(way, notes);
            foreach ((long from, long to) in way.Nodes.Zip(way.Nodes.Skip(1)))
            {
                if (!map.Nodes.TryGetValue(from, out MapNode? start) || !map.Nodes.TryGetValue(to, out MapNode? end))
                {
                    notes.Add("Cut short: ways whose nodes are not all in the file", way.Name);
                }
                else if (from != to && !StepsFrom(from).Exists(step => step.To.Id == to))
                {
                    var step = new MapStep(start, end, tags, IsAlongWay: true);
                    StepsFrom(from).Add(step);
                    StepsFrom(to).Add(step.Reversed());
                }
            }
        }
    }

    public bool IsOnTrack(MapNode node) => stepsFrom.ContainsKey(node.Id);

    /// <summary>Each chain once, and a one-way chain in its direction.</summary>
    public IEnumerable<List<MapStep>> Chains()
    {
        HashSet<(long, long)> taken = [];

        // What is left after the chains with ends are rings.
        foreach (MapStep first in stepsFrom.Values.OrderBy(IsPlain).SelectMany(steps => steps))
        {
            List<MapStep> chain = [];
            MapStep? step = first;
            while (step is not null && taken.Add((step.From.Id, step.To.Id)))
            {
                taken.Add((step.To.Id, step.From.Id));
                chain.Add(step);
                step = IsPlain(stepsFrom[step.To.Id]) ? After(step) : null;
            }

            if (chain.Count > 0)
            {
                yield return first.Tags.IsOnlyForward == false ? [.. chain.Select(each => each.Reversed()).Reverse()] : chain;
            }
        }
    }

    /// <summary>
    /// The direction in which the track leads away from a node, looking on over short ways and the nodes between.
    /// </summary>
    public GroundVector DirectionOf(MapStep first)
    {
        const int MostSteps = 50;
        ShapePoint origin = first.From.Point;
        MapStep step = first;
        for (int steps = 0; steps < MostSteps && origin.MetresTo(step.To.Point) < SightMetres && After(step) is { } next; steps++)
        {
            step = next;
        }

        // A far node would hide how two legs part, so the direction is taken at the same distance for all.
        double near = origin.MetresTo(step.From.Point);
        double far = origin.MetresTo(step.To.Point);
        return origin.To(
            far > SightMetres ? step.From.Point.Towards(step.To.Point, (SightMetres - near) / (far - near)) : step.To.Point
        );
    }

    /// <summary>The straightest step on.</summary>
    private MapStep? After(MapStep step)
    {
        GroundVector heading = step.From.Point.To(step.To.Point);
        return stepsFrom[step.To.Id]
            .Where(next => next.To.Id != step.From.Id)
            .MinBy(next => heading.DegreesTo(next.From.Point.To(next.To.Point)));
    }

    private bool IsPlain(List<MapStep> steps) =>
        steps is [var one, var other]
        && one.Tags.Use == other.Tags.Use
        && one.Tags.Mode == other.Tags.Mode
        && one.Tags.IsOnlyForward == !other.Tags.IsOnlyForward
        && !one.From.Tags.Has("railway", "buffer_stop")
        && !IsSharpBend(one, other);

    private bool IsSharpBend(MapStep one, MapStep other) =>
        Math.Min(one.From.Point.MetresTo(one.To.Point), other.From.Point.MetresTo(other.To.Point)) >= ShortestTrueStepMetres
        && 180 - DirectionOf(one).DegreesTo(DirectionOf(other)) > SharpestBendDegrees;

    private List<MapStep> StepsFrom(long node)
    {
        stepsFrom.TryAdd(node, []);
        return stepsFrom[node];
    }
}
