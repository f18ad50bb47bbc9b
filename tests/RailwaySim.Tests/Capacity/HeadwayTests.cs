using RailwaySim.Capacity;

namespace RailwaySim.Tests.Capacity;

public class HeadwayTests
{
    private const string Figures = "setup=9s sight=10s release=4s overlap=183 distant=900 step=100";

    public static TheoryData<string, double, string> ClosedForms()
    {
        (string System, double Metres)[] warningsAndBlocks =
        [
            ("cab", EvenLine.BrakingDistance + 1200),
            ("two-aspect", 900 + 1200),
            ("three-aspect", 2 * 1200),
            ("four-aspect", 3 * 1200),
            ("moving", EvenLine.BrakingDistance + 100),
        ];
        return
        [
            .. from form in warningsAndBlocks
            from railway in (string[])["network", "plan", "plan with detectors"]
            select (form.System, form.Metres, railway),
        ];
    }

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void LikeTrains_FollowAtTheClosedForm(string system, double metres, string railway)
    {
        Day day =
            railway == "network"
                ? EvenLine.Network(1200, $"{system} {Figures}")
                : EvenLine.Plan(1200, $"{system} {Figures}", railway == "plan" ? null : 183);

        Assert.Equal(
            ((metres + 183 + 200) / EvenLine.Speed) + 9 + 10 + 4,
            HeadwayOf(day.Through("One", "10h00").Through("Two", "10h10")),
            2.0
        );
    }

    [Theory]
    [InlineData("three-aspect", 1189, 93)]
    [InlineData("four-aspect", 594.5, 75)]
    public void TheWorkedExample_Holds(string system, double block, int seconds)
    {
        string signalling = $"{system} sight=10s overlap=183";

        Assert.All([EvenLine.Network(block, signalling), EvenLine.Plan(block, signalling)], day =>
            Assert.Equal(seconds, Math.Ceiling(HeadwayOf(day.Through("One", "10h00").Through("Two", "10h10"))))
        );
    }

    // The slow train is at 60 km/h. It frees the last block when it has run the 9,600 m, the overlap and its length. The fast one
    // needs that block two blocks before B. The other way round, the first block decides, which the slow one needs a block
    // before A.
    [Fact]
    public void AFastTrainBehindASlowOne_IsDecidedByTheLastBlock_AndASlowOneBehindAFastOneByTheFirst()
    {
        const double Slow = EvenLine.Speed / 2;
        Day day = EvenLine
            .Network(1200, "three-aspect sight=10s overlap=183")
            .Through("Slow", "10h00", "vmax=60")
            .Through("Fast", "10h30")
            .Through("Slow2", "10h40", "vmax=60");

        List<CsvRow> rows = new Analysed(day).Headways("A", "B");

        Assert.Equal(
            ["Slow Fast A–B/1 block 8", "Fast Slow2 A–B/1 block 1"],
            rows.Select(row => $"{row["leader"]} {row["follower"]} {row["place"]}")
        );
        Assert.Equal(((9600 + 383) / Slow) - ((9600 - 2400) / EvenLine.Speed) + 10, rows[0].Number("headway_s"), 0.2);
        Assert.Equal(((1200 + 383) / EvenLine.Speed) + (1200 / Slow) + 10, rows[1].Number("headway_s"), 0.2);
    }

    // A stop of a minute at B costs the minute, v / 2b to brake and v / 2a to start. On a plan the train stands in the block that
    // ends at B, and frees it when it has started and run 383 m. A train that passes needs that block two blocks before B.
    [Fact]
    public void AStop_AddsItsDwellAndItsBrakingAndStarting()
    {
        Day day = EvenLine.Plan(1200, "three-aspect sight=10s overlap=183").Train("Stops", "O Z 10h00 1m length=200");
        day = (day with { Trains = day.Trains + "Stop B - -\n" }).Through("Passes", "10h20");
        double standsAtB = (9600 / EvenLine.Speed) + (EvenLine.Speed / (2 * 0.7));
        double clears = standsAtB + 60 + Math.Sqrt(2 * 383 / 0.6);

        CsvRow row = Assert.Single(new Analysed(day).Headways("A", "B"));

        Assert.Equal(clears - ((9600 - 2400) / EvenLine.Speed) + 10, row.Number("headway_s"), 2.0);
        Assert.Equal("B section main@18300", row["place"]);
    }

    // From stand to stand over 10 km takes 300 s, with 27.8 s for the start and 23.8 s for the braking. The next train can start,
    // either way, when the line has been released, set and sighted.
    [Fact]
    public void OnSingleTrack_EachTrainTakesTheWholeLine_AndBothDirectionsCount()
    {
        const double Each = 300 + 27.8 + 23.8 + 6 + 12 + 10;
        Day day = Day.Line("W", "E")
            .And("Signalling two-aspect setup=12s sight=10s release=6s")
            .Train("East1", "W E 10h00 0s")
            .Train("West1", "E W 10h15 0s")
            .Train("East2", "W E 10h30 0s")
            .Train("West2", "E W 11h00 0s");
        var analysed = new Analysed(day);

        Assert.Equal(Each, Assert.Single(analysed.Headways("W", "E")).Number("headway_s"), 2.0);
        Assert.Equal(100 * 3 * Each / 3600, analysed.Line("W", "E", "10h00,11h00").Occupancy.Percent, 0.2);
    }

    //  W ------ M ------ E      M has one platform, so no trains can cross
    [Fact]
    public void TrainsThatMeetWhereNoneCanCross_ArePushedApart()
    {
        double OccupancyIfWestLeavesAt(string time) =>
            new Analysed(Day.Line("W", "M platforms=1", "E").Train("East", "W E 10h00 0s").Train("West", $"E W {time} 0s"))
                .Line("W", "E", "10h00,11h00")
                .Occupancy.Percent;

        Assert.Equal(OccupancyIfWestLeavesAt("10h30"), OccupancyIfWestLeavesAt("10h00"), 0.1);
    }

    [Fact]
    public void OnDoubleTrack_OccupancyIsTheSumOfTheHeadways_WithTheFirstTrainAgainBehindTheLast()
    {
        Day day = EvenLine
            .Network(1200, "three-aspect sight=10s overlap=183")
            .Through("Slow", "10h00", "vmax=60")
            .Through("Fast", "10h30")
            .Through("Again", "11h00", "vmax=60")
            .Train("Back", "Z O 10h10 0s");
        var analysed = new Analysed(day);

        Assert.Equal(
            analysed.Headways("A", "B").Sum(row => row.Number("headway_s")),
            analysed.Line("A", "B", "10h00,11h00").Occupancy.Compression.Occupied.Seconds,
            0.2
        );
    }

    //  W ------ L ------ E      Each half takes 351.6 s. The two cross at L and stand there a minute, so the next pair can start
    //                           when both have arrived.
    [Fact]
    public void TrainsThatCrossAtALoop_AreCompressedTogether()
    {
        Day day = Day.Line("W", "L platforms=2", "E")
            .Train("East1", "W E 10h00 1m")
            .Train("West1", "E W 10h00 1m")
            .Train("East2", "W E 10h30 1m")
            .Train("West2", "E W 10h30 1m");

        LineCapacity line = new Analysed(day).Line("W", "E", "10h00,11h00");

        // Pushed together, one of each pair comes a minute before the other, which the next pair makes good.
        Assert.InRange(line.Occupancy.Compression.Occupied.Seconds, 2 * (2 * 351.6), 2 * ((2 * 351.6) + 60 + 4));
        Assert.Equal(4, line.Runs.Count);
    }

    [Theory]
    [InlineData("cab")]
    [InlineData("two-aspect")]
    [InlineData("three-aspect")]
    [InlineData("four-aspect")]
    [InlineData("moving")]
    public void AtTheHeadway_ATrainRunsUnhindered_AndASecondSoonerItIsRefused(string system)
    {
        foreach (Day line in new[] { EvenLine.Network(1200, $"{system} {Figures}"), EvenLine.Plan(1200, $"{system} {Figures}") })
        {
            Day After(double seconds) =>
                line.Through("One", "10h00").Through("Two", $"10h{(int)seconds / 60:D2}:{(int)seconds % 60:D2}");
            int least = Enumerable
                .Range(30, 300)
                .First(seconds => seconds % 16 == 0 && new Analysed(After(seconds)).Conflicts.Count == 0);
            while (new Analysed(After(least - 1)).Conflicts.Count == 0)
            {
                least--;
            }

            Assert.Equal(0, After(least).Run().ShouldAllArrive()["Two"].Number("num_blockages"));
            Assert.NotEqual(0, After(least - 1).Run().ShouldAllArrive()["Two"].Number("num_blockages"));
            if (!OccupancyChecker.IsPlan(line.Network))
            {
                Assert.Equal(
                    least,
                    Math.Ceiling(Assert.Single(new Analysed(After(600)).Headways("O", "Z")).Number("headway_s")),
                    1.0
                );
            }
        }
    }

    private static double HeadwayOf(Day day) => Assert.Single(new Analysed(day).Headways("A", "B")).Number("headway_s");
}
