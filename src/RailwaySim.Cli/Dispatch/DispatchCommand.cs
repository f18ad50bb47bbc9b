using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Live;
using RailwaySim.Dispatch;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Dispatch.Reports;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic;

namespace RailwaySim.Cli.Dispatch;

/// <summary><c>railway_sim dispatch NETWORK FREIGHT</c>, and <c>dispatch --displib</c>.</summary>
internal sealed class DispatchCommand
{
    private const double TrainsWrittenASecond = 5000;
    private const double RoundingSeconds = 0.01;

    private readonly Argument<string> network;
    private readonly Argument<string> freight;
    private readonly Option<string> output;
    private readonly Option<string> conflicts;
    private readonly Option<string> diagram;
    private readonly Option<string> hold;
    private readonly Option<string> tractionFactor;
    private readonly Option<string> speedCap;
    private readonly Option<bool> optimize;
    private readonly Option<string> timeLimit;
    private readonly Option<string> exportTrains;
    private readonly Option<string> exportDisplib;
    private readonly DisplibFlags displib;
    private readonly RenderFlags render;

    public DispatchCommand()
    {
        network = Command.File("NETWORK", "The network file", isOptional: true);
        freight = Command.File(
            "FREIGHT",
            "Lines of Locomotive ID KW TONNES, Wagon ID TARE [load=T], "
                + "and Freight NAME DEPARTURE locomotives=ID wagons=ID*20 route=A,B,C",
            isOptional: true
        );
        output = Command.Value("--output", "FILE", "The plan as CSV or, with --displib, the solution");
        conflicts = Command.Value("--conflicts", "FILE", "The conflicts and their holds, as CSV");
        diagram = Command.Value("--diagram", "FILE.svg", "Planned against resolved paths, along the busiest route");
        hold = Command.Value("--hold", "last-safe|origin", "Where a train waits (last-safe)");
        tractionFactor = Command.Value("--traction-factor", "N", "A train's km/h for each kW a tonne (30)");
        speedCap = Command.Value("--speed-cap", "KMH", "No train is faster (120)");
        optimize = Command.Switch("--optimize", "Search for an order with less delay");
        timeLimit = Command.Value("--time-limit", "S", "Seconds for the whole process; Ctrl-C keeps the best so far (60)");
        exportTrains = Command.Value("--export-trains", "FILE", "The plan as a train file, to simulate or study");
        exportDisplib = Command.Value("--export-displib", "FILE", "The problem in DISPLIB's format");
        displib = new DisplibFlags(Command);
        render = new RenderFlags(Command);
        Command.SetAction(parsed => displib.AreGiven(parsed) ? RunDisplib(parsed) : RunFreight(parsed));
    }

    public Command Command { get; } =
        new("dispatch", "Plan freight over single track without conflicts, or solve a DISPLIB problem");

    /// <returns>The better plan, and a sentence on how good it is.</returns>
    private static (FreightSchedule Plan, string Verdict) Optimise(FreightSchedule plain, bool holdsAtOrigin, double seconds)
    {
        var model = new PlanProblem(plain.Timings.Select(timing => timing.Train));
        string Describe(long cost) => $"a weighted delay of {PlanWords.Minutes(cost * model.Unit)}";

        // Turning a solution into a plan and writing it must fit into the time too.
        Optimising found =
            plain.Holds.Count == 0
                ? new Optimising(null, IsProved: true)
                : Optimising.Run(model.Problem, seconds - (plain.Timings.Count / TrainsWrittenASecond), Describe);
        FreightSchedule optimised = found.Events is null ? plain : model.ToPlan(found.Events, holdsAtOrigin);
        FreightSchedule best = optimised.WeightedDelay < plain.WeightedDelay - Freight.Instant ? optimised : plain;
        double bound = (double)Judge.Objective(model.Problem, found.Events ?? []) * model.Unit;
        string saved =
            $"{PlanWords.Minutes(plain.WeightedDelay - best.WeightedDelay)} of {PlanWords.Minutes(plain.WeightedDelay)}";
        string weighted = plain.Timings.Exists(timing => timing.Train.Weight > 1) ? ", weighted by priority" : "";
        string which = best == plain ? "The plain plan is kept, and is" : "The optimised plan is";
        string proved = found.IsProved && best.WeightedDelay <= bound + RoundingSeconds ? "proved" : "not proved";
        return (best, $"Delay saved: {saved}{weighted}. {which} {proved} best.");
    }

    private static ScenarioSource AsTimetable(FreightSchedule plan, SourceText track, string name)
    {
        using var text = new StringWriter { NewLine = "\n" };
        PlanTrains.Write(text, plan);
        return new ScenarioSource(track, new SourceText(name, text.ToString())) { RandomEvents = false };
    }

    private double TimeLimit(ParseResult parsed) => parsed.Number(timeLimit, 0.1, 1_000_000, "s") ?? 60;

    private int RunDisplib(ParseResult parsed)
    {
        Option[] forFreight = [conflicts, diagram, hold, tractionFactor, speedCap, exportTrains, exportDisplib, .. render.All];
        string? extra = parsed.GetValue(network) is null ? Array.Find(forFreight, parsed.Has)?.Name : "NETWORK or FREIGHT";
        return displib.Run(parsed, extra, parsed.Output(output, OutputFormat.Json), TimeLimit(parsed));
    }

    private int RunFreight(ParseResult parsed)
    {
        if (parsed.GetValue(network) is not { } networkFile || parsed.GetValue(freight) is not { } freightFile)
        {
            throw new UsageException("A network file and a freight file are needed, or --displib");
        }

        DispatchOptions options = ReadOptions(parsed);
        double seconds = TimeLimit(parsed);
        bool renders = render.IsOn(parsed);
        string?[] outputs =
        [
            parsed.CsvFile(output),
            parsed.CsvFile(conflicts),
            parsed.SvgFile(diagram),
            parsed.Text(exportTrains),
            parsed.Output(exportDisplib, OutputFormat.Json),
        ];
        parsed.WarnOfEnding(exportTrains, OutputFormat.TrainFile);
        SourceText track = SourceText.Load(networkFile);
        List<Freight> trains = FreightReader.Read(track, SourceText.Load(freightFile), options);
        OutputPath.CheckAll(outputs, [networkFile, freightFile]);
        if (parsed.Text(exportDisplib) is { } problemFile)
        {
            OutputFile.WriteBytes(problemFile, file => DisplibFile.WriteProblem(file, new PlanProblem(trains).Problem));
        }

        FreightSchedule plain = new Dispatcher(options.HoldsAtOrigin).Dispatch(trains);
        (FreightSchedule plan, string? verdict) = parsed.Has(optimize)
            ? Optimise(plain, options.HoldsAtOrigin, seconds)
            : (plain, null);
        Write(parsed, plan, verdict);
        if (renders || parsed.Has(exportTrains))
        {
            ScenarioSource timetable = AsTimetable(plan, track, parsed.Text(exportTrains) ?? freightFile);
            PlanTrains.Detours(plan, timetable.Read()).ToList().ForEach(Terminal.Warn);
            if (renders)
            {
                Show(parsed, timetable);
            }
        }

        return ExitCode.Done;
    }

    private void Write(ParseResult parsed, FreightSchedule plan, string? verdict)
    {
        OutputFile.WriteIfNamed(parsed.Text(output), writer => PlanCsv.WriteTrips(writer, plan));
        OutputFile.WriteIfNamed(parsed.Text(conflicts), writer => PlanCsv.WriteConflicts(writer, plan));
        OutputFile.WriteIfNamed(parsed.Text(diagram), writer => PlanDiagram.Write(writer, plan));
        OutputFile.WriteIfNamed(parsed.Text(exportTrains), writer => PlanTrains.Write(writer, plan));
        PlanWords.Write(Terminal.Out, plan);
        if (verdict is not null)
        {
            Terminal.Out.WriteLine(verdict);
        }
    }

    private DispatchOptions ReadOptions(ParseResult parsed)
    {
        var usual = new DispatchOptions();
        return new DispatchOptions
        {
            HoldsAtOrigin = parsed.Choice(hold, "last-safe", "origin") == "origin",
            TractionFactor = parsed.Number(tractionFactor, 0.001, 1e6) ?? usual.TractionFactor,
            SpeedCap = parsed.Number(speedCap, 0.001, 1e6, "km/h") ?? usual.SpeedCap,
        };
    }

    /// <summary>The viewer runs the plan as its timetable.</summary>
    private void Show(ParseResult parsed, ScenarioSource source)
    {
        var processor = new TrafficCommands(new LiveRun(source, new RunSettings(0, SimTime.FromSeconds(1))))
        {
            Speed = TrafficCommands.UsualSpeed,
            FilesInUse = [source.Network.Name, source.Trains.Name],
        };
        using var loop = new ControlLoop(processor);
        using IDisposable? viewer = render.Open(parsed, () => new TrafficScene(processor), loop.Post);
        loop.Run();
        loop.Linger();
    }
}
