using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Units;

namespace RailwaySim.Control;

/// <param name="Edition">The run's edition when the files were refused.</param>
internal sealed record RefusedReload(Tick Tick, int Edition, IReadOnlyList<Diagnostic> Faults);

/// <summary>
/// Carries out the commands of the console and the page, and holds what they say about the clock. Whoever owns the wall clock
/// moves the run accordingly. Each kind of railway adds the commands that change it.
/// </summary>
internal abstract class CommandProcessor(ILiveRun run)
{
    public const double FullSpeed = double.PositiveInfinity;

    public ILiveRun Run { get; } = run;

    public bool IsPaused { get; set; }

    public bool HasQuit { get; private set; }

    /// <summary>Simulated seconds a real second.</summary>
    public double Speed { get; set; } = FullSpeed;

    /// <summary>A tick to run to at full speed before anything else is done.</summary>
    public Tick? Goal { get; set; }

    /// <summary>The files that a saved state must not overwrite.</summary>
    public string?[] FilesInUse { get; init; } = [];

    /// <summary>Kept for the viewer, whose user may not be watching the terminal.</summary>
    public List<RefusedReload> RefusedReloads { get; } = [];

    /// <summary>The time and the pace, in words.</summary>
    public string ClockFace => $"{Show(Run.Clock.Now)}, {(IsPaused ? "paused" : $"running at {Pace}")}";

    /// <summary>The input files as the run last took them in.</summary>
    public abstract IReadOnlyList<SourceText> Files { get; }

    /// <summary>Why running on would show nothing more, in words.</summary>
    public abstract string WhyIdle { get; }

    /// <summary>The commands that change the railway, and so are recorded.</summary>
    protected abstract IReadOnlyList<ConsoleCommand> OwnCommands { get; }

    protected abstract IReadOnlyList<string> Examples { get; }

    private string Pace => Speed == FullSpeed ? "full speed" : $"{NumberText.Show(Speed)}×";

    private IEnumerable<ConsoleCommand> Commands => OwnCommands.Concat(ConsoleCommand.Common);

    public static double? ParseSpeed(string text) =>
        text.Equals("max", StringComparison.OrdinalIgnoreCase) ? FullSpeed
        : NumberText.Parse(text.TrimEnd('x', '×')) is > 0 and <= 1e9 and double speed ? speed
        : null;

    /// <summary>A tick as users read it.</summary>
    public abstract string Show(Tick tick);

    /// <summary>Takes in newly saved <see cref="Files"/>.</summary>
    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">They are refused, and the run is as it was.</exception>
    public abstract string Reload(IReadOnlyList<SourceText> files);

    /// <summary>The console's input has ended, so the run goes on to its end.</summary>
    public virtual void EndInput()
    {
        IsPaused = false;
        Speed = FullSpeed;
        Run.IsOpen = false;
    }

    /// <summary>
    /// The words that can follow those typed. It holds a copy of the run's names, so that another thread may ask it.
    /// </summary>
    public Func<List<string>, IEnumerable<string>> Vocabulary()
    {
        string[] keywords = [.. Commands.Select(command => command.Keyword)];
        Func<List<string>, IEnumerable<string>> arguments = Arguments();
        return typed => typed.Count == 0 ? keywords : arguments(typed);
    }

    /// <param name="room">The width of the terminal.</param>
    /// <exception cref="InputException">The command is faulty, and nothing has changed.</exception>
    public void Execute(string text, TextWriter answer, int room = int.MaxValue)
    {
        if (text.Length > Limits.LineLength)
        {
            throw new InputException("The line is longer than the limit of 1 MiB");
        }

        text = text[Tokenizer.SkipBlanks(text, 0)..].TrimEnd();
        var faults = new FaultList();
        var line = new Line(null, null, text.AsMemory(), faults);
        if (IsEdit(line))
        {
            answer.WriteLine(Edit(text));
        }
        else if (CommandOf(line) is { } command && line.HasForm(command.Form) && !line.IsFaulty)
        {
            Execute(command, line, answer, room);
        }

        faults.ThrowIfAny();
    }

    /// <summary>A page may steer the railway and its clock, but never name a file.</summary>
    /// <returns>The answer.</returns>
    public string ExecuteForPage(string text)
    {
        var line = new Line(null, null, text.AsMemory(Tokenizer.SkipBlanks(text, 0)), new FaultList());
        bool IsAny(params IReadOnlyList<ConsoleCommand> commands) => commands.Any(command => line.Is(command.Keyword));
        bool isEdit = IsEdit(line) && line.Option("stock") is null;
        if (!isEdit && !IsAny(ConsoleCommand.ForAPage))
        {
            throw new InputException(
                "The page takes only help, status and commands that change the railway or its clock, and none that names a file",
                hint: "the console takes them all"
            );
        }

        if (Run.IsOver && (isEdit || IsAny(ConsoleCommand.Step, ConsoleCommand.Until)))
        {
            throw new InputException("The run is over, and its results are written");
        }

        using var answer = new StringWriter { NewLine = "\n" };
        Execute(text, answer);

        // The console answers step and until when they get there, which a page does not wait for.
        string said = answer.ToString().TrimEnd();
        return said.Length == 0 && Goal is { } goal ? $"Running to {Show(goal)}, to pause there." : said;
    }

    /// <returns>What was done, in words.</returns>
    protected abstract string Edit(string command);

    /// <inheritdoc cref="Vocabulary"/>
    protected abstract Func<List<string>, IEnumerable<string>> Arguments();

    /// <summary>The tick of a time that lies ahead. Any other is a fault of its line.</summary>
    protected abstract Tick TickOf(Field time);

    /// <param name="train">Null for all.</param>
    protected abstract void WriteStatus(Field? train, TextWriter answer, int room);

    protected abstract byte[] SaveState();

    /// <returns>What was done, in words.</returns>
    protected abstract string LoadState(SourceText state);

    private static string PathOf(Field field) =>
        field.Text is ['~', '/' or '\\', .. var rest]
            ? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest)
            : field.Text;

    private bool IsEdit(Line line) => OwnCommands.Any(edit => line.Is(edit.Keyword));

    private ConsoleCommand? CommandOf(Line line)
    {
        ConsoleCommand? command = line.Is("exit")
            ? ConsoleCommand.Quit
            : ConsoleCommand.Common.FirstOrDefault(common => line.Is(common.Keyword));
        if (command is null && line.Count > 0)
        {
            string? nearest = Suggestion.For(line[0].Text, Commands.Select(known => known.Keyword));
            line.Fault($"Unknown command '{line[0].Text}'", nearest ?? "help lists the commands");
        }

        return command;
    }

    private void Execute(ConsoleCommand command, Line line, TextWriter answer, int room)
    {
        switch (command.Keyword)
        {
            case "pause" or "resume":
                IsPaused = command == ConsoleCommand.Pause;
                Goal = null;
                answer.WriteLine(ClockFace);
                break;
            case "speed":
                SetSpeed(line[1], answer);
                break;
            case "step":
                RunTo(Run.Clock.Now + (line.Count > 1 ? line[1].Whole("The number of steps", 0, int.MaxValue) : 1), line);
                break;
            case "until":
                RunTo(TickOf(line[1]), line);
                break;
            case "status":
                WriteStatus(line.Count > 1 ? line[1] : null, answer, room);
                break;
            case "save_state":
                Save(PathOf(line[1]));
                answer.WriteLine($"Saved the state of {Show(Run.Clock.Now)} in {Diagnostic.Printable(line[1].Text)}.");
                break;
            case "load_state":
                answer.WriteLine(LoadState(SourceText.Load(PathOf(line[1]))));
                break;
            case "help":
                WriteHelp(answer);
                break;
            default:
                HasQuit = true;
                Run.Quit();
                break;
        }
    }

    private void SetSpeed(Field field, TextWriter answer)
    {
        if (ParseSpeed(field.Text) is not { } speed)
        {
            field.Line.Fault($"Speed must be a positive number or max, got '{field.Text}'");
            return;
        }

        Speed = speed;
        answer.WriteLine(IsPaused ? $"{ClockFace}; resume will run at {Pace}" : ClockFace);
    }

    private void RunTo(Tick tick, Line line)
    {
        if (!line.IsFaulty)
        {
            Goal = Tick.Min(tick, Run.Clock.Horizon);
            IsPaused = true;
        }
    }

    private void Save(string path)
    {
        OutputPath.CheckAll([path], FilesInUse);
        byte[] state = SaveState();
        if (state.Length > Limits.FileBytes)
        {
            throw new InputException("The state is larger than the limit of 256 MiB, so it could not be opened again");
        }

        OutputFile.WriteBytes(path, stream =>
        {
            stream.Write(state);
            stream.Flush(flushToDisk: stream.CanSeek);
        });
    }

    private void WriteHelp(TextWriter answer)
    {
        var table = new TextTable("Command", "Meaning");
        foreach (ConsoleCommand command in Commands)
        {
            table.Add(command.Form.ToString(), command.Meaning);
        }

        table.WriteTo(answer);
        answer.WriteLine($"For example: {string.Join("\n             ", Examples)}");
    }
}
