using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Inference.Speeds;
using RailwaySim.Gtfs.Inference.Tracks;

namespace RailwaySim.Gtfs.Inference;

/// <summary>
/// The railway that most likely runs a timetable. All the feed's days are evidence, but only what the chosen day uses is kept.
/// </summary>
internal sealed class InferredRailway
{
    private readonly HopPaths paths;
    private readonly LinkGraph graph;
    private readonly Dictionary<Link, RailMeets> meets = [];
    private readonly Dictionary<Link, RailTraffic> traffic;
    private readonly List<PlatformUse> platformUse = [];

    private InferredRailway(FeedTimetable timetable)
    {
        graph = new RailLaying(timetable.Stations, timetable.AllDays).Lay();
        paths = new HopPaths(graph);
        traffic = graph.Links.ToDictionary(rail => rail, rail => new RailTraffic(rail));
        Rails =
        [
            .. timetable
                .Trains.SelectMany(train => train.Hops)
                .SelectMany(hop => paths.Of(hop.From, hop.To))
                .Distinct()
                .OrderBy(rail => (rail.A.Index, rail.B.Index)),
        ];
        Stations = [.. Rails.SelectMany(rail => (Station[])[rail.A, rail.B]).Distinct().OrderBy(station => station.Index)];
    }

    public List<Station> Stations { get; }

    public List<Link> Rails { get; }

    public Dictionary<Station, int> Platforms { get; } = [];

    /// <param name="progress">Is told the share of the work that is done.</param>
    public static InferredRailway Of(FeedTimetable timetable, Remarks remarks, Action<double> progress)
    {
        var railway = new InferredRailway(timetable);
        progress(0.2);
        new LimitInference(railway.paths, remarks).Apply(railway.graph.Links, timetable);
        progress(0.4);
        railway.CountTraffic(timetable.Trains);
        if (timetable.BusiestDay != timetable.Trains)
        {
            railway.CountTraffic(timetable.BusiestDay);
        }

        progress(0.6);
        railway.DecideTracks(timetable.AllDays);
        railway.Stations.ForEach(station => railway.Platforms[station] = railway.PlatformsAt(station));
        return railway;
    }

    public IEnumerable<string> ViaOf(ScheduledTrip train) => paths.Via(train).Select(station => station.Name);

    private static void AddByRail(Dictionary<Link, List<RailUse>> byRail, List<RailUse> passages)
    {
        foreach (RailUse passage in passages)
        {
            if (!byRail.TryGetValue(passage.Rail, out List<RailUse>? onRail))
            {
                onRail = [];
                byRail.Add(passage.Rail, onRail);
            }

            onRail.Add(passage);
        }
    }

    private void CountTraffic(List<ScheduledTrip> day)
    {
        var use = new PlatformUse(day);
        Dictionary<Link, List<RailUse>> byRail = [];
        foreach (ScheduledTrip train in day)
        {
            List<RailUse> passages = RailUse.AllOf(train, paths);
            use.Add(train, passages);
            AddByRail(byRail, passages);
        }

        platformUse.Add(use);
        foreach ((Link rail, List<RailUse> passages) in byRail)
        {
            traffic[rail].Add(passages);
        }
    }

    private void DecideTracks(List<ScheduledTrip> allDays)
    {
        var runs = new RunsOfLine();
        Dictionary<Link, List<RailUse>> byRail = [];
        foreach (List<RailUse> passages in allDays.Select(trip => RailUse.AllOf(trip, paths)))
        {
            runs.Add(passages);
            AddByRail(byRail, passages);
        }

        foreach ((Link rail, List<RailUse> passages) in byRail)
        {
            meets[rail] = new RailMeets(passages);
        }

        var doubleTrack = new DoubleTrack(meets, traffic);
        foreach (List<Link> run in runs.Find())
        {
            doubleTrack.Decide(run);
        }

        doubleTrack.ExtendOverOneWayRails(graph);
        foreach (Link rail in Rails)
        {
            AddFurtherTracks(rail);
            rail.Blocks = traffic[rail].Blocks();
        }
    }

    private void AddFurtherTracks(Link rail)
    {
        // Trams that seem to overtake each other only have rounded times.
        int forOvertaking = rail.Tracks > 1 && rail.Mode != Mode.Tram ? meets[rail].OvertakingDirections : 0;
        int tracks = Math.Max(rail.Tracks + forOvertaking, traffic[rail].TracksNeeded);
        if (rail.Tracks == 1 && tracks > 1)
        {
            rail.Reason = TrackReason.CloseTraffic;
            rail.Loops = [];
        }

        rail.Tracks = tracks;
    }

    private int PlatformsAt(Station station)
    {
        List<Link> rails = [.. graph.At(station).Where(meets.ContainsKey)];
        int widest = rails.Max(rail => rail.Tracks);

        // Where double lines cross, each has its own pair of platforms.
        int forTracks = Math.Max(widest, rails.Count(rail => rail.Tracks > 1) / 2 * 2);
        int forCrossing = rails.Exists(rail => meets[rail].CrossingStations.Contains(station)) ? 2 : 1;
        bool isOvertaking = station.Mode == Mode.Rail && rails.Exists(rail => meets[rail].OvertakingStations.Contains(station));
        int forOvertaking = isOvertaking ? Math.Min(widest, 2) + 1 : 1;
        int[] needs =
        [
            forTracks,
            forCrossing,
            forOvertaking,
            station.NamedPlatforms,
            .. platformUse.Select(use => use.MostAt(station)),
        ];
        return Math.Min(needs.Max(), Limits.TracksBlocksOrPlatforms);
    }
}
