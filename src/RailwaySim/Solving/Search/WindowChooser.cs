using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Search;

/// <summary>
/// Chooses what a move plans again: windows of a few trains around a place where one waits for another.
/// The constants are the best of two or three values each, as tried on the wab, nor5 and swi problems of DISPLIB.
/// </summary>
internal sealed class WindowChooser(FineProblem problem, PrecedenceGraph graph, ulong seed)
{
    // A window reaches about so many operations to either side. Short ones are cheap, and long ones can move an overtaking.
    private const double LeastReach = 2;
    private const double MostReach = 45;

    // This share of moves starts from a wait that causes a cost. The others start from any wait, and make room for later gains.
    private const double UsualShareOfCostlyWaits = 0.3;

    // Where few trains are late, as in the swi problems, most waits are far from any cost and are better left alone.
    private const double FewDelayedTrains = 0.1;
    private const double ShareOfCostlyWaitsAmongFew = 0.95;

    // Two trains on a long stretch without loops can change places only if their windows take in all of it. So this share of
    // moves takes whole runs. They are dear, but with few trains late there is time for many.
    private const double UsualShareOfWholeRuns = 0.01;
    private const double ShareOfWholeRunsAmongFew = 0.4;
    private const double ReachOfWholeRun = int.MaxValue / 2;

    // Most moves take two trains or more, since a crossing can seldom be moved unless both change tracks.
    private const double ShareOfSingleTrains = 0.2;
    private const double ChanceOfAnotherTrain = 0.4;
    private const int MostTrains = 8;

    // So many operations with cost terms are drawn, or more until one costs something. One is picked by its cost.
    private const int DrawsOfCostedOperations = 8;

    private readonly RouteEvent[] events = graph.Events;
    private readonly OrderedUse[] uses = graph.Orders.Uses;
    private readonly List<RunWindow> windows = [];
    private Chance chance = new(seed);

    public double ShareOfDelayedTrains { get; set; } = 1;

    private bool AreFewDelayed => ShareOfDelayedTrains < FewDelayedTrains;

    private double ShareOfCostlyWaits => AreFewDelayed ? ShareOfCostlyWaitsAmongFew : UsualShareOfCostlyWaits;

    private double ShareOfWholeRuns => AreFewDelayed ? ShareOfWholeRunsAmongFew : UsualShareOfWholeRuns;

    /// <returns>Windows of different trains, in the order in which to plan them. They are valid until the next call.</returns>
    public ReadOnlySpan<RunWindow> Next()
    {
        bool takesWholeRuns = chance.NextDouble() < ShareOfWholeRuns;
        double reach = takesWholeRuns ? ReachOfWholeRun : PortableMath.Between(LeastReach, MostReach, chance.NextDouble());
        int? costlyWait = chance.NextDouble() < ShareOfCostlyWaits ? CostlyWait() : null;
        int waiting = costlyWait ?? AnyWait();
        windows.Clear();
        Add(waiting, reach);
        if (graph.AwaitedUseOf(waiting) is { } awaited)
        {
            Add(uses[awaited].Operation, reach);
        }

        int count = TrainCount();
        if (windows.Count > count)
        {
            windows.RemoveAt(windows.Count - 1);
        }

        AddNeighbours(count, reach);
        return CollectionsMarshal.AsSpan(windows);
    }

    /// <summary>The train at the far end of the chain of waits that delays some costly operation, if one is found.</summary>
    public int? NextBlocker()
    {
        if (CostlyOperation() is not { } operation)
        {
            return null;
        }

        int? blocker = null;
        while (events[operation].Time > problem.Operations[operation].Earliest)
        {
            if (graph.AwaitedUseOf(operation) is { } awaited)
            {
                blocker = uses[awaited].Train;
                operation = graph.EndEventOf(awaited);
            }
            else
            {
                operation = events[operation].Previous;
            }
        }

        return blocker;
    }

    private void AddNeighbours(int count, double reach)
    {
        for (int tries = 2 * count; tries > 0 && windows.Count < count; tries--)
        {
            if (NeighbourOf(windows[chance.NextBelow(windows.Count)]) is { } neighbour)
            {
                Add(neighbour, reach);
            }
        }
    }

    /// <summary>By how much an operation begins later than its own train could have begun it.</summary>
    private long WaitAt(int operation)
    {
        ref RouteEvent previous = ref events[events[operation].Previous];
        return events[operation].Time - Math.Max(previous.Time + previous.Duration, problem.Operations[operation].Earliest);
    }

    private bool TossCoin() => chance.NextBelow(2) == 0;

    private int TrainCount()
    {
        if (chance.NextDouble() < ShareOfSingleTrains)
        {
            return 1;
        }

        int count = 2;
        while (count < MostTrains && chance.NextDouble() < ChanceOfAnotherTrain)
        {
            count++;
        }

        return count;
    }

    /// <summary>Walks back from a costly operation along the causes of its delay, and picks a wait by its length.</summary>
    private int? CostlyWait()
    {
        if (CostlyOperation() is not { } operation)
        {
            return null;
        }

        int? chosen = null;
        double total = 0;
        while (events[operation].Time > problem.Operations[operation].Earliest)
        {
            int cause = events[operation].Previous;
            long wait = WaitAt(operation);
            if (wait > 0)
            {
                chosen = IsChosen(wait, ref total) ? operation : chosen;
                if (TossCoin() && graph.AwaitedUseOf(operation) is { } awaited)
                {
                    cause = graph.EndEventOf(awaited);
                }
            }

            operation = cause;
        }

        return chosen;
    }

    private int? CostlyOperation()
    {
        int[] costed = problem.CostedOperations;
        int? chosen = null;
        double total = 0;
        for (int draws = 0; draws < costed.Length && (draws < DrawsOfCostedOperations || chosen is null); draws++)
        {
            int operation = costed[chance.NextBelow(costed.Length)];
            chosen = IsChosen(graph.CostOf(operation), ref total) ? operation : chosen;
        }

        return chosen;
    }

    /// <summary>Picks from a series in one pass. An item's chance of being the last one chosen follows its weight.</summary>
    private bool IsChosen(double weight, ref double total)
    {
        total += weight;
        return chance.NextDouble() * total < weight;
    }

    /// <summary>The first wait of a train after a random event, or that event itself if the train does not wait again.</summary>
    private int AnyWait()
    {
        int first;
        do
        {
            first = chance.NextBelow(problem.Operations.Length);
        } while (!events[first].IsOnRoute);

        for (int operation = first; events[operation].IsOnRoute; operation = events[operation].Next)
        {
            if (graph.AwaitedUseOf(operation) is not null)
            {
                return operation;
            }
        }

        return first;
    }

    /// <summary>An operation of a train without a window yet, which runs close before or behind this window.</summary>
    private int? NeighbourOf(RunWindow window)
    {
        int? nearest = null;
        double leastDistance = double.PositiveInfinity;
        for (int operation = window.First; operation != window.Last; operation = events[operation].Next)
        {
            int use = events[operation].FirstUse;
            if (use == events[operation].EndUse)
            {
                continue;
            }

            int beside = TossCoin() ? uses[use].Before : uses[use].After;
            double distance = Math.Abs(graph.StartOf(beside) - graph.StartOf(use)) * chance.NextDouble();
            if (distance < leastDistance && uses[beside].IsOfATrain && !HasWindow(uses[beside].Train))
            {
                leastDistance = distance;
                nearest = uses[beside].Operation;
            }
        }

        return nearest;
    }

    private bool HasWindow(int train)
    {
        foreach (RunWindow window in windows)
        {
            if (window.Train == train)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a window around an operation, at a random place among the others.</summary>
    private void Add(int middle, double reach)
    {
        RunWindow whole = problem.WholeRunOf(problem.Operations[middle].Train);
        int first = Math.Clamp(middle, whole.First, whole.Last);
        int last = first;
        for (int steps = StepsFor(reach); steps > 0 && first != whole.First; steps--)
        {
            first = events[first].Previous;
        }

        for (int steps = StepsFor(reach); steps > 0 && last != whole.Last; steps--)
        {
            last = events[last].Next;
        }

        windows.Insert(chance.NextBelow(windows.Count + 1), new RunWindow(whole.Train, first, last));
    }

    /// <summary>From half the reach to one and a half times it, so that the windows of a move do not all end together.</summary>
    private int StepsFor(double reach) => 1 + (int)(reach * (0.5 + chance.NextDouble()));
}
