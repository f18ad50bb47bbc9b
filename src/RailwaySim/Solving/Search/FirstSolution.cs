using RailwaySim.Collections;
using RailwaySim.Solving.Graph;
using RailwaySim.Solving.Insertion;

namespace RailwaySim.Solving.Search;

/// <summary>
/// Plans one train after another into a graph. A train that can wait outside the railway always fits in. One that starts on the
/// line or has a deadline may not, so these go first. When one fails, some of those before it are taken out and planned after it.
/// </summary>
internal sealed class FirstSolution(FineProblem problem, PrecedenceGraph graph, InsertionSearch search, ulong seed)
{
    // An attempt is given up after so many failures for each train. The problems of DISPLIB need fewer than one.
    private const int MostFailuresATrain = 20;

    // A train that fails has up to so many others taken out. If it fails again, more follow.
    private const int MostTakenOut = 3;

    // The random tolls after a failure are the train's whole running time, halved up to so many times.
    private const int MostHalvingsOfToll = 12;

    private readonly List<int> planned = [];
    private readonly Stack<int> unplanned = new();
    private Chance chance = new(seed);

    /// <returns>Whether the graph now holds a solution. If not, another attempt may find one.</returns>
    public bool Try(CancellationToken stop)
    {
        int[] trains = [.. Enumerable.Range(0, problem.TrainCount).OrderByDescending(UrgencyOf)];
        if (!graph.Load(new FineSolution([.. Enumerable.Range(0, problem.TrainCount).Select(EndsOfRun)], Cost: 0)))
        {
            return false;
        }

        planned.Clear();
        unplanned.Clear();
        TakeOut(trains);
        int[] timesTakenOut = new int[problem.TrainCount];
        int failures = 0;
        while (unplanned.TryPop(out int train))
        {
            if (stop.IsCancellationRequested || failures > MostFailuresATrain * problem.TrainCount)
            {
                return false;
            }

            // A train that is in the way again and again may have to take a slower track, to let another pass.
            double toll = timesTakenOut[train] > 1 ? RandomToll(train) : 0;
            var prices = new SearchPrices(problem, ref chance, toll);

            // Costly pushes are a last resort. Nothing limits their cost yet, and on a full network they spread to all.
            if (TryToPlan(train, prices with { ForbidsCostlyPushes = true }) || TryToPlan(train, prices))
            {
                planned.Add(train);
                continue;
            }

            failures++;
            int[] others = ChooseOthers();
            Array.ForEach(others, other => timesTakenOut[other]++);
            TakeOut(others);
            unplanned.Push(train);
        }

        return true;
    }

    private bool TryToPlan(int train, SearchPrices prices)
    {
        if (!search.Fill(problem.WholeRunOf(train), prices, FineProblem.Forever))
        {
            graph.Undo();
            return false;
        }

        graph.Commit();
        return true;
    }

    /// <summary>A run of only what lies outside the train's widest window, with times that are good enough to sort by.</summary>
    private FineStart[] EndsOfRun(int train)
    {
        RunWindow whole = problem.WholeRunOf(train);
        FineOperation first = problem.Operations[whole.First];
        int[] before = [problem.SourceOf(train), whole.First];
        int[] after = [problem.PlaceholderOf(train), whole.Last, problem.SinkOf(train)];
        return
        [
            .. before.Distinct().Select(operation => new FineStart(operation, problem.Operations[operation].Earliest)),
            .. after.Distinct().Select(operation => new FineStart(operation, first.Earliest + first.Duration)),
        ];
    }

    /// <summary>Trains with a deadline on the railway sort first, and then all by when they can first take a resource.</summary>
    private (bool CanWait, long Departure) UrgencyOf(int train)
    {
        int entry = problem.EntryOf(train);
        FineOperation[] operations = problem.Operations[entry..problem.SinkOf(train)];
        int first = Math.Max(0, Array.FindIndex(operations, operation => operation.HasUses));
        bool canWait = !Enumerable.Range(entry + first, operations.Length - first).Any(problem.HasDeadline);
        return (canWait, Math.Max(operations[0].Earliest, operations[first].Earliest));
    }

    private double RandomToll(int train)
    {
        FineOperation[] operations = problem.Operations;
        long runningTime = operations[problem.SourceOf(train)].TimeToSink - operations[problem.ExitOf(train)].TimeToSink;
        return problem.MeanCoefficient * (runningTime >> problem.Shift) / (1 << chance.NextBelow(MostHalvingsOfToll + 1));
    }

    /// <summary>Trains that were planned lately are the likeliest, as they run at about the same time.</summary>
    private int[] ChooseOthers()
    {
        int[] others = new int[Math.Min(planned.Count, 1 + chance.NextBelow(MostTakenOut))];
        for (int index = 0; index < others.Length; index++)
        {
            int place = planned.Count - (int)PortableMath.Between(1, planned.Count + 1, chance.NextDouble());
            others[index] = planned[place];
            planned.RemoveAt(place);
        }

        return others;
    }

    private void TakeOut(int[] trains)
    {
        search.Open(Array.ConvertAll(trains, problem.WholeRunOf));
        graph.Commit();
        Array.ForEach(trains, unplanned.Push);
    }
}
