namespace RailwaySim.Dispatch.Displib;

/// <summary>Judges and scores any solution by the rules of the format alone.</summary>
internal static class Judge
{
    public static Int128 Objective(Problem problem, List<Start> events) =>
        events.SelectMany(start => problem.Trains[start.Train][start.Operation].Costs, (start, term) => term.At(start.Time)).Aggregate(Int128.Zero, (sum, cost) => sum + cost);

    /// <returns>The first rule that is broken, and how; null if the solution is feasible.</returns>
    public static string? FirstFault(Problem problem, List<Start> events)
    {
        var running = new Start?[problem.Trains.Length];
        var tenants = new Tenant[problem.Resources.Count];
        Array.Fill(tenants, new Tenant(-1, false, 0));
        foreach ((int index, Start start) in events.Index())
        {
            string? fault = index > 0 && start.Time < events[index - 1].Time ? $"Rule 1 (order): time goes back from {events[index - 1].Time}"
                : start.Train >= running.Length || start.Operation >= problem.Trains[start.Train].Length ? "Rule 2 (references): there is no such train or operation"
                : FaultOfTrain(problem.Trains[start.Train], running[start.Train], start) ?? Exchange(problem, tenants, running[start.Train], start);
            if (fault is not null)
            {
                return $"{fault}, at event {index} (train {start.Train}, operation {start.Operation}, time {start.Time})";
            }

            running[start.Train] = start;
        }

        return running.Index().Where(train => train.Item?.Operation != problem.Trains[train.Index].Length - 1)
            .Select(train => $"Rule 3 (route): train {train.Index} {(train.Item is null ? "has no events" : "does not reach its exit")}").FirstOrDefault();
    }

    private static string? FaultOfTrain(Operation[] train, Start? before, Start start) => (before, train[start.Operation]) switch
    {
        (null, _) when start.Operation != 0 => "Rule 3 (route): the train does not begin with its entry",
        ({ } last, _) when !train[last.Operation].Successors.Contains(start.Operation) => $"Rule 3 (route): this is no successor of operation {last.Operation}",
        (_, var operation) when start.Time < operation.Earliest => $"Rule 4 (window): it begins before its start_lb of {operation.Earliest}",
        (_, var operation) when start.Time > operation.Latest => $"Rule 4 (window): it begins after its start_ub of {operation.Latest}",
        ({ } last, _) when start.Time - last.Time < train[last.Operation].Duration => $"Rule 5 (duration): operation {last.Operation} lasts {start.Time - last.Time}, and its min_duration is {train[last.Operation].Duration}",
        _ => null,
    };

    private static string? Exchange(Problem problem, Tenant[] tenants, Start? before, Start start)
    {
        foreach ((int resource, long release) in before is { } last ? problem.Trains[last.Train][last.Operation].Uses : [])
        {
            tenants[resource] = new Tenant(start.Train, IsInside: false, Int128.Max(tenants[resource].FreeFrom, (Int128)start.Time + release));
        }

        foreach ((int resource, _) in problem.Trains[start.Train][start.Operation].Uses)
        {
            if (tenants[resource] is var other && other.Train != start.Train && (other.IsInside || start.Time < other.FreeFrom))
            {
                return $"Rule 6 (exclusion): resource '{problem.Resources[resource]}' is {(other.IsInside ? "still held" : $"not released until {other.FreeFrom}")} by train {other.Train}";
            }

            tenants[resource] = other with { Train = start.Train, IsInside = true };
        }

        return null;
    }

    private readonly record struct Tenant(int Train, bool IsInside, Int128 FreeFrom);
}
