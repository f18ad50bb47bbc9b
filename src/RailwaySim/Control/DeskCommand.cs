using RailwaySim.Formats.Text;

namespace RailwaySim.Control;

/// <summary>A command of the console, as it is typed and as the help lists it.</summary>
internal sealed record DeskCommand(LineForm Form, string Meaning)
{
    public DeskCommand(string form, string meaning)
        : this(new LineForm(form), meaning) { }

    public static DeskCommand Pause { get; } = new("pause", "Stop the clock");

    public static DeskCommand Resume { get; } = new("resume", "Let the clock run");

    public static DeskCommand Step { get; } = new("step [N]", "Run N ticks (1), and pause");

    public static DeskCommand Until { get; } = new("until TIME", "Run to a time, and pause");

    public static DeskCommand Speed { get; } = new("speed N|max", "Simulated seconds a real second");

    public static DeskCommand Status { get; } = new("status [TRAIN]", "Where the trains are, or all about one");

    public static DeskCommand SaveState { get; } = new("save_state FILE", "Save the run as it stands");

    public static DeskCommand LoadState { get; } = new("load_state FILE", "Go on from a saved run");

    public static DeskCommand Help { get; } = new("help [COMMAND]", "This list");

    public static DeskCommand Quit { get; } = new("quit", "End the run now, and write the results so far");

    /// <summary>Those that every desk takes. They change how a run is watched and kept, and not the railway.</summary>
    public static IReadOnlyList<DeskCommand> Common { get; } =
    [Pause, Resume, Step, Until, Speed, Status, SaveState, LoadState, Help, Quit];

    public string Keyword => Form.Keyword;
}
