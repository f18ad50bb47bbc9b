using System.Collections.Concurrent;
using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Importing;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.Units;
using RailwaySim.Viewer.Interlocking;

namespace RailwaySim.Cli.Interlock;

/// <summary><c>railway_sim interlock NETWORK</c>.</summary>
internal sealed class InterlockCommand
{
    private const double LongestOverlapMetres = 10_000;

    private readonly Argument<string> network;
    private readonly Option<string[]> journeyFlag = new("--journey")
    {
        HelpName = "s1,s6,s7",
        Description = "Signals in order; each two make a route. May be repeated",
    };
    private readonly Option<bool> split;
    private readonly Option<bool> all;
    private readonly Option<string> output;
    private readonly Option<string> graph;
    private readonly Option<bool> sections;
    private readonly Option<string> overlap;
    private readonly Option<bool> verify;
    private readonly Option<string> ownTable;
    private readonly Option<bool> run;
    private readonly Option<string> trace;
    private readonly TrainFlags trainFlags;
    private readonly RenderFlags render;

    public InterlockCommand()
    {
        network = Command.File("NETWORK", "A track plan, a block-and-point file, railML, or GraphML from --graph");
        Command.Add(journeyFlag);
        split = Command.Switch("--split", "Fill in the routes between two signals of a journey, preferring plus");
        all = Command.Switch("--all", "Every route of the network");
        output = Command.Value("--output", "FILE", "The table, as .csv, .json, .md, .html or .xlsx");
        graph = Command.Value("--graph", "FILE", "The track plan, as .svg or .graphml");
        sections = Command.Switch("--sections", "List the sections, with no route set and after each journey");
        overlap = Command.Value("--overlap", "M", "Lock this much track beyond each route's last signal");
        verify = Command.Switch("--verify", "Prove the table safe, or show the way to an accident");
        ownTable = Command.Value("--table", "FILE.csv", "Your own table in place of the derived one");
        run = Command.Switch("--run", "Drive a train over each journey");
        trace = Command.Value("--trace", "FILE", "With --run: every occupation of a section, as CSV");
        trainFlags = new TrainFlags(Command);
        render = new RenderFlags(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; } =
        new("interlock", $"Derive a control table, prove it safe, and run trains under it. {ControlTable.Caution}");

    /// <summary>What writes a flag's file, chosen by its extension before any work is done.</summary>
    private static Action<T>? Export<T>(
        ParseResult parsed,
        Option<string> flag,
        IReadOnlyDictionary<string, Action<string, T>> kinds
    )
    {
        if (parsed.Text(flag) is not { } path)
        {
            return null;
        }

        return kinds.TryGetValue(Path.GetExtension(path), out Action<string, T>? write)
            ? subject => write(path, subject)
            : throw new UsageException($"{flag.Name} writes {string.Join(", ", kinds.Keys)}; '{path}' ends in none of them");
    }

    private static void SetOverlap(TrackPlan plan, double? metres)
    {
        if (metres is { } given)
        {
            plan.Overlap = Length.FromMetres(given);
        }

        if (plan.IsBlockAndPoint && metres > 0)
        {
            Terminal.Warn("--overlap is not used: a block-and-point file has no lengths, and its own rule for the track ahead");
        }
    }

    private static void WarnOfSignalsWithoutRoutes(ControlTable table)
    {
        const int MostNames = 20;
        List<Signal> idle = table.Plan.Signals.FindAll(signal => !signal.IsTrackEnd && !table.From.Contains(signal));
        if (idle.Count > 0 && !table.Plan.IsBlockAndPoint)
        {
            Terminal.Warn(
                $"No route starts at {NameList.Of(idle.Select(signal => signal.Name), MostNames)}: "
                    + "every way on is closed, runs against one-way track, or comes back over a switch before any signal"
            );
        }
    }

    private int Run(ParseResult parsed)
    {
        Action<ControlTable>? exportTable = Export(parsed, output, TableWorkbook.AllExports);
        Action<TrackPlan>? exportPlan = Export(parsed, graph, PlanExports.ByExtension);
        string? tracePath = parsed.CsvFile(trace);
        bool renders = render.IsOn(parsed);
        double? overlapMetres = parsed.Number(overlap, 0, LongestOverlapMetres, "m");
        if (trainFlags.Options.Prepend(trace).FirstOrDefault(parsed.Has) is { } flag && !parsed.Has(run))
        {
            throw new UsageException($"{flag.Name} needs --run");
        }

        TrackFile.RefuseMap(parsed.GetRequiredValue(network));
        SourceText source = SourceText.Load(parsed.GetRequiredValue(network));
        PlanFile file = PlanFile.Read(source);
        TrackPlan plan = file.Plan;
        plan.Notes.ForEach(Terminal.Warn);
        SetOverlap(plan, overlapMetres);
        OutputPath.CheckAll([parsed.Text(output), parsed.Text(graph), tracePath], [source.Name, parsed.Text(ownTable)]);

        ControlTable derived = Derivation.Derive(plan);
        ControlTable? own = parsed.Text(ownTable) is { } path ? TableReader.Read(SourceText.Load(path), plan) : null;
        bool needsNoPrompt = parsed.Has(journeyFlag) || parsed.Has(all) || own is not null || renders;
        WarnOfSignalsWithoutRoutes(derived);
        if (parsed.Has(sections))
        {
            InterlockReport.ListSections(file);
        }

        JourneyPrompt? prompt =
            needsNoPrompt || derived.Routes.Count == 0 ? null : JourneyPrompt.Open(file, derived, parsed.Has(split));
        (ControlTable table, List<RouteSequence> journeys) = Choose(parsed, derived, own, prompt);
        exportTable?.Invoke(table);
        exportPlan?.Invoke(plan);
        InterlockReport.Describe(table, journeys, own is null ? null : [.. Differences.Of(own, derived)]);
        if (parsed.Has(sections))
        {
            InterlockReport.ListSections(file, journeys);
        }

        prompt?.Finish();

        // No train runs under a table that has not been proved, unless the rules made it.
        Verdict? verdict = parsed.Has(verify) || (own is not null && parsed.Has(run)) ? Prover.Verify(table) : null;
        bool isSound = verdict is null || InterlockReport.Describe(verdict, file);
        JourneyRun? trains = parsed.Has(run) && isSound ? Drive(parsed, table, journeys) : null;
        if (renders)
        {
            Show(parsed, new PanelScene(table, file.Blocks, verdict, trains));
        }

        return !isSound ? ExitCode.BadInput
            : trains is { HaveAllArrived: false } ? ExitCode.Stalled
            : ExitCode.Done;
    }

    /// <summary>The table to work with, which has the journeys' routes first, and the journeys in its terms.</summary>
    private (ControlTable Table, List<RouteSequence> Journeys) Choose(
        ParseResult parsed,
        ControlTable derived,
        ControlTable? own,
        JourneyPrompt? prompt
    )
    {
        IEnumerable<RouteSequence> given = (parsed.GetValue(journeyFlag) ?? []).Select(text =>
            RouteSequence.Parse(text, own ?? derived, parsed.Has(split))
        );
        List<RouteSequence> journeys = prompt?.Ask() ?? [.. given];
        if (journeys.Count == 0)
        {
            return (own ?? derived, parsed.Has(run) ? RouteSequence.EndToEnd(own ?? derived) : []);
        }

        ControlTable table = own
            ?? Derivation.Derive(
                derived.Plan,
                journeys.SelectMany(journey => journey.Routes).Concat(parsed.Has(all) ? derived.Routes : [])
            );
        return (table, journeys.ConvertAll(journey => RouteSequence.Parse($"{journey}", table, fillsIn: false)));
    }

    private JourneyRun Drive(ParseResult parsed, ControlTable table, List<RouteSequence> journeys)
    {
        if (journeys.Count == 0)
        {
            throw new InputException("No route starts at an end of this network, so --run needs a --journey", table.Plan.Name);
        }

        var trains = new JourneyRun(table, journeys, trainFlags.Read(parsed, journeys.Count));
        if (parsed.Text(trace) is { } path)
        {
            OutputFile.Write(path, trains.WriteTrace);
        }

        InterlockReport.Describe(trains, table.Plan, journeys);
        return trains;
    }

    private void Show(ParseResult parsed, PanelScene scene)
    {
        using var interruption = new Interruption();
        using var questions = new BlockingCollection<Action>();
        using IDisposable? server = render.Open(parsed, () => scene, questions.Add);
        Terminal.Error.WriteLine("Ctrl-C closes the panel.");
        while (!interruption.IsRequested)
        {
            questions.TryTake(out Action? answer, TimeSpan.FromMilliseconds(100));
            answer?.Invoke();
        }
    }
}
