using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Trips;

namespace RailwaySim.Gtfs.Reading.Stations;

/// <summary>
/// Decides which stops make one station. Platforms belong to their parent. Stops without one are joined, the nearest first,
/// where they have one name and no trip runs from the one to the other. Each mode has stations of its own.
/// </summary>
internal sealed partial class StationGrouping
{
    private const double SameStationKm = 0.3;

    // A real station has a handful of stops of one name, so a longer search would only serve a broken feed.
    private const int MostNeighbours = 50;

    private readonly Dictionary<(FeedStop Top, Mode Mode), Group> groups = [];

    public StationGrouping(List<FeedTrip> trips)
    {
        foreach (FeedTrip trip in trips)
        {
            Note(trip);
        }

        foreach (IEnumerable<Group> namesakes in groups.Values.GroupBy(group => (BareName(group.Tops[0]), group.Mode)).ToList())
        {
            Join(namesakes);
        }

        List<Group> joined = [.. groups.Values.Distinct()];
        joined.ForEach(group => group.Station = StationFor(group));
        TellApart(joined);
        Stations = [.. joined.Select(group => group.Station!).OrderBy(station => station.Name, StringComparer.Ordinal)];
        foreach ((int index, Station station) in Stations.Index())
        {
            station.Index = index;
        }
    }

    public List<Station> Stations { get; }

    /// <summary>Null if no trip of the mode calls there.</summary>
    public Station? Find(FeedStop stop, Mode mode) => groups.GetValueOrDefault((stop.Top, mode))?.Station;

    [GeneratedRegex(
        @"[ ,\-–(\[]+(?:[NSEW]/?B|(?:north|south|east|west|in|out) ?bound(?: platform)?"
            + @"|(?:platform|track|gleis|voie|quai|binario|spoor|and[eé]n) \w{1,3})[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DirectionOrPlatform();

    private static string BareName(FeedStop stop) =>
        DirectionOrPlatform().Replace(stop.Name, "") is { Length: > 0 } bare ? bare : stop.Name;

    private static Station StationFor(Group group)
    {
        FeedStop main = group.Tops.Find(stop => stop.IsStation) ?? group.Tops[0];
        string name = group.Tops.TrueForAll(stop => stop.Name == main.Name) ? main.Name : BareName(main);
        return new Station(main.Id, name, main.Location, group.Mode)
        {
            StopIds = group.Tops.ConvertAll(stop => stop.Id),
            NamedPlatforms = group.Codes.Count > 0 ? group.Codes.Count : group.Stops.Count,
        };
    }

    /// <summary>Of namesakes, the heaviest mode keeps the name and others add theirs. Those of one mode add their ids.</summary>
    private static void TellApart(List<Group> groups)
    {
        Dictionary<string, int> taken = [];
        IEnumerable<IGrouping<string, Station>> byName = groups.Select(group => group.Station!).GroupBy(station => station.Name);
        foreach (IGrouping<string, Station> namesakes in byName.OrderBy(namesakes => namesakes.Count()))
        {
            Mode heaviest = namesakes.MaxBy(station => station.Mode.Tonnes)!.Mode;
            var ofMode = namesakes.CountBy(station => station.Mode).ToDictionary();
            foreach (Station station in namesakes)
            {
                string mode = station.Mode == heaviest ? "" : $" ({station.Mode.Name})";
                string id = ofMode[station.Mode] == 1 ? "" : $" ({PlainName.Of(station.Id)})";
                station.Name = UniqueNames.Claim(station.Name + mode + id, taken);
            }
        }
    }

    private void Note(FeedTrip trip)
    {
        Group? before = null;
        foreach (StopTime row in trip.Rows)
        {
            if (!groups.TryGetValue((row.Stop.Top, trip.Mode), out Group? group))
            {
                group = new Group(row.Stop.Top, trip.Mode);
                groups[(row.Stop.Top, trip.Mode)] = group;
            }

            group.Stops.Add(row.Stop);
            if (row.Platform is { } code)
            {
                group.Codes.Add(code);
            }

            if (before is not null && before != group)
            {
                group.Neighbours.Add(before.Tops[0]);
                before.Neighbours.Add(row.Stop.Top);
            }

            before = group;
        }
    }

    private void Join(IEnumerable<Group> namesakes)
    {
        Mode mode = namesakes.First().Mode;
        List<FeedStop> stops =
        [
            .. namesakes
                .Select(group => group.Tops[0])
                .Where(stop => stop.Location is not null)
                .OrderBy(stop => stop.Location!.Value.North),
        ];
        IEnumerable<(FeedStop, FeedStop)> pairs =
            from index in Enumerable.Range(0, stops.Count)
            from other in stops.Skip(index + 1).Take(MostNeighbours)
            let kilometres = stops[index].Location!.Value.KilometresTo(other.Location!.Value)
            where kilometres <= SameStationKm
            orderby kilometres
            select (stops[index], other);
        foreach ((FeedStop one, FeedStop other) in pairs)
        {
            Group kept = groups[(one, mode)];
            Group gone = groups[(other, mode)];
            if (kept != gone && kept.MayJoin(gone))
            {
                kept.Absorb(gone);
                gone.Tops.ForEach(stop => groups[(stop, mode)] = kept);
            }
        }
    }

    private sealed class Group(FeedStop top, Mode mode)
    {
        public Mode Mode { get; } = mode;

        /// <summary>The parent station, and the stops that have no parent.</summary>
        public List<FeedStop> Tops { get; } = [top];

        public HashSet<FeedStop> Stops { get; } = [];

        public HashSet<string> Codes { get; } = [];

        /// <summary>Where trips call just before or after.</summary>
        public HashSet<FeedStop> Neighbours { get; } = [];

        public Station? Station { get; set; }

        public bool MayJoin(Group other) =>
            !Neighbours.Overlaps(other.Tops)
            && !(Tops.Exists(stop => stop.IsStation) && other.Tops.Exists(stop => stop.IsStation));

        public void Absorb(Group other)
        {
            Tops.AddRange(other.Tops);
            Stops.UnionWith(other.Stops);
            Codes.UnionWith(other.Codes);
            Neighbours.UnionWith(other.Neighbours);
        }
    }
}
