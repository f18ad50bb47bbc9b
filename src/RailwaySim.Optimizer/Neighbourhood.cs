using Google.OrTools.Sat;
using RailwaySim.Dispatch.Displib;

namespace RailwaySim.Optimizer;

/// <summary>
/// What CP-SAT may change: the routes of some trains within a span of time, and their order against all others there.
/// </summary>
/// <param name="Slack">How far any operation may move, in fine time.</param>
internal sealed record Freedom(HashSet<int> Trains, long From, long To, long Slack);

/// <param name="Better">The best schedule found, if any.</param>
/// <param name="IsExhausted">Whether nothing better lies within the freedom.</param>
/// <param name="Refusal">Why CP-SAT calls the model invalid, in which case it has not searched at all.</param>
internal sealed record CpSatAnswer(Schedule? Better, bool IsExhausted, string? Refusal = null);

/// <summary>
/// Asks CP-SAT for a schedule better than a given one. Outside the freedom, routes and orders stay but times still give.
/// With all freedom it is the whole problem, so that finding none proves the schedule best.
/// </summary>
internal sealed class Neighbourhood
{
    // The models are small and many, so setting one up must not take longer than solving it.
    private const string LightSearch =
        "num_workers:1 catch_sigint_signal:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1";

    private readonly Model model;
    private readonly Freedom freedom;
    private readonly CpModel cp = new();
    private readonly Dictionary<int, Visit>[] visits;
    private readonly LinearExprBuilder cost = LinearExpr.NewBuilder();

    /// <param name="known">Null only with all freedom.</param>
    public Neighbourhood(Model model, Run[] alone, Schedule? known, Freedom freedom)
    {
        this.model = model;
        this.freedom = freedom;
        long excess = known is null ? Model.Forever : known.Cost - alone.Sum(run => run.Cost);
        visits = [.. alone.Select(run => AddTrain(run.Train, known?.Runs[run.Train], run.Cost + excess))];
        IEnumerable<IGrouping<int, (Visit Visit, long Release)>> byResource =
            from train in visits
            from visit in train.Values
            from use in visit.Step.Uses
            group (visit, use.Release) by use.Resource;
        foreach (IGrouping<int, (Visit Visit, long Release)> resource in byResource)
        {
            AddExclusion([.. resource]);
        }

        cp.Add(cost <= (known?.Cost ?? Model.Forever) - 1);
        cp.Minimize(cost);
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
        CpSolverStatus status = stop.IsCancellationRequested ? CpSolverStatus.Unknown : solver.Solve(cp);
        if (status == CpSolverStatus.ModelInvalid)
        {
            // After a colon, the reason goes on to print a part of the model.
            return new CpSatAnswer(null, IsExhausted: false, solver.SolutionInfo()!.Split(':', '\n')[0].TrimEnd('.', ' '));
        }

        int[] places = new int[model.Resources];
        bool hasFound = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        return new CpSatAnswer(
            hasFound ? new Schedule([.. visits.Select(RunOf)]).Compact(model) : null,
            status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible
        );

        Run RunOf(Dictionary<int, Visit> train, int index)
        {
            int[] operations = [.. train.Keys.Where(operation => solver.BooleanValue(train[operation].IsMade)).Order()];
            return new Run(
                model,
                index,
                operations,
                Array.ConvertAll(operations, operation => solver.Value(train[operation].Start)),
                places
            );
        }
    }

    private Dictionary<int, Visit> AddTrain(int train, Run? run, long mostCost)
    {
        FineOperation[] steps = model.Trains[train];
        Dictionary<int, Visit> all = Choices(train, run);
        foreach ((int operation, Visit visit) in all)
        {
            // A start so late that this train alone would cost too much is out.
            Hinge hinge = visit.Step.Costs.Aggregate(visit.Step.CostToCome, (sum, term) =>
                sum.Plus(new Hinge(0, term.Coefficient, term.Threshold))
            );
            double affordable =
                hinge.Slope == 0
                    ? model.Horizon
                    : Math.Min(model.Horizon, (hinge.From + ((mostCost - hinge.Base) / hinge.Slope) + 2) * (1L << model.Shift));
            visit.Low = Math.Max(Math.Max(operation == 0 ? 0 : visit.Low, visit.Step.Earliest), visit.Was - freedom.Slack ?? 0);
            visit.High = Math.Max(visit.Was ?? 0, Math.Min(Math.Min(visit.High, visit.Step.Latest), (long)affordable));
            visit.Start = cp.NewIntVar(Math.Min(visit.Low, visit.Was ?? visit.Low), Math.Max(visit.Low, visit.High), "");
            visit.IsMade = visit.IsFree && operation > 0 && operation < steps.Length - 1 ? cp.NewBoolVar("") : cp.TrueLiteral();
            if (visit.Low > visit.High)
            {
                cp.AddBoolOr([visit.IsMade.Not()]);
            }

            visit.Next.ForEach(next => all[next].Low = Math.Min(all[next].Low, visit.Low + visit.Step.Duration));
            AddCost(visit);
        }

        AddRoute(all);
        return all;
    }

    /// <summary>The operations of the present run and, where it is free, all others between its ends there. In order.</summary>
    private Dictionary<int, Visit> Choices(int train, Run? run)
    {
        FineOperation[] steps = model.Trains[train];
        (int first, int last) = run is null ? (0, steps.Length - 1) : FreePartOf(run);
        HashSet<int> reached = [first];
        HashSet<int> leadOn = [last];
        for ((int forward, int backward) = (first, last); forward <= last; forward++, backward--)
        {
            if (reached.Contains(forward))
            {
                reached.UnionWith(steps[forward].Next);
            }

            if (Array.Exists(steps[backward].Next, leadOn.Contains))
            {
                leadOn.Add(backward);
            }
        }

        Dictionary<int, Visit> all = [];
        for ((int operation, int place) = (0, 0); operation < steps.Length; operation++)
        {
            bool isOnRun = run?.Operations[place] == operation;
            bool isOpen = operation >= first && operation <= last && reached.Contains(operation) && leadOn.Contains(operation);
            if (isOnRun || isOpen)
            {
                all[operation] = new Visit(train, steps[operation])
                {
                    Was = isOnRun ? run!.Times[place] : null,
                    IsFree = isOpen && last > first,
                    High = run is null ? model.Horizon : run.Times[place] + freedom.Slack,
                    Next =
                        isOpen && operation < last
                            ? [.. steps[operation].Next.Where(leadOn.Contains)]
                            : [.. run?.Operations.Skip(place + 1).Take(1) ?? []],
                };
            }

            place += isOnRun ? 1 : 0;
        }

        return all;
    }

    /// <summary>
    /// The operations that a run is making when the freedom begins and ends. A train without freedom has none between them.
    /// </summary>
    private (int First, int Last) FreePartOf(Run run)
    {
        int before = Array.FindLastIndex(run.Times, time => time < freedom.From);
        int after = Array.FindIndex(run.Times, time => time > freedom.To);
        return freedom.Trains.Contains(run.Train)
            ? (run.Operations[Math.Max(0, before)], run.Operations[after >= 0 ? after : ^1])
            : (0, -1);
    }

    private void AddRoute(Dictionary<int, Visit> all)
    {
        Dictionary<Visit, List<ILiteral>> ways = all.Values.ToDictionary(visit => visit, _ => new List<ILiteral>());
        foreach (Visit visit in all.Values.Where(visit => visit.Next.Count > 0))
        {
            List<(Visit Next, ILiteral IsTaken)> edges = visit.Next.ConvertAll(next =>
                (all[next], visit.Next.Count == 1 ? visit.IsMade : cp.NewBoolVar(""))
            );
            visit.LeavesFrom = edges.Min(edge => edge.Next.Low);
            visit.LeavesBy = edges.Max(edge => Math.Max(edge.Next.Low, edge.Next.High));
            visit.End = edges is [var only] ? only.Next.Start : cp.NewIntVar(visit.LeavesFrom, visit.LeavesBy, "");
            cp.Add(visit.End >= visit.Start + visit.Step.Duration).OnlyEnforceIf(visit.IsMade);
            edges.ForEach(edge => ways[edge.Next].Add(edge.IsTaken));
            if (edges.Count > 1)
            {
                cp.AddExactlyOne([visit.IsMade.Not(), .. edges.Select(edge => edge.IsTaken)]);
                edges.ForEach(edge => cp.Add(edge.Next.Start == visit.End).OnlyEnforceIf(edge.IsTaken));
            }
        }

        foreach ((Visit visit, List<ILiteral> ins) in ways.Where(each => each.Value.Count > 0 && each.Key.IsFree))
        {
            cp.AddExactlyOne([visit.IsMade.Not(), .. ins]);
        }

        // Where the freedom ends, the train must come back to its run.
        cp.AddBoolAnd(ways.Where(each => !each.Key.IsFree).SelectMany(each => each.Value));
    }

    private void AddCost(Visit visit)
    {
        long unit = 1L << model.Shift;
        IEnumerable<CostTerm> withinReach = visit.Step.Costs.Where(term => term.Threshold <= visit.High >> model.Shift);
        foreach ((long threshold, long coefficient, long increment) in withinReach)
        {
            IntVar delay = cp.NewIntVar(0, (visit.High >> model.Shift) - threshold, "");
            BoolVar isLate = cp.NewBoolVar("");
            cp.Add(visit.Start <= (delay * unit) + ((threshold + 1) * unit) - 1).OnlyEnforceIf(visit.IsMade);
            cp.Add(visit.Start < threshold * unit).OnlyEnforceIf([visit.IsMade, isLate.Not()]);
            cost.AddTerm(delay, coefficient).AddTerm(isLate, increment);
        }
    }

    private void AddExclusion(List<(Visit Visit, long Release)> uses)
    {
        // Uses that keep their order need only follow the train before; that one follows the rest.
        List<(Visit Visit, long Release)> kept = [.. uses.Where(use => !use.Visit.IsFree).OrderBy(use => use.Visit.Was)];
        for ((int index, int turn) = (1, 0); index < kept.Count; index++)
        {
            if (kept[index].Visit.Train != kept[index - 1].Visit.Train)
            {
                kept[turn..index].ForEach(before => cp.Add(kept[index].Visit.Start >= before.Visit.End! + before.Release));
                turn = index;
            }
        }

        List<(Visit Visit, long Release)> free = uses.FindAll(use => use.Visit.IsFree);
        foreach ((int index, (Visit one, long release)) in free.Index())
        {
            bool MayMeet((Visit Visit, long Release) use) =>
                use.Visit.Train != one.Train
                && !one.IsSurelyBefore(use.Visit, release)
                && !use.Visit.IsSurelyBefore(one, use.Release);

            foreach ((Visit other, long otherRelease) in kept.Concat(free.Take(index)).Where(MayMeet))
            {
                BoolVar isFirst = cp.NewBoolVar("");
                AddOrder(one, release, other, isFirst);
                AddOrder(other, otherRelease, one, isFirst.Not());
            }
        }
    }

    private void AddOrder(Visit first, long release, Visit second, ILiteral holds)
    {
        Constraint rule =
            first.End is null || first.LeavesFrom + release > second.High
                ? cp.AddBoolOr([])
                : cp.Add(second.Start >= first.End + release);
        rule.OnlyEnforceIf([holds, first.IsMade, second.IsMade]);
    }

    /// <summary>An operation that a train may make.</summary>
    private sealed class Visit(int train, FineOperation step)
    {
        public int Train { get; } = train;

        public FineOperation Step { get; } = step;

        /// <summary>Its start in the known schedule, if it is made there.</summary>
        public long? Was { get; init; }

        public bool IsFree { get; init; }

        public required List<int> Next { get; init; }

        public long Low { get; set; } = Model.Forever;

        public long High { get; set; }

        public long LeavesFrom { get; set; } = Model.Forever;

        public long LeavesBy { get; set; } = Model.Forever;

        public IntVar Start { get; set; } = null!;

        /// <summary>None for an exit.</summary>
        public IntVar? End { get; set; }

        public ILiteral IsMade { get; set; } = null!;

        public bool IsSurelyBefore(Visit other, long release) => LeavesBy + release <= other.Low;
    }
}
