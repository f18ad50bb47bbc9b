using System.Text.RegularExpressions;
using RailwaySim.Api;
using RailwaySim.Tests.Library;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

/// <summary>Whatever a caller's rule answers, the laws of safety hold. Their controls are in <see cref="SafetyLaws"/>.</summary>
public class OwnRuleLaws
{
    private int swaps;

    [Fact]
    public void OnTightRailways_EveryTrainArrivesSafely()
    {
        RandomDays.ForSeeds(240, seed => ShouldAllArrive(new RandomDays(seed) { IsTight = seed % 5 > 0 }.Next(), seed));

        Assert.True(swaps > 500, $"Only {swaps} swaps were tried");
    }

    [Fact]
    public void UnderEverySignallingSystem_EveryTrainArrivesSafely() => RandomDays.ForSeeds(60, seed => ShouldAllArrive(
                new RandomDays(seed) { IsTight = true }
                    .Next()
                    .WithSignalling(seed),
                seed
            ));

    [Fact]
    public void OnTrackPlans_EveryTrainArrivesSafely()
    {
        RandomDays.ForSeeds(16, seed => ShouldAllArrive(new RandomPlanDays(seed).Next(), seed));

        Assert.True(swaps > 20, $"Only {swaps} swaps were tried");
    }

    [Fact]
    public void WithLinks_NoTrainLeavesBeforeItsVehicleOrItsConnection() => RandomDays.ForSeeds(60, seed =>
        {
            Day day = new RandomLinks(new RandomDays(seed) { IsTight = true }.Next(), seed).Next();

            Assert.Empty(LinkChecker.Check(day.Trains, Run.Written(ShouldAllArrive(day, seed).WriteStops)));
        });

    [Fact]
    public void WithARailClosedForEver_JustTheTrainsThatNeedItStall() => RandomDays.ForSeeds(60, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = true };
            Day open = railway.Next();
            Day day = open.And($"TrackMaintenance {railway.AnyRail()} 0 09h00");

            RunResult result = day.Simulate(RuleFor(seed).Order).Finish().ShouldBeSafe(day);

            Assert.Equal(
                day.Simulate().Finish().Trains.Select(train => train.Status),
                result.Trains.Select(train => train.Status)
            );
        });

    /// <summary>Each station has one platform, as a choice among them reads the forecast, which asking a rule renews.</summary>
    [Fact]
    public void ARuleThatNeverSwaps_GivesTheOrderOfTheTimetable() => RandomDays.ForSeeds(30, seed =>
        {
            Day day = new RandomDays(seed) { IsTight = true }.Next();
            day = day with { Network = Regex.Replace(day.Network, @"platforms=\d+", "platforms=1") };

            RunResult own = day.Simulate(new Rule(_ => false).Order).Finish();

            Assert.Equal(Run.Written(day.Simulate(TrainOrder.Timetable).Finish().WriteStops), Run.Written(own.WriteStops));
        });

    [Fact]
    public void WithoutAHistory_ARuleGivesTheSameDay() =>
        RandomDays.ForSeeds(40, seed =>
        {
            Day day = new RandomDays(seed).Next();

            RunResult bare = day.Simulate(RuleFor(seed).Order, keepsHistory: false).Finish();

            Assert.Equal(Run.Written(ShouldAllArrive(day, seed).WriteStatistics), Run.Written(bare.WriteStatistics));
        });

    [Fact]
    public void WithChangesAndDetours_EveryTrainThatIsNotRemovedArrivesSafely() =>
        RandomDays.ForSeeds(40, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = true };
            Day day = railway.Next() with { Reroutes = seed % 3 == 0 };
            Simulation simulation = day.Simulate(RuleFor(seed).Order);
            var random = new Random(seed);
            for (int minute = 5; minute < 50; minute += 10)
            {
                simulation.RunUntil(ClockTime.At(10, minute), LibraryDays.Token);
                string[] rail = railway.AnyRail().Split(' ');
                simulation.SetSpeedLimit(rail[0], rail[1], Speed.FromKilometresPerHour(random.Next(30, 200)));
                simulation.AddEvent(EventSpec.Closure(rail[0], rail[1], simulation.Now, ClockTime.At(11, minute)));
                TrainRun train = simulation.Trains[random.Next(simulation.Trains.Count)];
                if (train.Status == JourneyStatus.UnderWay && train.From != train.To)
                {
                    simulation.RemoveTrain(train);
                    var stock = new StockSpec(Mass.FromTonnes(80), Force.FromKilonewtons(500), Force.FromKilonewtons(450));
                    simulation.AddTrain(new TrainSpec($"X{minute}", stock, train.From, train.To, simulation.Now));
                }
            }

            Assert.False(simulation.Finish().ShouldBeSafe(day).HasStalls, $"{day}");
        });

    /// <summary>The rules take turns: always swap, toss a coin, do the most harm, and hold whoever is ready to go.</summary>
    private static Rule RuleFor(int seed)
    {
        var coin = new Random(seed);
        return (seed % 4) switch
        {
            0 => new Rule(_ => true),
            1 => new Rule(_ => coin.Next(2) == 0),
            2 => new Rule(contest => contest.AddedDelay > TimeSpan.Zero),
            _ => new Rule(contest => contest.First.AskingSince is not null),
        };
    }

    private RunResult ShouldAllArrive(Day day, int seed)
    {
        Rule rule = RuleFor(seed);
        RunResult result = day.Simulate(rule.Order).Finish().ShouldAllArrive(day);
        swaps += rule.Swaps;
        return result;
    }
}
