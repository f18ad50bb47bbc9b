using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.OnTrack;
using RailwaySim.Gtfs.Reading;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Tests.RealTrack;

public sealed class FeedOnTrackTests : IDisposable
{
    private const string Line = "0,0 6000,0";

    private readonly Workspace here = new();
    private string summary;

    public void Dispose() => here.Dispose();

    [Fact]
    public void TheExample_RunsOnTime_AndAStudyNamesItsJunction()
    {
        string map = Repository.PathOf("examples/tramway.osm");
        here.Run("import", "gtfs", Repository.PathOf("examples/tramway-feed"), $"--track={map}").ShouldExit(0);
        var day = new Day(here.Read("network.txt"), here.Read("trains.txt"));
        here.With("late.txt", "Variation departure 3m");

        Run run = day.Run().ShouldAllArrive();
        here.Run(
                "network.txt",
                "trains.txt",
                "--events=late.txt",
                "--monte-carlo=3",
                "--seed=1",
                "--place-summary=p.csv",
                "--report=r.html"
            )
            .ShouldExit(0);

        Assert.All(Csv.Read(run.Statistics), row => Assert.True(row.Number("delay") <= 60));
        Assert.Contains("Stop \"Café Corner\" 06h01:30 06h01:30 platform=1", day.Trains);
        Assert.Contains(Csv.Read(here.Read("p.csv")), row =>
            row["from"] == "Junction n1 near Café Corner" && row.Number("waiting_caused") > 0
        );
        Assert.Contains("Junction n1 near Café Corner", here.Read("r.html"));
    }

    //  ---------------------  westbound
    //  ---------------------  eastbound, though the stops lie nearer to the other
    [Fact]
    public void OnDoubleTrack_EachTripKeepsToItsSide()
    {
        Day day = Lay(
            new DrawnMap().Way(Line).Way("0,4 6000,4"),
            "A 500,20|B 5500,20",
            "East A 10:00 B 10:06",
            "West B 10:00 A 10:06"
        );

        List<CsvRow> rows = Csv.Read(day.Run().ShouldAllArrive().Occupancy);

        Assert.All(rows, row => Assert.Equal(row["train"] == "East" ? "w1" : "w2", row["track"]));
        Assert.DoesNotContain("Loops needed", summary);
    }

    [Fact]
    public void ATripThatLeavesTheMap_IsCut_AndAStrayStopIsNamedWithItsDistance()
    {
        Day day = Lay(
            new DrawnMap().Way(Line),
            "Far -90000,0|A 500,0|Stray 3000,700|B 5500,0",
            "T Far 09:00 A 10:00 Stray 10:03 B 10:06"
        );

        Assert.EndsWith("Stop A - 10h00\nStop B 10h06 -\n", day.Trains);
        Assert.Contains("Stray (700 m from the nearest track)", summary);
        Assert.Contains("not on the plan (1): Far", summary);
        Assert.Contains(": 6 km of track", summary);
    }

    [Theory]
    [InlineData("", "Track w1 6000 125", "From the timetable")]
    [InlineData("maxspeed=50", "Track w1 6000 50", "A → B (has 195 s and needs 37")]
    public void TheTimetableSetsAMissingLimit_ButNeverAMappedOne(string tags, string line, string said)
    {
        Day day = Lay(new DrawnMap().Way(Line, tags), "A 500,0|B 5500,0", "T A 10:00 B 10:03:15");

        Assert.Contains(line, day.Network);
        Assert.Contains(said, summary);
    }

    // 5 km in 10 minutes take 524 s at 35 km/h, and 412 s at 45 km/h. At 40 km/h they take more than three quarters of the time.
    [Theory]
    [InlineData("", 45)]
    [InlineData("oneway=yes", 35)]
    public void ALimitFromTheTimetable_LeavesMoreReserveOnSingleTrack_AndIsListedOnce(string tags, int kmh)
    {
        Day day = Lay(new DrawnMap().Way(Line, tags), "A 500,0|B 5500,0", "T A 10:00 B 10:10");

        Assert.Contains($"Track w1 6000 {kmh}", day.Network);
        Assert.Single(summary.Split('\n'), line => line.Contains("the limit on"));
    }

    [Fact]
    public void ASkippedStop_IsNoCut_AndAPlatformCodeThatThePlanLacksIsNamed()
    {
        DrawnMap map = new DrawnMap().Way("0,0 500,0 6000,0").Node("500,0", "railway=stop|name=A|local_ref=1");

        Lay(map, "A 500,0 7|Stray 3000,6000|B 5500,0", "T A 10:00 Stray 10:03 B 10:06");

        Assert.Contains("Running on past a stop that is left out: trips: 1", summary);
        Assert.Contains("Stray (6 km from the nearest track)", summary);
        Assert.DoesNotContain("Cut to", summary);
        Assert.Contains("cannot reach (1): A (7)", summary);
    }

    [Fact]
    public void IfNoTripCanBeLaid_TheHintHasTheDistances_AndNothingAboutTheMap()
    {
        DrawnMap map = new DrawnMap().Way(Line, "maxspeed=fast");

        string hint = Assert.Throws<InputException>(() => Lay(map, "A 500,0|B 9000,0", "T A 10:00 B 10:06")).Faults[0].Hint;

        Assert.Contains("B (3 km from the nearest track)", hint);
        Assert.DoesNotContain("maxspeed", hint);
    }

    [Fact]
    public void ASecondPass_StillCountsTheAssumedSignals_AndPromisesNoListsThatItLacks()
    {
        string first = Lay(new DrawnMap().Way(Line), "A 500,0|B 5500,0", "T A 10:00 B 10:06").Network;

        Day day = Lay(TrackSource.OfPlan(new SourceText("plan", first)), "A 500,0|B 5500,0", "T A 10:00 B 10:06");

        Assert.Matches(@" (\d+) signals \(\1 assumed\)", summary);
        Assert.Contains("listed at the end", first);
        Assert.DoesNotContain("listed at the end", day.Network);
        Assert.Contains("lists of the earlier import", day.Network);
    }

    [Fact]
    public void AMeetOnSingleTrack_IsNamed_AndBothTrainsStillArrive()
    {
        Day day = Lay(
            new DrawnMap().Way(Line),
            "A 500,0|B 3000,0|C 5500,0",
            "East A 10:00 B 10:04 C 10:08",
            "West C 10:00 B 10:04 A 10:08"
        );

        day.Run().ShouldAllArrive();
        Assert.Contains("B (1 a day; first East and West at 10h04)", summary);
    }

    //  A ------+------ B      a train from B to C would have to turn between the legs
    //           `----- C
    [Fact]
    public void NoTripIsLaidOverAnIllegalMove_ButItMayReverseAtACall()
    {
        DrawnMap map = new DrawnMap().Way("0,0 2000,0 6000,0").Way("2000,0 6000,-900");

        Day day = Lay(map, "A 500,0|B 5500,0|C 5500,-790", "Direct B 10:00 C 10:10", "Round B 11:00 A 11:06 C 11:15");

        day.Run().ShouldAllArrive();
        Assert.DoesNotContain("Direct", day.Trains);
        Assert.Contains("Stop A 11h06", day.Trains);
        Assert.Contains("no legal way joins (1): B → C", summary);
    }

    [Fact]
    public void APlanWithoutShapes_IsMatchedByName_AndKeepsItsEventsAndTheFeedsPlatform()
    {
        string plan = $"{File.ReadAllText(Repository.PathOf("examples/passing-loop.txt"))}\nStationDelay Birch 1m 23h00 23h30\n";

        Day day = Lay(TrackSource.OfPlan(new SourceText("plan", plan)), "ALDER 0,0|Birch 4000,0 2", "T ALDER 10:00 Birch 10:06");

        day.Run().ShouldAllArrive();
        Assert.Contains("Stop Birch 10h06 - platform=2", day.Trains);
        Assert.Contains("StationDelay Birch", day.Network);
    }

    private Day Lay(DrawnMap map, string stops, params string[] trips)
    {
        using var file = new MapFile(here.With("map.osm", map.Xml).PathOf("map.osm"));
        return Lay(MapConverter.Convert(file.Read(), TrackMode.All), stops, trips);
    }

    /// <param name="stops">Each a name, a place and perhaps a platform code, with bars between.</param>
    /// <param name="trips">Each a name, and then stops and times.</param>
    private Day Lay(TrackSource track, string stops, params string[] trips)
    {
        IEnumerable<string> stopRows =
            from stop in stops.Split('|')
            let words = stop.Split(' ', ',')
            let place = FormattableString.Invariant($"{DrawnMap.DegreesOf(words[1])},{DrawnMap.DegreesOf(words[2])}")
            select $"{words[0]},{words[0]},{place},{words.ElementAtOrDefault(3)}";
        IEnumerable<string> timeRows =
            from trip in trips
            from call in trip.Split(' ').Skip(1).Chunk(2).Index()
            let time = $"{call.Item[1]}:00"[..8]
            select $"{trip.Split(' ')[0]},{call.Item[0]},{time},{time},{call.Index}";
        here.With("feed/stops.txt", $"stop_id,stop_name,stop_lon,stop_lat,platform_code\n{string.Join('\n', stopRows)}")
            .With(
                "feed/stop_times.txt",
                $"trip_id,stop_id,arrival_time,departure_time,stop_sequence\n{string.Join('\n', timeRows)}"
            )
            .With(
                "feed/trips.txt",
                $"route_id,service_id,trip_id\n{string.Join('\n', trips.Select(trip => $"r,s,{trip.Split(' ')[0]}"))}"
            )
            .With("feed/routes.txt", "route_id,route_type\nr,2")
            .With("feed/calendar_dates.txt", "service_id,date,exception_type\ns,20270504,1");
        using var feed = new FeedFiles(here.PathOf("feed"));
        var import = new TrackImport(feed, new Selection(null), track);
        summary = string.Join('\n', import.Summary());
        return new Day(Run.Written(import.WriteNetwork), Run.Written(import.Trains.WriteTo));
    }
}
