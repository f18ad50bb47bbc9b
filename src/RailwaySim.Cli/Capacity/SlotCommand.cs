using System.CommandLine;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Capacity;

/// <summary><c>railway_sim slot NETWORK TRAINS NEW_TRAINS</c>: fits more trains into a timetable.</summary>
internal sealed class SlotCommand
{
    private readonly Argument<string> network;
    private readonly Argument<string> trains;
    private readonly Argument<string> newTrains;
    private readonly Option<string> window;
    private readonly Option<string> output;

    public SlotCommand()
    {
        network = Command.File("NETWORK", "The network file or track plan");
        trains = Command.File("TRAINS", "The trains that run already");
        newTrains = Command.File("NEW_TRAINS", "The trains to fit in, one after another, as a train file");
        window = Command.Value("--window", "FROM,TO", "When they may leave, such as 06h00,09h00 (from their own departure on)");
        output = Command.Value("--output", "FILE", "The new trains with their times, ready to append to TRAINS");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("slot", "Find the earliest path for one more train that delays no other");

    private static void Print(Slot slot)
    {
        slot.WriteSummary(Terminal.Out, Terminal.Width);
        Terminal.Out.WriteLine();
        Terminal.Flush();
        if (slot.Warning is { } warning)
        {
            Terminal.Warn(warning);
        }
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.Output(output, OutputFormat.TrainFile) ?? throw new UsageException("slot needs --output=FILE");
        TimeWindow? leaving = parsed.Window(window);
        ScenarioOptions options = ScenarioFiles.UsualOptions with { MayHaveNoTrains = true };
        ScenarioFiles files = ScenarioFiles.Open(parsed.GetRequiredValue(network), parsed.GetRequiredValue(trains), options);
        InputText wanted = InputText.FromFile(parsed.GetRequiredValue(newTrains));
        var search = new SlotSearch(files.Load(), wanted, leaving);
        OutputPath.CheckAll([path], [.. search.InputNames]);

        Terminal.WarnOfAll(search.Warnings);
        SlotResult result = search.Run(Print);
        result.ThrowIfAnyFailed();
        OutputFile.Write(path, result.WriteTrains);
        Terminal.Out.WriteLine(
            $"Wrote {Diagnostic.Printable(path)}, ready to append to {Diagnostic.Printable(files.Trains.Name)}."
        );
        return ExitCode.Done;
    }
}
