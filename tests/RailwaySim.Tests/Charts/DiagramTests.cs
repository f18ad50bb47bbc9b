using System.Xml.Linq;
using RailwaySim.Charts;

namespace RailwaySim.Tests.Charts;

public class DiagramTests
{
    //  West ------ <b>&Loop ------ East ------ Far
    private static readonly Day Busy = Day.Line("West", "<b>&Loop", "East", "Far")
        .And("SignalFailure East 3m 10h10 10h20\nTrackMaintenance West <b>&Loop 0.5 10h15")
        .Train("Up", "West Far 10h00 00h01")
        .Train("Down", "East West 10h03 00h01");

    [Fact]
    public void ALabel_KeepsOffALine_UnlessThereIsNoOtherRoom()
    {
        var labels = new LabelSpace();
        Point onTheLine = new(100, 104);
        Point belowIt = new(100, 130);
        labels.Avoid(new Point(0, 100), new Point(400, 100));

        Assert.Equal(belowIt, labels.TakeFirstFree([onTheLine, belowIt], 50));
        Assert.Equal(onTheLine, labels.TakeFirstFree([onTheLine, belowIt], 50));
    }

    [Fact]
    public void TheDiagram_NamesStationsTimesTrainsWaitsAndEvents()
    {
        Run run = Busy.Run();
        XDocument svg = XDocument.Parse(Run.Written(new TimeDistanceChart(Project(run)).WriteTo));
        string[] Texts(string element) =>
            [.. svg.Descendants().Where(found => found.Name.LocalName == element).Select(found => found.Value)];

        Assert.Superset(
            new HashSet<string> { "West", "<b>&Loop", "Far", "10h10", "Up", "Down", "Signal failure at East" },
            Texts("text").ToHashSet()
        );
        Assert.Contains("Up waits for oncoming Down on <b>&Loop–East", Texts("title"));
        Assert.Contains("Up: Signal failure at East, a stop of 3m", Texts("title"));
    }

    [Fact]
    public void APath_RunsFromItsDepartureToItsArrival_InItsOwnDirection()
    {
        Run run = Busy.Run();
        List<Point> down = Project(run).Paths.Single(path => path.Name == "Down").Points;

        Assert.Equal((new Point(Run.At("10h03"), 20), new Point(run.Arrival("Down"), 0)), (down[0], down[^1]));
    }

    [Fact]
    public void TheTripsOfAVehicle_AreJoined_FromTheArrivalToTheDeparture()
    {
        Run run = Day.Case("operations/turnaround").Run();
        TimeDistance diagram = Project(run);
        string svg = Run.Written(new TimeDistanceChart(diagram).WriteTo);

        Layover layover = Assert.Single(diagram.Layovers);
        Assert.Equal(diagram.Paths.Single(path => path.Name == "Out").Points[^1], new Point(layover.From, layover.Kilometre));
        Assert.Equal(run.Enters("Back", "Cedar"), layover.To, 1.0);
        Assert.Contains("The vehicle of Out stays at Cedar for 5m to work Back", svg);
        Assert.Matches("class=\"linked\"[^>]*>\\s*<title>Back waits for its vehicle from Out", svg);
        Assert.Empty(diagram.Between(Run.At("08h40"), Run.At("09h00")).Layovers);
    }

    [Fact]
    public void AHoldForAConnection_IsNotShownAsAWaitForTrack()
    {
        Run run = Day.Case("operations/connection").Run();
        var line = new DiagramLine(run.Log("Branch").Route.Nodes[0], run.Log("Branch").Route.Rails);

        DrawnStand hold = Assert.Single(new RunOnLine(run.Logbook, line).Project().Stands, stand => stand.IsForLink);

        Assert.Contains("holds for the connection from Feeder", hold.Reason);
    }

    [Fact]
    public void AnEventLine_IsNamedWhereItHeldATrain() =>
        Assert.Contains(
            ">Cow on the line</text>",
            Run.Written(
                new TimeDistanceChart(
                    Project((Busy.And("Event \"Cow on the line\" 1 9m <b>&Loop") with { RandomEvents = true }).Run())
                ).WriteTo
            )
        );

    [Fact]
    public void AWindow_CutsPathsAtItsEdges()
    {
        TrainCurve only = Assert.Single(Project(Busy.Run()).Between(Run.At("10h01"), Run.At("10h02")).Paths);

        Assert.Equal((Run.At("10h01"), Run.At("10h02")), (only.Points[0].X, only.Points[^1].X));
        Assert.Equal(2, only.Points[^1].Y - only.Points[0].Y, 0.001);
    }

    [Fact]
    public void AnyRun_CanBeDrawn_AndNoPathLeavesTheLineOrGoesBackInTime() => RandomDays.ForSeeds(150, seed =>
        {
            TimeDistance diagram = Project(new RandomDays(seed).Next().Run());

            Assert.All(diagram.Paths, path =>
                Assert.All(path.Points.Zip(path.Points.Skip(1)), step =>
                    Assert.True(
                        step.First.X <= step.Second.X
                            && step.Second.Y >= -1e-4
                            && step.Second.Y <= diagram.Line.Route.Length.Kilometres + 1e-4,
                        $"{step}"
                    )
                )
            );
            Assert.DoesNotContain("NaN", Run.Written(new TimeDistanceChart(diagram).WriteTo));
        });

    private static TimeDistance Project(Run run) =>
        new RunOnLine(run.Logbook, DiagramLine.Busiest([.. run.Logbook.Trains.Select(log => log.Route)])).Project();
}
