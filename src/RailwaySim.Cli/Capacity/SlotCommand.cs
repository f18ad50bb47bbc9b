using System.CommandLine;
using RailwaySim.Capacity;
using RailwaySim.Capacity.Reports;
using RailwaySim.Capacity.Slots;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Routing;
using RailwaySim.Trains;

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

    private int Run(ParseResult parsed)
    {
        string path = parsed.Output(output, OutputFormat.TrainFile) ?? throw new UsageException("slot needs --output=FILE");
        Window? leaving = parsed.Window(window) is var (from, to) ? new Window(from, to) : null;
        var source = new ScenarioSource(
            SourceText.Load(parsed.GetRequiredValue(network)),
            SourceText.Load(parsed.GetRequiredValue(trains))
        )
        {
            MayHaveNoTrains = true,
        };
        SourceText wantedFile = SourceText.Load(parsed.GetRequiredValue(newTrains));
        Scenario others = source.Read();
        IRouter router = source.RouterFor(others.Network);
        var wanted = new NewTrains(wantedFile, others.Network, router);
        OutputPath.CheckAll([path], [.. source.Files, wantedFile.Name, .. wanted.StockFiles]);

        var planner = new SlotPlanner(others, router);
        if (SlotText.Caveat(others.Itineraries, planner.OthersHaveConflicts) is { } caveat)
        {
            Terminal.Warn(caveat);
        }

        List<TrainSlot> slots = [];
        var faults = new FaultList();
        foreach (Itinerary train in wanted.Itineraries)
        {
            if (planner.Fit(train, leaving) is not { } slot)
            {
                string message = SlotText.NoSlot(train.Service, leaving, planner.TrainsInTheWayOf(train, leaving));
                faults.Add(new Diagnostic(message, wantedFile.Name, Hint: leaving is null ? null : "try a wider --window"));
                continue;
            }

            slots.Add(slot);
            SlotText.Write(Terminal.Out, slot, Terminal.Width);
            Terminal.Out.WriteLine();
            Terminal.Flush();
            if (!slot.IsProven && !planner.OthersHaveConflicts)
            {
                Terminal.Warn($"The track is free for {train.Service.Name}, but in a trial run the signaller made a train wait");
            }
        }

        faults.ThrowIfAny();
        OutputFile.Write(path, writer => wanted.Write(writer, slots, source.Trains.Name));
        Terminal.Out.WriteLine(
            $"Wrote {Diagnostic.Printable(path)}, ready to append to {Diagnostic.Printable(source.Trains.Name)}."
        );
        return ExitCode.Done;
    }
}
