using RailwaySim.Formats.Text;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.Tests.Robustness;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Tests.RealTrack;

/// <summary>Whatever the import of a map drops or changes, it names.</summary>
public class MapNotesTests
{
    private const string Line = "0,0 2000,0";

    [Theory]
    [InlineData("1000,90", "name=Bury", "within 60 m (1): Bury (n3, 90 m from the line)", false)]
    [InlineData("1000,10", "name=Bury", "none on the map (1): Bury (n3)", true)]
    [InlineData("1000,10", "name=Bury|disused=yes", "disused stations, stops and platforms (1): Bury (n3)", false)]
    [InlineData("2000,0", "name=Bury|disused=yes", "disused stations, stops and platforms (1): Bury (n2)", false)]
    [InlineData("1000,10", "", "not in the file (1): n3", false)]
    public void AStationWithoutAMappedPlatform_IsListedWithItsId(string place, string tags, string said, bool isKept)
    {
        DrawnMap map = new DrawnMap().Way(Line).Node(place, $"railway=station|{tags}");

        Assert.Contains(said, Said(map));
        Assert.Equal(isKept, map.Text().Contains("\nPlatform "));
    }

    [Fact]
    public void AStationThatIsTakenForItsNeighbour_IsListed() =>
        Assert.Contains(
            "Oak (n4, near Elm)",
            Said(new DrawnMap().Way(Line).Node("900,9", "railway=halt|name=Elm").Node("1200,9", "railway=halt|name=Oak"))
        );

    [Theory]
    [InlineData("2", "2", false)]
    [InlineData("1;2", "w2", true)]
    [InlineData("11;12", "w2", true)]
    public void ADrawnPlatform_HasItsNumber_OrIsListed(string reference, string id, bool isListed)
    {
        DrawnMap map = new DrawnMap().Way(Line).Way("400,3 700,3", $"railway=platform|name=Elm|ref={reference}");

        Assert.Contains($"Platform Elm {id} w1 400 700", map.Text());
        Assert.Equal(isListed, Said(map).Contains($"w2 ({reference} at Elm)"));
    }

    [Theory]
    [InlineData("none", "80", true)]
    [InlineData("0", "80", true)]
    [InlineData("9999", "80", true)]
    [InlineData("100;70", "70", true)]
    [InlineData("30 knots", "55.56", false)]
    [InlineData("50 km/h", "50", false)]
    public void ALimitThatIsNotUsedAsItStands_IsListed(string value, string kmh, bool isListed)
    {
        DrawnMap map = new DrawnMap().Way(Line, $"maxspeed={value}");

        Assert.Contains($"Track w1 2000 {kmh}\n", map.Text());
        Assert.Equal(isListed, Said(map).Contains($"w1 (maxspeed={value})"));
    }

    [Fact]
    public void ASlipAtRightAngles_ASignalBesideTheTrack_AndDisusedTrack_AreListed()
    {
        string said = Said(
            new DrawnMap()
                .Way("0,0 500,0 1000,0")
                .Way("500,-500 500,0 500,500")
                .Way("0,900 1000,900", "disused=yes")
                .Node("500,0", "railway=switch|railway:switch=double_slip")
                .Node("200,4", "railway=signal|railway:signal:main=XX:main|railway:signal:direction=forward")
        );

        Assert.Matches(@"Made diamonds: .* \(1\): n2", said);
        Assert.Contains("not a node of it (1): n8", said);
        Assert.Contains("disused track (1): w3", said);
    }

    [Theory]
    [InlineData("2003,0 4000,0", true)]
    [InlineData("2030,0 4000,0", false)]
    [InlineData("2000,4 0,4", false)]
    public void NearEndsThatFaceEachOther_AreALikelyGap(string other, bool isGap) =>
        Assert.Equal(isGap, Said(new DrawnMap().Way(Line).Way(other)).Contains("share no node (1): n2 and n3"));

    [Theory]
    [InlineData("", true)]
    [InlineData("service=yard", false)]
    public void AnAssumedDiamond_IsListedOnlyIfItIsInThePlan(string tags, bool isKept) =>
        Assert.Equal(
            isKept,
            Said(new DrawnMap().Way("0,0 500,0 1000,0").Way("0,-50 500,0 1000,50", tags)).Contains("Assumed: diamonds")
        );

    [Fact]
    public void AMapWithoutTheTrackAskedFor_SaysWhatItLacks()
    {
        using var here = new Workspace();
        using var rail = new MapFile(here.With("map", new DrawnMap().Way(Line).Xml).PathOf("map"));
        byte[] ways = [.. """{"elements": [{"type": "way", "id": 1, "nodes": [1, 2], "tags": {"railway": "rail"}}]}"""u8];

        Assert.Contains("but not their nodes", Assert.Throws<InputException>(() => Jobs.ImportMap(ways)).Message);
        Assert.Contains(
            "give --mode=rail",
            Assert.Throws<InputException>(() => MapConverter.Convert(rail.Read(), [TrackMode.Tram])).Faults[0].Hint
        );
    }

    [Fact]
    public void AMapGivenToACommandThatReadsNone_PointsToImportOsm()
    {
        using var here = new Workspace();
        here.With("map.pbf", MapTests.Pbf()).With("map.osm", new DrawnMap().Way(Line).Xml);

        Assert.Contains("import osm", here.Run("interlock", "map.pbf").ShouldExit(1).Error);
        Assert.Contains("import osm", here.Run("import", "railml", "map.osm").ShouldExit(1).Error);
    }

    private static string Said(DrawnMap map) => string.Join('\n', map.Import().Remarks);
}
