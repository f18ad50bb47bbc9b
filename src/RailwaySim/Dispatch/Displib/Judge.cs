using RailwaySim.Solving;

namespace RailwaySim.Dispatch.Displib;

/// <summary>Judges and scores any solution by the rules of the format alone.</summary>
internal sealed class Judge(Problem problem)
{
    private readonly Start?[] running = new Start?[problem.Trains.Length];
    private readonly Tenant[] tenants = [.. problem.Resources.Select(_ => new Tenant(Train: -1, IsInside: false, FreeFrom: 0))];
    private long now;

    public static Int128 Objective(Problem problem, List<Start> events) =>
        events
            .SelectMany(start => problem.Trains[start.Train][start.Operation].Costs, (start, term) => term.At(start.Time))
            .Aggregate(Int128.Zero, (sum, cost) => sum + cost);

    /// <returns>The first rule that is broken, and how; null if the solution is feasible.</returns>
    public static string? FirstFault(Problem problem, List<Start> events)
    {
        var judge = new Judge(problem);
        foreach ((int index, Start start) in events.Index())
        {
            if ((judge.CheckForm(start) ?? judge.CheckTrain(start) ?? judge.HandOver(start)) is { } fault)
            {
                return $"{fault}, at event {index} (train {start.Train}, operation {start.Operation}, time {start.Time})";
            }

            judge.running[start.Train] = start;
            judge.now = start.Time;
        }

        return judge.CheckExits();
    }

    private Operation OperationOf(Start start) => problem.Trains[start.Train][start.Operation];

    private string? CheckForm(Start start)
    {
        if (start.Time < now)
        {
            return $"Rule 1 (order): time goes back from {now}";
        }

        return start.Train >= running.Length || start.Operation >= problem.Trains[start.Train].Length
            ? "Rule 2 (references): there is no such train or operation"
            : null;
    }

    private string? CheckTrain(Start start) =>
        (running[start.Train], OperationOf(start)) switch
        {
            (null, _) when start.Operation != 0 => "Rule 3 (route): the train does not begin with its entry",
            ({ } last, _) when !OperationOf(last).Successors.Contains(start.Operation) =>
                $"Rule 3 (route): this is no successor of operation {last.Operation}",
            (_, var operation) when start.Time < operation.Earliest =>
                $"Rule 4 (window): it begins before its start_lb of {operation.Earliest}",
            (_, var operation) when start.Time > operation.Latest =>
                $"Rule 4 (window): it begins after its start_ub of {operation.Latest}",
            ({ } last, _) when start.Time - last.Time < OperationOf(last).Duration =>
                $"Rule 5 (duration): operation {last.Operation} lasts {start.Time - last.Time}, "
                    + $"and its min_duration is {OperationOf(last).Duration}",
            _ => null,
        };

    /// <summary>The train leaves the resources of its last operation, and takes those of its new one.</summary>
    private string? HandOver(Start start)
    {
        foreach ((int resource, long release) in running[start.Train] is { } last ? OperationOf(last).Uses : [])
        {
            tenants[resource] = new Tenant(
                start.Train,
                IsInside: false,
                Int128.Max(tenants[resource].FreeFrom, (Int128)start.Time + release)
            );
        }

        foreach ((int resource, _) in OperationOf(start).Uses)
        {
            Tenant other = tenants[resource];
            if (other.Train != start.Train && (other.IsInside || start.Time < other.FreeFrom))
            {
                string state = other.IsInside ? "still held" : $"not released until {other.FreeFrom}";
                return $"Rule 6 (exclusion): resource '{problem.Resources[resource]}' is {state} by train {other.Train}";
            }

            tenants[resource] = other with { Train = start.Train, IsInside = true };
        }

        return null;
    }

    private string? CheckExits()
    {
        foreach ((int train, Start? last) in running.Index())
        {
            if (last?.Operation != problem.Trains[train].Length - 1)
            {
                return $"Rule 3 (route): train {train} {(last is null ? "has no events" : "does not reach its exit")}";
            }
        }

        return null;
    }

    private readonly record struct Tenant(int Train, bool IsInside, Int128 FreeFrom);
}
