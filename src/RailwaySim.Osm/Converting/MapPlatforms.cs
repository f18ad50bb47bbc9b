using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Osm.Converting;

/// <summary>
/// Finds the platforms of a map. A stop position on a track is one, and takes its length from a platform drawn beside it. A drawn
/// platform without a stop position is one too. A station that has neither gets platforms on the running lines nearest to it.
/// </summary>
internal sealed partial class MapPlatforms(RailwayMap map, EditablePlan plan)
{
    private const string Disused = "Left out: disused stations, stops and platforms";

    private const double StationMetres = 400;
    private const double SameStationMetres = 800;
    private const double StationToTrackMetres = 60;
    private const double NearTheLineMetres = 500;
    private const double FurthestEdgeMetres = 6;

    /// <summary>A track that is so much further from a platform than the nearest is the next one along.</summary>
    private const double TrackSpacingMetres = 2;

    private const double SampleMetres = 10;
    private const double ShortestDrawnMetres = 20;

    private readonly OrderedDictionary<long, (MapNode Node, EditableTrack Track, double At)> stops = [];
    private readonly PlaceIndex<(string Name, ShapePoint Point)> named = new(StationMetres);
    private readonly PlaceIndex<(string Name, ShapePoint Point)> served = new(StationMetres);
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

        if (isStop && RailwayMap.IsDisused(tags))
        {
            plan.Notes.Add(Disused, Label(tags, node.Name));
            return;
        }

        // A stop at a junction goes to the longest of the tracks there.
        bool isOnLongerTrack = stops.TryGetValue(node.Id, out (MapNode, EditableTrack Track, double) known)
            && known.Track.Metres >= track.Metres;
        if (isStop && !isOnLongerTrack)
        {
            stops[node.Id] = (node, track, at);
        }
    }

    public void Place(TrackIndex index)
    {
        List<MapStation> stations = [.. Stations()];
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

        ILookup<EditableTrack, PlatformFace> drawn = map
            .Ways.Values.Where(way => RailwayMap.IsPlatform(way.Tags))
            .SelectMany(way => FacesOf(way, index))
            .OrderByDescending(each => each.To - each.From)
            .ToLookup(each => each.Track);
        foreach ((MapNode node, EditableTrack track, double at) in stops.Values)
        {
            PlaceStop(node, track, at, drawn[track]);
        }

        Dictionary<long, int> faces = drawn.SelectMany(all => all).CountBy(each => each.Way.Id).ToDictionary();
        foreach (PlatformFace each in drawn.SelectMany(all => all).Where(each => each.Track.Use != TrackUse.Yard))
        {
            PlaceDrawn(each, isOnlyFace: faces[each.Way.Id] == 1);
        }

        stations.ForEach(station => PlaceStation(station, index));
    }

    private static string Label(Tags tags, string id) => NameOf(tags).Station is { } name ? $"{name} ({id})" : id;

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

    /// <summary>The nearest first.</summary>
    private static IEnumerable<string> NamesNear(PlaceIndex<(string Name, ShapePoint Point)> places, ShapePoint point) =>
        places
            .Around(point, StationMetres)
            .Where(each => each.Point.MetresTo(point) <= StationMetres)
            .OrderBy(each => each.Point.MetresTo(point))
            .Select(each => each.Name);

    /// <summary>Whether it is the rest of a platform that a switch divides, or the other face of one.</summary>
    private static bool ContinuesAPlatform(PlatformFace drawn) =>
        drawn.Track.Ends.Any(end =>
            Math.Min(end.DistanceTo(drawn.From), end.DistanceTo(drawn.To)) < SampleMetres
            && (end.Junction?.Across(end) ?? []).Any(next =>
                next.Track.Platforms.Exists(other =>
                    Math.Min(next.DistanceTo(other.From), next.DistanceTo(other.To)) < SampleMetres
                )
            )
        );

    /// <summary>The stations in use that have a name and a place. The others are listed.</summary>
    private IEnumerable<MapStation> Stations()
    {
        IEnumerable<(string Id, Tags Tags, MapNode? Node)> nodes = map
            .Nodes.Values.OrderBy(node => node.Id)
            .Select(node => (node.Name, node.Tags, (MapNode?)node));
        IEnumerable<(string Id, Tags Tags, MapNode? Node)> areas = map.Ways.Values.Select(way =>
            (way.Name, way.Tags, map.Nodes.GetValueOrDefault(way.Nodes.FirstOrDefault()))
        );
        foreach ((string id, Tags tags, MapNode? node) in nodes.Concat(areas).Where(each => RailwayMap.IsStation(each.Tags)))
        {
            if (RailwayMap.IsDisused(tags))
            {
                plan.Notes.Add(Disused, Label(tags, id));
            }
            else if (node is not null && NameOf(tags).Station is { } name)
            {
                yield return new MapStation(id, name, node.Point);
            }
            else if (node is null || !stops.ContainsKey(node.Id))
            {
                plan.Notes.Add("Left out: stations without a name, or whose nodes are not in the file", Label(tags, id));
            }
        }
    }

    private List<PlatformFace> FacesOf(MapWay platform, TrackIndex index)
    {
        if (RailwayMap.IsDisused(platform.Tags))
        {
            plan.Notes.Add(Disused, Label(platform.Tags, platform.Name));
            return [];
        }

        List<PlatformFace> faces = [.. BesideTracks(platform, index)];
        if (faces.Count == 0)
        {
            plan.Notes.Add("Left out: drawn platforms that are very short, or not within 6 m of a track", platform.Name);
        }

        return faces;
    }

    private IEnumerable<PlatformFace> BesideTracks(MapWay way, TrackIndex index)
    {
        List<ShapePoint> outline = [.. way.Nodes.Where(map.Nodes.ContainsKey).Select(id => map.Nodes[id].Point)];
        return from point in Geometry.Sampled(outline, SampleMetres)
               let near = index.Near(point, FurthestEdgeMetres)
               from place in near
               where place.Distance < near[0].Distance + TrackSpacingMetres
               group place.At by place.Track into beside
               where beside.Max() - beside.Min() >= Math.Max(ShortestDrawnMetres, beside.Key.Mode.PlatformMetres / 4)
               select new PlatformFace(way, beside.Key, beside.Min(), beside.Max());
    }

    private void PlaceStop(MapNode node, EditableTrack track, double at, IEnumerable<PlatformFace> drawn)
    {
        (string? station, string? id) = NameOf(node.Tags);
        station ??= NearestName(node.Point);
        if (station is null)
        {
            plan.Notes.Add("Left out: stops without a name, and with no station near", node.Name);
            return;
        }

        double metres = track.Mode.PlatformMetres;
        PlatformFace? beside = drawn.FirstOrDefault(each =>
            each.From - ShortestDrawnMetres <= at && at <= each.To + ShortestDrawnMetres
        );

        // On one-way track a stop position is where the head stops.
        double from = beside?.From ?? at - (track.IsOneWay ? metres : metres / 2);
        if (Add(track, station, id ?? node.Name, node.Point, from, beside?.To ?? from + metres) && beside is null)
        {
            plan.Notes.Add("Assumed: the length of platforms that are not drawn", node.Name);
        }
    }

    /// <summary>The map does not say which of an island platform's numbers belongs to which track.</summary>
    private void PlaceDrawn(PlatformFace drawn, bool isOnlyFace)
    {
        MapWay way = drawn.Way;
        ShapePoint point = TrackIndex.Locate(drawn.Track, (drawn.From + drawn.To) / 2).Point;
        (string? ownName, string? number) = NameOf(way.Tags);
        if ((NearestName(point) ?? ownName) is not { } station)
        {
            plan.Notes.Add("Left out: drawn platforms without a name, and with no station near", way.Name);
            return;
        }

        string id = isOnlyFace && number is not null && !number.Contains(';') ? number : way.Name;
        bool isAdded = !ContinuesAPlatform(drawn) && Add(drawn.Track, station, id, point, drawn.From, drawn.To);
        if (isAdded && id == way.Name && (number ?? PlainName.Of(way.Tags.Text("ref"))) is { } unused)
        {
            plan.Notes.Add(
                "Named by their way: drawn platforms whose ref is not one number for one track",
                $"{way.Name} ({unused} at {station})"
            );
        }
    }

    private void PlaceStation(MapStation station, TrackIndex index)
    {
        (string id, string name, ShapePoint point) = station;
        List<string> servedNear = [.. NamesNear(served, point)];
        if (servedNear.Count > 0)
        {
            if (!servedNear.Contains(name))
            {
                plan.Notes.Add(
                    "Left out: stations that have no platform but those of another within 400 m",
                    $"{name} ({id}, near {servedNear[0]})"
                );
            }

            return;
        }

        List<NearPlace> lines = RunningLinesNear(StationToTrackMetres);
        bool isPlaced = false;
        foreach (NearPlace near in lines.Where(near => near.Track.Mode == lines[0].Track.Mode && near.IsAbreast))
        {
            double half = near.Track.Mode.PlatformMetres / 2;
            isPlaced |= Add(near.Track, name, null, point, near.At - half, near.At + half);
        }

        if (isPlaced)
        {
            plan.Notes.Add("Assumed: the platforms of stations that have none on the map", $"{name} ({id})");
            return;
        }

        string distance = RunningLinesNear(NearTheLineMetres) is [var nearest, ..]
            ? $", {NumberText.Show(nearest.Distance, "0")} m from the line"
            : "";
        plan.Notes.Add(
            "Left out: stations with no platform, and no running line alongside within 60 m",
            $"{name} ({id}{distance})"
        );

        List<NearPlace> RunningLinesNear(double metres) =>
            index.Near(point, metres).FindAll(near => near.Track.Use == TrackUse.RunningLine);
    }

    private string? NearestName(ShapePoint point) => NamesNear(named, point).FirstOrDefault();

    /// <returns>False if the track already has a platform there.</returns>
    private bool Add(EditableTrack track, string name, string? id, ShapePoint point, double from, double to)
    {
        if (track.Platforms.Exists(other => other.From < to && from < other.To))
        {
            return false;
        }

        track.Platforms.Add(new EditablePlatform(StationAt(name, point), id, from, to));
        served.Add(point, (name, point));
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

    private sealed record MapStation(string Id, string Name, ShapePoint Point);

    /// <summary>The stretch of a track that a drawn platform lies beside.</summary>
    private sealed record PlatformFace(MapWay Way, EditableTrack Track, double From, double To);
}
