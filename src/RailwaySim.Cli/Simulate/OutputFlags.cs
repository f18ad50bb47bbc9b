using System.CommandLine;
using RailwaySim.Units;

namespace RailwaySim.Cli.Simulate;

/// <summary>The flags that say what a run writes.</summary>
internal sealed class OutputFlags(Command command)
{
    private readonly Option<string> folder = command.Value("--output-dir", "DIR", "Where the .result files go (the current folder; made if missing)");
    private readonly Option<string> interval = command.Value("--interval", "DURATION", "Time between the rows of a .result file (5m)");
    private readonly Option<bool> noResults = command.Switch("--no-results", "Write no .result files");
    private readonly Option<string> statistics = command.Value("--output", "FILE", "Statistics as CSV, one row a train");
    private readonly Option<string> trace = command.Value("--trace", "FILE", "Every occupation of track, as CSV");
    private readonly Option<string> diagram = command.Value("--diagram", "FILE.svg", "A time-distance diagram");
    private readonly Option<string> line = command.Value("--line", "A,B", "The diagram's line: the quickest path through these nodes (the busiest route)");

    public Outputs Read(ParseResult parsed) => parsed.Has(line) && !parsed.Has(diagram)
        ? throw new UsageException("--line chooses the line of a diagram, so it needs --diagram=FILE.svg")
        : new Outputs
        {
            ResultFolder = parsed.Has(noResults) ? null : parsed.Text(folder) ?? ".",
            Interval = parsed.Duration(interval) ?? SimTime.FromMinutes(5),
            Statistics = parsed.Text(statistics),
            Trace = parsed.Text(trace),
            Diagram = parsed.Text(diagram),
            Line = parsed.Text(line),
        };
}
