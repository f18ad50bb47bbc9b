using System.Diagnostics;
using RailwaySim.Formats.Text;
using RailwaySim.Solving;
using RailwaySim.Solving.Search;

namespace RailwaySim.Optimizer;

/// <summary>
/// Solves a dispatching problem on all cores, until its time is up, it is stopped, or its best solution is proved.
/// Each worker anneals with a seed of its own, and one of them also asks CP-SAT for a proof.
/// </summary>
internal sealed class Solver : IDisposable
{
    private const int MostWorkers = 16;
    private const int WorkerWithCpSat = 1;

    // CP-SAT has proved no problem of DISPLIB with more than a quarter as many operations. Freight problems are easier for it.
    private const int MostOperationsToProve = 2000;

    // CP-SAT starts once annealing has had so many short rounds, since a low cost to beat makes its model much smaller.
    private const int RoundsBeforeProof = 4;

    // CP-SAT has this share of the time limit for a proof, and for each attempt at a first solution if annealing finds none.
    private const double ShareOfCpSat = 0.2;

    // Every so many rounds a worker goes on from the best solution of all. In between the workers explore apart.
    private const int RoundsBetweenSharing = 3;

    // A round is cold by this share of the time limit, which leaves a moment to hand its result in.
    private const double ShareOfRounds = 0.99;

    private readonly FineProblem problem;
    private readonly LowerBounds bounds;
    private readonly TimeSpan limit;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource stop;
    private readonly Lock turn = new();
    private readonly Task work;
    private volatile FineSolution? best;
    private volatile bool isProved;
    private volatile string? refusal;

    public Solver(Problem toSolve, TimeSpan limit)
    {
        stop = new CancellationTokenSource(limit);
        this.limit = limit;
        problem = Refine(toSolve);
        bounds = new LowerBounds(problem);
        if (bounds.HasTrainWithoutRun)
        {
            Prove();
        }

        Task Start(int worker) =>
            Task.Factory.StartNew(
                () => Work(worker),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        int workers = Math.Clamp(Environment.ProcessorCount, WorkerWithCpSat + 1, MostWorkers);
        work = Task.WhenAll(Enumerable.Range(0, workers).Select(Start));
    }

    public long? BestCost => best?.Cost;

    /// <summary>Whether there is no better solution or, without one, none at all.</summary>
    public bool IsProved => isProved;

    /// <summary>Why CP-SAT has called a model invalid, if it has. Annealing then gets its time.</summary>
    public string? Refusal => refusal;

    public List<Start>? Solution => best?.ToEvents(problem);

    private double ShareOfTimeUsed => clock.Elapsed / limit;

    /// <summary>
    /// Whether the search is over, after waiting a while for that. CP-SAT may take longer to notice, and is not waited for.
    /// </summary>
    public bool Wait(TimeSpan patience) => work.Wait(patience) || stop.IsCancellationRequested;

    public void Dispose() => stop.Cancel();

    private static FineProblem Refine(Problem problem)
    {
        try
        {
            return new FineProblem(problem);
        }
        catch (OverflowException tooLarge)
        {
            throw new InputException(tooLarge.Message, hint: "use a coarser unit of time");
        }
    }

    private void Offer(FineSolution solution)
    {
        lock (turn)
        {
            if (best is null || solution.Cost < best.Cost)
            {
                best = solution;
            }
        }

        if (solution.Cost == bounds.Cost)
        {
            Prove();
        }
    }

    private void Prove()
    {
        isProved = true;
        stop.Cancel();
    }

    private void Work(int worker)
    {
        var annealing = new Annealing(problem, bounds, seed: worker);
        if (FirstSolution(annealing, worker) is not { } own)
        {
            return;
        }

        Offer(own);
        for (int round = 1; !stop.IsCancellationRequested && ShareOfTimeUsed < ShareOfRounds; round++)
        {
            double begun = ShareOfTimeUsed;
            double BudgetUsed() =>
                stop.IsCancellationRequested || begun >= ShareOfRounds ? 1 : (ShareOfTimeUsed - begun) / (ShareOfRounds - begun);

            own = annealing.RunRound(round % RoundsBetweenSharing == 0 ? best! : own, BudgetUsed, Offer);
            Offer(own);
            if (worker == WorkerWithCpSat && round == RoundsBeforeProof && problem.Operations.Length <= MostOperationsToProve)
            {
                AskCpSat(seed: round);
            }
        }
    }

    /// <returns>Null if the search has ended without one.</returns>
    private FineSolution? FirstSolution(Annealing annealing, int worker)
    {
        for (int attempt = 0; !stop.IsCancellationRequested; attempt++)
        {
            if ((annealing.TryFirstSolution(stop.Token) ?? best) is { } solution)
            {
                return solution;
            }

            if (worker == WorkerWithCpSat && attempt > 0)
            {
                AskCpSat(seed: attempt);
            }
        }

        return null;
    }

    private void AskCpSat(int seed)
    {
        if (stop.IsCancellationRequested || refusal is not null)
        {
            return;
        }

        CpSatAnswer answer = new ExactSearch(problem, bounds, best?.Cost).Solve(limit * ShareOfCpSat, seed, stop.Token);
        refusal = answer.Refusal;
        if (answer.Better is not null)
        {
            Offer(answer.Better);
        }

        if (answer.IsExhausted)
        {
            Prove();
        }
    }
}
