using System.CommandLine;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Viewer.Traffic;

namespace RailwaySim.Cli.Live;

/// <summary>The flags that make a run live, and the running of one.</summary>
internal sealed class LiveFlags(Command command)
{
    private readonly RenderFlags render = new(command);
    private readonly Option<bool> console = command.Switch("--console", "Start paused, and take commands from standard input (type help)");
    private readonly Option<bool> hotReload = command.Switch("--hot-reload", "Apply the network, train and events files whenever they are saved");
    private readonly Option<string> speed = command.Value("--speed", "N|max", "Simulated seconds a real second (60 when live)");
    private readonly Option<string> record = command.Value("--record", "FILE", "Record the run as JSON, with its inputs and commands");

    public Option<string> Replay { get; } = command.Value("--replay", "FILE", "Repeat a recorded run, in place of NETWORK and TRAINS");

    public Option<string> State { get; } = command.Value("--state", "FILE", "Go on from a saved state, in place of NETWORK and TRAINS");

    public Option[] All => [console, hotReload, speed, record, .. render.All];

    public bool AreGiven(ParseResult parsed) => IsPaced(parsed) || parsed.Has(record);

    public int Run(ParseResult parsed, LiveRun live, Outputs outputs, string?[] inputs)
    {
        double? pace = parsed.Read(speed, "a positive number or max", ControlDesk.ParseSpeed);
        if ((parsed.Has(Replay) || parsed.Has(State)) && parsed.Has(hotReload))
        {
            throw new UsageException("A recording or a state has its files inside it, so --hot-reload has none to watch");
        }

        string? recording = parsed.Text(record);
        outputs.Prepare(live.Run.Scenario, live.Run.Settings, inputs, recording);
        var desk = new ControlDesk(live) { Speed = pace ?? (IsPaced(parsed) ? ControlDesk.DefaultSpeed : ControlDesk.FullSpeed), FilesInUse = [.. inputs, .. outputs.Files, recording] };
        using var interruption = new Interruption();
        var file = recording is null ? null : new RecordFile(recording, outputs.Interval);
        var loop = new ControlLoop(desk, interruption) { Watch = parsed.Has(hotReload) ? new FileWatch(live.Session.Source) : null, Record = file };
        using IDisposable? viewer = render.Open(parsed, () => new TrafficScene(desk), loop.Post);
        using (loop)
        {
            if (parsed.Has(console))
            {
                loop.OpenConsole();
            }

            loop.Run();
        }

        file?.Write(live);
        live.CheckReplay();
        if (live.RecordedUntil is { } end)
        {
            Terminal.Error.WriteLine($"Warning: The recording breaks off at {TimeText.TimeOfDay(end)}, where its run was killed. The rest was run without a check.");
        }

        int code = outputs.Write(live.Run, live.Session.Logbook, [.. live.Session.DueArrivals]);
        if (viewer is not null && !desk.HasQuit && !interruption.IsRequested)
        {
            Terminal.Error.WriteLine("The run is over. The page stays open until Ctrl-C.");
            loop.Linger();
        }

        return code;
    }

    private bool IsPaced(ParseResult parsed) => parsed.Has(console) || parsed.Has(hotReload) || parsed.Has(speed) || render.IsOn(parsed);
}
