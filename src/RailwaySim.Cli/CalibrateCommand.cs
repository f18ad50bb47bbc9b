using System.CommandLine;
using RailwaySim.Calibration;
using RailwaySim.Calibration.Records;
using RailwaySim.Calibration.Reports;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Cli;

/// <summary><c>railway_sim calibrate NETWORK TRAINS RECORD</c>.</summary>
internal sealed class CalibrateCommand
{
    private readonly Argument<string> network;
    private readonly Argument<string> trains;
    private readonly Argument<string> record;
    private readonly Option<string> output;
    private readonly Option<string> report;
    private readonly Option<string> seed;

    public CalibrateCommand()
    {
        network = Command.File("NETWORK", "The network file or track plan");
        trains = Command.File("TRAINS", "The train file, with the timetable that was run");
        record = Command.File("RECORD", "CSV with date,train,stop,due_arrival,arrival,due_departure,departure");
        output = Command.Value("--output", "EVENTS", "The events file to write, for --events");
        report = Command.Value("--report", "FILE.html", "The record beside the forecast, as a page");
        seed = Command.Seed();
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("calibrate", "Fit an events file to a record of real running");

    private static CalibrationResult RunWithProgress(Calibrator calibrator, ulong seed)
    {
        Task<CalibrationResult> work = Task.Factory.StartNew(() => calibrator.Run(seed), TaskCreationOptions.LongRunning);
        Progress.Run("Calibrating", () => Task.WaitAny([work], TimeSpan.FromMilliseconds(100)) < 0 ? calibrator.Progress : null);
        return work.GetAwaiter().GetResult();
    }

    private int Run(ParseResult parsed)
    {
        string eventsFile = parsed.Output(output, OutputFormat.EventsFile)
            ?? throw new UsageException("--output=EVENTS is needed, to name the events file that is written");
        string? reportFile = parsed.Output(report, OutputFormat.Html);
        ulong drawn = parsed.SeedOrAny(seed);
        var source = new ScenarioSource(
            SourceText.Load(parsed.GetRequiredValue(network)),
            SourceText.Load(parsed.GetRequiredValue(trains))
        );
        var calibrator = new Calibrator(source, SourceText.Load(parsed.GetRequiredValue(record)));
        OutputPath.CheckAll([eventsFile, reportFile], [.. source.Files, parsed.GetRequiredValue(record)]);
        Terminal.Out.WriteLine($"Seed: {drawn}");
        Terminal.Out.WriteLine(calibrator.Record.Summary);
        foreach (Omission omission in calibrator.Record.Omissions)
        {
            Terminal.Out.WriteLine($"Left out: {omission}");
        }

        Terminal.Flush();
        calibrator.Record.Warnings.ForEach(Terminal.Warn);
        CalibrationResult result = RunWithProgress(calibrator, drawn);
        var headlines = new CalibrationSummary(result);
        OutputFile.Write(eventsFile, headlines.WriteEventsFile);
        OutputFile.WriteIfNamed(reportFile, new CalibrationReport(result).WriteTo);
        Terminal.Out.WriteLine();
        headlines.WriteTo(Terminal.Out);
        Terminal.Out.WriteLine(Diagnostic.Printable($"Wrote {eventsFile}{(reportFile is null ? "" : $" and {reportFile}")}."));
        return ExitCode.Done;
    }
}
