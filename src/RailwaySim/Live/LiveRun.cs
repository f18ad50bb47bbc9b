using RailwaySim.Control;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live.Reloading;
using RailwaySim.Live.Stored;
using RailwaySim.Motion;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>
/// A run that can be changed as it goes. The console, saved files, the viewer and a replay all do that in one way: they hand
/// in a <see cref="RunChange"/>. That is applied between ticks and kept, so any run can be recorded.
/// </summary>
internal sealed class LiveRun : ILiveRun
{
    private readonly Inputs inputs;
    private readonly RunSettings settings;
    private readonly List<RunChange> changes = [];
    private bool wasQuit;

    /// <param name="damage">What is reported in place of the faults of the files, if they come from an edited recording.</param>
    public LiveRun(ScenarioSource source, RunSettings settings, InputException? damage = null)
    {
        try
        {
            Session = Session.Start(source, settings);
        }
        catch (InputException) when (damage is not null)
        {
            throw damage;
        }

        inputs = Inputs.Of(source);
        this.settings = settings;
    }

    /// <summary>Starts the replay of a recording.</summary>
    public LiveRun(Recording recording, string file)
        : this(
            recording.Inputs.ToSource(),
            new RunSettings(
                recording.Seed,
                SimTime.FromSeconds(recording.Timestep),
                recording.Order ?? Order.LookAhead,
                recording.Reroutes ?? false
            ),
            recording.Damage
        ) => Replay = new Replay(recording, file);

    /// <summary>Null unless this is a replay.</summary>
    public Replay? Replay { get; }

    /// <summary>It is replaced when a state is loaded.</summary>
    public Session Session { get; private set; }

    public TrafficRun Run => Session.Run;

    public Clock Clock => Run.Clock;

    public bool IsReplay => Replay is not null;

    public IReadOnlyList<RunChange> Changes => changes;

    public int Edition => changes.Count;

    public bool IsOpen { get; set; }

    public bool IsIdle => wasQuit || (Run.IsIdle && !HasMoreToReplay);

    public bool IsOver => wasQuit || (Run.IsOver && !IsOpen && !HasMoreToReplay);

    private bool HasMoreToReplay => !wasQuit && Replay?.NextTick is not null;

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The change is refused, and the run is as it was.</exception>
    public string Apply(RunChange change) =>
        IsReplay
            ? throw new InputException(
                "A replay cannot be changed",
                hint: "save_state here, and load that state in a run of your own"
            )
            : Make(change);

    public void RunTo(Tick tick, long mostTicks = long.MaxValue)
    {
        PlayDueChanges();
        while (!IsOver && Clock.Now < tick)
        {
            Tick next = Replay?.NextTick ?? Tick.Never;
            Run.IsOpen = HasMoreToReplay || (IsOpen && !IsReplay);
            Run.RunTo(Tick.Min(tick, next), mostTicks);
            if (Clock.Now < next)
            {
                return;
            }

            PlayDueChanges();
        }
    }

    public void Quit()
    {
        wasQuit = true;
        IsOpen = false;
        Run.Abandon();
    }

    public Recording Record(SimTime interval) =>
        new()
        {
            Seed = settings.Seed,
            NetworkFile = inputs.Network.Name,
            TrainFile = inputs.Trains.Name,
            Timestep = settings.Timestep.Seconds,
            Order = settings.Order,
            Reroutes = settings.Reroutes ? true : null,
            Interval = interval.Seconds,
            Ending =
                wasQuit ? Ending.Quit
                : IsOver ? Ending.Finished
                : Ending.Running,
            Tick = Clock.Now,
            Inputs = inputs,
            Changes = changes,
            Events = RecordedEvent.Of(Session.Logbook),
        };

    /// <summary>Holds a replay against its recording, as far as both have come.</summary>
    /// <returns>A warning for each way in which it differs.</returns>
    /// <exception cref="InputException">The recording has been edited.</exception>
    public List<string> CheckReplay() => Replay?.Check(Session.Logbook, wasQuit) ?? [];

    private void PlayDueChanges()
    {
        while (!wasQuit && Replay?.NextTick is { } tick && Tick.Min(tick, Clock.Horizon) <= Clock.Now)
        {
            Replay.PlayNext(Make, Quit, Clock.Time);
        }
    }

    private string Make(RunChange change)
    {
        change = change with { Tick = Clock.Now };
        Dictionary<string, SourceText> stock = Session.Source.Stock;
        foreach ((string name, SourceText text) in change.Stock ?? [])
        {
            stock[name] = text;
        }

        string done;
        if (change.Command is { } command)
        {
            done = new Edits(Session).Apply(command);
            Dictionary<string, SourceText> named = stock
                .Where(file => command.Contains(file.Key, StringComparison.Ordinal))
                .ToDictionary();
            change = change with { Stock = named.Count > 0 ? named : null };
        }
        else if (change.Reload is { } files)
        {
            ScenarioSource source = files.ToSource();
            done = $"Reloaded at {Session.TimeOfDay}: {Reload.Apply(Session, source)}.";
            change = change with { Reload = Inputs.Of(source) };
        }
        else
        {
            Session = StateFile.Read(change.State!);
            done = $"Loaded the state of {Session.TimeOfDay}, with seed {Run.Settings.Seed}.";
        }

        changes.Add(change);
        return done;
    }
}
