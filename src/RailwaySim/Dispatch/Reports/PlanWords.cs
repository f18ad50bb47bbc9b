using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Track;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Dispatch.Reports;

/// <summary>A plan for people to read.</summary>
internal static class PlanWords
{
    public static void Write(TextWriter writer, FreightSchedule plan)
    {
        ILookup<Freight, FreightHold> holds = plan.Holds.ToLookup(hold => hold.Second);
        foreach (Timing timing in plan.Timings)
        {
            WriteTimes(writer, timing);
            foreach (FreightHold hold in holds[timing.Train])
            {
                writer.WriteLine($"  {Of(hold)}.");
            }

            writer.WriteLine();
        }

        writer.WriteLine(
            $"{Wording.Count(plan.Timings.Count, "train")}, {Wording.Count(plan.Holds.Count, "conflict")} resolved, "
                + $"{Minutes(plan.Delay)} of delay in all."
        );
    }

    public static string Minutes(double seconds) => $"{Show(seconds / 60, "#,0.#")} min";

    public static string TimeOfDay(double seconds) => TimeText.TimeOfDay(SimTime.FromSeconds(Math.Round(seconds)));

    public static string Of(FreightHold hold)
    {
        Node[] nodes = hold.Second.Route.Nodes;
        string purpose = hold.IsForPlatform ? "leave a platform free" : $"clear {nodes[hold.Leg]}–{nodes[hold.Leg + 1]}";
        return $"{hold.Second.Name} waits {Minutes(hold.Seconds)} at {nodes[hold.Node]} for {hold.First.Name} to {purpose}";
    }

    private static void WriteTimes(TextWriter writer, Timing timing)
    {
        Freight train = timing.Train;
        writer.Write(
            $"{train.Name}: {Show(train.Tonnes)} t, {Show(train.Kilowatts)} kW, up to {Show(train.TopKmh, "0.#")} km/h, "
        );
        writer.WriteLine(
            $"planned for {TimeOfDay(train.Departure)}; {(timing.Delay > 0 ? $"{Minutes(timing.Delay)} late" : "on time")}"
        );
        var table = new TextTable("  Place", "Arrives", "Leaves", "km/h>");
        foreach ((int index, Node node) in train.Route.Nodes.Index())
        {
            bool goesOn = index < train.Route.Legs;
            string leaves = goesOn ? TimeOfDay(timing.Enters(index)) : "";
            string speed = goesOn ? Show(train.KmhOn(index), "0.#") : "";
            table.Add($"  {node.Name}", index > 0 ? TimeOfDay(timing.Arrivals[index]) : "", leaves, speed);
        }

        table.WriteTo(writer);
    }
}
