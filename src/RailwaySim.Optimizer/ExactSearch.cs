using Google.OrTools.Sat;
using RailwaySim.Solving;
using RailwaySim.Solving.Graph;

namespace RailwaySim.Optimizer;

/// <param name="Better">The best solution found, if any.</param>
/// <param name="IsExhausted">Whether there is none that is better still.</param>
/// <param name="Refusal">Why CP-SAT calls the model invalid, in which case it has not searched at all.</param>
internal sealed record CpSatAnswer(FineSolution? Better, bool IsExhausted, string? Refusal = null);

/// <summary>
/// Gives a whole problem to CP-SAT, and asks for a solution below a cost. Finding none proves that there is none.
/// This is the only part of the solver that needs OR-Tools.
/// </summary>
internal sealed class ExactSearch
{
    // The linear relaxation says little about orders of trains, and probing takes longer than the search on small problems.
    private const string LightSearch =
        "num_workers:1 catch_sigint_signal:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 "
        + "max_presolve_iterations:1";

    private readonly FineProblem problem;
    private readonly LowerBounds bounds;
    private readonly CpModel model = new();
    private readonly LinearExprBuilder cost = LinearExpr.NewBuilder();

    // These are by operation. Sources, sinks and placeholders have no variables.
    private readonly long[] latest;
    private readonly ILiteral[] isMade;
    private readonly IntVar[] starts;
    private readonly IntVar?[] ends;

    /// <param name="costToBeat">The cost of the best solution known, if there is one.</param>
    public ExactSearch(FineProblem problem, LowerBounds bounds, long? costToBeat)
    {
        this.problem = problem;
        this.bounds = bounds;
        latest = new long[problem.Operations.Length];
        isMade = new ILiteral[latest.Length];
        starts = new IntVar[latest.Length];
        ends = new IntVar?[latest.Length];
        long mostCost = (costToBeat ?? FineProblem.Forever) - 1;
        for (int train = 0; train < problem.TrainCount; train++)
        {
            AddOperations(train, mostCost - bounds.Cost + bounds.CostOfTrain[train]);
            AddRoute(train);
        }

        IEnumerable<IGrouping<int, (int Operation, long Release)>> byResource =
            from operation in Enumerable.Range(0, latest.Length)
            from use in problem.Uses[problem.Operations[operation].FirstUse..problem.Operations[operation].EndUse]
            group (operation, use.Release) by use.Resource;
        foreach (IGrouping<int, (int Operation, long Release)> resource in byResource)
        {
            AddExclusion([.. resource]);
        }

        model.Add(cost <= mostCost);
        model.Minimize(cost);
    }

    public CpSatAnswer Solve(TimeSpan limit, int seed, CancellationToken stop)
    {
        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"max_time_in_seconds:{limit.TotalSeconds:0.000} random_seed:{seed} {LightSearch}"
            ),
        };
        using CancellationTokenRegistration watch = stop.Register(solver.StopSearch);
        CpSolverStatus status = stop.IsCancellationRequested ? CpSolverStatus.Unknown : solver.Solve(model);
        if (status == CpSolverStatus.ModelInvalid)
        {
            // After a colon, the reason goes on to print a part of the model.
            return new CpSatAnswer(null, IsExhausted: false, solver.SolutionInfo()!.Split(':', '\n')[0].TrimEnd('.', ' '));
        }

        return new CpSatAnswer(
            status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? SolutionOf(solver) : null,
            status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible
        );
    }

    private IEnumerable<int> OperationsOf(int train) =>
        Enumerable.Range(problem.EntryOf(train), problem.SinkOf(train) - problem.EntryOf(train));

    private FineSolution SolutionOf(CpSolver solver)
    {
        FineStart[] RunOf(int train) =>
            [
                new FineStart(problem.SourceOf(train), 0),
                .. OperationsOf(train)
                    .Where(operation => solver.BooleanValue(isMade[operation]))
                    .Select(operation => new FineStart(operation, solver.Value(starts[operation]))),
                new FineStart(problem.SinkOf(train), FineProblem.Forever),
            ];

        // CP-SAT lets a train wait wherever that is free. The graph makes every event as early as it can be.
        var graph = new PrecedenceGraph(problem);
        graph.Load(new FineSolution([.. Enumerable.Range(0, problem.TrainCount).Select(RunOf)], Cost: 0));
        return graph.ToSolution();
    }

    private void AddOperations(int train, long mostCost)
    {
        latest[problem.SinkOf(train)] = FineProblem.Forever;
        foreach (int index in OperationsOf(train).Reverse())
        {
            FineOperation operation = problem.Operations[index];
            long latestEnd = operation.Successors.Max(next => latest[next]);
            latest[index] = Math.Max(-1, Math.Min(LatestAffordable(operation, mostCost), latestEnd - operation.Duration));
            bool isOnEveryRoute = index == problem.EntryOf(train) || index == problem.ExitOf(train);
            isMade[index] = isOnEveryRoute ? model.TrueLiteral() : model.NewBoolVar("");
            if (CanBeMade(index))
            {
                starts[index] = model.NewIntVar(bounds.Times[index], latest[index], "");
                AddCost(index);
            }
            else
            {
                starts[index] = model.NewConstant(0);
                model.AddBoolOr([isMade[index].Not()]);
            }
        }
    }

    private bool CanBeMade(int operation) => bounds.Times[operation] <= latest[operation];

    /// <summary>The last tick at which an operation may begin, and none of its terms alone costs too much.</summary>
    private long LatestAffordable(FineOperation operation, long mostCost)
    {
        long units = operation.Latest >> problem.Shift;
        foreach (CostTerm term in operation.Costs.Where(term => term.Coefficient > 0))
        {
            units = Math.Min(units, Math.Min(units, term.Threshold) + (mostCost / term.Coefficient));
        }

        return ((units + 1) << problem.Shift) - 1;
    }

    private void AddCost(int operation)
    {
        long unit = 1L << problem.Shift;
        long lastUnit = latest[operation] >> problem.Shift;
        foreach (CostTerm term in problem.Operations[operation].Costs.Where(term => term.Threshold <= lastUnit))
        {
            IntVar delay = model.NewIntVar(0, lastUnit - term.Threshold, "");
            BoolVar isLate = model.NewBoolVar("");
            model.Add(starts[operation] < (delay * unit) + ((term.Threshold + 1) * unit)).OnlyEnforceIf(isMade[operation]);
            model.Add(starts[operation] < term.Threshold * unit).OnlyEnforceIf([isMade[operation], isLate.Not()]);
            cost.AddTerm(delay, term.Coefficient).AddTerm(isLate, term.Increment);
        }
    }

    /// <summary>An operation that is made has exactly one way in and one way out, and ends when the next begins.</summary>
    private void AddRoute(int train)
    {
        Dictionary<int, List<ILiteral>> waysIn = OperationsOf(train).ToDictionary(index => index, _ => new List<ILiteral>());
        foreach (int index in OperationsOf(train).SkipLast(1).Where(CanBeMade))
        {
            int[] successors = problem.Operations[index].Successors;
            IntVar end = starts[successors[0]];
            ILiteral[] waysOut = [isMade[index]];
            if (successors.Length > 1)
            {
                end = model.NewIntVar(bounds.Times[index], LatestEndOf(index), "");
                waysOut = Array.ConvertAll(successors, ILiteral (_) => model.NewBoolVar(""));
                model.AddExactlyOne([isMade[index].Not(), .. waysOut]);
                foreach ((int next, ILiteral isTaken) in successors.Zip(waysOut))
                {
                    model.Add(starts[next] == end).OnlyEnforceIf(isTaken);
                }
            }

            ends[index] = end;
            model.Add(end >= starts[index] + problem.Operations[index].Duration).OnlyEnforceIf(isMade[index]);
            foreach ((int next, ILiteral isTaken) in successors.Zip(waysOut))
            {
                waysIn[next].Add(isTaken);
            }
        }

        foreach (int index in OperationsOf(train).Skip(1))
        {
            model.AddExactlyOne([isMade[index].Not(), .. waysIn[index]]);
        }
    }

    private long LatestEndOf(int operation) => problem.Operations[operation].Successors.Max(next => latest[next]);

    private void AddExclusion(List<(int Operation, long Release)> uses)
    {
        uses.RemoveAll(use => !CanBeMade(use.Operation));
        foreach ((int index, (int one, long release)) in uses.Index())
        {
            foreach ((int other, long otherRelease) in uses.Take(index))
            {
                bool mayMeet =
                    problem.Operations[one].Train != problem.Operations[other].Train
                    && LatestEndOf(one) + release > bounds.Times[other]
                    && LatestEndOf(other) + otherRelease > bounds.Times[one];
                if (mayMeet)
                {
                    BoolVar isFirst = model.NewBoolVar("");
                    AddOrder(one, release, other, isFirst);
                    AddOrder(other, otherRelease, one, isFirst.Not());
                }
            }
        }
    }

    private void AddOrder(int first, long release, int second, ILiteral holds)
    {
        // An exit has no end, so nothing can follow it.
        Constraint rule = ends[first] is { } end ? model.Add(starts[second] >= end + release) : model.AddBoolOr([]);
        rule.OnlyEnforceIf([holds, isMade[first], isMade[second]]);
    }
}
