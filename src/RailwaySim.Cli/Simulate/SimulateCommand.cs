using System.CommandLine;
using System.CommandLine.Help;
using RailwaySim.Cli.Live;
using RailwaySim.Cli.Studies;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live;
using RailwaySim.Live.Stored;
using RailwaySim.Logs;
using RailwaySim.Routing;
using RailwaySim.Signalling;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic;

namespace RailwaySim.Cli.Simulate;

/// <summary><c>railway_sim NETWORK TRAINS</c>: simulates a day of traffic.</summary>
internal sealed class SimulateCommand
{
    private const int TicksPerStep = 256;

    private readonly Argument<string> network;
    private readonly Argument<string> trains;
    private readonly Option<string> seed;
    private readonly Option<string> timestep;
    private readonly Option<string> events;
    private readonly Option<bool> noRandomEvents;
    private readonly Option<string> pathfinding;
    private readonly Option<string> order;
    private readonly Option<bool> reroute;
    private readonly OutputFlags outputFlags;
    private readonly LiveFlags liveFlags;
    private readonly StudyFlags studyFlags;

    public SimulateCommand()
    {
        network = Command.File("NETWORK", "The network file: nodes, rails and events", isOptional: true);
        trains = Command.File("TRAINS", "The train file: one train a line", isOptional: true);
        seed = Command.Seed();
        timestep = Command.Timestep();
        events = Command.Value("--events", "FILE", "More events, in the form of the network file's");
        noRandomEvents = Command.Switch("--no-random-events", "Switch off the draws for Rate, Event and Variation lines");
        pathfinding = Command.Value(
            "--pathfinding",
            "dijkstra|astar",
            "The search for routes; the cost found is the same (dijkstra)"
        );
        reroute = Command.Switch("--reroute", "Send a train round a closure if that brings it to its calls sooner than waiting");
        order = Command.Value(
            "--order",
            string.Join('|', OrderWords.All),
            "Who goes first: whoever keeps delay down, the train planned first, the one that asks first, "
                + "or the best that a long search finds (look-ahead)"
        );
        outputFlags = new OutputFlags(Command);
        liveFlags = new LiveFlags(Command, "NETWORK and TRAINS", TrafficCommands.UsualSpeed);
        studyFlags = new StudyFlags(Command, outputFlags, order);
        foreach (Option option in Command.Options)
        {
            if (option is HelpOption { Action: HelpAction standard } help)
            {
                help.Action = new FormatHelp(standard);
            }
        }

        Command.SetAction(Run);
    }

    public RootCommand Command { get; } = new("RailwaySim: will these trains run, safely and on time?");

    private static int RunStraight(Scenario scenario, RunSettings settings, Outputs outputs)
    {
        DayPlan plan = DayPlan.First(scenario, settings);
        WarnOf(DayWarnings.Of(plan, scenario));
        var run = new Simulation(scenario, settings, plan);
        Logbook? logbook = outputs.NeedLogbook ? run.Attach(new Logbook(run)) : null;
        using var interruption = new Interruption();
        Progress.Run("Simulating", () =>
        {
            run.RunTo(Tick.Never, TicksPerStep);
            return run.IsOver || interruption.IsRequested ? null : (double)run.FinishedTrains / run.Trains.Count;
        });
        run.Abandon();
        return outputs.Write(run, logbook, plan.DueArrivals);
    }

    private static void WarnOf(string? warning)
    {
        if (warning is not null)
        {
            Terminal.Warn(warning);
        }
    }

    private int Run(ParseResult parsed)
    {
        bool isStudy = studyFlags.AreGiven(parsed);
        if (liveFlags.StoredFile(parsed) is { } stored)
        {
            return isStudy
                ? throw new UsageException("A study starts from NETWORK and TRAINS, not from a recording or a state")
                : RunStored(parsed, stored);
        }

        var settings = new RunSettings(
            parsed.SeedOrAny(seed),
            parsed.Timestep(timestep),
            OrderWords.Parse(parsed.Choice(order, OrderWords.All))!.Value,
            parsed.GetValue(reroute)
        );
        if (isStudy)
        {
            Option[] forOneRun = [.. outputFlags.ForOneRun, .. liveFlags.All];
            return studyFlags.Run(parsed, ReadSource(parsed), settings, parsed.Has(seed), forOneRun);
        }

        Outputs outputs = outputFlags.Read(parsed);
        ScenarioSource source = ReadSource(parsed);
        if (liveFlags.AreGiven(parsed))
        {
            return RunLive(parsed, new LiveRun(source, settings), outputs, source.Files);
        }

        Scenario scenario = source.Read();
        outputs.Prepare(scenario, settings, source.Files);
        return RunStraight(scenario, settings, outputs);
    }

    private int RunStored(ParseResult parsed, string file)
    {
        Option[] settings = [seed, timestep, events, noRandomEvents, pathfinding, order, reroute];
        string? extra = parsed.GetValue(network) is null ? Array.Find(settings, parsed.Has)?.Name : "NETWORK or TRAINS";
        if (extra is not null)
        {
            throw new UsageException($"A recording or a state holds its own inputs and settings, so it takes no {extra}");
        }

        if (parsed.Has(liveFlags.State))
        {
            SourceText state = SourceText.Load(file);
            Session saved = StateFile.Read(state);
            var live = new LiveRun(saved.Source, saved.Run.Settings);
            live.Apply(new Change(State: state));
            return RunLive(parsed, live, outputFlags.Read(parsed), []);
        }

        SourceText text = SourceText.Load(file);
        if (ShortRecording.Read(text) is { } brief)
        {
            var rerun = new LiveRun(brief.Source, brief.Settings);
            int code = RunLive(parsed, rerun, outputFlags.Read(parsed), [file, .. brief.Source.Files]);
            if (!rerun.Run.WasAbandoned && brief.FirstDifference(rerun.Session.Logbook) is { } difference)
            {
                Terminal.Warn(difference);
            }

            return code;
        }

        Recording recording = Recording.Read(text);
        var replay = new LiveRun(recording, file);
        return RunLive(parsed, replay, outputFlags.Read(parsed, SimTime.FromSeconds(recording.Interval)), [file]);
    }

    private int RunLive(ParseResult parsed, LiveRun live, Outputs outputs, string?[] inputs)
    {
        string? recording = parsed.Text(liveFlags.Record);
        var processor = new TrafficCommands(live)
        {
            Speed = liveFlags.Speed(parsed),
            FilesInUse = [.. inputs, .. outputs.Files, recording],
        };
        outputs.Prepare(live.Run.Scenario, live.Run.Settings, inputs, recording);
        WarnOf(live.Session.Warning);
        int code = ExitCode.Done;
        liveFlags.Run(
            parsed,
            processor,
            () => new TrafficScene(processor),
            file => live.Record(outputs.Interval).WriteTo(file),
            conclude: loop =>
            {
                List<string> differences = live.CheckReplay();
                differences.ForEach(Terminal.Warn);
                if (live.Script?.BreaksOffAt is { } end)
                {
                    Terminal.Warn(
                        $"The recording breaks off at {TimeText.TimeOfDay(end)}, where its run was killed. The rest was run without a check"
                    );
                }

                code = outputs.Write(live.Run, live.Session.Logbook, [.. live.Session.DueArrivals]);
                if (differences.Count > 0 && live.Script is { HadStalls: false })
                {
                    // A script that replays an old recording must not begin to fail because trains now run differently.
                    code = ExitCode.Done;
                }

                if (liveFlags.Renders(parsed))
                {
                    loop.Linger();
                }
            }
        );
        return code;
    }

    private ScenarioSource ReadSource(ParseResult parsed)
    {
        Pathfinding search =
            parsed.Choice(pathfinding, "dijkstra", "astar") == "astar" ? Pathfinding.AStar : Pathfinding.Dijkstra;
        if (parsed.GetValue(network) is not { } networkFile || parsed.GetValue(trains) is not { } trainFile)
        {
            throw new UsageException("A network file and a train file are needed");
        }

        return new ScenarioSource(
            SourceText.Load(networkFile),
            SourceText.Load(trainFile),
            parsed.Text(events) is { } eventFile ? SourceText.Load(eventFile) : null
        )
        {
            Pathfinding = search,
            RandomEvents = !parsed.Has(noRandomEvents),
        };
    }
}
