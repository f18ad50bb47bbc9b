using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Osm.Reading;
using RailwaySim.Tests.Robustness;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Tests.RealTrack;

[Needs(Need.RealData)]
public class RealTrackTests
{
    /// <summary>The two large days take a minute together, so they run only in a soak.</summary>
    public static IEnumerable<TheoryDataRow<string, string, string, int, double, string>> Days =>
        new TheoryDataRow<string, string, string, int, double, string>[]
        {
            new("costa-rica", "costa-rica", "2020-01-15", 84, 0, "Loops needed"),
            new("krakow", "krakow", "2025-04-23", 3851, 0.9, "Too quick"),
            new("db-long-distance", "cologne", "2018-12-12", 59, 0.9, "Cut to their calls"),
        }.Take(Repository.Seeds(1).Count());

    [Theory]
    [InlineData("aachen.osm.pbf")]
    [InlineData("cologne.osm.pbf")]
    [InlineData("costa-rica.osm.pbf")]
    [InlineData("costa-rica-routes.osm.gz")]
    [InlineData("krakow.osm.pbf")]
    [InlineData("london.osm.pbf")]
    [InlineData("st-poelten.json")]
    public void ARealMap_IsProvedSafe_WithItsSignals_AndNoTurnAtADiamond(string name)
    {
        string path = Repository.Data($"osm/{name}");
        using var file = new MapFile(path);
        RailwayMap map = file.Read();

        TrackPlan plan = Jobs.ImportMap(File.ReadAllBytes(path)).Load();

        Assert.Equal(Finding.Safe, Prover.Verify(Derivation.Derive(plan)).Finding);
        HashSet<string> diamonds =
        [
            .. map
                .Nodes.Values.Where(node =>
                    node.Tags.Has("railway", "railway_crossing") && node.Tags.Text("railway:switch") is null
                )
                .Select(node => node.Name),
        ];
        Assert.DoesNotContain(plan.Points, point => diamonds.Contains(point.Name.Split('.')[0]));
        List<bool> areRight =
        [
            .. MainSignalsOnRunningLines(map).Select(each => FacesTheRightWay(plan.FindSignal(each.Node.Name), each.Facing)),
        ];
        Assert.InRange(areRight.Count(isRight => isRight), 0.95 * areRight.Count, areRight.Count);
    }

    [Theory]
    [InlineData("advanced-3.2.xml")]
    [InlineData("arna.railml")]
    [InlineData("eidsvoll.railml")]
    [InlineData("simple-rtc-3.2.xml")]
    [InlineData("simple-rtc.xml")]
    [InlineData("single-slip.xml")]
    [InlineData("weert.railml")]
    public void RealRailml_IsImportedAndProvedSafe(string name) =>
        Assert.StartsWith(
            "The table is safe",
            Jobs.Interlock(new SourceText(name, Jobs.ImportRailml(SourceText.Load(Repository.Data($"railml/{name}")))))
        );

    [Theory]
    [InlineData("advanced-3.2.xml", "ne_301.start")]
    [InlineData("single-slip.xml", "oe2")]
    public void RailmlThatLacksAnEntrySignal_IsUnsafeAsItStands_AndTheVerdictSaysWhatToDo(string name, string end)
    {
        using var here = new Workspace();

        string said = here.Run("interlock", Repository.Data($"railml/{name}"), "--all", "--verify").ShouldExit(1).Out;

        Assert.Contains($"add a signal that faces the trains from {end}", said);
        Assert.Contains("'import railml'", said);
    }

    [Theory]
    [MemberData(nameof(Days))]
    public void APublishedDay_RunsOnItsRealTrack(string feed, string map, string date, int trains, double punctual, string said)
    {
        using var here = new Workspace();
        string[] files = [Repository.Data($"osm/{feed}.gtfs.zip"), $"--track={Repository.Data($"osm/{map}.osm.pbf")}"];

        Assert.Contains(said, here.Run(["import", "gtfs", .. files, $"--date={date}"]).ShouldExit(0).Out);
        here.Run("network.txt", "trains.txt", "--no-random-events", "--no-results", "--output=out.csv", "--occupancy=o.csv")
            .ShouldExit(0);

        List<CsvRow> rows = Csv.Read(here.Read("out.csv"));
        Assert.Equal(trains, rows.Count);
        Assert.InRange(rows.Count(row => row.Number("delay") <= 180), punctual * trains, trains);
        Assert.Empty(OccupancyChecker.Check(here.Read("network.txt"), here.Read("o.csv")));
    }

    private static IEnumerable<(MapNode Node, GroundVector Facing)> MainSignalsOnRunningLines(RailwayMap map) =>
        from way in map.Ways.Values
        where RailwayMap.IsTrack(way.Tags) && way.Tags.Text("service") is null
        from index in Enumerable.Range(0, way.Nodes.Length)
        let node = map.Nodes[way.Nodes[index]]
        where (node.Tags.Text("railway:signal:main") ?? node.Tags.Text("railway:signal:combined")) is not null
        let before = map.Nodes[way.Nodes[Math.Max(0, index - 1)]].Point
        let after = map.Nodes[way.Nodes[Math.Min(way.Nodes.Length - 1, index + 1)]].Point
        select (node, node.Tags.Has("railway:signal:direction", "backward") ? after.To(before) : before.To(after));

    private static bool FacesTheRightWay(Signal signal, GroundVector facing)
    {
        if (signal?.At.Piece.Span is not { } span)
        {
            return false;
        }

        bool isUp = signal.At.Side == Side.Front;
        var track = new EditableTrack("", span.Track.Length.Metres, TrackMode.Rail) { Shape = span.Track.Shape };
        return (TrackIndex.Locate(track, (isUp ? span.To : span.From).Metres).Up.Dot(facing) > 0) == isUp;
    }
}
