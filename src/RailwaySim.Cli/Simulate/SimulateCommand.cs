using System.CommandLine;
using System.CommandLine.Help;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Live;
using RailwaySim.Cli.Studies;

namespace RailwaySim.Cli.Simulate;

/// <summary><c>railway_sim NETWORK TRAINS</c>: simulates a day of traffic.</summary>
internal sealed class SimulateCommand
{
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
    private readonly LiveTraffic live;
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
            string.Join('|', OrderNames),
            "Who goes first: whoever keeps delay down, the train planned first, the one that asks first, "
                + "or the best that a long search finds (look-ahead)"
        );
        outputFlags = new OutputFlags(Command);
        live = new LiveTraffic(Command, outputFlags);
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

    public static string[] OrderNames => [.. TrainOrder.BuiltIn.Select(order => order.Name)];

    private static RunResult RunUnlessInterrupted(Simulation simulation)
    {
        using var interruption = new Interruption();
        using var bar = new ProgressBar("Simulating");
        try
        {
            return simulation.RunToEnd(bar, interruption.Token);
        }
        catch (OperationCanceledException)
        {
            return simulation.Stop();
        }
    }

    private int Run(ParseResult parsed)
    {
        bool isStudy = studyFlags.AreGiven(parsed);
        if (live.StoredFile(parsed) is { } stored)
        {
            RefuseBesideStoredRun(parsed, isStudy);
            return NativeProgram.IsThis ? throw NativeProgram.Lacks("stored runs") : live.RunStored(parsed, stored);
        }

        var options = new RunOptions
        {
            Seed = parsed.SeedOrAny(seed),
            Timestep = parsed.Timestep(timestep),
            Order = TrainOrder.Find(parsed.Choice(order, OrderNames))!,
            Reroutes = parsed.GetValue(reroute),
        };
        if (isStudy)
        {
            Option[] forOneRun = [.. outputFlags.ForOneRun, .. live.Options];
            return studyFlags.Run(parsed, OpenFiles(parsed), options, parsed.Has(seed), forOneRun);
        }

        Outputs outputs = outputFlags.Read(parsed);
        ScenarioFiles files = OpenFiles(parsed);
        if (live.IsAskedFor(parsed))
        {
            return NativeProgram.IsThis ? throw NativeProgram.Lacks("live runs") : live.Run(parsed, files, options, outputs);
        }

        Scenario scenario = files.Load();
        outputs.Prepare(scenario, options, [.. scenario.InputNames]);
        var simulation = new Simulation(scenario, options with { KeepsHistory = outputs.NeedHistory });
        Terminal.WarnOfAll(simulation.Warnings);
        return outputs.Write(RunUnlessInterrupted(simulation));
    }

    private void RefuseBesideStoredRun(ParseResult parsed, bool isStudy)
    {
        if (isStudy)
        {
            throw new UsageException("A study starts from NETWORK and TRAINS, not from a recording or a state");
        }

        Option[] settings = [seed, timestep, events, noRandomEvents, pathfinding, order, reroute];
        string? extra = parsed.GetValue(network) is null ? Array.Find(settings, parsed.Has)?.Name : "NETWORK or TRAINS";
        if (extra is not null)
        {
            throw new UsageException($"A recording or a state holds its own inputs and settings, so it takes no {extra}");
        }
    }

    private ScenarioFiles OpenFiles(ParseResult parsed)
    {
        bool routesByAStar = parsed.Choice(pathfinding, "dijkstra", "astar") == "astar";
        if (parsed.GetValue(network) is not { } networkFile || parsed.GetValue(trains) is not { } trainFile)
        {
            throw new UsageException("A network file and a train file are needed");
        }

        return new ScenarioFiles(
            InputText.FromFile(networkFile),
            InputText.FromFile(trainFile),
            ScenarioFiles.UsualOptions with
            {
                Events = parsed.Text(events) is { } eventFile ? InputText.FromFile(eventFile) : null,
                RoutesByAStar = routesByAStar,
                HasRandomEvents = !parsed.Has(noRandomEvents),
            }
        );
    }
}
