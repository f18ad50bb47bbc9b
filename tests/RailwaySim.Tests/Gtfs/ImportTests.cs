using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading;

namespace RailwaySim.Tests.Gtfs;

public sealed class ImportTests : IDisposable
{
    private readonly Workspace here = new();

    public ImportTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("examples/feed")))
        {
            here.With($"feed/{Path.GetFileName(file)}", File.ReadAllText(file));
        }
    }

    public void Dispose() => here.Dispose();

    [Fact]
    public void AFeed_GivesATrainForEachRailTrip_OnOneLine()
    {
        Imported import = Import();
        Day day = import.Day;
        TrafficModel scenario = import.Scenario;

        Assert.Equal(
            ["Up_06h00", "Down_06h10", "Up_07h00", "Down_07h10", "Express", "Up_08h00", "Down_08h10", "Night"],
            scenario.Itineraries.Select(itinerary => itinerary.Service.Name)
        );
        Assert.Equal(
            ["Harbour", "Millbrook", "Ashford, Town", "Brackley", "Kingsgate"],
            import.RouteOf("Express").Where(node => !node.StartsWith("Loop ", StringComparison.Ordinal))
        );
        Assert.Equal(scenario.Network.Nodes.Count - 1, scenario.Network.Rails.Count);
        Assert.Contains("Stop \"Ashford, Town\" - -\n", day.Trains);
        Assert.Contains("Stop Harbour 00h32+1 -\n", day.Trains);
        Assert.Contains("Left out: trips by bus: 1", import.Summary);
        Assert.All(day.Run().ShouldAllArrive().Outcomes, outcome => Assert.True(outcome.Delay.Value.Seconds <= 180));
    }

    [Theory]
    [InlineData("2027-05-08", true)]
    [InlineData("2027-05-09", false)]
    [InlineData("2027-05-03", false)]
    [InlineData("2028-01-03", false)]
    public void TheCalendar_AndItsExceptions_DecideTheDay(string date, bool runs)
    {
        Finished run = here.Run("import", "gtfs", "feed", $"--date={date}", "--output-dir=out").ShouldExit(runs ? 0 : 1);

        Assert.Equal(runs, File.Exists(here.PathOf("out/trains.txt")));
        Assert.Equal(!runs, run.Error.Contains("the feed runs from 2027-01-01 to 2027-12-31"));
    }

    [Fact]
    public void WithoutFlags_TheBusiestDayGoesIntoTheCurrentFolder_ButNeverOverOwnFiles()
    {
        here.With("feed/calendar_dates.txt", here.Read("feed/calendar_dates.txt") + "fair,20270611,1\n")
            .With("feed/trips.txt", here.Read("feed/trips.txt").Replace("weekdays,fast", "fair,fast"));

        Assert.Contains("for 2027-06-11, the day with most rail trips", here.Run("import", "gtfs", "feed").ShouldExit(0).Out);
        here.Run("import", "gtfs", "feed").ShouldExit(0);

        Assert.Contains("is there already", here.With("trains.txt", "# Mine").Run("import", "gtfs", "feed").ShouldExit(1).Error);
        Assert.Equal("# Mine", here.Read("trains.txt"));
    }

    [Fact]
    public void AStudy_SaysThatItsTrackIsInferred_OnlyIfItIs()
    {
        string Study(string network) =>
            here.With("network.txt", network + "SignalFailure Brackley 30m 06h00 08h00")
                .Run("network.txt", "trains.txt", "--monte-carlo=2", "--seed=1", "--report=report.html")
                .ShouldExit(0)
                .Out;

        Day day = Import().Day;
        here.With("trains.txt", day.Trains);

        Assert.Contains("inferred from a timetable", Study(day.Network));
        Assert.Contains("inferred from a timetable", here.Read("report.html"));
        Assert.DoesNotContain("inferred", Study(Regex.Replace(day.Network, "#.*", "")));
    }

    [Fact]
    public void WholeNumbersAsADataFrameSavesThem_ReadAsWholeNumbers()
    {
        here.With("feed/stops.txt", here.Read("feed/stops.txt").Replace("har,", "7,").Replace(",har\n", ",7\n"));
        Day clean = Import().Day;

        foreach (string file in Directory.GetFiles(here.PathOf("feed")))
        {
            File.WriteAllText(file, Regex.Replace(File.ReadAllText(file), @"(?m)(?<=,)\d+(?=,|$)", "$0.0"));
        }

        Assert.Contains("20270101.0", here.Read("feed/calendar.txt"));
        Assert.Equal(clean.ToString(), Import().Day.ToString());
    }

    [Fact]
    public void ARoute_CanBeChosen()
    {
        Assert.Equal(2, Import(route: "express").Scenario.Itineraries.Count);
        Assert.Contains("express (Express)", Assert.Throws<InputException>(() => Import(route: "expres")).Message);
    }

    [Fact]
    public void AZipWithAFolderInside_SavedByASpreadsheet_ReadsLikeTheFolder()
    {
        using (ZipArchive zip = ZipFile.Open(here.PathOf("feed.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntry("__MACOSX/gtfs/._stop_times.txt");
            foreach (string file in Directory.GetFiles(here.PathOf("feed")))
            {
                using var writer = new StreamWriter(zip.CreateEntry($"gtfs/{Path.GetFileName(file)}").Open(), Encoding.Unicode);
                writer.Write(
                    File.ReadAllText(file).Replace(',', ';').Replace("; Town", ", Town").Replace('.', ',').Replace("\n", "\r\n")
                        + ";;;\r\n"
                );
            }
        }

        Assert.Equal(Import().Day.Run().Trace, Import("feed.zip").Day.Run().Trace);
    }

    [Fact]
    public void StopTimes_MayComeInAnyOrder()
    {
        string expected = Import().Day.Trains;
        string[] lines = here.Read("feed/stop_times.txt").TrimEnd().Split('\n');
        string[] rows = lines[1..];
        new Random(1).Shuffle(rows);
        here.With("feed/stop_times.txt", string.Join('\n', [lines[0], .. rows]));

        Assert.Equal(expected, Import().Day.Trains);
    }

    //  Harbour ---- Millbrook ---- Ashford ---- Brackley      no train calls at both Millbrook and Ashford
    [Fact]
    public void TrainsThatSkipStationsInTurn_StillShareOneLine()
    {
        here.With("feed/frequencies.txt", "")
            .With(
                "feed/stop_times.txt",
                "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
                    + "up,6:00:00,6:00:00,har1,1\nup,6:09:00,6:09:00,mil,2\nup,6:30:00,6:30:00,bra,3\n"
                    + "fast,7:00:00,7:00:00,har1,1\nfast,7:17:00,7:17:00,ash,2\nfast,7:30:00,7:30:00,bra,3\n"
            );

        Assert.Equal(
            ["Ashford, Town–Brackley", "Harbour–Millbrook", "Millbrook–Ashford, Town"],
            Import().Scenario.Network.Rails.Select(rail => rail.ToString()).Order()
        );
    }

    [Fact]
    public void HopsRoundedToNoMinutes_AreMadeUpOnTheNextOnes()
    {
        IEnumerable<int> stops = Enumerable.Range(0, 40);
        here.With("feed/routes.txt", "route_id,route_type\nlocal,0\nexpress,0\nbus,3\n")
            .With(
                "feed/stops.txt",
                "stop_id,stop_lat,stop_lon\n"
                    + string.Concat(stops.Select(stop => FormattableString.Invariant($"s{stop},{50 + (stop * 0.00225)},8\n")))
            )
            .With(
                "feed/stop_times.txt",
                "trip_id,departure_time,stop_id,stop_sequence\n"
                    + string.Concat(stops.Select(stop => $"up,0:{stop * 37 / 60:D2}:00,s{stop},{stop}\n"))
            );

        Assert.All(Import().Day.Run().Outcomes, outcome => Assert.InRange(outcome.Delay.Value.Seconds, -60, 90));
    }

    [Fact]
    public void AHopFarQuickerThanAnyOldLineAllows_GetsALineOfItsOwn()
    {
        here.With("feed/stop_times.txt", here.Read("feed/stop_times.txt").Replace("08:16:00", "07:57:00"));

        Assert.Equal(
            ["Harbour", "Kingsgate"],
            Import()
                .Scenario.Itineraries.Single(itinerary => itinerary.Service.Name == "Express")
                .Route.Nodes.Select(node => node.Name)
        );
    }

    [Fact]
    public void AShape_GivesTheLength()
    {
        double Length() =>
            Import().Network.Rails.Where(rail => rail.ToString().Contains("Harbour")).Sum(rail => rail.Length.Kilometres);
        Assert.Equal(11.66, Length(), 0.01);

        here.With("feed/trips.txt", "route_id,service_id,trip_id,shape_id\nlocal,weekdays,up,bend\n")
            .With(
                "feed/shapes.txt",
                "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n"
                    + "bend,52.036,-1.34,3\nbend,52.000,-1.5,1\nbend,52.036,-1.5,2\n"
            );

        Assert.Equal(4.00 + 10.94, Length(), 0.02);
    }

    [Theory]
    [InlineData("stop_times", ":00,", ":oo,", "arrival_time must be a time as HH:MM:SS, got '0:00:oo'\nLine: 2")]
    [InlineData("trips", "service_id", "service", "The column 'service_id' is missing")]
    [InlineData("frequencies", "09:00:00,3600", "9999:00:00,1", "1,000,000 trains")]
    public void AFaultOfAWholeFile_IsNamed(string file, string good, string bad, string message)
    {
        here.With($"feed/{file}.txt", here.Read($"feed/{file}.txt").Replace(good, bad));

        Assert.Contains(message, Assert.Throws<InputException>(() => Import()).Message);
    }

    [Theory]
    [InlineData(
        "stop_times",
        "0:09:00,",
        "nine,",
        "stop_times.txt: 1 (line 3: arrival_time must be a time as HH:MM:SS, got 'nine')"
    )]
    [InlineData("stop_times", "0:09:00,0:10:00", "9:09:00,9:10:00", "times far out of order with those before and after: 1")]
    [InlineData("stops", "52.036", "520.36", "stops.txt: 1 (line 5: stop_lat must be from -90 to 90")]
    [InlineData("stops", "Millbrook", "Mill\"brook", "rows of stops.txt that leave a quote open: 1")]
    [InlineData("calendar_dates", "20270503", "20270532", "calendar_dates.txt: 1 (line 2: date must be a date")]
    [InlineData("frequencies", "06:10:00,09:00:00,3600", "06:10:00,09:00:00,0", "frequencies.txt: 1 (line 3: A frequency needs")]
    [InlineData("trips", "weekdays,fast", "Weekdays,fast", "trips of a service that is in no calendar: 1")]
    [InlineData("frequencies", "up,", "Up,", "frequencies of a trip that is not in trips.txt: 1")]
    [InlineData("calendar_dates", "weekdays,20270503", "Weekdays,20270504", "cancellations of a service that no trip has: 1")]
    public void OneBadRow_IsRemarkedOn(string file, string good, string bad, string remark)
    {
        here.With($"feed/{file}.txt", here.Read($"feed/{file}.txt").Replace(good, bad));

        Assert.Contains(remark, Import().Summary);
    }

    [Fact]
    public void AFileThatIsNoZip_IsRefused() =>
        Assert.Contains("not a zip file", Assert.Throws<InputException>(() => Import("feed/stops.txt")).Message);

    private Imported Import(string feed = "feed", string route = null) =>
        new(here.PathOf(feed), new Selection(Imported.Tuesday, Route: route));
}
