using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Signalling.Rules;

namespace RailwaySim.Tests.PlanTraffic;

public class PlanTrafficTests
{
    private const string Railcar = "100 0 50 50";

    //                  ______ loop ______
    //   West ---------/------ main ------\--------- East
    //         west   w1                  w2   east
    private static readonly Day Loop = Day.Case("plans/loop");
    private static readonly Day Empty = Loop with { Trains = "" };

    [Fact]
    public void TheLoopCase_RunsThroughTheRealCommand_WithoutAWait()
    {
        using Workspace folder = new Workspace().With("n.txt", Loop.Network).With("t.txt", Loop.Trains);

        folder.Run("n.txt", "t.txt", "--no-random-events", "--output=s.csv", "--occupancy=o.csv", "--trace=t.csv").ShouldExit(0);

        List<CsvRow> rows = Csv.Read(folder.Read("s.csv"));
        Assert.Equal(670, rows[0].Number("travel_time"), 4.0);
        Assert.Equal(705, rows[1].Number("travel_time"), 4.0);
        Assert.All(rows, row => Assert.Equal("0", row["wait_time"]));
        Assert.Empty(OccupancyChecker.Check(Loop.Network, folder.Read("o.csv")));
        Assert.StartsWith(
            "train,track,direction,from_m,to_m,reserved_s,enter_s,leave_s,released_s\nUp,west,up,0,250,28800,28800,28825,28825\n",
            folder.Read("o.csv")
        );
        Assert.Contains("Up,section,w1,,,,29055.5,29070.857\n", folder.Read("t.csv"));
    }

    [Fact]
    public void WithoutFixedPlatforms_OpposingTrainsStillCross()
    {
        Run run = (Loop with { Trains = Loop.Trains.Replace(" platform=1", "").Replace(" platform=2", "") })
            .Run()
            .ShouldAllArrive();

        Assert.NotEqual(TracksOf(run, "Up").Contains("loop"), TracksOf(run, "Down").Contains("loop"));
        Assert.All(run.Outcomes, outcome => Assert.InRange(outcome.TravelTime.Value.Seconds, 666, 709));
    }

    [Theory]
    [InlineData("West East")]
    [InlineData("East West")]
    public void ATrainAlone_TakesTheQuickerTrack(string ends) =>
        Assert.Contains("main", TracksOf(Empty.Train("T", $"{ends} 08h00 1m length=100").Run(), "T"));

    [Theory]
    [InlineData(200, "main")]
    [InlineData(250, "loop")]
    [InlineData(450, "loop")]
    public void APlatformThatFits_OrElseTheLongest_IsChosen(int metres, string track)
    {
        Day day = Empty with { Network = Loop.Network.Replace("loop 300 500", "loop 250 550") };

        Assert.Contains(track, TracksOf(day.Train("T", $"West East 08h00 1m length={metres}").Run().ShouldAllArrive(), "T"));
    }

    [Fact]
    public void ATrainThatReverses_HasItsTailAsItsHead_AndNewRowsUnderIt()
    {
        Run run = (Loop with { Trains = $"T {Railcar} West West 08h00 1m length=100 via=Loop\n" }).Run().ShouldAllArrive();

        // Out from 200 m to 500 m into main, and back from 400 m into main to the buffer stop.
        Assert.Equal(5.3 + 5.4, run["T"].Number("distance_km"), 0.001);
        Assert.Equal(305 + 60 + 310, run["T"].Number("travel_time"), 3.0);
        List<CsvRow> platform = Csv.Read(run.Occupancy).FindAll(row => row["track"] == "main" && row["from_m"] == "100");
        Assert.Equal(["up", "down"], platform.Select(row => row["direction"]));
        Assert.Equal(platform[0]["leave_s"], platform[1]["enter_s"]);
    }

    [Fact]
    public void ALimitUnderTheTailAtTheOrigin_HoldsUntilTheTailHasLeftIt()
    {
        Day day = Loop with { Trains = $"T {Railcar} West Loop 08h00 0s length=150\n" };

        // The tail is at 50 m, so the train runs 50 m at 1 m/s. Without the limit those take 14 s, and leave it at 7 m/s.
        Assert.InRange(day.And("Limit west 0 100 3.6").Run().Arrival("T") - day.Run().Arrival("T"), 44, 50);
    }

    [Fact]
    public void AThroughTrack_IsPartOfItsStation_ThoughNoTrainCallsOnIt()
    {
        Day day = Empty with { Network = Loop.Network.Replace("Platform Loop 1 main 300 500\n", "") };

        Run run = day.Train("Fast", "West East 08h00 0s length=100")
            .Train("Slow", "West East 09h00 1m length=100")
            .Run()
            .ShouldAllArrive();

        Assert.Equal(["West–Loop", "Loop–East"], run.Simulation.Scenario.Network.Rails.Select(rail => $"{rail}"));
        Assert.Equal(["West", "Loop", "East"], run.Log("Fast").Route.Nodes.Select(node => node.Name));
        Assert.Contains("main", TracksOf(run, "Fast"));
        Assert.Contains("loop", TracksOf(run, "Slow"));
    }

    [Fact]
    public void OnDoubleTrack_EachDirectionKeepsToItsOwn()
    {
        Day day = new Day(
            "Track a 4000 80\nTrack b 4000 80\n"
                + string.Concat(
                    from track in "ab"
                    select $"Platform A {track} {track} 0 200\nPlatform B {track} {track} 1900 2100\n"
                        + $"Platform C {track} {track} 3800 4000\n"
                        + $"Signal {track}1 {track} 250 up\nSignal {track}2 {track} 3750 down\n"
                ),
            ""
        );

        Run run = day.Train("Out", "A C 08h00 1m")
            .Train("Back", "C A 09h00 1m")
            .Train("Short", "B A 10h00 1m")
            .Run()
            .ShouldAllArrive();

        Assert.Equal(["a", "b", "b"], run.Simulation.Trains.SelectMany(train => TracksOf(run, train.Name)));
        Assert.All(run.Simulation.Scenario.Network.Rails, rail => Assert.Equal(2, rail.Tracks));
    }

    [Fact]
    public void AClosureBetweenTwoStations_HoldsATrainAtItsPlatform_AndLeavesThePlatformOpen()
    {
        Run run = Empty
            .And("TrackMaintenance Loop East 0 07h00 09h00")
            .Train("T", "West East 08h00 1m length=100")
            .Run()
            .ShouldAllArrive();

        CsvRow call = Csv.Read(Run.Written(writer => StopsCsv.Write(writer, run.Logbook))).Single(row => row["node"] == "Loop");
        Assert.InRange(call.Number("arrival"), Run.At("08h04"), Run.At("08h06"));
        Assert.Equal(Run.At("09h00"), call.Number("departure"));
    }

    [Theory]
    [InlineData(Order.LookAhead, "")]
    [InlineData(Order.LookAhead, "12h00")]
    [InlineData(Order.Timetable, "")]
    [InlineData(Order.Timetable, "12h00")]
    [InlineData(Order.FirstCome, "")]
    [InlineData(Order.FirstCome, "12h00")]
    internal void AClosureOfOneTrack_SendsTrainsOverTheOther(Order order, string end)
    {
        Day day = Empty.Train("T", "West East 08h00 1m length=100").Train("Later", "East West 08h20 1m length=100") with
        {
            Order = order,
        };
        var live = new LiveDay(day);

        Run announced = day.And($"TrackMaintenance West East 0 07h00 {end} track=main").Run().ShouldAllArrive();
        live.Type("step 60", $"trigger_event TrackMaintenance West East 0 now {end} track=main");

        Assert.Equal(["west", "loop", "east"], TracksOf(announced, "T"));
        Assert.Equal(announced.Occupancy, live.ToTheEnd().Occupancy);
        Assert.All(announced.Outcomes, outcome => Assert.InRange(outcome.Delay.Value.Seconds, 1, 60));
    }

    [Fact]
    public void ASpeedRestriction_CoversTheTrackBetweenStationsThatAreNotNeighbours()
    {
        Day day = Empty.Train("T", "West East 08h00 0s");

        // All but the last platform, 10.4 km, at 10 m/s in place of 20 m/s.
        Assert.InRange(day.And("TrackMaintenance West East 0.5 07h00").Run()["T"].Number("delay"), 495, 520);
    }

    [Fact]
    public void ASignalFailure_StopsATrainThatWouldRunThrough() =>
        Assert.InRange(
            Empty.And("SignalFailure Loop 5m 07h00").Train("T", "West East 08h00 0s").Run()["T"].Number("delay"),
            300,
            360
        );

    [Fact]
    public void AWait_NamesItsSignal() =>
        Assert.Matches(
            "at signal [ud][34] for .*(Late|Prompt)",
            Empty.Train("Prompt", "West East 08h00 1m length=100").Train("Late", "East West 08h03 1m length=100").Run().Table
        );

    [Theory]
    [InlineData("Loop East 08h00 0s", "starts")]
    [InlineData("East East 08h00 0s via=Loop length=100", "reverses")]
    public void StartingOrReversingWithoutASignal_NamesThePlatformAndTheSignalToAdd(string journey, string verb)
    {
        Day day = Empty with { Network = Loop.Network.Replace("Signal u3 main 700 up\nSignal u4 loop 700 up\n", "") };

        Diagnostic fault = Assert.Single(day.Train("T", journey).Faults());

        Assert.Equal(
            $"The train {verb} at platform '1' of 'Loop', and has no signal between its head and switch 'w2'",
            fault.Message
        );
        Assert.Equal("add a line such as: Signal NAME main 800 up", fault.Hint);
        day.And("Signal NAME main 800 up").Train("T", journey).Run().ShouldAllArrive();
    }

    [Theory]
    [InlineData("", "Stop Loop - - platform=3", "Station 'Loop' has no platform '3'")]
    [InlineData("Track far 100 50\nPlatform Far 1 far 0 50", "Stop Far - -", "No route found from West to Far")]
    [InlineData(
        "Track far 100 50\nPlatform Loop 3 far 0 50",
        "Stop Loop - - platform=3",
        "No route found from West to platform '3' of Loop"
    )]
    [InlineData("TrackMaintenance West Loop 0 08h00 track=east", "", "No track 'east' lies between 'West' and 'Loop'")]
    [InlineData(
        "Slope east 0 900 90",
        "",
        "Train 'T' cannot start on the gradient of 90 ‰ on track 'east': it needs more traction"
    )]
    public void WhatAPlanCannotDo_IsAnInputError(string planLines, string stop, string message)
    {
        Day day = Empty.And(planLines).Train("T", "West East 08h00 1m");

        Assert.Equal(message, Assert.Single((day with { Trains = day.Trains + stop }).Faults()).Message);
    }

    [Fact]
    public void ATrainLongerThanItsRing_IsAnInputError()
    {
        var ring = new Day(
            "Track r 500 40 oneway\nJoint r.end r.start\nPlatform A 1 r 0 100\nPlatform B 1 r 250 350\nSignal s r 120 up\n",
            ""
        );

        ring.Train("T", "A A 08h00 1m via=B length=499").Run().ShouldAllArrive();
        Assert.Contains("own tail", Assert.Single(ring.Train("T", "A A 08h00 1m via=B length=501").Faults()).Message);
    }

    [Fact]
    public void OnANetworkFile_PlatformIsRefused_AndTheOccupancyHasBlocks()
    {
        Day day = Day.LineOf("10 120 tracks=2 blocks=2", "A", "B").Train("T", "B A 08h00 0s");

        Assert.Equal(
            "platform= needs a track plan",
            Assert.Single((day with { Trains = day.Trains + "Stop A - - platform=1" }).Faults()).Message
        );
        Assert.Equal(
            ["A–B/2 down 5000 10000", "A–B/2 down 0 5000"],
            Csv.Read(day.Run().Occupancy).Select(row => $"{row["track"]} {row["direction"]} {row["from_m"]} {row["to_m"]}")
        );
    }

    [Fact]
    public void ATrainThatIsAddedDuringAClosure_KeepsToIt()
    {
        var live = new LiveDay(Empty.Train("Early", "West Loop 08h00 0s"));

        live.Type("trigger_event TrackMaintenance Loop East 0 now 09h00", "step 1", $"add_train New {Railcar} East West now 0s");

        Assert.InRange(live.ToTheEnd()["New"].Number("arrival"), Run.At("09h09"), Run.At("09h10"));
    }

    [Fact]
    public void ModifyRail_ReplacesTheLineSpeed_AndKeepsLowerLimits()
    {
        var live = new LiveDay(Loop);

        Assert.Contains("West–East is now 144", live.Type("modify_rail West East 144"));

        live.ToTheEnd();
        Assert.InRange(live["Up"].Number("travel_time"), 480, 540);
        CsvRow slow = Csv.Read(live.Occupancy).Single(row => row["track"] == "loop" && row["from_m"] == "700");
        Assert.True(slow.Number("leave_s") - slow.Number("enter_s") >= 19.99);
    }

    [Fact]
    public void AReload_TakesNewTrackAndLimits_ButNoChangeToThePathOfATrainThatHasStarted()
    {
        Day day = Empty.Train("T", "West Loop 08h00 0s length=100");
        var live = new LiveDay(day);
        live.Type("step 60");

        Assert.Contains("'T' has started", live.Refusal(() => live.Reload(day.And("Signal new west 3000 up"))));
        Assert.Contains(
            "network file and a track plan",
            live.Refusal(() => live.Reload(Day.Line("West", "Loop") with { Trains = day.Trains }))
        );
        Day edited = day.And("Limit west 3000 4000 36\nTrack far 900 50\nJoint east.end far.start\nPlatform Far 1 far 700 900")
            .Train("New", "East Far 08h30 0s");
        Assert.Equal("1 track plan changed, 1 train added", live.Reload(edited).Split(": ")[^1].TrimEnd('.'));

        live.ToTheEnd();
        Assert.InRange(live["T"].Number("delay"), 50, 70);
        Assert.Equal("arrived", live["New"]["status"]);
    }

    [Fact]
    public void ATrainThatIsWithdrawnWithItsTrack_StaysInTheRunAndItsSavedState()
    {
        Day day = Empty.Train("T", "West Loop 08h00 0s");
        var live = new LiveDay(
            day.And("Track far 900 50\nJoint east.end far.start\nPlatform Far 1 far 700 900").Train("Gone", "East Far 09h00 0s")
        );
        live.Type("step 60");

        live.Reload(day);
        live.Load(live.State).ToTheEnd();

        Assert.Equal([TrainStatus.Arrived, TrainStatus.Removed], live.Live.Run.Trains.Select(train => train.Status));
        Assert.Contains("Gone", live.Everything);
    }

    [Fact]
    public void AStudyOfTheExample_IsTheSameOnAnyNumberOfThreads()
    {
        using var folder = new Workspace();
        string[] study =
        [
            Repository.PathOf("examples/junction.network.txt"),
            Repository.PathOf("examples/junction.trains.txt"),
            "--seed=1",
            "--monte-carlo=40",
        ];

        folder.Run([.. study, "--threads=1", "--output=one.csv"]).ShouldExit(0);
        folder.Run([.. study, "--threads=3", "--output=three.csv"]).ShouldExit(0);

        Assert.Equal(folder.Read("one.csv"), folder.Read("three.csv"));
        Assert.All(Csv.Read(folder.Read("one.csv")), row => Assert.Equal("arrived", row["status"]));
    }

    private static List<string> TracksOf(Run run, string train) =>
        [.. Csv.Read(run.Occupancy).Where(row => row["train"] == train).Select(row => row["track"]).Distinct()];
}
