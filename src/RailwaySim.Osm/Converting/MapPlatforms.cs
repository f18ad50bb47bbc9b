using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Osm.Converting;

/// <summary>
/// Finds the platforms of a map. A stop position on a track is one, and takes its length from a platform drawn beside it. A drawn
/// platform without a stop position is one too. A station that has neither gets platforms on the running lines nearest to it.
/// </summary>
internal sealed partial class MapPlatforms(RailwayMap map, EditablePlan plan)
{
    private const double StationMetres = 400;
    private const double SameStationMetres = 800;
    private const double StationToTrackMetres = 60;
    private const double FurthestEdgeMetres = 6;

    /// <summary>A track that is so much further from a platform than the nearest is the next one along.</summary>
    private const double TrackSpacingMetres = 2;

    private const double SampleMetres = 10;
    private const double ShortestDrawnMetres = 20;

    private readonly OrderedDictionary<long, (MapNode Node, EditableTrack Track, double At)> stops = [];
    private readonly PlaceIndex<(string Name, ShapePoint Point)> named = new(StationMetres);
    private readonly PlaceIndex<ShapePoint> served = new(StationMetres);
    private readonly Dictionary<string, List<(string Name, ShapePoint Point)>> stationsByName = [];

    /// <summary>Some networks number the platforms in the stop's name, as in "Market 02".</summary>
    [GeneratedRegex(@"^(.+) (0[0-9])$")]
    private static partial Regex NumberedName { get; }

    /// <summary>To be told of every node on a track.</summary>
    public void Notice(MapNode node, EditableTrack track, double at)
    {
        Tags tags = node.Tags;
        bool isForBuses =
            tags.Has("bus", "yes") && !Array.Exists(["train", "tram", "light_rail", "subway"], key => tags.Has(key, "yes"));
        bool isStop =
            tags.Has("railway", "stop", "tram_stop", "halt", "station")
            || (tags.Has("public_transport", "stop_position") && !isForBuses);

        // A stop at a junction goes to the longest of the tracks there.
        if (
            isStop
            && (
                !stops.TryGetValue(node.Id, out (MapNode, EditableTrack Track, double) known) || known.Track.Metres < track.Metres
            )
        )
        {
            stops[node.Id] = (node, track, at);
        }
    }

    public void Place()
    {
        List<(string Name, ShapePoint Point)> stations = [.. Stations()];
        IEnumerable<(string?, ShapePoint)> namedStops = stops.Values.Select(stop =>
            (NameOf(stop.Node.Tags).Station, stop.Node.Point)
        );
        foreach ((string? name, ShapePoint point) in namedStops.Concat(stations.Select(each => ((string?)each.Name, each.Point))))
        {
            if (name is not null)
            {
                named.Add(point, (name, point));
            }
        }

        var index = new TrackIndex(plan.Tracks);
        ILookup<EditableTrack, Drawn> drawn = map
            .Ways.Values.Where(way => RailwayMap.IsPlatform(way.Tags))
            .SelectMany(way => BesideTracks(way, index))
            .OrderByDescending(each => each.To - each.From)
            .ToLookup(each => each.Track);
        foreach ((MapNode node, EditableTrack track, double at) in stops.Values)
        {
            PlaceStop(node, track, at, drawn[track]);
        }

        foreach (Drawn each in drawn.SelectMany(all => all))
        {
            ShapePoint point = TrackIndex.Locate(each.Track, (each.From + each.To) / 2).Point;
            string? station = NearestName(point) ?? NameOf(each.Way.Tags).Station;
            if (station is not null && each.Track.Use != TrackUse.Yard && !ContinuesAPlatform(each))
            {
                Add(each.Track, station, null, point, each.From, each.To);
            }
        }

        stations.ForEach(station => PlaceStation(station.Name, station.Point, index));
    }

    private static (string? Station, string? Platform) NameOf(Tags tags)
    {
        const int LongestReference = 4;
        string? name = PlainName.Of(tags.Text("name"));
        if (name is not null && NumberedName.Match(name) is { Success: true } numbered)
        {
            return (numbered.Groups[1].Value, numbered.Groups[2].Value);
        }

        // A long ref is a code for the whole network, and not the number on the sign.
        string? reference = tags.Text("ref") is { Length: <= LongestReference } brief ? brief : null;
        return (name, PlainName.Of(tags.Text("local_ref") ?? tags.Text("railway:track_ref") ?? reference));
    }

    /// <summary>Whether it is the rest of a platform that a switch divides, or the other face of one.</summary>
    private static bool ContinuesAPlatform(Drawn drawn) =>
        drawn.Track.Ends.Any(end =>
            Math.Min(end.DistanceTo(drawn.From), end.DistanceTo(drawn.To)) < SampleMetres
            && (end.Junction?.Across(end) ?? []).Any(next =>
                next.Track.Platforms.Exists(other =>
                    Math.Min(next.DistanceTo(other.From), next.DistanceTo(other.To)) < SampleMetres
                )
            )
        );

    private IEnumerable<(string Name, ShapePoint Point)> Stations()
    {
        IEnumerable<(Tags Tags, MapNode? Node)> nodes = map
            .Nodes.Values.OrderBy(node => node.Id)
            .Select(node => (node.Tags, (MapNode?)node));
        IEnumerable<(Tags Tags, MapNode? Node)> areas = map.Ways.Values.Select(way =>
            (way.Tags, map.Nodes.GetValueOrDefault(way.Nodes.FirstOrDefault()))
        );
        return from each in nodes.Concat(areas)
               where each.Node is not null && RailwayMap.IsStation(each.Tags)
               let name = NameOf(each.Tags).Station
               where name is not null
               select (name, each.Node.Point);
    }

    private IEnumerable<Drawn> BesideTracks(MapWay way, TrackIndex index)
    {
        List<ShapePoint> outline = [.. way.Nodes.Where(map.Nodes.ContainsKey).Select(id => map.Nodes[id].Point)];
        return from point in Geometry.Sampled(outline, SampleMetres)
               let near = index.Near(point, FurthestEdgeMetres)
               from place in near
               where place.Distance < near[0].Distance + TrackSpacingMetres
               group place.At by place.Track into beside
               where beside.Max() - beside.Min() >= Math.Max(ShortestDrawnMetres, beside.Key.Mode.PlatformMetres / 4)
               select new Drawn(way, beside.Key, beside.Min(), beside.Max());
    }

    private void PlaceStop(MapNode node, EditableTrack track, double at, IEnumerable<Drawn> drawn)
    {
        (string? station, string? id) = NameOf(node.Tags);
        station ??= NearestName(node.Point);
        if (station is null)
        {
            plan.Notes.Add("Left out: stops without a name, and with no station near", node.Name);
            return;
        }

        double metres = track.Mode.PlatformMetres;
        Drawn? beside = drawn.FirstOrDefault(each =>
            each.From - ShortestDrawnMetres <= at && at <= each.To + ShortestDrawnMetres
        );

        // On one-way track a stop position is where the head stops.
        double from = beside?.From ?? at - (track.IsOneWay ? metres : metres / 2);
        if (Add(track, station, id ?? node.Name, node.Point, from, beside?.To ?? from + metres) && beside is null)
        {
            plan.Notes.Add("Assumed: the length of platforms that are not drawn", node.Name);
        }
    }

    private void PlaceStation(string name, ShapePoint point, TrackIndex index)
    {
        if (served.Around(point, StationMetres).Any(platform => platform.MetresTo(point) <= StationMetres))
        {
            return;
        }

        List<NearPlace> lines = index.Near(point, StationToTrackMetres).FindAll(near => near.Track.Use == TrackUse.RunningLine);
        foreach (NearPlace near in lines.Where(near => near.Track.Mode == lines[0].Track.Mode && near.IsAbreast))
        {
            double half = near.Track.Mode.PlatformMetres / 2;
            Add(near.Track, name, null, point, near.At - half, near.At + half);
            plan.Notes.Add("Assumed: the platforms of stations that have none on the map", name);
        }
    }

    private string? NearestName(ShapePoint point) =>
        named
            .Around(point, StationMetres)
            .Where(each => each.Point.MetresTo(point) <= StationMetres)
            .OrderBy(each => each.Point.MetresTo(point))
            .Select(each => each.Name)
            .FirstOrDefault();

    /// <returns>False if the track already has a platform there.</returns>
    private bool Add(EditableTrack track, string name, string? id, ShapePoint point, double from, double to)
    {
        if (track.Platforms.Exists(other => other.From < to && from < other.To))
        {
            return false;
        }

        track.Platforms.Add(new EditablePlatform(StationAt(name, point), id, from, to));
        served.Add(point, point);
        return true;
    }

    /// <summary>Namesakes that are far apart are different stations, and get a number.</summary>
    private string StationAt(string name, ShapePoint point)
    {
        stationsByName.TryAdd(name, []);
        List<(string Name, ShapePoint Point)> namesakes = stationsByName[name];
        if (namesakes.Find(other => other.Point.MetresTo(point) <= SameStationMetres).Name is { } known)
        {
            return known;
        }

        namesakes.Add((namesakes.Count == 0 ? name : $"{name} ({namesakes.Count + 1})", point));
        return namesakes[^1].Name;
    }

    /// <summary>The stretch of a track that a drawn platform lies beside.</summary>
    private sealed record Drawn(MapWay Way, EditableTrack Track, double From, double To);
}
