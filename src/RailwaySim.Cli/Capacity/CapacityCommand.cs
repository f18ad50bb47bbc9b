using System.CommandLine;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;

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

    private int Run(ParseResult parsed)
    {
        string? conflictsPath = parsed.CsvFile(conflictsFile);
        string? headwaysPath = parsed.CsvFile(headwaysFile);
        string? diagramPath = parsed.SvgFile(diagramFile);
        string? reportPath = parsed.Output(reportFile, OutputFormat.Html);
        var options = new CapacityOptions { Window = parsed.Window(window), Timestep = parsed.Timestep(timestep) };
        Scenario scenario = ScenarioFiles.Open(parsed.GetRequiredValue(network), parsed.GetRequiredValue(trains)).Load();
        IReadOnlyList<string>? through = parsed.Names(line);
        if (through is not null)
        {
            scenario.FindLine(through);
        }

        OutputPath.CheckAll([conflictsPath, headwaysPath, diagramPath, reportPath], [.. scenario.InputNames]);

        CapacityAnalysis analysis = CapacityAnalysis.Run(scenario, options with { Line = through });
        Terminal.WarnOfAll(analysis.Warnings);
        OutputFile.WriteIfNamed(conflictsPath, analysis.WriteConflicts);
        OutputFile.WriteIfNamed(headwaysPath, analysis.WriteHeadways);
        OutputFile.WriteIfNamed(diagramPath, analysis.WriteDiagram);
        OutputFile.WriteIfNamed(reportPath, analysis.WriteReport);
        analysis.WriteSummary(Terminal.Out, Terminal.Width);
        return ExitCode.Done;
    }
}
