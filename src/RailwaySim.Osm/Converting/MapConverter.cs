using RailwaySim.Formats.Text;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Osm.Converting;

/// <summary>
/// Turns a map into a plan with all its track: each chain of steps becomes a track, and each node between them a junction.
/// </summary>
internal sealed class MapConverter
{
    private const double ShortestStepMetres = 0.01;
    private const int MostLegs = 16;

    private readonly EditablePlan plan = new()
    {
        Credit =
            "Map data © OpenStreetMap contributors, under the Open Database License: https://www.openstreetmap.org/copyright",
    };

    private readonly MapGraph graph;
    private readonly Dictionary<MapNode, List<NodeArm>> legsAt = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> signalIds = [];
    private readonly MapPlatforms platforms;

    private MapConverter(RailwayMap map, IReadOnlyCollection<TrackMode> modes)
    {
        graph = new MapGraph(map, modes, plan.Notes);
        platforms = new MapPlatforms(map, plan);
    }

    /// <exception cref="InputException">The map has no track of those modes.</exception>
    public static TrackSource Convert(RailwayMap map, IReadOnlyCollection<TrackMode> modes)
    {
        var converter = new MapConverter(map, modes);
        EditablePlan plan = converter.plan;
        foreach (List<MapStep> chain in converter.graph.Chains())
        {
            converter.Lay(chain);
        }

        if (plan.Tracks.Count == 0)
        {
            throw new InputException(
                $"The map has no track for {string.Join(" or ", modes.Select(mode => mode.Name))}",
                map.Name,
                "it needs ways with railway=rail, narrow_gauge, subway, light_rail or tram, and their nodes"
            );
        }

        if (plan.Tracks.Find(track => track.Metres > 1000 * Limits.RailKilometres) is { } endless)
        {
            throw new InputException($"Track {endless.Id} is longer than the limit of 10,000 km", map.Name);
        }

        converter.Connect();
        converter.platforms.Place();
        UsualDirections.Assume(plan);
        foreach (MapNode signal in map.Nodes.Values.Where(node => IsMainSignal(node) && converter.graph.IsOnTrack(node)))
        {
            if (!converter.signalIds.Contains(signal.Name))
            {
                plan.Notes.Add("Left out: main signals without a direction, or that no train can come to", signal.Name);
            }
        }

        return new TrackSource(map.Name, plan, IsMap: true);
    }

    private static bool IsMainSignal(MapNode node) =>
        Array.Exists(["railway:signal:main", "railway:signal:combined"], key =>
            node.Tags.Text(key) is not (null or "no") && !node.Tags.Has($"{key}:deactivated", "yes")
        );

    private static double MetresOf(MapStep step) => Math.Max(ShortestStepMetres, step.From.Point.MetresTo(step.To.Point));

    private void Lay(List<MapStep> chain)
    {
        WayTags tags = chain[0].Tags;
        double metresUp = chain.Sum(step => step.Tags.IsUsuallyForward is { } isUp ? MetresOf(step) * (isUp ? 1 : -1) : 0);
        var track = new EditableTrack(plan.NewTrackId(chain.MaxBy(MetresOf)!.Tags.Name), chain.Sum(MetresOf), tags.Mode)
        {
            Use = tags.Use,
            IsOneWay = tags.IsOnlyForward is not null,
            IsUsuallyUp = metresUp == 0 ? null : metresUp > 0,
            Shape = [chain[0].From.Point, .. chain.Select(step => step.To.Point)],
        };
        plan.Tracks.Add(track);
        double from = 0;
        platforms.Notice(chain[0].From, track, from);
        foreach (MapStep step in chain)
        {
            double to = from + MetresOf(step);
            AddLimit(track, step.Tags, from, to);
            AddSignal(step.From, track.Start, from, isAlongWay: !step.IsAlongWay);
            AddSignal(step.To, track.End, to, step.IsAlongWay);
            platforms.Notice(step.To, track, to);
            from = to;
        }

        AddLeg(track.Start, chain[0]);
        AddLeg(track.End, chain[^1].Reversed());
    }

    private static void AddLimit(EditableTrack track, WayTags tags, double from, double to)
    {
        double? given = tags.ForwardKmh ?? tags.BackwardKmh;
        var limit = new LimitStretch(
            from,
            to,
            given ?? tags.AssumedKmh,
            tags.BackwardKmh ?? given ?? tags.AssumedKmh,
            given is null
        );
        if (track.Limits is [.., var last] && last with { From = from, To = to } == limit)
        {
            track.Limits[^1] = last with { To = to };
        }
        else
        {
            track.Limits.Add(limit);
        }
    }

    /// <summary>
    /// A signal belongs to the step on which trains come up to it, and faces forward or backward on that step's way.
    /// </summary>
    private void AddSignal(MapNode node, EditableEnd towards, double at, bool isAlongWay)
    {
        const string Direction = "railway:signal:direction";
        if (node.Tags.Count == 0 || !IsMainSignal(node) || !node.Tags.Has(Direction, "both", isAlongWay ? "forward" : "backward"))
        {
            return;
        }

        string id = signalIds.Contains(node.Name) && node.Tags.Has(Direction, "both") ? $"{node.Name}.2" : node.Name;
        if (signalIds.Add(id))
        {
            towards.Track.Signals.Add(new EditableSignal(id, at, towards.IsUp));
        }
    }

    private void AddLeg(EditableEnd end, MapStep away)
    {
        legsAt.TryAdd(away.From, []);
        legsAt[away.From].Add(new NodeArm(end, graph.DirectionOf(away)));
    }

    private void Connect()
    {
        foreach ((MapNode node, List<NodeArm> legs) in legsAt)
        {
            List<NodeMove> moves = legs.Count <= MostLegs ? NodeMoves.At(node, legs, plan.Notes) : [];
            JunctionBuilder.Build(plan, node.Name, moves.ConvertAll(move => new EndPair(move.One.End, move.Other.End)));
            bool isBufferStop = node.Tags.Has("railway", "buffer_stop");
            if (legs is [var only])
            {
                only.End.IsOpen = !isBufferStop && only.End.Track.Use == TrackUse.RunningLine;
            }
            else if (!isBufferStop && legs.Exists(leg => leg.End.Junction is null))
            {
                plan.Notes.Add(
                    "Not joined: tracks that meet too sharply, against one-way track, or at half a diamond",
                    node.Name
                );
            }
        }
    }
}
