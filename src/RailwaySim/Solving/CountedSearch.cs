using RailwaySim.Solving.Search;

namespace RailwaySim.Solving;

/// <summary>
/// Improves a given solution on one thread, within a budget of work. It reads no clock, so a seed gives the same solution on any
/// machine.
/// </summary>
internal sealed class CountedSearch
{
    /// <summary>For each operation. With less, annealing spoils more places than there is work to mend.</summary>
    private const long LeastWorkToAnneal = 4000;

    private readonly int operations;
    private readonly LowerBounds bounds;
    private readonly Annealing annealing;

    public CountedSearch(FineProblem problem, int seed)
    {
        operations = problem.Operations.Length;
        bounds = new LowerBounds(problem);
        annealing = new Annealing(problem, bounds, seed);
    }

    public long Work => annealing.Work;

    /// <summary>Gives runs their earliest times in the order that their given times imply.</summary>
    /// <returns>Null if that order is not feasible.</returns>
    public FineSolution? TryTime(FineStart[][] runs) => annealing.TryTime(runs);

    /// <returns>Null if nothing cheaper than the start was found.</returns>
    public FineSolution? Improve(FineSolution start, long mostWork)
    {
        FineSolution best = mostWork < LeastWorkToAnneal * operations ? annealing.Descend(start, mostWork) : start;
        while (best.Cost > bounds.Cost && Work < mostWork)
        {
            long begun = Work;
            FineSolution found = annealing.RunRound(best, () => (double)(Work - begun) / (mostWork - begun), _ => { });
            best = found.Cost < best.Cost ? found : best;
        }

        return best.Cost < start.Cost ? best : null;
    }
}
