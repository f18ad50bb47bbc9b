using RailwaySim.Engine;
using RailwaySim.Formats.Text.Lines;
using static RailwaySim.Dispatch.Reports.PlanWords;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Dispatch.Reports;

/// <summary>A plan as a train file, to be run with physics.</summary>
internal static class PlanTrains
{
    // A freight file gives no forces, so these are assumed, in kN a tonne on the level. A slope adds its share of the weight.
    private const double Traction = 0.25;
    private const double Braking = 0.5;
    private const double Weight = 10;
    private const string RollingFriction = "0.002";

    public static void Write(TextWriter writer, FreightSchedule plan)
    {
        writer.WriteLine("Format 1");
        writer.WriteLine(
            "# A dispatched freight plan. Its times assume instant changes of speed, "
                + "so with physics each start and stop costs a little."
        );
        foreach (Timing timing in plan.Timings)
        {
            string[] names = Array.ConvertAll(timing.Train.Route.Nodes, node => Tokenizer.Quote(node.Name));
            WriteTrain(writer, timing, names);
            WriteStops(writer, timing, names);
        }
    }

    /// <summary>
    /// A train file cannot name rails, so between two nodes a simulated train takes the quickest way, even where the plan has
    /// a slower, direct rail.
    /// </summary>
    public static IEnumerable<string> Detours(FreightSchedule plan, TrafficModel exported) =>
        from pair in plan.Timings.Zip(exported.Itineraries)
        let simulated = pair.Second.Route
        where !pair.First.Train.Route.Rails.Select(rail => rail.Index).SequenceEqual(simulated.Rails.Select(rail => rail.Index))
        let nodes = string.Join(", ", simulated.Nodes.Select(node => node.Name))
        select $"When simulated, '{pair.First.Train.Name}' takes a quicker way than its route: {nodes}";

    /// <summary>A train gets the forces for its steepest rail.</summary>
    private static void WriteTrain(TextWriter writer, Timing timing, string[] names)
    {
        Freight train = timing.Train;
        double climb = Weight * train.Route.Rails.Max(rail => Math.Abs(rail.Gradient.Slope));
        string?[] fields =
        [
            Tokenizer.Quote(train.Name),
            Show(train.Tonnes, "0.##"),
            RollingFriction,
            Show((Traction + climb) * train.Tonnes, "0.##"),
            Show((Braking + climb) * train.Tonnes, "0.##"),
            names[0],
            names[^1],
            TimeOfDay(timing.Enters(0)),
            "00h00",
            $"vmax={Show(train.TopKmh, "0.000000")}",
            $"power={Show(train.Kilowatts, "0.000")}",
            train.Length.Metres > 0 ? $"length={Show(train.Length.Metres, "0.##")}" : null,
            names.Length > 2 ? $"via={string.Join(',', names[1..^1])}" : null,
            train.Weight > 1 ? $"priority={train.Weight - 1}" : null,
        ];
        writer.WriteLine(string.Join(' ', fields.OfType<string>()));
    }

    /// <summary>A wait at a junction is left to the signals.</summary>
    private static void WriteStops(TextWriter writer, Timing timing, string[] names)
    {
        for (int node = 0; node < names.Length; node++)
        {
            bool isFirst = node == 0;
            bool isLast = node == names.Length - 1;
            if (timing.Train.Route.Nodes[node].IsStation && (isFirst || isLast || timing.Waits[node] > 0))
            {
                string arrival = isFirst ? "-" : TimeOfDay(timing.Arrivals[node]);
                string departure = isLast ? "-" : TimeOfDay(timing.Enters(node));
                writer.WriteLine($"  Stop {names[node]} {arrival} {departure}");
            }
        }
    }
}
