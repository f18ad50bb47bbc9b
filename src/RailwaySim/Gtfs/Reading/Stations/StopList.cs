using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.Gtfs.Reading.Stations;

/// <summary>A row of stops.txt.</summary>
internal sealed class FeedStop(string id, string name, Location? location, string? platformCode)
{
    public string Id { get; } = id;

    public string Name { get; } = name;

    public Location? Location { get; set; } = location;

    public string? PlatformCode { get; } = platformCode;

    /// <summary>The parent station; null for a stop that has none, and for a station itself.</summary>
    public FeedStop? Parent { get; set; }

    /// <summary>The feed itself calls this a station, so it is never merged with another.</summary>
    public bool IsStation { get; set; }

    public FeedStop Top => Parent ?? this;
}

/// <summary>The stops of a feed, by id.</summary>
internal sealed class StopList
{
    private readonly Dictionary<string, FeedStop> stops = [];

    public StopList(FeedFiles feed, Remarks remarks)
    {
        Dictionary<FeedStop, string> parentIds = [];
        using FeedTable table = feed.Open("stops.txt", remarks, "stop_id");
        while (table.Next())
        {
            string id = table["stop_id"];
            string name = PlainName.Of(table["stop_name"]) ?? PlainName.Of(id) ?? "Stop";
            var stop = new FeedStop(id, name, table.Place("stop_lat", "stop_lon"), PlainName.Of(table.Id("platform_code")))
            {
                IsStation = table.Id("location_type") == "1",
            };
            if (!stops.TryAdd(id, stop))
            {
                remarks.Count("Left out: stops listed twice", example: PlainName.Of(id));
            }
            else if (table["parent_station"] is { Length: > 0 } parentId)
            {
                parentIds[stop] = parentId;
            }
        }

        foreach ((FeedStop stop, string parentId) in parentIds)
        {
            if (Find(parentId) is not { } parent)
            {
                remarks.Count("Taken as stations: stops whose parent_station is not in stops.txt");
                continue;
            }

            // A boarding area lies in a platform, and a platform in a station; nothing lies deeper.
            stop.Parent = (parentIds.TryGetValue(parent, out string? above) ? Find(above) : null) ?? parent;
            stop.Parent.IsStation = true;
            stop.Parent.Location ??= stop.Location;
        }
    }

    /// <summary>The id as written comes first, because <c>12.0</c> may well be a platform of station <c>12</c>.</summary>
    public FeedStop? Find(string id) =>
        stops.GetValueOrDefault(id)
        ?? stops.GetValueOrDefault(FeedTable.WithoutPointZero(id))
        ?? stops.GetValueOrDefault($"{id}.0");
}
