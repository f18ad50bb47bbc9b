using RailwaySim.Collections;
using RailwaySim.Solving.Graph;
using RailwaySim.Solving.Insertion;

namespace RailwaySim.Solving.Search;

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

    // A temperature is a multiple of the mean cost of the delayed trains. The first round is cool, for a quick result. Each
    // later one starts at random between the next two: far cooler starts left some wab and nor4 problems 10 % dearer.
    private const double FirstTemperature = 0.1;
    private const double LeastTemperature = 1;
    private const double MostTemperature = 8;
    private const double EndTemperature = 0.015;

    // This share of searches has tolls of up to a share of the temperature. Results were a little worse without them.
    private const double ShareWithTolls = 0.2;
    private const double TollOfTemperature = 0.5;

    // Moves in which a train gives way to all that it holds up are long, and seldom kept. They get this share of the work.
    private const double ShareOfGivingWay = 0.1;

    // Work is counted in events timed. A label and the choice of a move take about so many times as long as one of those.
    private const int WorkOfLabel = 4;
    private const int WorkOfChoice = 30;

    // The clock is read, and the temperature lowered, only after so many moves, as a move takes mere microseconds.
    private const int MovesAtOneTemperature = 16;

    private readonly FineProblem problem;
    private readonly LowerBounds bounds;
    private readonly PrecedenceGraph graph;
    private readonly InsertionSearch search;
    private readonly FirstSolution first;
    private readonly WindowChooser chooser;
    private readonly GiveWayMove giveWay;
    private Chance chance;
    private long workOfGivingWay;
    private long moves;
    private int rounds;

    public Annealing(FineProblem problem, LowerBounds bounds, int seed)
    {
        this.problem = problem;
        this.bounds = bounds;
        chance = new Chance((ulong)seed);
        graph = new PrecedenceGraph(problem);
        search = new InsertionSearch(problem, graph);
        first = new FirstSolution(problem, graph, search, chance.Next());
        chooser = new WindowChooser(problem, graph, chance.Next());
        giveWay = new GiveWayMove(problem, graph, search, chance.Next());
    }

    public long Work => graph.Work + (WorkOfLabel * search.Work) + (WorkOfChoice * moves);

    /// <returns>Null if this attempt has failed. Another may not.</returns>
    public FineSolution? TryFirstSolution(CancellationToken stop) => first.Try(stop) ? graph.ToSolution() : null;

    /// <summary>Gives runs their earliest times, in the order that their given times imply.</summary>
    /// <returns>Null if that order is not feasible.</returns>
    public FineSolution? TryTime(FineStart[][] runs) => graph.Load(new FineSolution(runs, Cost: 0)) ? graph.ToSolution() : null;

    /// <summary>Makes only moves that cost nothing, until the count of <see cref="Work"/> has reached a limit.</summary>
    public FineSolution Descend(FineSolution start, long untilWork)
    {
        Begin(start);
        while (Work < untilWork && graph.Cost > bounds.Cost)
        {
            Move(temperature: 0);
        }

        return graph.ToSolution();
    }

    /// <summary>Heats a solution and cools it again.</summary>
    /// <param name="budgetUsed">
    /// The share of the caller's budget that has gone since the round began. The round cools faster if it would not end in time.
    /// </param>
    /// <param name="improved">Is told of solutions that are the round's best so far.</param>
    /// <returns>The best solution met after the start, which may be worse than the start.</returns>
    public FineSolution RunRound(FineSolution start, Func<double> budgetUsed, Action<FineSolution> improved)
    {
        int delayedTrains = Begin(start);
        double length = problem.Operations.Length * Math.Min(WorkOfLongestRound, Math.ScaleB(WorkOfFirstRound, rounds));
        double hottest =
            rounds == 0 ? FirstTemperature : PortableMath.Between(LeastTemperature, MostTemperature, chance.NextDouble());
        rounds++;
        long workAtStart = Work;
        long workAtCopy = Work;
        FineSolution? best = null;
        for (double done = 0; done < 1; done = Math.Max((Work - workAtStart) / length, budgetUsed()))
        {
            double meanCost = (double)(Math.Min(start.Cost, best?.Cost ?? start.Cost) - bounds.Cost) / delayedTrains;
            double temperature = meanCost * PortableMath.Between(hottest, EndTemperature, done);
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

    /// <returns>How many trains are delayed, but at least one.</returns>
    private int Begin(FineSolution start)
    {
        graph.Load(start);
        int delayedTrains = Math.Max(1, CountDelayedTrains());
        chooser.ShareOfDelayedTrains = (double)delayedTrains / problem.TrainCount;
        return delayedTrains;
    }

    private int CountDelayedTrains() =>
        problem
            .CostedOperations.GroupBy(operation => problem.Operations[operation].Train)
            .Count(train => train.Sum(graph.CostOf) > bounds.CostOfTrain[train.Key]);

    private void Move(double temperature)
    {
        moves++;

        // The limit is drawn first, so that a move that is sure to be refused can be given up early.
        double tolerance = -temperature * PortableMath.Log(1 - chance.NextDouble());
        long limit = graph.Cost + (long)Math.Min(FineProblem.Forever, tolerance);
        if (workOfGivingWay < ShareOfGivingWay * Work && chooser.NextBlocker() is { } blocker)
        {
            long workBefore = Work;
            Replan(giveWay.Open(blocker), temperature, limit, forbidsCostlyPushes: true);
            workOfGivingWay += Work - workBefore + problem.CostedOperations.Length;
        }
        else
        {
            ReadOnlySpan<RunWindow> windows = chooser.Next();
            search.Open(windows);
            Replan(windows, temperature, limit, forbidsCostlyPushes: false);
        }
    }

    /// <summary>Keeps the new runs of open windows if they all fit within the limit of cost, and else undoes the move.</summary>
    /// <param name="forbidsCostlyPushes">Dozens of whole runs are planned faster and better without them.</param>
    private void Replan(ReadOnlySpan<RunWindow> windows, double temperature, long limit, bool forbidsCostlyPushes)
    {
        foreach (RunWindow window in windows)
        {
            double toll = chance.NextDouble() < ShareWithTolls ? TollOfTemperature * temperature * chance.NextDouble() : 0;
            var prices = new SearchPrices(problem, ref chance, toll) { ForbidsCostlyPushes = forbidsCostlyPushes };
            if (!search.Fill(window, prices, limit))
            {
                graph.Undo();
                return;
            }
        }

        graph.Commit();
    }
}
