using RailwaySim.Collections;
using RailwaySim.Solving;
using RailwaySim.Solving.Graph;
using RailwaySim.Solving.Insertion;
using RailwaySim.Solving.Search;

namespace RailwaySim.Tests.Solving;

/// <summary>The graph and the search work only on what a move changes. Here they are held against the plain ways.</summary>
public class GraphLaws
{
    [Fact]
    public void AfterAnyMove_TheTimesAreThoseWorkedOutAnew_AndAnUndoneMoveLeavesNoTrace()
    {
        int changed = 0;
        int undone = 0;
        ForSolvedProblems(300, solved =>
        {
            var chance = new Chance(1);
            var chooser = new WindowChooser(solved.Fine, solved.Graph, seed: 1);
            for (int move = 0; move < 60; move++)
            {
                FineSolution before = solved.Graph.ToSolution();
                long limit = before.Cost + chance.NextBelow(60);
                RunWindow[] windows = [.. chooser.Next()];
                solved.Search.Open(windows);
                if (windows.All(window => solved.Search.Fill(window, new SearchPrices(solved.Fine, ref chance, 5), limit)))
                {
                    solved.Graph.Commit();
                    FineSolution after = solved.Graph.ToSolution();
                    after.ShouldSolve(solved.Problem);
                    Assert.InRange(after.Cost, 0, limit);
                    ShouldBeSame(Loaded(solved.Fine, after).ToSolution(), after);
                    changed += after.Cost == before.Cost ? 0 : 1;
                }
                else
                {
                    solved.Graph.Undo();
                    ShouldBeSame(before, solved.Graph.ToSolution());
                    undone++;
                }
            }
        });

        Assert.True(changed > 500 && undone > 500, $"{changed} moves changed the cost, and {undone} were undone");
    }

    [Fact]
    public void Reachability_AgreesWithAWalkOverAllArcs() => ForSolvedProblems(40, solved =>
        {
            var reachability = new Reachability(solved.Graph);
            int[] all = [.. solved.Graph.ToSolution().InOrderOfTime().Select(start => start.Operation)];
            foreach (int first in all)
            {
                HashSet<int> reached = PlainlyReachedFrom(first, solved);
                foreach (int target in all)
                {
                    reachability.ClearTargets();
                    reachability.AddTarget(target);
                    Assert.Equal(reached.Contains(target), reachability.ReachesTarget(first));
                }
            }
        });

    [Fact]
    public void TheCostOfADelay_IsAtMostWhatItsTrainPays_AndIsZeroOnlyIfThatIs() => ForSolvedProblems(100, solved =>
        {
            var costs = new DelayCosts(solved.Fine, solved.Graph);
            foreach (FineStart[] run in solved.Graph.ToSolution().Runs)
            {
                for (int index = 0; index < run.Length - 1; index++)
                {
                    long time = run[index].Time + ((long)(1 + (index * index)) << solved.Fine.Shift);
                    double plain = PlainCostOfDelay(solved.Fine, run[index..], time);
                    double estimate = costs.Of(run[index].Operation, time);
                    Assert.InRange(estimate, Math.Min(1, plain), plain);
                }
            }
        });

    [Fact]
    public void Control_TrainsThatSwapTheirTracks_DoNotLoad()
    {
        Operation[] Train(int from, int to) => [new([1], 5, [new Use(from, 0)]), new([2], 5, [new Use(to, 0)]), new([], 0, [])];
        var fine = new FineProblem(new Problem([Train(0, 1), Train(1, 0)], ["a", "b"]));
        FineStart[] Run(int train, long start) =>
            [
                new FineStart(fine.SourceOf(train), 0),
                .. Enumerable
                    .Range(0, 4)
                    .Select(step => new FineStart(fine.EntryOf(train) + step, (start + (5 * step)) << fine.Shift)),
            ];

        Assert.False(new PrecedenceGraph(fine).Load(new FineSolution([Run(0, 0), Run(1, 0)], Cost: 0)));
        Assert.True(new PrecedenceGraph(fine).Load(new FineSolution([Run(0, 0), Run(1, 20)], Cost: 0)));
    }

    private static void ForSolvedProblems(int count, Action<SolvedProblem> law)
    {
        int solved = 0;
        RandomDays.ForSeeds(count, seed =>
        {
            Problem problem = RandomProblem.Of(seed, trains: 6);
            var fine = new FineProblem(problem);
            var graph = new PrecedenceGraph(fine);
            var search = new InsertionSearch(fine, graph);
            if (new FirstSolution(fine, graph, search, seed: 1).Try(CancellationToken.None))
            {
                solved++;
                graph.ToSolution().ShouldSolve(problem);
                law(new SolvedProblem(problem, fine, graph, search));
            }
        });
        Assert.True(solved > count / 3, $"Only {solved} problems were solved");
    }

    private static PrecedenceGraph Loaded(FineProblem problem, FineSolution solution)
    {
        var graph = new PrecedenceGraph(problem);
        Assert.True(graph.Load(solution));
        return graph;
    }

    private static void ShouldBeSame(FineSolution expected, FineSolution actual)
    {
        Assert.Equal(expected.Cost, actual.Cost);
        Assert.True(expected.Runs.SelectMany(run => run).SequenceEqual(actual.Runs.SelectMany(run => run)));
    }

    /// <summary>An event comes before its train's next, and before every later use of what the train leaves there.</summary>
    private static HashSet<int> PlainlyReachedFrom(int first, SolvedProblem solved)
    {
        IEnumerable<int> ResourcesOf(int operation) =>
            solved
                .Fine.Uses[solved.Fine.Operations[operation].FirstUse..solved.Fine.Operations[operation].EndUse]
                .Select(use => use.Resource);

        HashSet<int> reached = [];
        HashSet<int> left = [];
        foreach ((int operation, _) in solved.Graph.ToSolution().InOrderOfTime())
        {
            int previous = solved.Graph.Events[operation].Previous;
            if (operation == first || reached.Contains(previous) || ResourcesOf(operation).Any(left.Contains))
            {
                reached.Add(operation);
                left.UnionWith(previous < solved.Fine.Operations.Length ? ResourcesOf(previous) : []);
            }
        }

        return reached;
    }

    private static double PlainCostOfDelay(FineProblem problem, FineStart[] rest, long time)
    {
        double cost = 0;
        foreach (FineStart start in rest)
        {
            time = Math.Max(time, start.Time);
            if (time > problem.Operations[start.Operation].Latest)
            {
                return double.PositiveInfinity;
            }

            cost += problem.CostOf(start.Operation, time) - problem.CostOf(start.Operation, start.Time);
            time += problem.Operations[start.Operation].Duration;
        }

        return cost;
    }

    private sealed record SolvedProblem(Problem Problem, FineProblem Fine, PrecedenceGraph Graph, InsertionSearch Search);
}
