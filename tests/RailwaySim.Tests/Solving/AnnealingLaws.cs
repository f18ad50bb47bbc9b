using RailwaySim.Collections;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Formats.Text;
using RailwaySim.Optimizer;
using RailwaySim.Solving;
using RailwaySim.Solving.Graph;
using RailwaySim.Solving.Insertion;
using RailwaySim.Solving.Search;

namespace RailwaySim.Tests.Solving;

public class AnnealingLaws
{
    //  W ---100--- loop ---100--- E      A section stays taken for 30 after a train has left it.
    //  East is planned alone, so it has no time to spare. West can cross it at the loop only if East waits 30 there too.
    [Fact]
    public void ATrainThatIsPutIn_PushesTheOneThatItCrosses()
    {
        Operation[] Train(int from, int to) =>
            [
                new([1], 0, []),
                new([2, 3], 100, [new Use(from, 30)]),
                new([4], 0, [new Use(2, 0)]),
                new([4], 0, [new Use(3, 0)]),
                new([5], 100, [new Use(to, 30)]),
                new([], 0, []) { Costs = { new CostTerm(Threshold: 200, Coefficient: 1, Increment: 0) } },
            ];
        var problem = new Problem([Train(0, 1), Train(1, 0)], ["west", "east", "main", "loop"]);
        var fine = new FineProblem(problem);
        var graph = new PrecedenceGraph(fine);
        var search = new InsertionSearch(fine, graph);
        var chance = new Chance(1);
        new FirstSolution(fine, graph, search, seed: 1).Try(CancellationToken.None);

        search.Open([fine.WholeRunOf(1)]);
        long costAlone = graph.Cost;
        bool isFilled = search.Fill(fine.WholeRunOf(1), new SearchPrices(fine, ref chance, 0), costLimit: 60);

        Assert.Equal(0, costAlone);
        Assert.True(isFilled);
        graph.ToSolution().ShouldSolve(problem);
        Assert.Equal([230, 230], graph.ToSolution().Runs.Select(run => run[^1].Time >> fine.Shift));
    }

    //  A works train wants the one section for 1000 from time 0, and so do twenty trains for 10 each, from times 10 to 200.
    [Fact]
    public void ATrainThatGivesWay_IsPlannedAfterAllThatItHeldUp()
    {
        Operation[] Train(long departure, long duration) =>
            [
                new([1], 0, []),
                new([2], duration, [new Use(0, 0)]) { Earliest = departure },
                new([], 0, []) { Costs = { new CostTerm(departure + duration, Coefficient: 1, Increment: 0) } },
            ];
        Operation[] unhindered = Train(5000, 10);
        var fine = new FineProblem(
            new Problem([Train(0, 1000), .. Enumerable.Range(1, 20).Select(train => Train(10 * train, 10)), unhindered], ["line"])
        );
        var graph = new PrecedenceGraph(fine);
        var search = new InsertionSearch(fine, graph);
        new FirstSolution(fine, graph, search, seed: 1).Try(CancellationToken.None);
        Assert.Equal(20 * 990, graph.Cost);

        RunWindow[] windows = new GiveWayMove(fine, graph, search, seed: 1).Open(blocker: 0);

        Assert.Equal(Enumerable.Range(1, 20), windows[..^1].Select(window => window.Train).Order());
        Assert.Equal(0, windows[^1].Train);
        Assert.Equal(0, graph.Cost);
    }

    // The trains never meet, and only their first operations say when they run.
    [Fact]
    public void TenTimesTheTrains_TakeTenTimesTheWorkToPlan()
    {
        static long WorkFor(int trains)
        {
            Operation[] Train(int number) =>
                [new([1], 0, []) { Earliest = 100 * number }, new([2], 10, [new Use(0, 0)]), new([], 0, [])];
            var fine = new FineProblem([.. Enumerable.Range(0, trains).Select(Train)], resourceCount: 1);
            var annealing = new Annealing(fine, new LowerBounds(fine), seed: 0);
            Assert.NotNull(annealing.TryFirstSolution(CancellationToken.None));
            return annealing.Work;
        }

        Assert.InRange(WorkFor(500), 1, 11 * WorkFor(50));
    }

    [Fact]
    public void OnSmallProblems_AnnealingNearlyAlwaysFindsWhatCpSatProves_AndNeverLess()
    {
        int feasible = 0;
        int missed = 0;
        RandomDays.ForSeeds(120, seed =>
        {
            Problem problem = RandomProblem.Of(seed, trains: 4);
            var fine = new FineProblem(problem);
            var bounds = new LowerBounds(fine);
            FineSolution? found = Anneal(fine, seed, rounds: 5);
            found?.ShouldSolve(problem);
            if (bounds.HasTrainWithoutRun)
            {
                Assert.Null(found);
                return;
            }

            FineSolution? best = Exactly(fine, costToBeat: null);
            if (best is null)
            {
                Assert.Null(found);
                return;
            }

            best.ShouldSolve(problem);
            Assert.InRange(best.Cost, bounds.Cost, found?.Cost ?? long.MaxValue);
            Assert.Equal(best.Cost, Exactly(fine, costToBeat: best.Cost + 1)?.Cost);
            feasible++;
            missed += found?.Cost == best.Cost ? 0 : 1;
        });

        Assert.True(feasible > 60 && missed <= feasible / 20, $"Annealing missed the best of {missed} in {feasible}");
    }

    [Fact]
    public void OneSeed_GivesOneSolution_AndAnotherSeedAnother()
    {
        FineProblem crowded = Enumerable
            .Range(0, 100)
            .Select(seed => new FineProblem(RandomProblem.Of(seed, trains: 14)))
            .First(problem => Anneal(problem, seed: 1, rounds: 0) is not null);
        IEnumerable<FineStart> Starts(int seed) => Anneal(crowded, seed, rounds: 2).InOrderOfTime();

        Assert.Equal(Starts(1), Starts(1));
        Assert.NotEqual(Starts(1), Starts(2));
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("wab_small_2", 16478, 10, 7)]
    [InlineData("nor3_1", 3667, 3, 5)]
    [InlineData("smi_headway_10", 9007, 3, 6)]
    [InlineData("nor5_small_5", 62744, 3, 3)]
    public void ACrowdedLine_ComesNearTheBestKnown_InAFewRounds(string name, long bestKnown, int percent, int rounds)
    {
        Problem problem = DisplibFile.ReadProblem(SourceText.Load(Repository.Data($"displib/problems/{name}.json")));

        FineSolution found = Anneal(new FineProblem(problem), seed: 0, rounds);

        found.ShouldSolve(problem);
        Assert.InRange(found.Cost, 0, bestKnown * (100 + percent) / 100);
    }

    private static FineSolution? Anneal(FineProblem problem, int seed, int rounds)
    {
        var annealing = new Annealing(problem, new LowerBounds(problem), seed);
        FineSolution? best = annealing.TryFirstSolution(CancellationToken.None);
        for (int round = 0; round < rounds && best is not null; round++)
        {
            FineSolution next = annealing.RunRound(best, budgetUsed: () => 0, improved: _ => { });
            best = next.Cost < best.Cost ? next : best;
        }

        return best;
    }

    private static FineSolution? Exactly(FineProblem problem, long? costToBeat)
    {
        CpSatAnswer answer = new ExactSearch(problem, new LowerBounds(problem), costToBeat).Solve(
            TimeSpan.FromSeconds(60),
            seed: 1,
            CancellationToken.None
        );
        Assert.True(answer.IsExhausted);
        return answer.Better;
    }
}
