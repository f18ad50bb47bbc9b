using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;

namespace RailwaySim.Tests.Laws;

public class SafetyLaws
{
    private static readonly Strategies WithoutAPlan = FreeTrackSignaller.Strategies;

    [Fact]
    public void OnRandomRailways_EveryTrainArrivesSafely() =>
        RandomDays.ForSeeds(1500, seed => new RandomDays(seed).Next().Run().ShouldAllArrive());

    [Fact]
    public void OnTightRailways_EveryTrainArrivesSafely() =>
        RandomDays.ForSeeds(1500, seed => new RandomDays(seed) { IsTight = true }
                .Next()
                .Run()
                .ShouldAllArrive());

    /// <summary>Few trains make a case cheap, so this is the law that a long search runs most.</summary>
    [Fact]
    public void OnTightRailwaysWithFewTrains_EveryTrainArrivesSafely() =>
        RandomDays.ForSeeds(100, seed => new RandomDays(seed) { IsTight = true, MostTrains = 6 }.Next().Run().ShouldAllArrive());

    [Fact]
    public void WithARailClosedForEver_TheRunEndsSafely_AndTrainsThatNeverNeedItArrive() => RandomDays.ForSeeds(600, seed =>
        {
            var random = new RandomDays(seed) { IsTight = true };
            Day day = random.Next();
            string[] closed = random.AnyRail().Split(' ');

            Run run = day.And($"TrackMaintenance {closed[0]} {closed[1]} 0 09h00").Run().ShouldBeSafe();

            Assert.All(run.Simulation.Trains, train =>
                Assert.True(
                    train.Itinerary.Route.Rails.Any(rail => closed.Contains(rail.A.Name) && closed.Contains(rail.B.Name))
                        == (train.Status == TrainStatus.Stalled),
                    $"{run.Table}\n{run.Day}"
                )
            );
        });

    [Fact]
    public void OneSeed_GivesTheSameBytes() => RandomDays.ForSeeds(100, seed =>
        {
            Day day = new RandomDays(seed).Next() with { RandomEvents = true };
            (Run first, Run second) = (day.Run(), day.Run());

            Assert.Equal(first.Statistics + first.Trace + first.Table, second.Statistics + second.Trace + second.Table);
        });

    //  W ------ J ------ E      single track, and nowhere to cross
    [Fact]
    public void Control_WithoutAPlan_OpposingTrainsDeadlock()
    {
        Day day = Day.Line("W", "J junction", "E").Train("East", "W E 10h00 00h01").Train("West", "E W 10h00 00h01");

        day.Run().ShouldAllArrive();
        Assert.All(day.Run(WithoutAPlan).ShouldBeSafe().Simulation.Trains, train =>
            Assert.Equal(TrainStatus.Stalled, train.Status)
        );
    }

    [Fact]
    public void Control_WithoutAPlan_ManyTightRailwaysDeadlock()
    {
        int locked = Enumerable
            .Range(0, 200)
            .Count(seed =>
                new RandomDays(seed) { IsTight = true }
                    .Next()
                    .Run(WithoutAPlan)
                    .Simulation.Trains.Any(train => train.Status == TrainStatus.Stalled)
            );

        Assert.InRange(locked, 60, 200);
    }

    //  W ------ L ------ E      Long stands at L with 500 m of itself still on the rail from W
    [Fact]
    public void Control_ABlockFreedUnderATrain_IsCaught()
    {
        Day day = Day.Line("W", "L platform_length=100", "E")
            .Train("Long", "W E 10h00 00h20 length=600")
            .Train("Next", "W E 10h01 00h00 length=50");
        Strategies hasty = FreeTrackSignaller.With(box => new EarlyRelease(box));

        day.Run(WithoutAPlan).ShouldAllArrive();
        Assert.Contains(TraceChecker.Check(day.Network, day.Run(hasty).Trace), fault =>
            fault.StartsWith("Shared block", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Shared block", "A,rail,W,E,1,1,0,10\nB,rail,W,E,1,1,9,20")]
    [InlineData("Head-on", "A,rail,W,E,1,1,0,10\nB,rail,E,W,1,3,5,20")]
    [InlineData("Shared junction", "A,junction,J,,,,0,10\nB,junction,J,,,,5,5")]
    [InlineData("Shared platform", "A,platform,W,,1,,0,10\nB,platform,W,,1,,5,20")]
    [InlineData("Overfull station", "A,platform,W,,1,,0,10\nB,platform,W,,2,,5,20")]
    [InlineData("Nowhere", "A,rail,W,E,1,1,0,10\nA,rail,W,E,1,3,20,30")]
    public void Control_TheCheckerFindsEachKindOfFault(string fault, string rows) =>
        Assert.StartsWith(
            fault,
            Assert.Single(TraceChecker.Check("Node W platforms=1", $"train,kind,from,to,track,block,enter_s,leave_s\n{rows}\n"))
        );
}
