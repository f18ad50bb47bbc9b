using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Track;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Dispatch;

/// <summary>A plan as CSV, in words, as a diagram and as a train file.</summary>
internal static class PlanFiles
{
    public static void WriteTrips(TextWriter writer, Plan plan)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train,from,to,enter_s,leave_s,line_kmh,train_kmh");
        foreach ((Trip trip, TripLeg leg) in plan.Timings.Select(FreightDispatch.TripOf).SelectMany(trip => trip.Legs, (trip, leg) => (trip, leg)))
        {
            csv.Text(trip.Train).Text(leg.From).Text(leg.To).Number(leg.Enters.TotalSeconds, 3).Number(leg.Leaves.TotalSeconds, 3).Number(leg.LineKmh, 3).Number(leg.TrainKmh, 3).EndRow();
        }
    }

    public static void WriteConflicts(TextWriter writer, Plan plan)
    {
        var csv = new CsvWriter(writer);
        csv.Header("first,second,from,to,wait_at,delay_min,meet_s");
        foreach (Conflict row in plan.Holds.Select(FreightDispatch.ConflictOf))
        {
            csv.Text(row.First).Text(row.Second).Text(row.From).Text(row.To).Text(row.WaitsAt).Number(row.Delay.TotalMinutes, 4).Number(row.Meets.TotalSeconds, 3).EndRow();
        }
    }

    public static void WriteWords(TextWriter writer, Plan plan)
    {
        ILookup<Freight, Hold> holds = plan.Holds.ToLookup(hold => hold.Second);
        foreach (Timing timing in plan.Timings)
        {
            (Freight train, var table) = (timing.Train, new TextTable("  Place", "Arrives", "Leaves", "km/h>"));
            writer.WriteLine($"{train.Name}: {Show(train.Tonnes)} t, {Show(train.Kilowatts)} kW, up to {Show(train.TopKmh, "0.#")} km/h, planned for {Clock(train.Departure)}; {(timing.Delay > 0 ? $"{Minutes(timing.Delay)} late" : "on time")}");
            foreach ((int index, Node node) in train.Route.Nodes.Index())
            {
                bool goesOn = index < train.Route.Legs;
                table.Add($"  {node.Name}", index > 0 ? Clock(timing.Arrivals[index]) : "", goesOn ? Clock(timing.Enters(index)) : "", goesOn ? Show(train.KmhOn(index), "0.#") : "");
            }

            table.WriteTo(writer);
            foreach (Hold hold in holds[train])
            {
                writer.WriteLine($"  {InWords(hold)}.");
            }

            writer.WriteLine();
        }

        writer.WriteLine($"{Wording.Count(plan.Timings.Count, "train")}, {Wording.Count(plan.Holds.Count, "conflict")} resolved, {Minutes(plan.Delay)} of delay in all.");
    }

    public static void WriteDiagram(TextWriter writer, Plan plan)
    {
        DiagramLine line = DiagramLine.Busiest(plan.Timings.ConvertAll(timing => timing.Train.Route));
        Dictionary<Freight, Timing> timings = plan.Timings.ToDictionary(timing => timing.Train);
        List<Stand> crossings =
        [
            .. from wait in plan.Holds.GroupBy(hold => (Timing: timings[hold.Second], hold.Node))
               let timing = wait.Key.Timing
               let place = line.KilometreOf(timing.Train.Route.Nodes[wait.Key.Node])
               where place is not null
               select new Stand(
                   IsWait: true, string.Join(". ", wait.Take(9).Select(InWords)), [new(timing.Arrivals[wait.Key.Node], place.Value), new(timing.Enters(wait.Key.Node), place.Value)],
                   $"{timing.Train.Name}: {Minutes(timing.Waits[wait.Key.Node])} for {string.Join(", ", wait.Select(hold => hold.First.Name).Distinct().Take(3))}"),
        ];
        new TimeDistanceChart(new TimeDistance(line, $"{Minutes(plan.Delay)} of delay in all", [.. plan.Timings.SelectMany((timing, index) => PathsOf(timing, index, line))], crossings, [])
        {
            Planned = [.. plan.Timings.SelectMany((timing, index) => timing.Delay > 0 ? PathsOf(Timing.Unhindered(timing.Train), index, line) : [])],
        }).WriteTo(writer);
    }

    /// <summary>A train gets the forces for its steepest rail. It cannot stop at a junction, so the signals hold it there instead.</summary>
    public static void WriteTrains(TextWriter writer, Plan plan)
    {
        writer.WriteLine("Format 1\n# A dispatched freight plan. Its times assume instant changes of speed, so with physics each start and stop costs a little.");
        foreach (Timing timing in plan.Timings)
        {
            (Freight train, string[] names) = (timing.Train, Array.ConvertAll(timing.Train.Route.Nodes, node => Tokenizer.Quote(node.Name)));
            double climb = 10 * train.Route.Rails.Max(rail => Math.Abs(rail.Gradient.Slope));
            string?[] options = [$"vmax={Show(train.TopKmh, "0.000000")}", $"power={Show(train.Kilowatts, "0.000")}", train.Length.Metres > 0 ? $"length={Show(train.Length.Metres, "0.##")}" : null,
                names.Length > 2 ? $"via={string.Join(',', names[1..^1])}" : null, train.Weight > 1 ? $"priority={train.Weight - 1}" : null];
            writer.WriteLine($"{Tokenizer.Quote(train.Name)} {Show(train.Tonnes, "0.##")} 0.002 {Show((0.25 + climb) * train.Tonnes, "0.##")} {Show((0.5 + climb) * train.Tonnes, "0.##")} {names[0]} {names[^1]} {Clock(timing.Enters(0))} 00h00 {string.Join(' ', options.OfType<string>())}");
            foreach (int node in Enumerable.Range(0, names.Length).Where(node => train.Route.Nodes[node].IsStation && (node == 0 || node == names.Length - 1 || timing.Waits[node] > 0)))
            {
                writer.WriteLine($"  Stop {names[node]} {(node == 0 ? "-" : Clock(timing.Arrivals[node]))} {(node == names.Length - 1 ? "-" : Clock(timing.Enters(node)))}");
            }
        }
    }

    /// <summary>A train file cannot name rails, so between two nodes a simulated train takes the quickest way, even where the plan has a slower, direct rail.</summary>
    public static IEnumerable<string> Detours(Plan plan, Scenario exported) =>
        from pair in plan.Timings.Zip(exported.Itineraries)
        where !pair.First.Train.Route.Rails.Select(rail => rail.Index).SequenceEqual(pair.Second.Route.Rails.Select(rail => rail.Index))
        select $"When simulated, '{pair.First.Train.Name}' takes a quicker way than its route: {string.Join(", ", pair.Second.Route.Nodes.Select(node => node.Name))}";

    public static string Minutes(double seconds) => $"{Show(seconds / 60, "#,0.#")} min";

    private static string Clock(double seconds) => TimeText.TimeOfDay(SimTime.FromSeconds(Math.Round(seconds)));

    private static string InWords(Hold hold)
    {
        Node[] nodes = hold.Second.Route.Nodes;
        return $"{hold.Second.Name} waits {Minutes(hold.Seconds)} at {nodes[hold.Node]} for {hold.First.Name} to " + (hold.IsForPlatform ? "leave a platform free" : $"clear {nodes[hold.Leg]}–{nodes[hold.Leg + 1]}");
    }

    private static IEnumerable<TrainPath> PathsOf(Timing timing, int index, DiagramLine line)
    {
        (Route route, List<Point> points) = (timing.Train.Route, []);
        for (int leg = 0; leg <= route.Legs; leg++)
        {
            if (leg < route.Legs && line.Has(route.Rails[leg]))
            {
                (double from, double to) = (line.KilometreOf(route.Nodes[leg])!.Value, line.KilometreOf(route.Nodes[leg + 1])!.Value);
                points.AddRange([new(timing.Arrivals[leg], from), new(timing.Enters(leg), from), new(timing.Arrivals[leg + 1], to)]);
            }
            else if (points.Count > 0)
            {
                yield return new TrainPath(index, timing.Train.Name, points);
                points = [];
            }
        }
    }
}
