using System.CommandLine;
using RailwaySim.Cli.Live;
using RailwaySim.Dispatch;
using RailwaySim.Dispatch.Displib;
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
    private readonly Option<string> displib;
    private readonly Option<string> check;
    private readonly RenderFlags render;

    public DispatchCommand()
    {
        network = Command.File("NETWORK", "The network file", isOptional: true);
        freight = Command.File("FREIGHT", "Lines of Locomotive ID KW TONNES, Wagon ID TARE [load=T], and Freight NAME DEPARTURE locomotives=ID wagons=ID*20 route=A,B,C", isOptional: true);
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
        displib = Command.Value("--displib", "PROBLEM.json", "Solve a DISPLIB problem, in place of NETWORK and FREIGHT");
        check = Command.Value("--check", "SOLUTION.json", "With --displib: judge and score a solution");
        render = new RenderFlags(Command);
        Command.SetAction(parsed => parsed.Text(displib) is { } problem ? RunDisplib(parsed, problem) : RunFreight(parsed));
    }

    public Command Command { get; } = new("dispatch", "Plan freight over single track without conflicts, or solve a DISPLIB problem");

    private static int Check(Problem problem, string file)
    {
        (List<Start> events, long? claim) = DisplibFile.ReadSolution(SourceText.Load(file));
        Int128 objective = Judge.FirstFault(problem, events) is { } fault ? throw new InputException($"The solution is infeasible. {fault}", file) : Judge.Objective(problem, events);
        if (claim != objective)
        {
            Terminal.Error.WriteLine(claim is null ? "Warning: The solution has no objective_value." : $"Warning: The solution claims an objective_value of {claim}, which is wrong.");
        }

        Terminal.Out.WriteLine($"The solution is feasible.\nObjective: {objective}");
        return ExitCode.Done;
    }

    private static (Plan Plan, string Verdict) Optimise(Plan plain, PlanProblem model, bool holdsAtOrigin, double seconds)
    {
        Optimising found = plain.Holds.Count == 0 ? new Optimising(null, IsProved: true) : Optimising.Run(model.Problem, seconds);
        Plan best = found.Events is not null && model.ToPlan(found.Events, holdsAtOrigin) is var other && other.WeightedDelay < plain.WeightedDelay - Freight.Instant ? other : plain;
        bool isProved = found.IsProved && best.WeightedDelay <= ((double)Judge.Objective(model.Problem, found.Events ?? []) * model.Unit) + 0.01;
        string weighted = plain.Timings.Exists(timing => timing.Train.Weight > 1) ? ", weighted by priority" : "";
        return (best, $"Delay saved: {PlanFiles.Minutes(plain.WeightedDelay - best.WeightedDelay)} of {PlanFiles.Minutes(plain.WeightedDelay)}{weighted}. "
            + (best == plain ? "The plain plan is kept, and is " : "The optimised plan is ") + (isProved ? "proved best." : "not proved best."));
    }

    private double TimeLimit(ParseResult parsed) => parsed.Number(timeLimit, 0.1, 1_000_000, "s") ?? 60;

    private int RunDisplib(ParseResult parsed, string file)
    {
        Option[] others = [conflicts, diagram, hold, tractionFactor, speedCap, exportTrains, exportDisplib, .. render.All, .. parsed.Has(check) ? [output] : (Option[])[]];
        if ((parsed.GetValue(network) is null ? Array.Find(others, parsed.Has)?.Name : "NETWORK or FREIGHT") is { } extra)
        {
            throw new UsageException($"{(parsed.Has(check) ? "--check" : "--displib")} takes no {extra}");
        }

        (double seconds, string path) = (TimeLimit(parsed), parsed.Text(check) ?? parsed.Text(output) ?? throw new UsageException("--displib needs --output=SOLUTION.json or --check=SOLUTION.json"));
        Problem problem = DisplibFile.ReadProblem(SourceText.Load(file));
        if (parsed.Has(check))
        {
            return Check(problem, path);
        }

        OutputFile.CheckAll([path], [file]);
        Optimising found = Optimising.Run(problem, seconds);
        List<Start> events = found.Events ?? throw new InputException(found.IsProved ? "No solution was found: the problem is proved infeasible" : "No solution was found in the time given", file);
        Int128 objective = Judge.Objective(problem, events);
        OutputFile.Write(path, writer => DisplibFile.WriteSolution(writer, objective, events));
        Terminal.Out.WriteLine($"The solution is feasible, and {(found.IsProved ? "" : "not ")}proved best.\nObjective: {objective}");
        return ExitCode.Done;
    }

    private int RunFreight(ParseResult parsed)
    {
        if (parsed.GetValue(network) is not { } networkFile || parsed.GetValue(freight) is not { } freightFile || parsed.Has(check))
        {
            throw new UsageException(parsed.Has(check) ? "--check needs --displib=PROBLEM.json" : "A network file and a freight file are needed, or --displib");
        }

        (DispatchOptions options, double seconds, bool renders) = (ReadOptions(parsed), TimeLimit(parsed), render.IsOn(parsed));
        (string? Path, Action<TextWriter, Plan> Write)[] outputs =
            [(parsed.Text(output), PlanFiles.WriteTrips), (parsed.Text(conflicts), PlanFiles.WriteConflicts), (parsed.SvgFile(diagram), PlanFiles.WriteDiagram), (parsed.Text(exportTrains), PlanFiles.WriteTrains)];
        SourceText track = SourceText.Load(networkFile);
        List<Freight> trains = FreightReader.Read(track, SourceText.Load(freightFile), options);
        OutputFile.CheckAll([.. outputs.Select(each => each.Path), parsed.Text(exportDisplib)], [networkFile, freightFile]);
        if (parsed.Text(exportDisplib) is { } problemFile)
        {
            OutputFile.WriteBytes(problemFile, file => DisplibFile.WriteProblem(file, new PlanProblem(trains).Problem));
        }

        Plan plain = new Dispatcher(options.HoldsAtOrigin).Dispatch(trains);
        (Plan plan, string? verdict) = parsed.Has(optimize) ? Optimise(plain, new PlanProblem(trains), options.HoldsAtOrigin, seconds - (trains.Count / 5000.0)) : (plain, null);
        foreach ((string? path, Action<TextWriter, Plan> write) in outputs.Where(each => each.Path is not null))
        {
            OutputFile.Write(path!, writer => write(writer, plan));
        }

        PlanFiles.WriteWords(Terminal.Out, plan);
        Terminal.Out.Write(verdict is null ? "" : $"{verdict}\n");
        if (renders || parsed.Has(exportTrains))
        {
            using var text = new StringWriter();
            PlanFiles.WriteTrains(text, plan);
            var source = new ScenarioSource(track, new SourceText(parsed.Text(exportTrains) ?? freightFile, text.ToString())) { RandomEvents = false };
            PlanFiles.Detours(plan, source.Read()).ToList().ForEach(detour => Terminal.Error.WriteLine($"Warning: {detour}."));
            if (renders)
            {
                Show(parsed, source);
            }
        }

        return ExitCode.Done;
    }

    private DispatchOptions ReadOptions(ParseResult parsed) => new DispatchOptions() is var usual && parsed.Text(hold)?.ToLowerInvariant() is var where && where is null or "last-safe" or "origin"
        ? new DispatchOptions { HoldsAtOrigin = where == "origin", TractionFactor = parsed.Number(tractionFactor, 0.001, 1e6) ?? usual.TractionFactor, SpeedCap = parsed.Number(speedCap, 0.001, 1e6, "km/h") ?? usual.SpeedCap }
        : throw new UsageException($"--hold must be last-safe or origin, got '{parsed.Text(hold)}'");

    /// <summary>The viewer runs the plan as its timetable.</summary>
    private void Show(ParseResult parsed, ScenarioSource source)
    {
        var desk = new TrafficDesk(new LiveRun(source, new RunSettings(0, SimTime.FromSeconds(1))))
        {
            Speed = TrafficDesk.UsualSpeed,
            FilesInUse = [source.Network.Name, source.Trains.Name],
        };
        using var loop = new ControlLoop(desk);
        using IDisposable? viewer = render.Open(parsed, () => new TrafficScene(desk), loop.Post);
        loop.Run();
        loop.Linger();
    }
}
