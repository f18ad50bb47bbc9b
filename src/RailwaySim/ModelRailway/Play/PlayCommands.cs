using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Play;

/// <summary>The commands of a model railway.</summary>
internal sealed class PlayCommands(PlayRun play) : CommandProcessor(play)
{
    /// <summary>A model runs in real time.</summary>
    public const double UsualSpeed = 1;

    public PlayRun Play { get; } = play;

    public override IReadOnlyList<SourceText> Files => [Play.Source];

    public override string WhyIdle => "the time is up";

    protected override IReadOnlyList<ConsoleCommand> OwnCommands => TableCommands.All;

    protected override IReadOnlyList<string> Examples => ["train 1 next left", "generator 1 cars 2-6 every 20", "until 90s"];

    /// <summary>Seconds, or a duration with its unit.</summary>
    public static long? ParseTicks(string text) =>
        (NumberText.Parse(text) ?? TimeText.ParseDuration(text)?.Seconds) is >= 0 and <= Limits.Days * 86_400.0 and double seconds
            ? (long)Math.Round(seconds * ModelDriver.TicksASecond)
            : null;

    public override string Show(Tick tick) => PlayText.Time(tick);

    public override string Reload(IReadOnlyList<SourceText> files) =>
        string.Join(
            '\n',
            [
                Play.Apply(new Act(Tick.Zero, Text: files[0].Text)),
                .. PlayText.Warnings(Play.Table.Layout).Select(warning => $"Warning: {warning}."),
            ]
        );

    /// <summary>A run without an end is being watched, so it keeps its pace.</summary>
    public override void EndInput()
    {
        double pace = Speed;
        base.EndInput();
        if (Play.EndsAt == Tick.Never)
        {
            Speed = pace;
        }
    }

    protected override string Edit(string command) => Play.Apply(new Act(Tick.Zero, command));

    protected override Func<List<string>, IEnumerable<string>> Arguments() => TableCommands.WordsAfter;

    protected override Tick TickOf(Field time)
    {
        Tick? tick = Tick.Zero + ParseTicks(time.Text);
        if (tick is null || tick < Play.Clock.Now)
        {
            time.Line.Fault(
                tick is null
                    ? $"Expected a time such as 90, 90s or 5m, got '{time.Text}'"
                    : $"{time.Text} is in the past: it is {Show(Play.Clock.Now)}"
            );
        }

        return tick ?? Tick.Zero;
    }

    protected override void WriteStatus(Field? train, TextWriter answer, int room)
    {
        if (train is not { } id)
        {
            answer.WriteLine(string.Join('\n', PlayText.Settings(Play.Table).Prepend(PlayText.Status(Play.Table))));
        }
        else if (int.TryParse(id.Text, out int number) && Play.Table.Find(number) is { } one)
        {
            answer.WriteLine($"{PlayText.Status(Play.Table, one)}\n{PlayText.Details(Play.Table, one)}");
        }
        else
        {
            id.Line.Fault($"There is no train {id.Text}");
        }
    }

    protected override byte[] SaveState()
    {
        using var file = new MemoryStream();
        Play.Save().WriteTo(file);
        return file.ToArray();
    }

    protected override string LoadState(SourceText state) => Play.Apply(new Act(Tick.Zero, State: state));
}
