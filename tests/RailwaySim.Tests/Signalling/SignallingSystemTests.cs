using RailwaySim.Engine;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Tests.Capacity;

namespace RailwaySim.Tests.Signalling;

public class SignallingSystemTests
{
    private const string Figures = "setup=9s sight=10s release=4s overlap=183";

    public static TheoryData<string> Systems => [.. RandomSignalling.Systems];

    [Fact]
    public void CabWithoutFigures_IsTheSameAsNoLine() => RandomDays.ForSeeds(20, seed =>
        {
            Day day = new RandomDays(seed).Next();

            Assert.Equal(day.Run().Occupancy, day.And("Signalling cab").Run().Occupancy);
        });

    [Theory]
    [MemberData(nameof(Systems))]
    public void ATrainAlone_TakesNoLonger(string system)
    {
        static Day Calling(Day day) => day.Train("One", "O Z 10h00 5s length=200");

        Assert.Equal(
            Calling(EvenLine.Network(1200, "cab")).Run().Arrival("One"),
            Calling(EvenLine.Network(1200, $"{system} {Figures}")).Run().Arrival("One")
        );
        Assert.Equal(
            Calling(EvenLine.Plan(1200, "cab")).Run().Arrival("One"),
            Calling(EvenLine.Plan(1200, $"{system} {Figures}")).Run().Arrival("One")
        );
    }

    [Theory]
    [InlineData("two-aspect", 1000)]
    [InlineData("three-aspect", 1200)]
    [InlineData("four-aspect", 2400)]
    public void ABlockIsReserved_ForItsBlockingTime(string system, double warning)
    {
        List<CsvRow> rows = Csv.Read(EvenLine.Network(1200, $"{system} {Figures}").Through("One", "10h00").Run().Occupancy);
        CsvRow row = rows[12];

        Assert.Equal(Run.At("10h00") - 19, rows[0].Number("reserved_s"));
        Assert.Equal(row.Number("enter_s") - (warning / EvenLine.Speed) - 19, row.Number("reserved_s"), 1.0);
        Assert.Equal(row.Number("leave_s") + (183 / EvenLine.Speed) + 4, row.Number("released_s"), 1.0);
    }

    [Fact]
    public void ATrainThatStands_GivesUpItsOverlap()
    {
        Day day = Day.Line("W", "M", "E").And($"Signalling cab {Figures}").Train("One", "W E 10h00 5m length=200");

        CsvRow first = Csv.Read(day.Run().Occupancy)[0];

        Assert.Equal(first.Number("leave_s") + 4, first.Number("released_s"));
    }

    [Fact]
    public void ATrainThatHasWaited_StartsAfterReleaseAndSetup()
    {
        Run run = Day.Line("W", "E")
            .And($"Signalling three-aspect {Figures}")
            .Train("East", "W E 10h00 0s")
            .Train("West", "E W 10h01 0s")
            .Run();

        Assert.Equal(run.Arrival("East") + 4 + 9 - Run.At("10h01"), run["West"].Number("wait_time"));
        Assert.Equal(1, run["West"].Number("num_blockages"));
    }

    // The second train is refused the block beyond A by a few seconds, when it is a whole block away.
    [Fact]
    public void UnderLinesideSignals_ARefusedTrainLearnsOfAClearRoadOnlyWithinSightOfTheSignal()
    {
        double LeastSpeed(string sight)
        {
            Day day = Day.LineOf("3 120 tracks=2", "O", "A", "B", "Z")
                .And($"Signalling two-aspect distant=2000 sight={sight}")
                .Train("Ahead", "A B 10h00 0s")
                .Train("Behind", "O Z 10h01:15 0s");
            Run run = (day with { Order = RailwaySim.Signalling.Rules.Order.Timetable }).Run();
            Assert.InRange(run["Behind"].Number("wait_time"), 1, 20);
            return Enumerable
                .Range(80, 100)
                .Min(second => run.Log("Behind").SpeedAt(new((long)Run.At("10h01:15") + second)).MetresPerSecond);
        }

        // With 10 s of sight the signal is seen from 333 m, where a train that brakes at 0.7 m/s² still has 21.6 m/s.
        Assert.Equal(0, LeastSpeed("0s"), 1.0);
        Assert.Equal(21.6, LeastSpeed("10s"), 1.5);
    }

    [Fact]
    public void ATrainThatCouldNotStopFromItsWarningPoint_RunsSlower_AndAWarningSaysWhere()
    {
        Day close = EvenLine.Plan(400, "three-aspect").Through("One", "10h00");
        Day wide = EvenLine.Plan(400, "four-aspect").Through("One", "10h00", "vmax=110");
        static string WarningOf(Day day)
        {
            TrafficModel scenario = day.Source.Read();
            return DayWarnings.Of(DayPlan.First(scenario, day.Settings), scenario);
        }

        Run run = close.Run();

        Assert.Contains("before signal S3 on O–A (One is warned 400 m before)", WarningOf(close));
        Assert.Null(WarningOf(wide));
        Assert.All(Csv.Read(run.Occupancy).Skip(2).SkipLast(2), row =>
            Assert.InRange(
                run.Log("One").SpeedAt(new((long)row.Number("enter_s"))).MetresPerSecond,
                0,
                Math.Sqrt(2 * 0.7 * 400) + 1
            )
        );
    }

    [Fact]
    public void ATimedTrain_AllowsForSignalsThatSlowIt()
    {
        Day day = EvenLine.Network(200, "three-aspect").Through("One", "10h00", "driving=timed");
        double flatOut = day.Run().Arrival("One") - Run.At("10h00");

        Run run = (day with { Trains = day.Trains + "Stop Z 10h05 -\n" }).Run();

        Assert.InRange(flatOut, 260, 295);
        Assert.Equal(Run.At("10h05"), run.Arrival("One"), 1.0);
    }

    [Theory]
    [InlineData("Signalling tree-aspect", "Unknown signalling system 'tree-aspect'")]
    [InlineData("Signalling", "Too few fields")]
    [InlineData("Signalling cab\nSignalling moving", "has a Signalling line already")]
    [InlineData("Signalling cab setup=12", "setup: expected time format")]
    [InlineData("Signalling cab sight=2h", "over the limit of one hour")]
    [InlineData("Signalling cab overlap=-5", "overlap in metres must be between 0")]
    [InlineData("Signalling moving step=0", "step in metres must be between 1")]
    [InlineData("Signalling cab overlab=5", "overlab")]
    public void AFaultyLine_IsRefused(string lines, string message)
    {
        Day plan = EvenLine.Plan(1200, "cab").Through("One", "10h00");

        Assert.Contains(message, Assert.Single(Day.Line("W", "E").And(lines).Train("One", "W E 10h00 0s").Faults()).Message);
        Assert.Contains(
            message,
            Assert.Single((plan with { Network = plan.Network.Replace("Signalling cab", lines) }).Faults()).Message
        );
    }

    [Fact]
    public void ALiveRun_KeepsItsSystem()
    {
        Day day = EvenLine.Network(1200, "three-aspect").Through("One", "10h00");
        var live = new LiveDay(day);

        Assert.Contains(
            "cannot change",
            live.Refusal(() => live.Reload(day with { Network = day.Network.Replace("three", "four") }))
        );
    }
}
