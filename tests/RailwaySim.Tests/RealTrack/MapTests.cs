using System.IO.Compression;
using RailwaySim.Bench;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Tests.Robustness;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Tests.RealTrack;

public class MapTests
{
    private const string MainSignal = "railway=signal|railway:signal:main=XX:main|railway:signal:direction=";

    public static byte[] Pbf()
    {
        using var file = new MemoryStream();
        new GeneratedExtract(file).Write(bytes: 0);
        return file.ToArray();
    }

    //  ------+------     no tag says that it is a switch, and the branch begins with 5 cm that point the wrong way
    //         `-----
    [Fact]
    public void AFork_IsASwitch_WhoseLegsAreNotJoined() =>
        Assert.Equivalent(
            (string[])["0,0>1000,0", "0,0>1000,-100", "1000,0>0,0", "1000,-100>0,0"],
            new DrawnMap().Way("0,0 500,0 1000,0").Way("500,0 499.97,-0.04 1000,-100").Journeys(),
            strict: true
        );

    [Theory]
    [InlineData("railway=railway_crossing", 4)]
    [InlineData("", 4)]
    [InlineData("railway=switch|railway:switch=single_slip", 6)]
    [InlineData("railway=switch|railway:switch=double_slip", 8)]
    [InlineData("railway=railway_crossing|railway:switch=double_slip", 8)]
    public void AtAFlatCrossing_OnlyASlipLetsTrainsTurn(string tags, int journeys)
    {
        HashSet<string> found = new DrawnMap().Way("0,0 500,0 1000,0").Way("0,-50 500,0 1000,50").Node("500,0", tags).Journeys();

        Assert.Equal(journeys, found.Count);
        Assert.Contains("0,-50>1000,50", found);
    }

    [Fact]
    public void ADiamondThatHasLostALeg_IsNoSwitch() =>
        Assert.DoesNotContain(
            "0,0>1000,50",
            new DrawnMap().Way("0,0 500,0 1000,0").Way("500,0 1000,50").Node("500,0", "railway=railway_crossing").Journeys()
        );

    [Fact]
    public void ASwitchAndACrossingAtOneNode_KeepTheirMoves_AndExcludeEachOther()
    {
        DrawnMap map = new DrawnMap().Way("0,0 500,0 1000,0").Way("500,0 1000,100").Way("500,-500 500,0 500,500");

        List<SignalRoute> through = map.Table().Routes.FindAll(route => route.Path.Count > 1);

        Assert.Equal(6, map.Journeys().Count);
        Assert.Equal(6, through.Count);
        Assert.All(through, route => Assert.Equal(5, route.Conflicts.Intersect(through).Count()));
    }

    [Fact]
    public void SignalsLimitsAndOneWayTrack_FollowTheDirectionOfTheirOwnWay()
    {
        DrawnMap map = new DrawnMap()
            .Way("0,0 200,0 600,0", "maxspeed=50 mph")
            .Way("1000,0 800,0 600,0", "maxspeed:forward=60|maxspeed:backward=100")
            .Way("0,500 400,500", "oneway=-1")
            .Node("200,0", MainSignal + "backward")
            .Node("800,0", MainSignal + "backward");

        string plan = map.Text();

        Assert.Contains("Track w1 1000 80.467\n", plan);
        Assert.Contains("Limit w1 600 1000 100 up\nLimit w1 600 1000 60 down", plan);
        Assert.Contains("Signal n2 w1 200 down", plan);
        Assert.Contains("Signal n5 w1 800 up", plan);
        Assert.Contains("Shape w3 0.0044966 0.0035973 0.0044966 0\n", plan);
        Assert.Contains("Track w3 400 80 oneway", plan);
    }

    //  ---+-----------+---+------
    //      `--loop---'     `--yard
    [Theory]
    [InlineData("siding")]
    [InlineData("yard")]
    public void ALoopIsKept_AndADeadEndIsLeftOutByName(string service)
    {
        string plan = new DrawnMap()
            .Way("0,0 500,0 1200,0 1500,0 2000,0")
            .Way("500,0 550,-5 1150,-5 1200,0", $"service={service}")
            .Way("1500,0 1900,-40", $"service={service}")
            .Text();

        Assert.Contains("Track w2 ", plan);
        Assert.DoesNotContain("Track w3 ", plan);
        Assert.Contains("no through route needs (1):\n#   w3", plan);
        Assert.Contains("© OpenStreetMap contributors", plan);
    }

    [Theory]
    [InlineData("", "down")]
    [InlineData("railway:preferred_direction=backward", "up")]
    public void OnDoubleTrack_TrainsKeepRight_UnlessTheMapShowsOtherwise(string southern, string northern) =>
        Assert.Contains(
            $"Track w2 2000 80 usual={northern}",
            new DrawnMap().Way("0,0 2000,0", southern).Way("0,4 2000,4").Text()
        );

    [Fact]
    public void APlatform_TakesItsLengthFromTheDrawing_AndItsNameFromTheStation() =>
        Assert.Contains(
            "Platform Elm 2 w1 400 700",
            new DrawnMap()
                .Way("0,0 500,0 1000,0")
                .Way("400,3 700,3", "railway=platform")
                .Node("500,0", "public_transport=stop_position|local_ref=2")
                .Node("520,40", "railway=station|name=Elm")
                .Text()
        );

    [Fact]
    public void AnyTangleOfTrack_GivesAPlanThatIsSafe_WithASignalAfterEveryPlatform()
    {
        foreach (int seed in Repository.Seeds(25))
        {
            ControlTable table = Tangle(new Random(seed)).Table();

            Assert.True(Prover.Verify(table).Finding == Finding.Safe, $"Seed {seed}");
            Assert.All(table.Plan.Platforms, platform =>
            {
                Assert.True(MeetsASignalBeforeAnySwitch(platform, isUp: true), $"Seed {seed}");
                Assert.True(platform.Track.IsOneWay || MeetsASignalBeforeAnySwitch(platform, isUp: false), $"Seed {seed}");
            });
        }
    }

    [Fact]
    public void Control_WithoutTheAssumedSignals_ATangleIsNotSafe()
    {
        TrackSource source = Tangle(new Random(0)).Import();
        source.Plan.Tracks.FindAll(track => track.Ends.Any(end => end.IsOpen)).ForEach(track => track.Signals.Clear());

        Assert.NotEqual(Finding.Safe, Prover.Verify(Derivation.Derive(source.Load())).Finding);
    }

    [Fact]
    public void XmlGzipAndJson_GiveOnePlan()
    {
        byte[] xml = Samples.Named("map.osm").Bytes;
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(xml);
        }

        string plan = PlanWriter.TextOf(Jobs.ImportMap(xml).Plan);

        Assert.Contains("Crossing n3 ", plan);
        Assert.Equal(plan, PlanWriter.TextOf(Jobs.ImportMap(packed.ToArray()).Plan));
        Assert.Equal(plan, PlanWriter.TextOf(Jobs.ImportMap(Samples.Named("map.json").Bytes).Plan));
    }

    [Fact]
    public void AWayOfAMisspeltType_IsAnError_AndIsNotPassedOver()
    {
        byte[] json = [.. """{"elements": [{"type": "Way", "id": 1, "nodes": [1, 2], "tags": {"railway": "rail"}}]}"""u8];

        Assert.Contains("has the type 'Way'", Assert.Throws<InputException>(() => Jobs.ImportMap(json)).Message);
    }

    [Fact]
    public void APbf_IsRead_AndOneThatIsCutOrSpoiltIsNamedAsSuch()
    {
        byte[] sound = Pbf();
        byte[] spoilt = [.. sound];
        spoilt[^8] ^= 0x10;

        Assert.StartsWith("10 km of track", Jobs.ImportMap(sound).Contents());
        Assert.Contains("cut short, in its block 3", Assert.Throws<InputException>(() => Jobs.ImportMap(sound[..^5])).Message);
        Assert.Contains("damaged, in its block 3", Assert.Throws<InputException>(() => Jobs.ImportMap(spoilt)).Message);
    }

    [Fact]
    public void TheCommand_TakesOnlyTheChosenModes_AndSparesTheUsersOwnFile()
    {
        using Workspace here = Samples.Folder();

        Assert.Contains("is not from an import", here.Run("import", "osm", "map.osm").ShouldExit(1).Error);
        Assert.Contains(
            "no track for rail or metro",
            here.Run("import", "osm", "map.osm", "--mode=rail,metro", "--output-dir=a").ShouldExit(1).Error
        );
        Assert.Contains(
            "10 platforms at 5 stations",
            here.Run("import", "osm", "map.osm", "--mode=tram", "--output-dir=a").ShouldExit(0).Out
        );
    }

    private static bool MeetsASignalBeforeAnySwitch(Platform platform, bool isUp)
    {
        Piece under = isUp
            ? platform.Track.Pieces.First(piece => piece.Span.Value.To.Metres >= platform.To.Metres)
            : platform.Track.Pieces.Last(piece => piece.Span.Value.From.Metres <= platform.From.Metres);
        List<Passage> ahead = [.. TrackPlan.PlainTrackFrom(under[isUp ? Side.Back : Side.Front])];
        return ahead.Exists(passage => passage.Out.Signal is not null || !passage.IsAllowed);
    }

    /// <summary>Lines that wander over a coarse grid, so that many meet at each node.</summary>
    private static DrawnMap Tangle(Random random)
    {
        var map = new DrawnMap();
        int step = random.GetItems([30, 120, 400], 1)[0];
        for (int line = 0; line < 5; line++)
        {
            string[] places = [.. Enumerable.Range(0, 6).Select(column => $"{column * step},{random.Next(3) * step / 8}")];
            string[] kinds = ["", "", "oneway=yes", "railway=tram", "service=siding"];
            map.Way($"{-500 - line},{line * 9} {string.Join(' ', places)}", line == 0 ? "" : kinds[random.Next(kinds.Length)]);
            map.Node(places[random.Next(6)], $"railway=stop|name=Stop {line}");
            map.Node(places[random.Next(6)], MainSignal + (random.Next(2) == 0 ? "forward" : "backward"));
            map.Node(places[random.Next(6)], "railway:switch=double_slip");
        }

        return map;
    }
}
