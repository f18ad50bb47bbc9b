using RailwaySim.Formats.Text;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Completing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Osm.Converting;

/// <summary>
/// Turns a map into a plan with all its track: each chain of steps becomes a track, and each node between them a junction.
/// </summary>
internal sealed class MapConverter
{
    private const double ShortestStepMetres = 0.01;
    private const int MostLegs = 16;
    private const double WidestGapMetres = 10;
    private const double SharpestBendAtAGap = 65;

    /// <summary>A signal that is further from the plan's track belongs to some other line.</summary>
    private const double SignalToTrackMetres = 30;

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
            throw NoTrack(map, modes);
        }

        if (plan.Tracks.Find(track => track.Metres > 1000 * Limits.RailKilometres) is { } endless)
        {
            throw new InputException($"Track {endless.Id} is longer than the limit of 10,000 km", map.Name);
        }

        converter.Connect();
        converter.NoteGaps();
        var index = new TrackIndex(plan.Tracks);
        converter.platforms.Place(index);
        UsualDirections.Assume(plan);
        converter.NoteSignalsLeftOut(map, index);
        return new TrackSource(map.Name, plan, IsMap: true);
    }

    private static InputException NoTrack(RailwayMap map, IReadOnlyCollection<TrackMode> modes)
    {
        static string Names(IEnumerable<TrackMode> some, string between) => string.Join(between, some.Select(mode => mode.Name));

        List<MapWay> ways = [.. map.Ways.Values.Where(way => RailwayMap.IsTrack(way.Tags))];
        List<MapWay> chosen = ways.FindAll(way => modes.Contains(WayTags.Of(way).Mode));
        if (chosen.Exists(way => !way.Nodes.All(map.Nodes.ContainsKey)))
        {
            return new InputException(
                "The map has ways of track, but not their nodes",
                map.Name,
                "export the nodes too; in Overpass, end the query with (._;>;); out;"
            );
        }

        List<TrackMode> present = [.. TrackMode.All.Intersect(ways.Select(way => WayTags.Of(way).Mode))];
        string hint =
            ways.Count == 0 ? "it needs ways with railway=rail, narrow_gauge, subway, light_rail or tram"
            : chosen.Count == 0 ? $"it has only {Names(present, " and ")}: give --mode={Names(present, ",")}, or no --mode"
            : "all such ways are disused, are areas, or have only one node";
        return new InputException($"The map has no track for {Names(modes, " or ")}", map.Name, hint);
    }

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
        if (!RailwayMap.IsMainSignal(node.Tags) || !node.Tags.Has(Direction, "both", isAlongWay ? "forward" : "backward"))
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

    private void NoteSignalsLeftOut(RailwayMap map, TrackIndex index)
    {
        HashSet<long> onAnyTrack = [.. map.Ways.Values.Where(way => RailwayMap.IsTrack(way.Tags)).SelectMany(way => way.Nodes)];
        foreach (MapNode node in map.Nodes.Values.Where(node => RailwayMap.IsMainSignal(node.Tags)))
        {
            if (graph.IsOnTrack(node) && !signalIds.Contains(node.Name))
            {
                plan.Notes.Add("Left out: main signals without a direction, or that no train can come to", node.Name);
            }
            else if (!onAnyTrack.Contains(node.Id) && index.Near(node.Point, SignalToTrackMetres).Count > 0)
            {
                plan.Notes.Add("Left out: main signals that are beside a track, and not a node of it", node.Name);
            }
        }
    }

    /// <summary>Ends that lie side by side, as at the edge of an extract, make no gap. They must face each other.</summary>
    private void NoteGaps()
    {
        var ends = new PlaceIndex<MapNode>(WidestGapMetres);
        foreach ((MapNode node, List<NodeArm> legs) in legsAt)
        {
            if (legs is not [var leg] || node.Tags.Has("railway", "buffer_stop"))
            {
                continue;
            }

            foreach (MapNode other in ends.Around(node.Point, WidestGapMetres))
            {
                double metres = other.Point.MetresTo(node.Point);
                var across = new NodeMove(legsAt[other][0], leg);

                // The roads of a depot face each other across its turntable, so one end must be of a running line.
                bool isOnALine = leg.End.IsOpen || across.One.End.IsOpen;
                bool isOtherTrack = across.One.End.Track != leg.End.Track;
                if (isOnALine && isOtherTrack && metres <= WidestGapMetres && across.Degrees <= SharpestBendAtAGap)
                {
                    plan.Notes.Add(
                        "Likely gaps: ends of track that face each other, and share no node",
                        $"{other.Name} and {node.Name} ({NumberText.Show(metres, "0.#")} m apart)"
                    );
                }
            }

            ends.Add(node.Point, node);
        }
    }

    private void Connect()
    {
        foreach ((MapNode node, List<NodeArm> legs) in legsAt)
        {
            List<NodeMove> moves = legs.Count <= MostLegs ? NodeMoves.At(node, legs, plan) : [];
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
