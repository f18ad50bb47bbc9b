using System.Globalization;
using System.IO.Compression;
using System.Text;
using RailwaySim.Api;
using RailwaySim.Formats.Text;
using RailwaySim.Osm;
using RailwaySim.Units;
using static RailwaySim.Tests.Library.LibraryDays;

namespace RailwaySim.Tests.Library;

public class ScenarioTests
{
    private static readonly StockSpec Unit = new(Mass.FromTonnes(90.5), Force.FromKilonewtons(90), Force.FromKilonewtons(85));
    private static readonly Speed Limit = Speed.FromKilometresPerHour(100);

    [Fact]
    public void TheBuilder_WritesWhatAPlannerWould_InAnyCulture()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("sv-SE");
        StockSpec stock = Unit with { Length = Length.FromMetres(45), TopSpeed = Limit, Power = Power.FromKilowatts(700) };
        var down = new TrainSpec("Down", Unit, "High Tor", "A", ClockTime.At(25, 0)) { Priority = -1, Kind = "Local" };
        var up = new TrainSpec("Up", stock, "A", "High Tor", ClockTime.At(9, 0)) { DrivesToTime = true, Margin = 0.07 };

        Scenario scenario = new ScenarioBuilder()
            .AddStation("A", platforms: 2, Length.FromMetres(150))
            .AddJunction("J", stem: "A")
            .AddStation("High Tor")
            .AddRail("A", "J", Length.FromMetres(1200), Limit, tracks: 2, blocks: 3, Gradient.FromPermille(-2.5))
            .AddRail("J", "High Tor", Length.FromKilometres(8), Limit)
            .AddNetworkLine("Signalling three-aspect")
            .AddEvent(EventSpec.StationDelay("A", TimeSpan.FromSeconds(1.5), ClockTime.At(8, 0)))
            .AddEvent(EventSpec.Closure("A", "J", ClockTime.At(1, 0), ClockTime.At(2, 0, 30), track: "2"))
            .AddEvent(EventSpec.Weather("Fog", "J", Length.FromKilometres(5), 0.5, 0.001, ClockTime.At(3, 0), ClockTime.At(4, 0)))
            .AddTrain(
                up.Passing("J", ClockTime.At(9, 2)).CallingAt("High Tor", ClockTime.At(9, 9)).ThenWorking("Down", default, true)
            )
            .AddTrain(down.Via("J").WaitingFor("Up", "High Tor", TimeSpan.FromMinutes(2), TimeSpan.FromMinutes(5)))
            .Build();

        Assert.Equal(
            """
            Node A station platforms=2 platform_length=150
            Node J junction stem=A
            Node "High Tor" station
            Rail A J 1.2 100 tracks=2 blocks=3 gradient=-2.5
            Rail J "High Tor" 8 100
            Signalling three-aspect
            StationDelay A 1.5s 08h00
            TrackMaintenance A J 0 01h00 02h00:30 track=2
            Weather Fog J 5 0.5 0.001 03h00 04h00
            Up 90.5 0.002 90 85 A "High Tor" 09h00 0s length=45 vmax=100 power=700 driving=timed margin=7
              Pass J 09h02
              Stop "High Tor" 09h09 -
              Next Down turn=0s stabled
            Down 90.5 0.002 90 85 "High Tor" A 01h00+1 0s via=J priority=-1 kind=Local
              Connection Up "High Tor" 120s wait=300s

            """,
            scenario.Network.Text + scenario.Trains.Text
        );
        Assert.Equal(["A", "J", "High Tor"], scenario.FindLine("A", "High Tor"));
    }

    [Theory]
    [InlineData("a #b, c=d")]
    [InlineData("stock=x")]
    [InlineData("„Süd“")]
    [InlineData("Stop")]
    [InlineData("Node")]
    [InlineData("RailNode1")]
    [InlineData("e\u0301")]
    [InlineData("-")]
    public void AnyName_StaysAName(string name)
    {
        Scenario scenario = new ScenarioBuilder()
            .AddStation(name)
            .AddStation("B")
            .AddRail(name, "B", Length.FromKilometres(1), Limit)
            .AddTrain(new TrainSpec(name, Unit, name, "B", ClockTime.Midnight) { Kind = name })
            .Build();

        TrainRun train = new Simulation(scenario).Finish().Trains[name];

        Assert.All((string[])[train.Name, train.From, train.Kind], read => Assert.Equal(name.Normalize(), read));
    }

    [Theory]
    [InlineData("A\" stock=\"x")]
    [InlineData("A\nNode B")]
    [InlineData(" ")]
    public void ANameThatCouldBreakOutOfItsPlace_IsRefusedAtOnce(string name)
    {
        Assert.Throws<ArgumentException>(() => new ScenarioBuilder().AddStation(name));
        Assert.Throws<ArgumentException>(() => new TrainSpec("T", Unit, "A", "B", ClockTime.Midnight) with { To = name });
    }

    [Fact]
    public void Faults_HaveTheirInputLineAndHint()
    {
        using var stream = new MemoryStream(Encoding.Unicode.GetBytes("Node West\r\nNode East\r\nRail West Eats 12 -1\r\n"));

        InputException refused = Assert.Throws<InputException>(() =>
            Scenario.Load(InputText.FromStream(stream, "upload"), InputText.FromString("", "trains"))
        );

        Assert.All(refused.Faults, fault =>
            Assert.Equal(("upload", 3, "Rail West Eats 12 -1"), (fault.File, fault.Line, fault.Content))
        );
        Assert.Equal(["did you mean 'East'?", null], refused.Faults.Select(fault => fault.Hint));
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void AClockTime_ReadsAndWritesAsTheFilesDo_AndStaysAfterMidnight()
    {
        Assert.Equal(ClockTime.At(25, 15), ClockTime.Parse("01h15+1"));
        Assert.Equal("09h05:30", (ClockTime.At(9, 0) + TimeSpan.FromSeconds(330)).ToString());
        Assert.False(ClockTime.TryParse(null, out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => ClockTime.At(9, 60));
        Assert.Throws<ArgumentOutOfRangeException>(() => ClockTime.Midnight - TimeSpan.FromSeconds(1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TimeWindow(ClockTime.At(9, 0), ClockTime.At(9, 0)));
    }

    [Fact]
    public void ImportsFromStreams_GiveWhatTheCommandWrites_HoweverOftenTheTrackIsUsed()
    {
        using var here = new Workspace();
        string map = Repository.PathOf("examples/tramway.osm");
        string feed = here.PathOf("feed.zip");
        ZipFile.CreateFromDirectory(Repository.PathOf("examples/tramway-feed"), feed);
        here.Run("import", "gtfs", feed, $"--track={map}", "--output-dir=laid").ShouldExit(0);
        here.Run("import", "osm", map, "--output-dir=bare").ShouldExit(0);
        using FileStream mapStream = File.OpenRead(map);
        using FileStream feedStream = File.OpenRead(feed);
        var progress = new Reports();

        TrackData track = OpenStreetMap.FromStream(mapStream, "tramway.osm");
        ImportedTrack bare = track.ToTrackPlan();
        GtfsImport laid = GtfsImport.FromStream(feedStream, "feed.zip", new GtfsOptions { Track = track }, progress, Token);

        Assert.Equal(here.Read("bare/network.txt"), bare.Plan.Text);
        Assert.Equal(here.Read("laid/network.txt") + here.Read("laid/trains.txt"), laid.Network.Text + laid.Trains.Text);
        Assert.NotEmpty(laid.ToScenario().TrainNames);
        Assert.True(mapStream.CanRead && feedStream.CanRead);
        Assert.Throws<InputException>(() => OpenStreetMap.FromFile(map, TrackKinds.Metro));
        progress.ShouldRiseToOne();
    }

    [Fact]
    public void AnImport_CanBeCancelledWhileItWorks()
    {
        using var source = new CancellationTokenSource();
        var progress = new Reports(share =>
        {
            if (share > 0)
            {
                source.Cancel();
            }
        });

        Assert.Throws<OperationCanceledException>(() =>
            GtfsImport.FromPath(Repository.PathOf("examples/feed"), null, progress, source.Token)
        );

        Assert.InRange(progress[^1], 0.0001, 0.9);
    }
}
