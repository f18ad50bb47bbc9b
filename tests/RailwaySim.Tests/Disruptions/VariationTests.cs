using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Tests.Calibration;

namespace RailwaySim.Tests.Disruptions;

public class VariationTests
{
    // With the lightest tail, nearly every draw is within a fifth of the mean.
    private const string Steady = "tail=0.05";

    //  A ------ B ------ C ------ D      double track
    private static readonly Day Line = (Day.LineOf("10 120 tracks=2", "A", "B", "C", "D") with { RandomEvents = true })
        .And(SimulatedRecord.NoRates)
        .Train("Morning", "A D 08h00 1s kind=Local")
        .Train("Back", "D A 08h00 1s kind=Express")
        .Train("Night", "A D 23h00 1s");

    [Theory]
    [InlineData("dwell 100s", 200, 200, 200)]
    [InlineData("dwell 100s kind=local", 200, 0, 0)]
    [InlineData("dwell 100s spacing=5-20|dwell 900s spacing=0-5", 200, 200, 200)]
    [InlineData("dwell 100s at=B", 100, 100, 100)]
    [InlineData("dwell 100s at=B,C hours=22h00-02h00", 0, 0, 200)]
    [InlineData("dwell 100s from=A to=C", 100, 0, 100)]
    [InlineData("departure 100s at=D", 0, 100, 0)]
    [InlineData("incident 100s hours=07:30-9:00", 300, 300, 0)]
    [InlineData("dwell 100s|dwell 300s at=B kind=Express", 200, 400, 200)]
    [InlineData("dwell 300s at=B|dwell 100s", 200, 200, 200)]
    [InlineData("dwell 100s|scale 2 hours=23h00-24h00|scale 1.5 at=C", 250, 250, 500)]
    [InlineData("running 50%", 529, 529, 529)]
    [InlineData("running 50% between=B,D", 353, 353, 353)]
    [InlineData("running 50% from=C to=B", 0, 176, 0)]
    public void ALine_DelaysTheTrainsThatItNames(string lines, double morning, double back, double night)
    {
        IEnumerable<string> written = lines.Split('|').Select(line => $"Variation {line} {(line[0] == 's' ? "" : Steady)}");

        Run run = Line.And(string.Join('\n', written)).Run().ShouldAllArrive();

        Assert.All(run.Outcomes.Zip([morning, back, night]), pair =>
            Assert.Equal(pair.Second, pair.First.Delay.Value.Seconds, 0.2 * pair.Second)
        );
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(0.3, 0.3, 0.33)]
    [InlineData(1, 2, 2.24)]
    public void TheTail_ChangesTheSpreadOfTheDraws_ButNotTheirMean(double share, double tail, double spread)
    {
        var line = new Variation(Varied.Dwell, 1) { Share = share, Tail = tail };

        double[] drawn =
        [
            .. Enumerable.Range(0, 100_000).Select(number => line.Draw(new Chance(7).For(number))).Where(draw => draw > 0),
        ];

        Assert.Equal(share, drawn.Length / 100_000.0, 0.01);
        Assert.Equal(1, drawn.Average(), 0.02);
        Assert.Equal(spread, Math.Sqrt(drawn.Average(draw => (draw - 1) * (draw - 1))), 0.05 * spread);
    }

    [Fact]
    public void TheDays_DifferByTheirSpread_AndAllTrainsOfADayShareIt()
    {
        TrafficModel scenario = Line.And($"Variation departure 1000s {Steady}\nVariation days 40%").Source.Read();

        double[][] days =
        [
            .. from seed in Enumerable.Range(0, 4000)
            let draws = TrainDraws.OfRun(scenario.Events, scenario.Network, scenario.Itineraries, (ulong)seed)
            select new[] { draws.ExtraStand(0, 0).Seconds, draws.ExtraStand(1, 0).Seconds },
        ];

        Assert.Equal(1000, days.Average(day => day[0]), 20.0);
        Assert.Equal(400, Math.Sqrt(days.Average(day => (day[0] - 1000) * (day[1] - 1000))), 25.0);
    }

    [Theory]
    [InlineData("IC", "No train is of the kind 'IC', so the Variation lines for it do nothing")]
    [InlineData("local", null)]
    public void AKindThatNoTrainHas_GetsAWarning(string kind, string? warning)
    {
        TrafficModel scenario = Line.And($"Variation dwell 5s kind={kind}").Source.Read();

        Assert.Equal(warning, DayWarnings.Of(DayPlan.First(scenario, Line.Settings), scenario));
    }

    [Fact]
    public void SlowRunning_IsAbsorbedByTheTimetablesSlack()
    {
        Day day = (Line with { Trains = "" }).Train("T", "A B 08h00 0s driving=timed\nStop B 08h09 -");

        Assert.Equal(Run.At("08h09"), day.And($"Variation running 30% {Steady}").Run().Arrival("T"), 1.0);
        Assert.InRange(day.And($"Variation running 100% {Steady}").Run().Arrival("T"), Run.At("08h11"), Run.At("08h12:30"));
    }

    [Fact]
    public void UnderSlowRunning_RandomRailwaysStaySafe_AndASavedStateEndsTheSame() => RandomDays.ForSeeds(40, seed =>
        {
            Day calm = (
                seed % 4 == 0
                    ? new RandomPlanDays(seed) { MostTrains = 5 }.Next()
                    : new RandomDays(seed) { MostTrains = 6 }.Next()
            ) with
            {
                RandomEvents = true,
            };
            Day slow = calm.And("Variation running 40% share=0.7 tail=1.5\nVariation incident 5m share=0.1\nVariation days 30%");
            slow.Run().ShouldAllArrive();

            // Slow running begins or ends while trains are under way.
            string step = $"step {(int)(600 / calm.Timestep)}";
            var original = new LiveDay(seed % 2 == 0 ? calm : slow);
            original.Type(step);
            original.Reload(seed % 2 == 0 ? slow : calm);
            original.Type($"step {seed}");
            LiveDay loaded = new LiveDay(calm).Load(original.State);

            Assert.Equal(original.ToTheEnd().Everything, loaded.ToTheEnd().Everything);
        });

    [Theory]
    [InlineData("Variation running 5", "is a percentage")]
    [InlineData("Variation running 5% at=B", "has no at=")]
    [InlineData("Variation days 5% kind=Local", "has no kind=")]
    [InlineData("Variation dwell 5s tail=9", "tail must be between")]
    [InlineData("Variation dwell 5s at=B,X", "'X' not found")]
    [InlineData("Variation dwell 5s at=B between=A,B", "one place")]
    [InlineData("Variation dwell 5s from=A", "two ends")]
    [InlineData("Variation dwell 5s between=A,A", "No track leads")]
    [InlineData("Variation dwell 5s spacing=3", "a range of kilometres")]
    [InlineData("Variation dwell 5s hours=7-9", "two different times of day")]
    public void ABadLine_IsNamed(string line, string message) =>
        Assert.Contains(message, Assert.Single(Line.And(line).Faults()).Message);
}
