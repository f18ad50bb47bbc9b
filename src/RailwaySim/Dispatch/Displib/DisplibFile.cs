using System.Text.Json;
using RailwaySim.Formats.Text;

namespace RailwaySim.Dispatch.Displib;

/// <summary>Problem and solution files of DISPLIB, in the format of 2025-09-17.</summary>
internal static class DisplibFile
{
    public static Problem ReadProblem(SourceText source) => JsonPart.Read(source, root =>
    {
        Dictionary<string, int> resources = [];
        Operation[][] trains = [.. root.Only("trains", "objective")["trains"].Items.Select(train => ReadTrain(train, resources))];
        foreach (JsonPart term in root["objective"].Items.Select(term => term.Only("type", "train", "operation", "threshold", "coeff", "increment")))
        {
            Operation operation = term["type"].Text != "op_delay" ? throw term["type"].Fault("must be op_delay")
                : trains.ElementAtOrDefault(term["train"].Index)?.ElementAtOrDefault(term["operation"].Index) ?? throw term.Fault("names a train or an operation that does not exist");
            operation.Costs.Add(new CostTerm(term.Find("threshold")?.Whole ?? 0, term.Find("coeff")?.Whole ?? 0, term.Find("increment")?.Whole ?? 0));
        }

        return new Problem(trains, [.. resources.Keys]);
    });

    /// <returns>The events, and the objective that the file claims.</returns>
    public static (List<Start> Events, long? Claim) ReadSolution(SourceText source) => JsonPart.Read(source, root => (
        root.Only("objective_value", "events")["events"].Items.Select(each => new Start(each.Only("time", "train", "operation")["time"].Whole, each["train"].Index, each["operation"].Index)).ToList(),
        root.Find("objective_value")?.Whole));

    public static void WriteSolution(TextWriter writer, Int128 objective, List<Start> events) => writer.Write(
        $"{{\"objective_value\": {objective}, \"events\": [\n{string.Join(",\n", events.Select(start => $"{{\"time\": {start.Time}, \"train\": {start.Train}, \"operation\": {start.Operation}}}"))}\n]}}\n");

    public static void WriteProblem(Stream file, Problem problem) => JsonSerializer.Serialize(file, new
    {
        trains = problem.Trains.Select(train => train.Select(operation => new Dictionary<string, object?>
        {
            ["start_lb"] = operation.Earliest,
            ["start_ub"] = operation.Latest == long.MaxValue ? null : operation.Latest,
            ["min_duration"] = operation.Duration,
            ["resources"] = operation.Uses.Select(use => new { resource = problem.Resources[use.Resource], release_time = use.Release }),
            ["successors"] = operation.Successors,
        }.Where(entry => entry.Value is not null).ToDictionary())),
        objective =
            from train in problem.Trains.Index()
            from operation in train.Item.Index()
            from term in operation.Item.Costs
            select new { type = "op_delay", train = train.Index, operation = operation.Index, threshold = term.Threshold, coeff = term.Coefficient, increment = term.Increment },
    });

    private static Operation[] ReadTrain(JsonPart train, Dictionary<string, int> resources)
    {
        List<JsonPart> parts = [.. train.Items];
        Operation[] operations = [.. parts.Select(part => ReadOperation(part.Only("successors", "min_duration", "start_lb", "start_ub", "resources"), resources))];
        HashSet<int> reached = [0, .. operations.SelectMany(operation => operation.Successors)];
        foreach ((int index, Operation operation) in operations.Index())
        {
            string? fault = Array.Exists(operation.Successors, next => next <= index || next >= operations.Length) ? "must have successors that come later in the same train"
                : operation.Successors.Length == 0 && index < operations.Length - 1 ? "has no successors, but is not the train's last operation"
                : !reached.Contains(index) ? "is nobody's successor, but is not the train's first operation" : null;
            _ = fault is null ? 0 : throw parts[index].Fault(fault);
        }

        return operations.Length > 0 ? operations : throw train.Fault("has no operations");
    }

    private static Operation ReadOperation(JsonPart part, Dictionary<string, int> resources)
    {
        Use[] uses = [.. part.Find("resources")?.Items.Select(use => new Use(NumberOf(use.Only("resource", "release_time")["resource"].Text), use.Find("release_time")?.Whole ?? 0)) ?? []];
        return new Operation([.. part["successors"].Items.Select(next => next.Index).Distinct()], part.Find("min_duration")?.Whole ?? 0, [.. uses.OrderByDescending(use => use.Release).DistinctBy(use => use.Resource)])
        {
            Earliest = part.Find("start_lb")?.Whole ?? 0,
            Latest = part.Find("start_ub")?.Whole ?? long.MaxValue,
        };

        int NumberOf(string name) => resources.TryAdd(name, resources.Count) ? resources.Count - 1 : resources[name];
    }
}
