using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Control;
using RailwaySim.Viewer;

namespace RailwaySim.Cli.Live;

/// <summary>The flags that make a run live, the same for traffic and for a model railway, and the running of one.</summary>
/// <param name="inputs">The command's file arguments, as its help names them.</param>
/// <param name="usualSpeed">Simulated seconds a real second, when someone is watching.</param>
internal sealed class LiveFlags(Command command, string inputs, double usualSpeed)
{
    private readonly RenderFlags render = new(command);
    private readonly Option<bool> console = command.Switch(
        "--console",
        "Start paused, and take commands from standard input (type help)"
    );
    private readonly Option<bool> hotReload = command.Switch("--hot-reload", "Apply the input files whenever they are saved");
    private readonly Option<string> speed = command.Value(
        "--speed",
        "N|max",
        $"Simulated seconds a real second ({usualSpeed} when live)"
    );

    public Option<string> Record { get; } =
        command.Value("--record", "FILE", "Record the run as JSON, with its inputs and commands");

    public Option<string> Replay { get; } = command.Value("--replay", "FILE", $"Repeat a recorded run, in place of {inputs}");

    public Option<string> State { get; } = command.Value("--state", "FILE", $"Go on from a saved state, in place of {inputs}");

    public Option[] All => [console, hotReload, speed, Record, .. render.All];

    public bool AreGiven(ParseResult parsed) => IsPaced(parsed) || parsed.Has(Record);

    /// <summary>Whether changes can come from a page or a saved file, at any time.</summary>
    public bool IsWatched(ParseResult parsed) => parsed.Has(hotReload) || render.IsOn(parsed);

    /// <summary>The recording or the state to start from, if one is given.</summary>
    public string? StoredFile(ParseResult parsed)
    {
        if (parsed.Has(Replay) && parsed.Has(State))
        {
            throw new UsageException("Give either --replay or --state");
        }

        string? file = parsed.Text(Replay) ?? parsed.Text(State);
        return file is not null && parsed.Has(hotReload)
            ? throw new UsageException("A recording or a state has its files inside it, so --hot-reload has none to watch")
            : file;
    }

    public double Speed(ParseResult parsed) =>
        parsed.Read(speed, "a positive number or max", CommandProcessor.ParseSpeed)
        ?? (IsPaced(parsed) ? usualSpeed : CommandProcessor.FullSpeed);

    /// <summary>Runs a live run to its end.</summary>
    /// <param name="record">Writes the recording, as far as the run has come.</param>
    /// <param name="conclude">Called at the end, while the page is still served.</param>
    public void Run(
        ParseResult parsed,
        CommandProcessor processor,
        Func<IScene> openScene,
        Action<FileStream> record,
        Action<ControlLoop>? conclude = null
    )
    {
        parsed.WarnOfEnding(Record, OutputFormat.Json);
        RecordFile? recording = parsed.Text(Record) is { } path ? new RecordFile(path, processor.Run, record) : null;
        using var loop = new ControlLoop(processor)
        {
            Watch = parsed.Has(hotReload) ? new FileWatch(processor.Files) : null,
            Record = recording,
        };
        using IDisposable? viewer = render.Open(parsed, openScene, loop.Post);
        loop.Run(hasConsole: parsed.Has(console));
        recording?.Write();
        conclude?.Invoke(loop);
    }

    public bool Renders(ParseResult parsed) => render.IsOn(parsed);

    private bool IsPaced(ParseResult parsed) => parsed.Has(console) || parsed.Has(speed) || IsWatched(parsed);
}
