using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Logs;

namespace RailwaySim.Tests.Disruptions;

public class EventTests
{
    //  A ------ B ------ C
    private static readonly Day Calling = Day.Line("A", "B", "C").Train("T", "A C 10h00 00h01");
    private static readonly Day RunningThrough = Day.Line("A", "B", "C").Train("T", "A C 10h00 00h00");

    [Theory]
    [InlineData("StationDelay B 15m 10h00 12h00", 900, 1)]
    [InlineData("StationDelay B 15m 10h00\nStationDelay B 2m 09h00", 1020, 2)]
    [InlineData("StationDelay B 15m 09h00 10h05", 0, 0)]
    [InlineData("SignalFailure B 5m 10h00 10h30", 300, 1)]
    [InlineData("SignalFailure A 5m 10h00 10h30", 300, 1)]
    [InlineData("Event Riot 1 48h B", 172_800, 1)]
    [InlineData("Event Works 1 10m C B", 600, 1)]
    [InlineData("Event Never 0 356d B", 0, 0)]
    public void AStopAtANode_AddsExactlyItsLength(string events, double delay, double count)
    {
        CsvRow row = (
            Calling.And(events + "\nRate StationDelay 0\nRate TrackMaintenance 0\nRate SignalFailure 0\nRate Weather 0") with
            {
                RandomEvents = true,
            }
        )
            .Run()
            .ShouldAllArrive()["T"];

        Assert.Equal((delay, count, 0), (row.Number("delay"), row.Number("events"), row.Number("wait_time")));
    }

    [Fact]
    public void AStationDelay_SparesATrainThatRunsThrough() =>
        Assert.Equal(0, RunningThrough.And("StationDelay B 15m 10h00").Run()["T"].Number("delay"));

    [Fact]
    public void ASignalFailure_StopsATrainShortOfAJunction()
    {
        Run run = Day.Line("A", "J junction", "C")
            .Train("T", "A C 10h00 00h01")
            .And("SignalFailure J 5m 10h00 10h30")
            .Run()
            .ShouldAllArrive();

        Assert.InRange(run["T"].Number("delay"), 340, 360);
        Assert.InRange(run.Row("T", "junction", "J").Number("enter_s"), Run.At("10h10:50"), Run.At("10h11"));
    }

    [Theory]
    [InlineData("SignalFailure B 5m 10h05:20 11h00")]
    [InlineData("TrackMaintenance B C 0 10h05:20")]
    public void AnEvent_DoesNotBindATrainThatCannotStopForIt(string tooLate) =>
        Assert.Equal(0, RunningThrough.And(tooLate).Run().ShouldAllArrive()["T"].Number("delay"));

    [Fact]
    public void OfOverlappingFactors_TheLowestHolds_AndTheLimitComesBack()
    {
        TrainLog log = Calling.And("TrackMaintenance A B 0.5 10h02 10h06\nTrackMaintenance B A 0.25 10h03 10h05").Run().Log("T");
        double SpeedAt(string time) => Math.Round(log.SpeedAt(Run.TickAt(time)).KilometresPerHour, 3);

        Assert.Equal(
            [120, 120 - (10 * 0.7 * 3.6), 60, 30, 60, 120],
            new[] { "10h02", "10h02:10", "10h02:50", "10h04", "10h05:50", "10h06:40" }.Select(SpeedAt)
        );
    }

    [Fact]
    public void AClosure_HoldsTrainsUntilItEnds()
    {
        Run run = Calling.And("TrackMaintenance B C 0 09h00 11h00").Run().ShouldAllArrive();

        Assert.Equal(Run.At("11h00") + 1, run.Enters("T", "B"), 0.01);
        Assert.Contains("for B–C, which is closed", run.Table);
    }

    //  A ------ J ------ B
    //           |
    //           C
    [Fact]
    public void AClosureWithoutEnd_StallsTheTrainsBehindIt_WhereTheyBlockNobody()
    {
        Run run = (
            Day.Line("A", "J junction", "B")
                .And("Node C\nRail J C 10 120\nTrackMaintenance J B 0 09h00")
                .Train("Stuck", "A B 10h00 00h00")
                .Train("Other", "A C 10h01 00h00") with
            {
                RandomEvents = true,
            }
        ).Run();

        Assert.Equal(("stalled", "", "arrived"), (run["Stuck"]["status"], run["Stuck"]["arrival"], run["Other"]["status"]));
    }

    [Theory]
    [InlineData("", "", 10, "A–B B–C")]
    [InlineData("", "", 9.9, "A–B")]
    [InlineData("x=0 y=0", "x=3 y=4", 5, "A–B B–C C–D")]
    [InlineData("lat=50 lon=8", "lat=50.1 lon=8", 9.9, "A–B")]
    public void Weather_ReachesRailsWithAnEndInItsRadius(string whereA, string whereC, double radius, string rails)
    {
        TrafficModel scenario = Day.Line($"A {whereA}", "B", $"C {whereC}", "D")
            .Train("T", "A D 10h00 00h00")
            .And(FormattableString.Invariant($"Weather Fog A {radius} 0.5 0 09h00"))
            .Source.Read();

        Assert.Equal(
            rails,
            string.Join(
                ' ',
                new Footprint(scenario.Network).Of((Weather)scenario.Events.Scheduled[0]).OrderBy(rail => rail.Index)
            )
        );
    }

    [Fact]
    public void ATrainStalledByWeather_WaitsUntilItClears()
    {
        Run run = Calling.And("Weather Ice B 50 1 0.1 10h02 12h00").Run().ShouldAllArrive();

        Assert.Equal(0, run.Log("T").SpeedAt(Run.TickAt("11h00")).MetresPerSecond);
        Assert.InRange(run.Arrival("T"), Run.At("12h08"), Run.At("12h12"));
    }

    [Theory]
    [InlineData("400 0 240 280", "Weather Ice B 50 1 0.1 10h02")]
    [InlineData("400 0.06 240 280", "Rate Weather 20")]
    public void WeatherThatNeverClears_EndsTheRun(string numbers, string weather)
    {
        Run run = (
            Day.Line("A", "B", "C").And(weather) with
            {
                Trains = $"T {numbers} A C 10h00 00h01",
                RandomEvents = true,
            }
        ).Run();

        Assert.Contains("cannot start in the weather on A–B", run.Table);
    }

    [Fact]
    public void RandomEvents_AreTheSameWhateverTheTrainsAndTheTimestep()
    {
        Day day = Calling.And("Rate SignalFailure 3\nRate Weather 1") with { RandomEvents = true, Seed = 7 };
        static IEnumerable<string> Morning(Day day) =>
            day.Run()
                .Logbook.Disruptions.Where(found => found.Start.Seconds < Run.At("10h00"))
                .Select(found => $"{Wording.Title(found)} {Wording.Period(found)} {Wording.Effect(found)}");

        Assert.InRange(Morning(day).Count(), 20, 70);
        Assert.Equal(Morning(day), Morning(day.Train("Extra", "C A 06h00 00h01") with { Timestep = 7 }));
        Assert.NotEqual(Morning(day), Morning(day with { Seed = 8 }));
    }

    [Fact]
    public void RandomEvents_HaveTheirRatesAndRanges()
    {
        List<Disruption> events =
        [
            .. (Day.Line("A", "B").Train("T", "A B 00h00+2000 00h00") with { RandomEvents = true }).Run().Logbook.Disruptions,
        ];

        Assert.All(events.CountBy(found => found.Kind), kind =>
        {
            double expected = 48_000 * new[] { 0.1, 0.05, 0.02, 0.01 }[(int)kind.Key];
            Assert.Equal(expected, kind.Value, 4 * Math.Sqrt(expected));
        });
        Assert.All(events.OfType<StationDelay>(), delay =>
            Assert.True(delay.Stop.Seconds is >= 120 and <= 900 && (delay.End - delay.Start).Seconds is >= 1800 and <= 7200)
        );
        Assert.All(events.OfType<Weather>(), weather =>
            Assert.True(
                weather is { RadiusKm: >= 20 and <= 80, SpeedFactor: >= 0.6 and <= 0.9, ExtraFriction: >= 0.005 and <= 0.02 }
            )
        );
    }

    [Fact]
    public void AnEventLine_HoldsItsShareOfTrains_UnlessChanceIsOff()
    {
        Day day = Enumerable
            .Range(0, 1000)
            .Aggregate(Day.Line("A", "B", "C").And("Event Fault 0.2 1m B"), (sum, index) =>
                sum.Train($"T{index}", "A C 10h00 00h00")
            );
        static int Held(Day day) => day.Run().Simulation.Trains.Count(train => train.Tally.Causes.Any(cause => cause is Hazard));

        Assert.InRange(Held(day with { RandomEvents = true }), 155, 245);
        Assert.Equal(0, Held(day));
    }
}
