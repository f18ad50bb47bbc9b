using System.CommandLine;
using RailwaySim.Cli.Arguments;

namespace RailwaySim.Cli.Simulate;

/// <summary>The flags that say what a run writes.</summary>
internal sealed class OutputFlags(Command command)
{
    private readonly Option<string> interval = command.Value(
        "--interval",
        "DURATION",
        "Time between the rows of a .result file (5m)"
    );
    private readonly Option<bool> noResults = command.Switch("--no-results", "Write no .result files");
    private readonly Option<string> stops = command.Value("--stops", "FILE", "Times and delays at each stop, as CSV");
    private readonly Option<string> trace = command.Value("--trace", "FILE", "Every occupation of track, as CSV");
    private readonly Option<string> occupancy = command.Value(
        "--occupancy",
        "FILE",
        "Each train's stretches of track, reserved and occupied, as CSV"
    );
    private readonly Option<string> diagram = command.Value("--diagram", "FILE.svg", "A time-distance diagram");
    private readonly Option<string> line = command.Value(
        "--line",
        "A,B",
        "The diagram's line: the quickest path through these nodes (the busiest route)"
    );
    private readonly Option<string> window = command.Value(
        "--window",
        "FROM,TO",
        "The diagram's times of day, such as 06h00,09h00 (all)"
    );

    public Option<string> Statistics { get; } =
        command.Value("--output", "FILE", "Statistics as CSV, one row for each run and train");

    public Option<string> Folder { get; } =
        command.Value("--output-dir", "DIR", "Where the .result files go (the current folder; made if missing)");

    public Option[] ForOneRun => [stops, trace, occupancy, diagram, line, window];

    public Outputs Read(ParseResult parsed, TimeSpan? recordedInterval = null) =>
        (parsed.Has(line) || parsed.Has(window)) && !parsed.Has(diagram)
            ? throw new UsageException("--line and --window choose a part of the diagram, so they need --diagram=FILE.svg")
            : new Outputs
            {
                ResultFolder = parsed.Has(noResults) ? null : parsed.Text(Folder) ?? ".",
                Interval = parsed.Duration(interval) ?? recordedInterval ?? TimeSpan.FromMinutes(5),
                Statistics = parsed.CsvFile(Statistics),
                Trace = parsed.CsvFile(trace),
                Occupancy = parsed.CsvFile(occupancy),
                Diagram = parsed.SvgFile(diagram),
                Line = parsed.Names(line),
                Window = parsed.Window(window),
                Stops = parsed.CsvFile(stops),
            };
}
