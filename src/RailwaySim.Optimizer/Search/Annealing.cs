using RailwaySim.Collections;
using RailwaySim.Optimizer.Graph;
using RailwaySim.Optimizer.Insertion;

namespace RailwaySim.Optimizer.Search;

/// <summary>
/// Simulated annealing in rounds, on one thread. A move takes windows of a few trains out of the graph and plans them again
/// one by one. Rounds are measured in work and all chance comes from the seed, so without a clock the results never vary.
/// </summary>
internal sealed class Annealing
{
    // The first round has so much work for each operation of the problem, and gives a fair solution soon. Each later round has
    // twice as much, up to about ten seconds' worth on the wab problems of DISPLIB, which are settled by then.
    private const double WorkOfFirstRound = 250;
    private const double WorkOfLongestRound = 64_000;

    // A temperature is a multiple of the mean cost of a train's delay. A round starts at random between the first two, since
    // the wab problems need about 2 or more and the nor problems far less. The first round starts at the least.
    private const double LeastStartTemperature = 0.5;
    private const double MostStartTemperature = 6;
    private const double EndTemperature = 0.03;

    // This share of searches has tolls of up to a share of the temperature. Results were a little worse without them.
    private const double ShareWithTolls = 0.2;
    private const double TollOfTemperature = 0.5;

    // Work is counted in events timed. A label and the choice of a move take about so many times as long as one of those.
    private const int WorkOfLabel = 4;
    private const int WorkOfChoice = 30;

    // The clock is read, and the temperature lowered, only after so many moves, as a move takes mere microseconds.
    private const int MovesAtOneTemperature = 16;

    private readonly FineProblem problem;
    private readonly long leastCost;
    private readonly PrecedenceGraph graph;
    private readonly InsertionSearch search;
    private readonly FirstSolution first;
    private readonly WindowChooser chooser;
    private Chance chance;
    private long moves;
    private int rounds;

    /// <param name="leastCost">A lower bound on the cost. Temperatures are scaled by what lies above it.</param>
    public Annealing(FineProblem problem, long leastCost, int seed)
    {
        this.problem = problem;
        this.leastCost = leastCost;
        chance = new Chance((ulong)seed);
        graph = new PrecedenceGraph(problem);
        search = new InsertionSearch(problem, graph);
        first = new FirstSolution(problem, graph, search, chance.Next());
        chooser = new WindowChooser(problem, graph, chance.Next());
    }

    public long Work => graph.Work + (WorkOfLabel * search.Work) + (WorkOfChoice * moves);

    /// <returns>Null if this attempt has failed. Another may not.</returns>
    public FineSolution? TryFirstSolution(CancellationToken stop) => first.Try(stop) ? graph.ToSolution() : null;

    /// <summary>Heats a solution and cools it again.</summary>
    /// <param name="budgetUsed">
    /// The share of the caller's budget that has gone since the round began. The round cools faster if it would not end in time.
    /// </param>
    /// <param name="improved">Is told of solutions that are the round's best so far.</param>
    /// <returns>The best solution met after the start, which may be worse than the start.</returns>
    public FineSolution RunRound(FineSolution start, Func<double> budgetUsed, Action<FineSolution> improved)
    {
        graph.Load(start);
        double length = problem.Operations.Length * Math.Min(WorkOfLongestRound, WorkOfFirstRound * Math.Pow(2, rounds));
        double hottest = Between(LeastStartTemperature, MostStartTemperature, rounds == 0 ? 0 : chance.NextDouble());
        rounds++;
        long workAtStart = Work;
        long workAtCopy = Work;
        FineSolution? best = null;
        for (double done = 0; done < 1; done = Math.Max((Work - workAtStart) / length, budgetUsed()))
        {
            double meanCost = (double)(Math.Min(start.Cost, best?.Cost ?? start.Cost) - leastCost) / problem.TrainCount;
            double temperature = meanCost * Between(hottest, EndTemperature, done);
            for (int move = 0; move < MovesAtOneTemperature; move++)
            {
                Move(temperature);

                // A copy of a large solution costs as much as many moves, so it must not follow every gain.
                if (graph.Cost < (best?.Cost ?? long.MaxValue) && Work - workAtCopy >= problem.Operations.Length)
                {
                    best = graph.ToSolution();
                    workAtCopy = Work;
                    improved(best);
                }
            }
        }

        return best is null || graph.Cost <= best.Cost ? graph.ToSolution() : best;
    }

    private static double Between(double from, double to, double share) => from * Math.Pow(to / from, share);

    private void Move(double temperature)
    {
        moves++;

        // The limit is drawn first, so that a move that is sure to be refused can be given up early.
        long limit = graph.Cost + (long)Math.Min(FineProblem.Forever, chance.NextExponential(temperature));
        ReadOnlySpan<RunWindow> windows = chooser.Next();
        search.Open(windows);
        foreach (RunWindow window in windows)
        {
            double toll = chance.NextDouble() < ShareWithTolls ? TollOfTemperature * temperature * chance.NextDouble() : 0;
            if (!search.Fill(window, new SearchPrices(problem, ref chance, toll), limit))
            {
                graph.Undo();
                return;
            }
        }

        graph.Commit();
    }
}
