using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Control;

/// <summary>A command of the console, as it is typed and as the help lists it.</summary>
internal sealed record ConsoleCommand(LineForm Form, string Meaning)
{
    public ConsoleCommand(string form, string meaning)
        : this(new LineForm(form), meaning) { }

    public static ConsoleCommand Pause { get; } = new("pause", "Stop the clock");

    public static ConsoleCommand Resume { get; } = new("resume", "Let the clock run");

    public static ConsoleCommand Step { get; } = new("step [N]", "Run N ticks (1), and pause");

    public static ConsoleCommand Until { get; } = new("until TIME", "Run to a time, and pause");

    public static ConsoleCommand Speed { get; } = new("speed N|max", "Simulated seconds a real second");

    public static ConsoleCommand Status { get; } = new("status [TRAIN]", "Where the trains are, or all about one");

    public static ConsoleCommand SaveState { get; } = new("save_state FILE", "Save the run as it stands");

    public static ConsoleCommand LoadState { get; } = new("load_state FILE", "Go on from a saved run");

    public static ConsoleCommand Help { get; } = new("help [COMMAND]", "This list");

    public static ConsoleCommand Quit { get; } = new("quit", "End the run now, and write the results so far");

    /// <summary>Those that every kind of railway takes. They change how a run is watched and kept, and not the railway.</summary>
    public static IReadOnlyList<ConsoleCommand> Common { get; } =
    [Pause, Resume, Step, Until, Speed, Status, SaveState, LoadState, Help, Quit];

    /// <summary>The common commands that a page may give. It may neither name a file nor end the run.</summary>
    public static IReadOnlyList<ConsoleCommand> ForAPage { get; } = [Pause, Resume, Step, Until, Speed, Status, Help];

    public string Keyword => Form.Keyword;
}
