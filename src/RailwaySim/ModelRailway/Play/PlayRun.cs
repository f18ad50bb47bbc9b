using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Play;

/// <summary>
/// A layout being played. The console, a saved file, the page and a replay all change it in one way: they hand in an
/// <see cref="Act"/>. That is applied between ticks and kept, so any run can be recorded.
/// </summary>
internal sealed class PlayRun : ILiveRun
{
    public const long UsualTicks = 600 * ModelDriver.TicksASecond;

    private const int TicksASample = ModelDriver.TicksASecond / 2;
    private static readonly Tick LastTick = new(Limits.Days * 86_400L * ModelDriver.TicksASecond);

    private readonly SourceText firstSource;
    private readonly ulong firstSeed;
    private readonly List<Act> acts = [];
    private Playback? replay;
    private bool wasQuit;

    public PlayRun(SourceText source, ulong seed)
    {
        firstSource = source;
        firstSeed = seed;
        Source = source;
        Seed = seed;
        Table = new Table(LayoutReader.Read(source), seed);
    }

    /// <summary>Is called twice a simulated second, so that the cars' positions can be written.</summary>
    public Action? OnSample { get; set; }

    public SourceText Source { get; private set; }

    public ulong Seed { get; private set; }

    /// <summary>It is replaced when the layout's text changes, or a state is loaded.</summary>
    public Table Table { get; private set; }

    /// <summary>
    /// The tick at which the run ends, which may be never. Null leaves that to the usual length, once no more commands can
    /// come.
    /// </summary>
    public Tick? EndsAt { get; set; }

    public Clock Clock => Table.Clock;

    public int Edition => acts.Count;

    public bool IsOpen { get; set; }

    public bool IsIdle => wasQuit || Clock.Now >= End;

    public bool IsOver => wasQuit || (IsIdle && !IsOpen);

    private Tick End => Tick.Min(LastTick, EndsAt ?? (replay is not null || IsOpen ? LastTick : UsualEnd));

    private Tick UsualEnd { get; set; } = new(UsualTicks);

    /// <param name="warn">Told of each difference from the recording.</param>
    public static PlayRun Replay(SourceText file, Action<string>? warn = null)
    {
        var recording = PlayRecording.Read(file);
        var playback = new Playback(recording, warn ?? (_ => { }));
        var run = new PlayRun(recording.Layout, recording.Seed) { replay = playback, UsualEnd = recording.Tick };
        run.PlayDueActs();
        return run;
    }

    public static PlayRun Resume(SourceText state)
    {
        PlayRun run = SavedTable.Open(state, saved => new PlayRun(saved.Layout, saved.Seed));
        run.Apply(new Act(Tick.Zero, State: state));
        run.UsualEnd = run.Clock.Now + UsualTicks;
        return run;
    }

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The act is refused, and the run is as it was.</exception>
    public string Apply(Act act) =>
        replay is null ? Do(act) : throw new InputException("A replay cannot be changed until it is over");

    public void RunTo(Tick tick, long mostTicks = long.MaxValue)
    {
        for (; Clock.Now < tick && !IsIdle && mostTicks > 0; mostTicks--)
        {
            Tick nextSample = new(((Clock.Now.Number / TicksASample) + 1) * TicksASample);
            Tick nextAct = replay?.NextTick ?? Tick.Never;
            Table.RunTo(Tick.Min(Tick.Min(tick, End), Tick.Min(nextSample, nextAct)));
            if (Clock.Now == nextSample)
            {
                OnSample?.Invoke();
            }

            PlayDueActs();
        }
    }

    public void Quit()
    {
        wasQuit = true;
        IsOpen = false;
    }

    public SavedTable Save() => new(WithoutFolder(Source), Seed, TableState.Of(Table));

    public PlayRecording Record() => new(WithoutFolder(firstSource), firstSeed, acts, Clock.Now, Math.Round(Table.Distance, 3));

    /// <summary>What is stored says nothing of the folder that a layout came from.</summary>
    private static SourceText WithoutFolder(SourceText source) => source with { Name = Path.GetFileName(source.Name) };

    private void PlayDueActs()
    {
        while (replay?.TakeDue(Clock.Now) is { } act)
        {
            try
            {
                Do(act);
            }
            catch (InputException refusal)
            {
                replay.Skip(act, refusal);
            }
        }

        if (replay is not null && replay.TryFinish(Table))
        {
            replay = null;
        }
    }

    private string Do(Act act)
    {
        act = act with { Tick = Clock.Now, State = act.State is null ? null : WithoutFolder(act.State) };
        string done =
            act.Command is { } command ? TableCommands.Apply(Table, command)
            : act.State is { } state ? Load(state)
            : LayAnew(act.Text ?? "");
        acts.Add(act);
        return done;
    }

    private string LayAnew(string text)
    {
        SourceText source = Source with { Text = text };
        Table = new Table(LayoutReader.Read(source), Seed, Clock.Now);
        Source = source;
        return $"The track is laid anew: {PlayText.Summary(Table.Layout)}.";
    }

    private string Load(SourceText state)
    {
        (SavedTable saved, Table resumed) = SavedTable.Open(state, stored =>
            (stored, stored.Table.Resume(LayoutReader.Read(stored.Layout)))
        );
        Table = resumed;
        Source = saved.Layout;
        Seed = saved.Seed;
        return $"Loaded the state of {PlayText.Time(Clock.Now)}, with seed {Seed}.";
    }
}
