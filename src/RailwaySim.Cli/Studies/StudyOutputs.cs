using System.CommandLine;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Studies;

/// <summary>What a study writes, whether its days come from this process or from shards.</summary>
internal sealed class StudyOutputs(Command command, Option<string> statistics)
{
    private readonly Option<string> report = command.Value(
        "--report",
        "FILE.html",
        "A study's findings as one page, with charts and a map"
    );
    private readonly Option<string> trains = command.Value("--train-summary", "FILE", "A study's figures for each train, as CSV");
    private readonly Option<string> places = command.Value(
        "--place-summary",
        "FILE",
        "A study's figures for each node and rail, as CSV"
    );

    public Option[] Summaries => [report, trains, places];

    public void Check(ParseResult parsed, string?[] inputs) =>
        OutputPath.CheckAll(
            [
                parsed.CsvFile(statistics),
                parsed.Output(report, OutputFormat.Html),
                parsed.CsvFile(trains),
                parsed.CsvFile(places),
            ],
            inputs
        );

    public int Merge(ParseResult parsed, StudyShards shards) => Write(parsed, onDay =>
        {
            using var bar = new ProgressBar("Merging");
            return shards.Merge(onDay, bar);
        });

    /// <param name="produce">Hands each day, in order, to the action that it is given, if it is given one.</param>
    /// <returns>The exit code.</returns>
    public int Write(ParseResult parsed, Func<Action<StudyDay>?, StudyResult> produce)
    {
        StudyResult? written = null;
        OutputFile.WriteIfNamed(parsed.Text(statistics), writer => written = produce(day => day.WriteStatistics(writer)));
        StudyResult result = written ?? produce(null);
        OutputFile.WriteIfNamed(parsed.Text(report), result.WriteReport);
        OutputFile.WriteIfNamed(parsed.Text(trains), result.WriteTrainSummary);
        OutputFile.WriteIfNamed(parsed.Text(places), result.WritePlaceSummary);
        result.WriteSummary(Terminal.Out, Terminal.Width);
        Terminal.Out.WriteLine(
            $"\nThe full tables: {trains.Name}=FILE.csv has every train, {places.Name}=FILE.csv every node and rail,\n"
                + $"{report.Name}=FILE.html the charts and a map, and {statistics.Name}=FILE.csv a row for each day and train."
        );
        return result.HasStalls ? ExitCode.Stalled : ExitCode.Done;
    }
}
