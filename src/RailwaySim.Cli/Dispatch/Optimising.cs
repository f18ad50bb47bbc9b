using System.Diagnostics;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Optimizer;
using RailwaySim.Solving;

namespace RailwaySim.Cli.Dispatch;

/// <summary>What a search ended with. Only this file names the solver, so that other commands never load it.</summary>
/// <param name="Events">Null if no solution was found.</param>
/// <param name="WasRefused">Whether CP-SAT refused the problem, so that more time would not bring a proof.</param>
internal sealed record Optimising(List<Start>? Events, bool IsProved, bool WasRefused = false)
{
    // For checking and writing the solution, and for ending the process.
    private const double ReserveSeconds = 0.3;

    private static readonly TimeSpan PollingInterval = TimeSpan.FromMilliseconds(40);

    /// <param name="seconds">From the start of the process.</param>
    /// <param name="describe">Puts an objective into words, for the lines of progress.</param>
    public static Optimising Run(Problem problem, double seconds, Func<long, string> describe)
    {
        using var self = Process.GetCurrentProcess();
        double Elapsed() => (DateTime.Now - self.StartTime).TotalSeconds;

        using var interruption = new Interruption();
        using var solver = new Solver(
            problem,
            TimeSpan.FromSeconds(Math.Max(ReserveSeconds, seconds - Elapsed() - ReserveSeconds))
        );
        long? shown = null;
        double shownAt = double.NegativeInfinity;
        bool wasRefused = false;
        bool isOver = false;
        while (!isOver)
        {
            isOver = solver.Wait(PollingInterval) || interruption.IsRequested;
            if (!wasRefused && solver.Refusal is { } reason)
            {
                wasRefused = true;
                Terminal.Warn(
                    $"CP-SAT refused its model as invalid ({reason}), so the search goes on without it. "
                        + "Smaller times and costs may help"
                );
            }

            if (!isOver && solver.BestCost is { } cost && cost != shown && Elapsed() >= shownAt + 1)
            {
                shown = cost;
                shownAt = Elapsed();
                Terminal.Error.WriteLine($"{shownAt,6:0.0} s: the best so far has {describe(cost)}");
            }
        }

        // The proof is read first, as it may be of a solution found this very moment.
        bool isProved = solver.IsProved;
        List<Start>? events = solver.Solution;
        return events is not null && Judge.FirstFault(problem, events) is { } fault
            ? throw new InvalidOperationException($"The solver's solution fails its check, so it is not used: {fault}")
            : new Optimising(events, isProved, wasRefused);
    }
}
