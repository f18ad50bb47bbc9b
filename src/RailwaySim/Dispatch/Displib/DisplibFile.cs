using System.Text.Json;
using RailwaySim.Collections;
using RailwaySim.Formats.Text;
using RailwaySim.Solving;

namespace RailwaySim.Dispatch.Displib;

/// <summary>Problem and solution files of DISPLIB, in the format of 2025-09-17.</summary>
internal static class DisplibFile
{
    public static Problem ReadProblem(SourceText source) => JsonPart.Read(source, root =>
        {
            if (root.Has("events") && !root.Has("trains"))
            {
                throw new InputException(
                    "This is a DISPLIB solution, where a problem is expected",
                    source.Name,
                    "--displib takes the problem, and --check the solution"
                );
            }

            if (root.Only("trains", "objective")["trains"].Count > Limits.Items)
            {
                throw root.Fault("is over the limit of 1,000,000 trains");
            }

            var resources = new Numbering<string>();
            Operation[][] trains = [.. root["trains"].Items.Select(train => ReadTrain(train, resources))];
            foreach (JsonPart term in root["objective"].Items)
            {
                ReadCost(term.Only("type", "train", "operation", "threshold", "coeff", "increment"), trains);
            }

            return new Problem(trains, [.. resources.Items]);
        });

    /// <returns>The events, and the objective that the file claims.</returns>
    public static (List<Start> Events, long? Claim) ReadSolution(SourceText source) => JsonPart.Read(source, root =>
        {
            IEnumerable<JsonPart> events = root.Only("objective_value", "events")["events"].Items
                .Select(each => each.Only("time", "train", "operation"));
            return (
                events.Select(each => new Start(each["time"].Whole, each["train"].Index, each["operation"].Index)).ToList(),
                root.Find("objective_value")?.Whole
            );
        });

    /// <summary>One event a line.</summary>
    public static void WriteSolution(TextWriter writer, Int128 objective, List<Start> events)
    {
        writer.WriteLine($$"""{"objective_value": {{objective}}, "events": [""");
        writer.WriteLine(
            string.Join(
                ",\n",
                events.Select(start =>
                    $$"""{"time": {{start.Time}}, "train": {{start.Train}}, "operation": {{start.Operation}}}"""
                )
            )
        );
        writer.WriteLine("]}");
    }

    /// <summary>Of a problem that has no latest starts, as freight has none.</summary>
    public static void WriteProblem(Stream file, Problem problem) =>
        JsonSerializer.Serialize(
            file,
            new
            {
                trains = problem.Trains.Select(train =>
                    train.Select(operation => new
                    {
                        start_lb = operation.Earliest,
                        min_duration = operation.Duration,
                        resources = operation.Uses.Select(use => new
                        {
                            resource = problem.Resources[use.Resource],
                            release_time = use.Release,
                        }),
                        successors = operation.Successors,
                    })
                ),
                objective = from train in problem.Trains.Index()
                            from operation in train.Item.Index()
                            from term in operation.Item.Costs
                            select new
                            {
                                type = "op_delay",
                                train = train.Index,
                                operation = operation.Index,
                                threshold = term.Threshold,
                                coeff = term.Coefficient,
                                increment = term.Increment,
                            },
            }
        );

    private static Operation[] ReadTrain(JsonPart train, Numbering<string> resources)
    {
        List<JsonPart> parts = [.. train.Items];
        Operation[] operations =
        [
            .. parts.Select(part =>
                ReadOperation(part.Only("successors", "min_duration", "start_lb", "start_ub", "resources"), resources)
            ),
        ];
        HashSet<int> reached = [0, .. operations.SelectMany(operation => operation.Successors)];
        foreach ((int index, Operation operation) in operations.Index())
        {
            if (Array.Exists(operation.Successors, next => next <= index || next >= operations.Length))
            {
                throw parts[index].Fault("must have successors that come later in the same train");
            }

            if (operation.Successors.Length == 0 && index < operations.Length - 1)
            {
                throw parts[index].Fault("has no successors, but is not the train's last operation");
            }

            if (!reached.Contains(index))
            {
                throw parts[index].Fault("is nobody's successor, but is not the train's first operation");
            }
        }

        return operations.Length > 0 ? operations : throw train.Fault("has no operations");
    }

    private static Operation ReadOperation(JsonPart part, Numbering<string> resources)
    {
        Use UseOf(JsonPart use) =>
            new(resources.Of(use.Only("resource", "release_time")["resource"].Text), use.WholeOrZero("release_time"));

        // Of a resource that is named twice, the longer release counts.
        Use[] uses =
        [
            .. part.Find("resources")?.Items.Select(UseOf).OrderByDescending(use => use.Release).DistinctBy(use => use.Resource)
                ?? [],
        ];
        return new Operation(
            [.. part["successors"].Items.Select(next => next.Index).Distinct()],
            part.WholeOrZero("min_duration"),
            uses
        )
        {
            Earliest = part.WholeOrZero("start_lb"),
            Latest = part.Find("start_ub")?.Whole ?? long.MaxValue,
        };
    }

    private static void ReadCost(JsonPart term, Operation[][] trains)
    {
        if (term["type"].Text != "op_delay")
        {
            throw term["type"].Fault("must be op_delay");
        }

        Operation operation = trains.ElementAtOrDefault(term["train"].Index)?.ElementAtOrDefault(term["operation"].Index)
            ?? throw term.Fault("names a train or an operation that does not exist");
        operation.Costs.Add(
            new CostTerm(term.WholeOrZero("threshold"), term.WholeOrZero("coeff"), term.WholeOrZero("increment"))
        );
    }
}
