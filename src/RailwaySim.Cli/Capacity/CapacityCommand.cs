using System.CommandLine;
using RailwaySim.Capacity;
using RailwaySim.Capacity.Blocking;
using RailwaySim.Capacity.Reports;
using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Units;

namespace RailwaySim.Cli.Capacity;

/// <summary><c>railway_sim capacity NETWORK TRAINS</c>: the conflicts, headways and occupancy of a timetable.</summary>
internal sealed class CapacityCommand
{
    private readonly Argument<string> network;
    private readonly Argument<string> trains;
    private readonly Option<string> line;
    private readonly Option<string> window;
    private readonly Option<string> timestep;
    private readonly Option<string> conflictsFile;
    private readonly Option<string> headwaysFile;
    private readonly Option<string> diagramFile;
    private readonly Option<string> reportFile;

    public CapacityCommand()
    {
        network = Command.File("NETWORK", "The network file or track plan");
        trains = Command.File("TRAINS", "The train file");
        line = Command.Value("--line", "A,B", "The line: the quickest path through these nodes (the busiest route)");
        window = Command.Value("--window", "FROM,TO", "Count the trains that enter the line then, such as 06h00,09h00 (all)");
        timestep = Command.Timestep();
        conflictsFile = Command.Value("--conflicts", "FILE.csv", "Each overlap of blocking times, anywhere on the railway");
        headwaysFile = Command.Value("--headways", "FILE.csv", "The headway of each two trains that follow each other");
        diagramFile = Command.Value("--diagram", "FILE.svg", "The blocking-time stairways, and the compressed timetable");
        reportFile = Command.Value("--report", "FILE.html", "All of that, and the occupancy of every stretch on a map");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("capacity", "Find a timetable's conflicts, its headways, and how full a line is");

    private static void WarnOf(BlockingTimes day)
    {
        if (DayWarnings.Of(day.FirstPlan, day.Scenario) is { } warning)
        {
            Terminal.Warn(warning);
        }

        if (day.Trains.FindAll(train => train.Log.Train.Tally.WaitTicks > 0) is [var first, ..] held)
        {
            string wait = TimeText.Brief(day.Logbook.Clock.DurationOf(first.Log.Train.Tally.WaitTicks));
            Terminal.Warn(
                $"{Wording.Count(held.Count, "train")} must wait for track works, such as {first.Name} for {wait}. "
                    + "That counts as no conflict"
            );
        }

        if (day.Scenario.Itineraries.Count - day.Trains.Count is > 0 and int stalled)
        {
            Terminal.Warn(
                $"{Wording.Count(stalled, "train")} can never arrive, as a line is closed for good, and will not be counted"
            );
        }
    }

    private int Run(ParseResult parsed)
    {
        string? conflictsPath = parsed.CsvFile(conflictsFile);
        string? headwaysPath = parsed.CsvFile(headwaysFile);
        string? diagramPath = parsed.SvgFile(diagramFile);
        string? reportPath = parsed.Output(reportFile, OutputFormat.Html);
        Window? period = parsed.Window(window) is var (from, to) ? new Window(from, to) : null;
        SimTime tick = parsed.Timestep(timestep);
        var source = new ScenarioSource(
            SourceText.Load(parsed.GetRequiredValue(network)),
            SourceText.Load(parsed.GetRequiredValue(trains))
        );
        Scenario scenario = source.Read();
        DiagramLine chosen = LineFlag.Choose(scenario, parsed.Text(line));
        OutputPath.CheckAll([conflictsPath, headwaysPath, diagramPath, reportPath], source.Files);

        var day = new BlockingTimes(scenario, tick);
        WarnOf(day);
        List<TimetableConflict> conflicts = ConflictFinder.Find(day);
        var capacity = new LineCapacity(chosen, day.Trains, period);
        string files = $"{Path.GetFileName(source.Network.Name)}, {Path.GetFileName(source.Trains.Name)}";
        OutputFile.WriteIfNamed(conflictsPath, writer => CapacityCsv.WriteConflicts(writer, conflicts));
        OutputFile.WriteIfNamed(headwaysPath, writer => CapacityCsv.WriteHeadways(writer, capacity.Headways));
        OutputFile.WriteIfNamed(diagramPath, writer => new StairwayChart(day, conflicts, capacity).WriteTo(writer));
        OutputFile.WriteIfNamed(reportPath, writer =>
            new CapacityReport(day, conflicts, capacity, LineCapacity.OfEachStretch(day, period)).WriteTo(writer, files)
        );
        CapacityText.Write(Terminal.Out, day, conflicts, capacity, Terminal.Width);
        return ExitCode.Done;
    }
}
