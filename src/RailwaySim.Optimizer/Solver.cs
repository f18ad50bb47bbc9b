using System.Diagnostics;
using RailwaySim.Dispatch.Displib;

namespace RailwaySim.Optimizer;

/// <summary>
/// Solves a dispatching problem on all cores, until its time is up, it is stopped, or its best solution is proved.
/// </summary>
internal sealed class Solver : IDisposable
{
    private const int MostOperationsToProve = 2000;

    // The first heat of a round, as a share of the mean delay cost of a train.
    private const double Heat = 0.6;

    // In the first round. Each later one is longer.
    private const double MovesATrain = 400;

    // CP-SAT's time, as a share of the time spent annealing.
    private const double CpShare = 0.25;

    private readonly Model model;
    private readonly Run[] alone;
    private readonly long leastCost;
    private readonly TimeSpan limit;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource stop;
    private readonly Lock turn = new();
    private readonly Task work;
    private volatile Schedule? best;
    private volatile bool isProved;
    private volatile string? refusal;

    public Solver(Problem problem, TimeSpan limit)
    {
        stop = new CancellationTokenSource(limit);
        this.limit = limit;
        model = new Model(problem);
        var pathfinder = new Pathfinder(model, new BookedRuns(model), new Random(0));
        alone = [.. Enumerable.Range(0, model.Trains.Length).Select(train => pathfinder.Find(train)).OfType<Run>()];
        leastCost = alone.Sum(run => run.Cost);
        if (alone.Length < model.Trains.Length)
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
        work = Task.WhenAll(Enumerable.Range(0, Math.Clamp(Environment.ProcessorCount, 2, 16)).Select(Start));
    }

    public long? BestCost => best?.Cost;

    /// <summary>Whether there is no better solution or, without one, none at all.</summary>
    public bool IsProved => isProved;

    /// <summary>Why CP-SAT has called a model invalid, if it has. Annealing then gets its time.</summary>
    public string? Refusal => refusal;

    public double Progress => clock.Elapsed / limit;

    public List<Start>? Solution => best?.Compact(model).ToEvents(model);

    /// <summary>
    /// Whether the search is over, after waiting a while for that. CP-SAT may take longer to notice, and is not waited for.
    /// </summary>
    public bool Wait(TimeSpan patience) => work.Wait(patience) || stop.IsCancellationRequested;

    public void Dispose() => stop.Cancel();

    private void Offer(Schedule schedule)
    {
        lock (turn)
        {
            best = schedule.Cost < (best?.Cost ?? long.MaxValue) ? schedule : best;
        }

        if (schedule.Cost == leastCost)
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
        var random = new Random(worker + 1);
        Schedule? own = null;
        for (int attempt = 0; own is null && !stop.IsCancellationRequested; attempt++)
        {
            own = new FirstSolution(model, alone, random).Try(stop.Token) ?? best;
            if (own is null && worker == 1 && attempt > 0 && refusal is null)
            {
                SolveWhole(limit / 4, random);
            }
        }

        // Short rounds of annealing explore, every third from the best of all workers. CP-SAT finds the steps that need
        // several trains to give at once.
        var annealing = new Annealing(model, alone, random);
        var search = new NeighbourhoodSearch(model, alone, random);
        for (int round = 0; own is not null && !stop.IsCancellationRequested; round++)
        {
            Offer(own);
            double begun = Progress;
            double heat = Heat * (best!.Cost - leastCost) / alone.Length;
            double mostMoves = MovesATrain * Math.Min(8, 1 + (round / 2.0)) * alone.Length;

            // A round ends with its moves, or in time to cool down before the limit.
            double RoundDone(long moves) =>
                stop.IsCancellationRequested
                    ? 1
                    : Math.Max(moves / mostMoves, (Progress - begun) / (0.9 - Math.Min(begun, 0.85)));
            own = annealing.Improve(round % 3 == 2 ? best : own, heat, RoundDone, Offer);
            if (worker == 1 && round == 1 && model.Trains.Sum(train => train.Length) <= MostOperationsToProve)
            {
                SolveWhole(limit / 5, random);
            }

            double until = Progress + ((Progress - begun) * CpShare);
            while (Progress < until && refusal is null && !stop.IsCancellationRequested)
            {
                Take(search.Improve(best, stop.Token));
            }
        }
    }

    private void SolveWhole(TimeSpan time, Random random)
    {
        var all = new Freedom([.. Enumerable.Range(0, alone.Length)], -1, Model.Forever, model.Horizon);
        CpSatAnswer answer = new Neighbourhood(model, alone, best, all).Solve(time, random.Next(), stop.Token);
        Take(answer);
        if (answer.IsExhausted)
        {
            Prove();
        }
    }

    private void Take(CpSatAnswer answer)
    {
        if (answer.Refusal is not null)
        {
            refusal = answer.Refusal;
        }

        if (answer.Better is not null)
        {
            Offer(answer.Better);
        }
    }
}
