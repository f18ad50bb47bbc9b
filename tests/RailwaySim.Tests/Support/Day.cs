using System.Text.Json;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Logs;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>A railway and its trains, written as users write them. Random events are off unless asked for.</summary>
internal sealed record Day(string Network, string Trains)
{
    /// <summary>The numbers of a train that gains 0.6 m/s² and brakes at 0.7 m/s².</summary>
    public const string Unit = "400 0 240 280";

    public double Timestep { get; init; } = 1;

    public ulong Seed { get; init; } = 1;

    public bool RandomEvents { get; init; }

    public Order Order { get; init; }

    public bool Reroutes { get; init; }

    public RunSettings Settings => new(Seed, SimTime.FromSeconds(Timestep), Order, Reroutes);

    public ScenarioSource Source =>
        new(new SourceText("network.txt", Network), new SourceText("trains.txt", Trains)) { RandomEvents = RandomEvents };

    /// <summary>Nodes in a row, 10 km apart at 120 km/h. A node is its line without the keyword: <c>L platforms=2</c>.</summary>
    public static Day Line(params string[] nodes) => LineOf("10 120", nodes);

    /// <summary>A pair of files under <c>tests/cases</c>, such as <c>traffic/ring</c>.</summary>
    public static Day Case(string name) =>
        new(
            File.ReadAllText(Repository.PathOf($"tests/cases/{name}.network.txt")),
            File.ReadAllText(Repository.PathOf($"tests/cases/{name}.trains.txt"))
        );

    public static Day LineOf(string rail, params string[] nodes)
    {
        string[] names = [.. nodes.Select(node => node.Split(' ')[0])];
        return new(
            string.Concat(
                nodes.Select(node => $"Node {node}\n").Concat(names.Zip(names.Skip(1), (a, b) => $"Rail {a} {b} {rail}\n"))
            ),
            ""
        );
    }

    /// <param name="journey">The rest of the line: <c>W E 10h00 00h01 length=200</c>.</param>
    public Day Train(string name, string journey) => this with { Trains = Trains + $"{name} {Unit} {journey}\n" };

    public Day And(string networkLines) => this with { Network = Network + networkLines + "\n" };

    public Run Start(Strategies strategies = null) => new(this, new TrafficRun(Source.Read(), Settings, strategies));

    public Run Run(Strategies strategies = null) => Start(strategies).ToTheEnd();

    public IReadOnlyList<Diagnostic> Faults() => Assert.Throws<InputException>(Source.Read).Faults;

    private string OrderFlag => JsonNamingPolicy.KebabCaseLower.ConvertName(Order.ToString());

    public override string ToString() =>
        $"--seed={Seed} --timestep={Timestep} --order={OrderFlag}{(Reroutes ? " --reroute" : "")}{(RandomEvents ? "" : " --no-random-events")}\n{Network}\n{Trains}";
}

/// <summary>A run, seen through the files that users get.</summary>
internal sealed class Run(Day day, TrafficRun simulation)
{
    public Day Day { get; } = day;

    public TrafficRun Simulation { get; } = simulation;

    public Logbook Logbook { get; } = simulation.Attach(new Logbook(simulation));

    public List<Outcome> Outcomes =>
        Outcome.Of(Simulation, Outcome.DueArrivals(Simulation.Scenario, Simulation.Settings.Timestep));

    public string Statistics => Written(writer => StatisticsCsv.Write(writer, Day.Seed, Outcomes));

    public string Trace => Written(writer => TraceCsv.Write(writer, Logbook));

    public string Occupancy => Written(writer => OccupancyCsv.Write(writer, Logbook));

    public string Stops => Written(writer => StopsCsv.Write(writer, Logbook));

    public string Table => Written(writer => ClosingTable.Write(writer, Outcomes, Simulation.Clock));

    public CsvRow this[string train] => Csv.Read(Statistics).Single(row => row["train_name"] == train);

    public static double At(string timeOfDay) => TimeText.ParseTimeOfDay(timeOfDay).Value.Seconds;

    /// <summary>The tick of a time of day, in a run with ticks of a second.</summary>
    public static Tick TickAt(string timeOfDay) => new((long)At(timeOfDay));

    public static string Written(Action<TextWriter> write)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        write(writer);
        return writer.ToString();
    }

    public Run ToTheEnd()
    {
        Simulation.Run();
        return this;
    }

    public TrainLog Log(string train) => Logbook.Trains.Single(log => log.Train.Name == train);

    public string Result(string train, double minutes = 5) =>
        Written(writer => new ResultFile(Logbook, SimTime.FromMinutes(minutes)).Write(writer, Log(train)));

    public double Arrival(string train) => this[train].Number("arrival");

    /// <summary>The first row of the trace for a train at a node, or on the rail that leaves it.</summary>
    public CsvRow Row(string train, string kind, string from) =>
        Csv.Read(Trace).First(row => row["train"] == train && row["kind"] == kind && row["from"] == from);

    public double Enters(string train, string railFrom) => Row(train, "rail", railFrom).Number("enter_s");

    public double Stands(string train, string station) =>
        Row(train, "platform", station) is var row ? row.Number("leave_s") - row.Number("enter_s") : 0;

    public Run ShouldAllArrive()
    {
        Assert.True(Simulation.Trains.All(train => train.Status == TrainStatus.Arrived), $"Not all arrived:\n{Table}\n{Day}");
        return ShouldBeSafe();
    }

    public Run ShouldBeSafe()
    {
        List<string> faults = OccupancyChecker.IsPlan(Day.Network)
            ? OccupancyChecker.Check(Day.Network, Occupancy)
            : TraceChecker.Check(Day.Network, Trace);
        Assert.True(faults.Count == 0, $"{string.Join('\n', faults.Take(5))}\n{Day}");
        return this;
    }

    public void ShouldCross(string one, string other, string at)
    {
        (CsvRow first, CsvRow second) = (Row(one, "platform", at), Row(other, "platform", at));
        Assert.True(
            first.Number("enter_s") <= second.Number("leave_s") && second.Number("enter_s") <= first.Number("leave_s"),
            $"{first}\n{second}"
        );
    }
}
