using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;

namespace RailwaySim.Osm.Reading;

/// <summary>The tags of a node or way.</summary>
internal sealed class Tags : Dictionary<string, string>
{
    /// <summary>Shared by the many nodes without tags, so nothing may be added to it.</summary>
    public static readonly Tags None = [];

    public string? Text(string key) => this.GetValueOrDefault(key)?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Whether a value is among those of a key, which semicolons separate.</summary>
    public bool Has(string key, params string[] values) =>
        Text(key)?.Split(';', StringSplitOptions.TrimEntries).Intersect(values, StringComparer.OrdinalIgnoreCase).Any() ?? false;
}

internal sealed record MapNode(long Id, ShapePoint Point, Tags Tags)
{
    public string Name => $"n{Id}";
}

internal sealed record MapWay(long Id, long[] Nodes, Tags Tags)
{
    public string Name => $"w{Id}";
}

/// <summary>
/// The railway content of a map. A reader offers it everything, first the ways and then the nodes, and it keeps only track,
/// platforms, stations and main signals. So the memory needed does not grow with the roads and houses.
/// </summary>
internal sealed class RailwayMap(string name)
{
    private const int MostNodes = 20_000_000;

    private readonly HashSet<long> wantedNodes = [];

    public string Name { get; } = name;

    public SortedDictionary<long, MapWay> Ways { get; } = [];

    public Dictionary<long, MapNode> Nodes { get; } = [];

    /// <summary>Only an element with one of these keys can be of interest for its own sake.</summary>
    public static bool IsRailwayKey(string key) => key is "railway" or "public_transport";

    public static bool IsTrack(Tags tags) => tags.Has("railway", "rail", "narrow_gauge", "light_rail", "subway", "tram");

    public static bool IsPlatform(Tags tags) =>
        tags.Has("railway", "platform", "platform_edge") || (tags.Has("public_transport", "platform") && ServesTrains(tags));

    public static bool IsStation(Tags tags) =>
        tags.Has("railway", "station", "halt", "tram_stop") || (tags.Has("public_transport", "station") && ServesTrains(tags));

    public static bool IsMainSignal(Tags tags) =>
        tags.Count > 0
        && Array.Exists(["railway:signal:main", "railway:signal:combined"], key =>
            tags.Text(key) is not (null or "no") && !tags.Has($"{key}:deactivated", "yes")
        );

    public static bool IsDisused(Tags tags) => tags.Has("disused", "yes") || tags.Has("abandoned", "yes");

    public bool Wants(long node) => wantedNodes.Contains(node);

    /// <returns>Whether it was kept.</returns>
    public bool Offer(MapWay way)
    {
        if (!(IsTrack(way.Tags) || IsPlatform(way.Tags) || IsStation(way.Tags)) || !Ways.TryAdd(way.Id, way))
        {
            return false;
        }

        wantedNodes.UnionWith(way.Nodes);
        CheckSize();
        return true;
    }

    /// <summary>Overpass may list a node twice, once without its tags.</summary>
    public void Offer(long id, double latitude, double longitude, Tags tags)
    {
        if (!Wants(id) && !IsStation(tags) && !IsMainSignal(tags))
        {
            return;
        }

        if (!(Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180))
        {
            throw new InputException($"Node {id} has no latitude and longitude that lie on the Earth", Name);
        }

        if (tags.Count > 0 || !Nodes.ContainsKey(id))
        {
            Nodes[id] = new MapNode(id, new ShapePoint(latitude, longitude), tags);
            CheckSize();
        }
    }

    private static bool ServesTrains(Tags tags) =>
        Array.Exists(["train", "tram", "subway", "light_rail"], vehicle => tags.Has(vehicle, "yes"));

    private void CheckSize()
    {
        if (Math.Max(wantedNodes.Count, Nodes.Count) > MostNodes || Ways.Count > Limits.Items)
        {
            throw new InputException(
                "The map's railways are over the limit of 1,000,000 ways or 20,000,000 nodes",
                Name,
                "cut out a smaller region"
            );
        }
    }
}
