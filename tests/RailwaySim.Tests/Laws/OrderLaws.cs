using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

/// <summary>How good the order is. The cost of a run is its weighted lateness at the destinations, in seconds.</summary>
public class OrderLaws(ITestOutputHelper output)
{
    [Fact]
    public void ATimetableWithoutConflicts_RunsToTime_OnAnyNetwork()
    {
        int trains = 0;
        RandomDays.ForSeeds(300, seed =>
        {
            Day day = WithoutConflicts(new RandomDays(seed) { IsTight = seed % 3 > 0, Timesteps = [0.5, 1, 1, 7] });
            Run run = day.Run().ShouldAllArrive();
            trains += run.Outcomes.Count;
            Assert.True(run.Outcomes.All(outcome => outcome.Delay == SimTime.Zero), $"{run.Table}\n{day}");
        });

        Assert.InRange(trains, 8 * Repository.Seeds(300).Count(), int.MaxValue);
    }

    [Fact]
    public void WithOneTrainLate_LookAheadCostsNoMoreThanTheOtherOrders_OnAverage()
    {
        Dictionary<Order, double> costs = [];
        RandomDays.ForSeeds(150, seed =>
        {
            var random = new Random(seed);
            Day timetable =
                seed % 2 == 0
                    ? SingleLine(loops: random.Next(2, 9), trainsEachWay: random.Next(3, 9), slackSeconds: random.Next(30, 200))
                    : WithoutConflicts(new RandomDays(seed) { IsTight = true, Timesteps = [1] });
            Day day = WithOneLate(timetable, random, minutes: random.Next(2, 25));
            foreach (Order order in Enum.GetValues<Order>().Where(order => order != Order.Optimal))
            {
                costs[order] = costs.GetValueOrDefault(order) + CostOf((day with { Order = order }).Run().ShouldAllArrive());
            }
        });
        output.WriteLine(string.Join(", ", costs.Select(cost => $"{cost.Key}: {cost.Value / costs[Order.LookAhead]:F2}")));

        Assert.True(costs[Order.LookAhead] <= Math.Min(costs[Order.Timetable], costs[Order.FirstCome]));
    }

    //  A --- L1 --- L2 --- … --- Z      a train every 20 minutes each way, and a crossing at every loop
    [Theory]
    [InlineData(8, 9, "06h00")]
    [InlineData(8, 9, "07h00")]
    [InlineData(8, 9, "07h40")]
    [InlineData(5, 20, "07h00")]
    public void ATrainTwoIntervalsLateOnAFullSingleLine_CostsUnderAThirdOfKeepingTheOrder(int loops, int trains, string departure)
    {
        Day day = Late(SingleLine(loops, trains, slackSeconds: 110), "L0", departure, minutes: 40);

        double lookAhead = CostOf(day.Run().ShouldAllArrive());
        double kept = CostOf((day with { Order = Order.Timetable }).Run().ShouldAllArrive());

        output.WriteLine($"{lookAhead} s against {kept} s");
        Assert.InRange(lookAhead, 1, kept / 3);
    }

    [Fact]
    public void OnTinyRailwaysWithOneTrainLate_LookAheadIsNearTheBestOrder()
    {
        List<(double Found, double Best)> costs = [];
        RandomDays.ForSeeds(200, seed =>
        {
            var random = new Random(seed);
            Day day = WithOneLate(TinyRailways.Next(random), random, minutes: random.Next(1, 12));
            costs.Add((CostOf(day.Run().ShouldAllArrive()), TinyRailways.LeastCost(day)));
        });
        double best = costs.Count(cost => cost.Found <= cost.Best + 1) / (double)costs.Count;
        double near = costs.Count(cost => cost.Found <= Math.Max(1.1 * cost.Best, cost.Best + 60)) / (double)costs.Count;
        output.WriteLine($"The best order in {best:P0}, and within 10 % or a minute of it in {near:P0}");

        Assert.InRange(best, 0.5, 1);
        Assert.InRange(near, 0.9, 1);
        Assert.DoesNotContain(costs, cost => cost.Found < cost.Best - 1);
        Assert.Contains(costs, cost => cost.Found > cost.Best + 1);
    }

    [Fact]
    public void OnTinyRailways_OptimalNearlyAlwaysFindsTheOrderOfLeastCost()
    {
        List<(double Found, double LookAhead, double Best)> costs = [];
        RandomDays.ForSeeds(60, seed =>
        {
            Day day = TinyRailways.Next(new Random(seed));
            Run optimal = (day with { Order = Order.Optimal }).Run().ShouldAllArrive();
            costs.Add((CostOf(optimal), CostOf(day.Run()), TinyRailways.LeastCost(day)));
        });
        int missed = costs.Count(cost => cost.Found > cost.Best + 1);
        int missedByLookAhead = costs.Count(cost => cost.LookAhead > cost.Best + 1);
        output.WriteLine($"Of {costs.Count} best orders, optimal misses {missed} and look-ahead {missedByLookAhead}");

        // The forecast leaves out the time that a train loses in braking for a signal, which can decide between close orders.
        Assert.All(costs, cost => Assert.InRange(cost.Found, cost.Best - 1, cost.Best + 30));
        Assert.InRange(missed, 0, missedByLookAhead - 1);
    }

    //  L0 --- L1 --- … --- L7      quick and slow trains, each way about every quarter of an hour
    [Fact]
    public void OnACrowdedSingleLine_OptimalCostsLessThanLookAhead()
    {
        double lookAhead = 0;
        double optimal = 0;
        RandomDays.ForSeeds(2, seed =>
        {
            var random = new Random(seed);
            Day day = Day.LineOf("8 100", [.. Enumerable.Range(0, 8).Select(index => $"L{index} platforms=2")]);
            for (int train = 0; train < 16; train++)
            {
                string departure = TimeText.TimeOfDay(SimTime.FromMinutes(360 + (15 * (train / 2)) + random.Next(12)));
                string ends = train % 2 == 0 ? "L0 L7" : "L7 L0";
                day = day.Train($"T{train}", $"{ends} {departure} 30s vmax={60 + (40 * random.Next(2))}");
            }

            lookAhead += CostOf(day.Run());
            optimal += CostOf((day with { Order = Order.Optimal }).Run().ShouldAllArrive());
        });
        output.WriteLine($"Optimal costs {optimal / lookAhead:P0} of look-ahead");

        Assert.InRange(optimal, 1, 0.99 * lookAhead);
    }

    [Fact]
    public void UnderOptimal_EveryTrainArrivesSafely_AndASavedStateEndsTheSame() => RandomDays.ForSeeds(15, seed =>
        {
            Day day = MixedDays.Of(seed, mostTrains: 5) with { Order = Order.Optimal };
            var paused = new LiveDay(day);
            paused.Type($"step {(int)(new Random(seed).Next(900) / day.Timestep)}");
            paused.Load(paused.State);

            Run run = day.Run().ShouldAllArrive();
            LinkLaws.ShouldKeepLinks(run);
            Assert.Equal(run.Statistics, paused.ToTheEnd().Statistics);
        });

    private static double CostOf(Run run) =>
        TinyRailways.CostOf(run.Simulation, Outcome.DueArrivals(run.Simulation.Scenario, run.Day.Settings.Timestep));

    private static Day WithOneLate(Day day, Random random, int minutes)
    {
        var trains = day.Source.Read().Itineraries;
        var late = trains[random.Next(trains.Count)].Service;
        return Late(day, late.From.Name, TimeText.TimeOfDay(late.Departure), minutes);
    }

    /// <summary>The signaller learns of it only when the train is due to leave.</summary>
    private static Day Late(Day day, string origin, string departure, int minutes) =>
        day.And(
            $"SignalFailure {origin} {minutes}m {departure} {TimeText.TimeOfDay(SimTime.FromSeconds(Run.At(departure) + 1))}"
        );

    /// <summary>A train takes 490 s from one loop to the next, and has so much more in its timetable.</summary>
    private static Day SingleLine(int loops, int trainsEachWay, int slackSeconds)
    {
        int hop = 490 + slackSeconds;
        string[] stations = [.. Enumerable.Range(0, loops + 2).Select(index => $"L{index}")];
        Day day = Day.LineOf("9 72", [.. stations.Select(station => $"{station} platforms=2")]);
        for (int train = 0; train < 2 * trainsEachWay; train++)
        {
            bool isEast = train % 2 == 0;
            string[] calls = isEast ? stations : [.. stations.Reverse()];
            int departure = (6 * 3600) + (2 * hop * (train / 2)) + (isEast || loops % 2 == 1 ? 0 : hop);
            string Time(int call, int earlier = 0) => TimeText.TimeOfDay(SimTime.FromSeconds(departure + (call * hop) - earlier));
            day = day with
            {
                Trains =
                    day.Trains
                    + $"T{train} 100 0 50 50 {calls[0]} {calls[^1]} {Time(0)} 30s length=100\n"
                    + string.Concat(
                        calls
                            .Skip(1)
                            .Select(
                                (station, index) => $"Stop {station} {Time(index + 1, slackSeconds - 20)} {Time(index + 1)}\n"
                            )
                    ),
            };
        }

        return day;
    }

    /// <summary>
    /// Draws trains, and keeps each one with which nobody has to wait under a signaller that knows no plan. They are in no order
    /// of departure.
    /// </summary>
    private static Day WithoutConflicts(RandomDays railway)
    {
        Day day = railway.Calm();
        var random = new Random((int)day.Seed);
        for (int train = 0; train < 40; train++)
        {
            string departure = string.Create(CultureInfo.InvariantCulture, $"{10 + random.Next(3)}h{random.Next(60):D2}");
            Day more = day with { Trains = day.Trains + railway.Train($"T{train}", departure) + "\n" };
            bool fits =
                Record.Exception(more.Source.Read) is null
                && more.Run(FreeTrackSignaller.Strategies).Logbook.Trains.All(RanFreely);
            day = fits ? more : day;
        }

        return day;

        static bool RanFreely(TrainLog log) => log.Waits.Count == 0 && log.Train.Status == TrainStatus.Arrived;
    }
}
