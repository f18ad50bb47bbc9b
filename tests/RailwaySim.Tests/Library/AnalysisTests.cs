using RailwaySim.Api;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking;
using RailwaySim.Units;
using static RailwaySim.Tests.Library.LibraryDays;

namespace RailwaySim.Tests.Library;

public class AnalysisTests
{
    private static readonly StockSpec Unit = new(Mass.FromTonnes(400), Force.FromKilonewtons(240), Force.FromKilonewtons(280), 0);

    //  W ------ E      one block, which a train holds for 351 s
    private static readonly Day Following = Day.Line("W", "E").Train("One", "W E 10h00 0").Train("Two", "W E 10h05 0");

    [Fact]
    public void AStudy_IsTheMeanOfItsDays_EachOfWhichASimulationRepeats()
    {
        Scenario valley = Example("valley.network", "valley.trains");
        List<StudyDay> days = [];
        var progress = new Reports();

        StudyResult result = new Study(
            valley,
            new StudyOptions
            {
                Days = 6,
                Seed = 3,
                Threads = 2,
            }
        ).Run(days.Add, progress, Token);

        RunResult worst = new Simulation(valley, new RunOptions { Seed = result.WorstSeeds[0] }).Finish();
        Assert.Equal(days.MaxBy(MeanDelayOf).Trains.Select(train => train.Delay), worst.Trains.Select(train => train.Delay));
        Assert.Equal(days.Average(MeanDelayOf), result.MeanDelay.Mean.TotalSeconds, tolerance: 1e-3);
        Assert.Equal(days.Average(MeanDelayOf), (result.DirectDelay + result.KnockOnDelay).TotalSeconds, tolerance: 1e-3);
        Assert.Equal(days.Average(MeanDelayOf), result.Trains.Average(train => train.MeanDelay.TotalSeconds), tolerance: 1e-3);
        Assert.Equal(result.Trains.Average(train => train.Punctuality), result.Punctuality.Mean, tolerance: 1e-9);
        Assert.Equal($"{result.MeanDelay.Mean} ± {result.MeanDelay.Margin}", result.MeanDelay.ToString());
        Assert.True(result.Bottlenecks[0].WaitingPerDay > result.Bottlenecks[^1].WaitingPerDay);
        progress.ShouldRiseToOne();
    }

    [Fact]
    public void ACancelledStudy_HasTheResultOfItsFirstDays()
    {
        using var source = new CancellationTokenSource();
        var options = new StudyOptions { Days = StudyOptions.MostDays, Seed = 3 };

        StudyCanceledException cut = Assert.Throws<StudyCanceledException>(() =>
            new Study(Following.ToScenario(), options).Run(_ => source.Cancel(), null, source.Token)
        );

        StudyResult shorter = new Study(Following.ToScenario(), options with { Days = cut.PartialResult.Days }).Run(
            null,
            null,
            Token
        );
        Assert.Equal(Run.Written(shorter.WriteTrainSummary), Run.Written(cut.PartialResult.WriteTrainSummary));
        Assert.Equal(source.Token, cut.CancellationToken);
    }

    [Fact]
    public void Shards_MergeToTheStudy_AndAreKnownAsItsOwn()
    {
        using var here = new Workspace();
        var study = new Study(Following.ToScenario(), new StudyOptions { Days = 9, Seed = 3 });
        string[] paths = [here.PathOf("0.shard"), here.PathOf("1.shard")];
        foreach ((int index, string path) in paths.Index())
        {
            OutputFile.WriteBytes(path, file => study.WriteShard(file, new StudyPart(index, 2), null, Token));
        }

        StudyResult merged = StudyShards.Open(paths).Merge(cancellationToken: Token);

        Assert.Equal(Run.Written(study.Run(null, null, Token).WriteReport), Run.Written(merged.WriteReport));
        Assert.True(study.HasShard(paths[1], new StudyPart(1, 2)));
        Assert.False(new Study(Following.ToScenario(), study.Options with { Seed = 4 }).HasShard(paths[1], new StudyPart(1, 2)));
    }

    [Fact]
    public void ACapacityAnalysis_HasTheConflictTheHeadwayAndTheOccupancy()
    {
        var options = new CapacityOptions { Window = new TimeWindow(ClockTime.At(10, 0), ClockTime.At(11, 0)) };
        var progress = new Reports();

        CapacityAnalysis analysis = CapacityAnalysis.Run(Following.ToScenario(), options, progress, Token);

        TrainConflict conflict = Assert.Single(analysis.Conflicts);
        TrainHeadway headway = Assert.Single(analysis.Headways);
        Assert.Equal(("One", "Two", ClockTime.At(10, 5)), (conflict.First, conflict.Second, conflict.Start));
        Assert.Equal(351.6, headway.Least.TotalSeconds, tolerance: 2);
        Assert.Equal(conflict.Overlap.TotalSeconds, -headway.Buffer.TotalSeconds, tolerance: 0.01);
        Assert.Equal(2 * headway.Least.TotalHours, analysis.Occupancy.Share, tolerance: 1e-6);
        Assert.Equal(["W", "E"], Assert.Single(analysis.Stretches).Line);
        Assert.Throws<OperationCanceledException>(() => CapacityAnalysis.Run(Following.ToScenario(), null, null, new(true)));
        progress.ShouldRiseToOne();
    }

    [Fact]
    public void ASlotSearch_FitsWhatItCan_AndWhatItWritesRunsWithoutDelay()
    {
        Day day = Day.Line("W", "E").Train("One", "W E 10h00 0");
        var wanted = new TrainSpec("New", Unit, "E", "W", ClockTime.At(10, 1));
        var window = new TimeWindow(ClockTime.At(10, 1), ClockTime.At(10, 10));
        SlotSearch search = SlotSearch.For(day.ToScenario(), [wanted, wanted with { Name = "More" }], window);
        var progress = new Reports();

        SlotResult result = search.Run(null, progress, Token);

        Slot slot = Assert.Single(result.Slots);
        RunResult run = (day with { Trains = day.Trains + Run.Written(result.WriteTrains) }).Simulate().Finish();
        Assert.InRange(slot.Departure, run.Trains["One"].Arrival.Value, ClockTime.At(10, 6));
        Assert.Equal(slot.Times[^1].Arrival, run.Trains["New"].Arrival);
        Assert.Contains("'More' has no slot", Assert.Single(result.Failures).Message);
        Assert.Throws<InputException>(result.ThrowIfAnyFailed);
        Assert.Equal(slot.Departure, search.Run(null, null, Token).Slots[0].Departure);
        progress.ShouldRiseToOne();
    }

    [Fact]
    public void ASlotSearch_CanBeCancelledBetweenTrains()
    {
        using var source = new CancellationTokenSource();
        var wanted = new TrainSpec("New", Unit, "E", "W", ClockTime.At(11, 0));
        SlotSearch search = SlotSearch.For(Following.ToScenario(), [wanted, wanted]);

        Assert.Throws<OperationCanceledException>(() => search.Run(_ => source.Cancel(), null, source.Token));
    }

    [Fact]
    public void ADerivedTable_IsProvedSafe_AndOneWithoutItsPointsIsNot()
    {
        InputText plan = InputText.FromFile(Repository.PathOf("examples/two-stations.txt"));
        InterlockingTable table = InterlockingTable.Derive(plan);
        string spoilt = Run.Written(table.WriteCsv).Replace(string.Join(' ', table.Routes[0].Points), "");

        InterlockingTable own = table.ReadOwn(InputText.FromString(spoilt, "own.csv"));

        TableProof proof = own.Prove();
        Assert.Equal(ControlTables.Derive(plan.Text).Select(row => row.Path), table.Routes.Select(route => route.Path));
        Assert.Equal((ProofOutcome.Safe, ProofOutcome.Unsafe), (table.Prove().Outcome, proof.Outcome));
        Assert.Contains(table.Routes[0].Id, proof.SuspectRoutes);
        Assert.NotEmpty(proof.StepsToAccident);
        Assert.NotEmpty(own.Differences);
    }

    private static double MeanDelayOf(StudyDay day) => day.Trains.Average(train => Math.Max(0, train.Delay.Value.TotalSeconds));
}
