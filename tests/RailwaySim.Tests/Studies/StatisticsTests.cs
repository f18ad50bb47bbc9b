using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Studies;
using Day = RailwaySim.Tests.Support.Day;

namespace RailwaySim.Tests.Studies;

public class StatisticsTests
{
    private static readonly Day OneTrain = Day.Line("A", "B", "C").Train("T", "A C 10h00 00h01") with { RandomEvents = true };
    private static readonly string NoRates =
        "Rate StationDelay 0\nRate TrackMaintenance 0\nRate SignalFailure 0\nRate Weather 0\n";

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(30)]
    public void EventCounts_FitTheirPoissonRate_AtAnyTimestep(double timestep)
    {
        // Events of no size leave the run its length, so the expected count is known.
        Day day = OneTrain.And(NoRates + "Rate TrackMaintenance 1.5 per=100km factor=1") with { Timestep = timestep };
        double expected = 1.5 * 0.2 * (day with { RandomEvents = false }).Run().Arrival("T") / 3600;
        var study = new StudyRunner(day.Source, null, day.Settings, 2000);
        double[] counts =
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(run => (double)study.Simulate(run).Events[(int)DisruptionKind.TrackMaintenance].Begun),
        ];

        double mean = counts.Average();
        Assert.InRange(mean - expected, -4 * Math.Sqrt(expected / 2000), 4 * Math.Sqrt(expected / 2000));
        Assert.InRange(counts.Average(count => (count - mean) * (count - mean)) / mean, 0.87, 1.13);
    }

    [Theory]
    [InlineData("Event Crowd 0.25 8m B", 0.25 * 480)]
    [InlineData("Variation departure 200s share=0.5", 0.5 * 200)]
    [InlineData("Variation dwell 90s", 90)]
    public void AMeanDelayKnownInClosedForm_FallsInsideTheInterval(string line, double expected)
    {
        Findings findings = Conduct(OneTrain.And(NoRates + line), 3000);

        Assert.InRange(findings.Lateness.Margin.Value, 0.01 * expected, 0.1 * expected);
        Assert.InRange(
            expected,
            findings.Lateness.Mean - findings.Lateness.Margin.Value,
            findings.Lateness.Mean + findings.Lateness.Margin.Value
        );
    }

    [Fact]
    public void TheTrainThatIsStruck_HasDirectDelay_AndTheOneBehindIt_KnockOn()
    {
        Day day = Day.Line("A", "B platforms=1", "C")
            .And(NoRates + "StationDelay B 20m 10h00 10h08")
            .Train("First", "A C 10h00 00h01")
            .Train("Second", "A C 10h12 00h01");

        TrainFindings[] trains = [.. Conduct(day, 3).Trains];

        Assert.Equal((1200, 0), (trains[0].Totals.Direct, trains[0].Totals.KnockOn));
        Assert.Equal(0, trains[1].Totals.Direct);
        Assert.InRange(trains[1].Totals.KnockOn, 600, 1200);
    }

    [Fact]
    public void APlantedBottleneck_RanksFirst()
    {
        Findings findings = Conduct(Corridor(narrowTracks: 1), 40);

        Assert.Matches("^C.+D$", findings.Outline.NameOf(findings.Bottlenecks().First()));
    }

    [Fact]
    public void AnIdenticalVariant_DiffersByExactlyZero_AndASecondTrackHelps()
    {
        Moments same = Conduct(Corridor(1), 30, Corridor(1)).Comparison.TravelTime.Difference;
        Moments doubled = Conduct(Corridor(1), 30, Corridor(2)).Comparison.TravelTime.Difference;

        Assert.Equal((30, 0, 0), (same.Count, same.Min, same.Max));
        Assert.True(doubled.Mean + doubled.Margin < 0, $"{doubled.Mean} ± {doubled.Margin}");
    }

    [Fact]
    public void AVariantThatOnlyListsItsNodesInAnotherOrder_MeetsTheSameDisruptions()
    {
        Day reordered = Corridor(1) with
        {
            Network = string.Join(
                '\n',
                Corridor(1).Network.Split('\n').OrderBy(line => line.StartsWith("Node A", StringComparison.Ordinal))
            ),
        };

        Moments change = Conduct(Corridor(1), 30, reordered).Comparison.TravelTime.Difference;

        Assert.Equal((0, 0), (change.Min, change.Max));
    }

    [Theory]
    [InlineData("Rate Weather 1 stop=2m", "Weather has no stop")]
    [InlineData("Rate StationDelay 1 lasts=2h-1h", "from the smaller to the larger")]
    [InlineData("Rate StationDelay 1 per=train", "per must be")]
    [InlineData("Rate StationDelay 900 per=station", "over the limit")]
    [InlineData("Variation arrival 30s", "departure or dwell")]
    public void ABadRateOrVariation_IsNamed(string line, string message) =>
        Assert.Contains(message, Assert.Single(OneTrain.And(line).Faults()).Message);

    private static Day Corridor(int narrowTracks)
    {
        Day day = Day.LineOf("10 120 tracks=2 blocks=3", "A", "B", "C")
            .And(
                $"Node D\nNode E\nRail C D 10 120 tracks={narrowTracks} blocks=3\nRail D E 10 120 tracks=2 blocks=3\nVariation departure 3m\nRate StationDelay 0.5"
            );
        return Enumerable
            .Range(10, 6)
            .Aggregate(day, (sofar, hour) =>
                sofar.Train($"Up{hour}", $"A E {hour}h00 00h01").Train($"Down{hour}", $"E A {hour}h06 00h01")
            ) with
        {
            RandomEvents = true,
        };
    }

    private static Findings Conduct(Day day, int runs, Day variant = null)
    {
        var study = new StudyRunner(day.Source, variant?.Source, day.Settings, runs);
        var findings = new Findings(study.Outline);
        Enumerable.Range(0, runs).ToList().ForEach(run => findings.Add(study.Simulate(run)));
        return findings;
    }
}
