using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.Gtfs;

/// <summary>Reads stops.txt, and leads from any stop to its station.</summary>
internal sealed class StationList
{
    // Stops of one name this near each other are the platforms of a station that the feed does not list.
    private const double SameStationKm = 0.3;

    private readonly Dictionary<string, (Station Stop, string Parent)> stops = [];
    private readonly Dictionary<string, Station> stationOfStop = [];
    private readonly Dictionary<string, List<Station>> byName = [];

    public StationList(FeedFiles feed, FaultList faults, Remarks remarks)
    {
        using CsvTable table = feed.Open("stops.txt", faults, "stop_id");
        while (table.Next())
        {
            string id = table["stop_id"];
            Location? location =
                (table.Degrees("stop_lat"), table.Degrees("stop_lon"))
                    is ( >= -90 and <= 90 and double lat, >= -180 and <= 180 and double lon)
                && (lat, lon) != (0, 0)
                    ? Location.OnEarth(lat, lon)
                    : null;
            stops.TryAdd(
                id,
                (new Station(id, Plain(table["stop_name"]) ?? Plain(id) ?? "Stop", location), table["parent_station"])
            );
        }

        foreach ((_, string parent) in stops.Values)
        {
            if (parent.Length > 0 && !stops.ContainsKey(parent))
            {
                remarks.Count("Taken as stations: stops whose parent_station is not in stops.txt");
            }
        }
    }

    /// <summary>Text made fit for a name in our files: on one line, and without double quotes. Null if nothing is left.</summary>
    public static string? Plain(string text)
    {
        string spaced = string.Concat(
            text.Take(200)
                .Select(letter =>
                    letter is '"' or '“' or '”' or '„' ? '\''
                    : char.IsControl(letter) || Tokenizer.IsBlank(letter) ? ' '
                    : letter
                )
        );
        return string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries)) is { Length: > 0 } name ? name : null;
    }

    /// <summary>Numbers the stations that trips call at, and tells apart those of one name.</summary>
    public static List<Station> Served(List<Trip> trips)
    {
        List<Station> served =
        [
            .. trips
                .SelectMany(trip => trip.Calls)
                .Select(call => call.Station)
                .Distinct()
                .OrderBy(station => station.Name, StringComparer.Ordinal),
        ];
        HashSet<string> shared =
        [
            .. served.CountBy(station => station.Name).Where(name => name.Value > 1).Select(name => name.Key),
        ];
        HashSet<string> taken = [.. served.Select(station => station.Name)];
        foreach ((int index, Station station) in served.Index())
        {
            station.Index = index;
            if (shared.Contains(station.Name))
            {
                do
                {
                    station.Name += $" ({Plain(station.Id)})";
                } while (!taken.Add(station.Name));
            }
        }

        return served;
    }

    public Station? Find(string stopId)
    {
        if (
            stationOfStop.TryGetValue(stopId, out Station? known)
            || !stops.TryGetValue(stopId, out (Station Stop, string Parent) entry)
        )
        {
            return known;
        }

        // A boarding area lies in a platform, and a platform in a station; nothing lies deeper.
        Location? location = entry.Stop.Location;
        for (
            int level = 0;
            level < 2 && entry.Parent.Length > 0 && stops.TryGetValue(entry.Parent, out (Station, string) parent);
            level++
        )
        {
            entry = parent;
        }

        Station top = entry.Stop;
        location = top.Location ?? location;
        List<Station> namesakes = byName.TryGetValue(top.Name, out List<Station>? list) ? list : byName[top.Name] = [];
        Station? station = namesakes.Find(other =>
            other.Id == top.Id || (location is { } here && other.Location?.KilometresTo(here) <= SameStationKm)
        );
        if (station is null)
        {
            namesakes.Add(station = new Station(top.Id, top.Name, location));
        }

        return stationOfStop[stopId] = station;
    }
}
