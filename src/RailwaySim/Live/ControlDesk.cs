using RailwaySim.Formats.Text;
using RailwaySim.Live.Stored;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <param name="Edition">That of the run when the files were refused.</param>
internal sealed record RefusedReload(long Tick, int Edition, IReadOnlyList<Diagnostic> Faults);

/// <summary>Carries out typed commands, and holds what they say about the clock. Whoever owns the wall clock moves the run accordingly.</summary>
internal sealed class ControlDesk(LiveRun live)
{
    public const double FullSpeed = double.PositiveInfinity;
    public const double DefaultSpeed = 60;

    public LiveRun Live { get; } = live;

    public bool IsPaused { get; set; }

    public bool HasQuit { get; private set; }

    /// <summary>Simulated seconds a real second.</summary>
    public double Speed { get; set; } = DefaultSpeed;

    /// <summary>A tick to run to at full speed before anything else is done.</summary>
    public long? Goal { get; set; }

    /// <summary>The files that a saved state must not overwrite.</summary>
    public string?[] FilesInUse { get; init; } = [];

    /// <summary>Kept for the viewer, whose user may not be watching the terminal.</summary>
    public List<RefusedReload> RefusedReloads { get; } = [];

    public string Clock => $"{TimeText.TimeOfDay(Live.Run.Clock.Time)}, {(IsPaused ? "paused" : Speed == FullSpeed ? "running at full speed" : $"running at {NumberText.Show(Speed)}×")}";

    public static double? ParseSpeed(string text) =>
        text.Equals("max", StringComparison.OrdinalIgnoreCase) ? FullSpeed : NumberText.Parse(text.TrimEnd('x', '×')) is > 0 and <= 1e9 and double speed ? speed : null;

    /// <param name="room">The width of the terminal.</param>
    /// <exception cref="InputException">The command is faulty, and nothing has changed.</exception>
    public void Execute(string text, TextWriter answer, int room = int.MaxValue)
    {
        var faults = new FaultList();
        text = text.Length <= Limits.LineLength ? text[Tokenizer.SkipBlanks(text, 0)..].TrimEnd() : throw new InputException("The line is longer than the limit of 1 MiB");
        var line = new Line(null, null, text.AsMemory(), faults);
        if (Commands.IsEdit(line))
        {
            answer.WriteLine(Live.Apply(new Change(Command: text)));
        }
        else if (FormOf(line) is { } form && line.HasForm(form) && !line.IsFaulty)
        {
            Execute(form, line, answer, room);
        }

        faults.ThrowIfAny();
    }

    private static LineForm? FormOf(Line line)
    {
        LineForm? form = line.Is("exit") ? Commands.Quit : Array.Find(Commands.All, command => line.Is(command.Form.Keyword)).Form;
        if (form is null && line.Count > 0)
        {
            line.Fault($"Unknown command '{line[0].Text}'", Suggestion.For(line[0].Text, Commands.All.Select(command => command.Form.Keyword)) ?? "help lists the commands");
        }

        return form;
    }

    private static string PathOf(Field field) =>
        field.Text is ['~', '/', .. var rest] ? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest) : field.Text;

    private static void WriteHelp(TextWriter answer)
    {
        var table = new TextTable("Command", "Meaning");
        Array.ForEach(Commands.All, command => table.Add(command.Form.ToString(), command.Meaning));
        table.WriteTo(answer);
        answer.WriteLine("For example: add_train Extra 200 0.002 160 170 West East now 00h01");
        answer.WriteLine("             trigger_event SignalFailure West 5m now");
    }

    private void Execute(LineForm form, Line line, TextWriter answer, int room)
    {
        switch (form.Keyword)
        {
            case "pause" or "resume":
                IsPaused = form == Commands.Pause;
                answer.WriteLine(Clock);
                break;
            case "speed":
                SetSpeed(line[1], answer);
                break;
            case "step":
                RunTo(Live.Run.Clock.Now + (line.Count > 1 ? line[1].Whole("The number of steps", 0, int.MaxValue) : 1), line);
                break;
            case "until":
                RunUntil(line[1]);
                break;
            case "status":
                WriteStatus(line, answer, room);
                break;
            case "save_state":
                Save(PathOf(line[1]));
                answer.WriteLine($"Saved the state of {TimeText.TimeOfDay(Live.Run.Clock.Time)} in {line[1].Text}.");
                break;
            case "load_state":
                answer.WriteLine(Live.Apply(new Change(State: SourceText.Load(PathOf(line[1])))));
                break;
            case "help":
                WriteHelp(answer);
                break;
            default:
                HasQuit = true;
                Live.Quit();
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
        answer.WriteLine(IsPaused ? $"{Clock}; resume will run at {(speed == FullSpeed ? "full speed" : NumberText.Show(speed) + "×")}" : Clock);
    }

    private void RunUntil(Field field)
    {
        SimTime time = field.TimeOfDay();
        if (!field.Line.IsFaulty && Live.Session.IsPast(time))
        {
            field.Line.Fault($"{field.Text} is in the past: it is {TimeText.TimeOfDay(Live.Run.Clock.Time)}", $"for the next day, write {TimeText.TimeOfDay(time + SimTime.FromDays(1))}");
        }

        RunTo(Live.Run.Clock.TickAt(time), field.Line);
    }

    private void RunTo(long tick, Line line)
    {
        if (!line.IsFaulty)
        {
            (Goal, IsPaused) = (Math.Min(tick, Live.Run.Clock.Horizon), true);
        }
    }

    private void WriteStatus(Line line, TextWriter answer, int room)
    {
        if (line.Count == 1)
        {
            answer.WriteLine(Clock);
            new StatusReport(Live.Session).WriteAll(answer, room);
        }
        else if (Edits.FindTrain(Live.Run, line[1]) is { } train)
        {
            answer.WriteLine(Clock);
            new StatusReport(Live.Session).WriteOne(answer, train, room);
        }
    }

    private void Save(string path)
    {
        OutputFile.CheckAll([path], FilesInUse);
        byte[] state = StateFile.Write(Live.Session);
        OutputFile.WriteBytes(path, stream =>
        {
            stream.Write(state);
            stream.Flush(flushToDisk: stream.CanSeek);
        });
    }
}
