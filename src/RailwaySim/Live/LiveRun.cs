using RailwaySim.Control;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live.Stored;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>
/// A run with the one door through which it is changed. The console, saved files, the viewer and a replay all hand in
/// a <see cref="Change"/>; it is applied between ticks and kept, so any run can be recorded.
/// </summary>
internal sealed class LiveRun : ILiveRun
{
    private readonly Inputs inputs;
    private readonly RunSettings settings;
    private readonly List<Change> changes = [];
    private readonly Recording? script;
    private readonly string? scriptName;
    private bool wasQuit;

    public LiveRun(ScenarioSource source, RunSettings settings)
    {
        Session = Session.Start(source, settings);
        (inputs, this.settings) = (Inputs.Of(source), settings);
    }

    /// <summary>A replay.</summary>
    public LiveRun(Recording script, string name)
        : this(script.Inputs.ToSource(), new RunSettings(script.Seed, SimTime.FromSeconds(script.Timestep))) => (this.script, scriptName) = (script, name);

    /// <summary>Another one after a state has been loaded.</summary>
    public Session Session { get; private set; }

    public Simulation Run => Session.Run;

    public Clock Clock => Run.Clock;

    public bool IsReplay => script is not null;

    /// <summary>In the replay of a run that was killed, the time at which its recording breaks off.</summary>
    public SimTime? RecordedUntil => script?.Ending == Ending.Running ? Clock.TimeAt(script.Tick) : null;

    public IReadOnlyList<Change> Changes => changes;

    public int Edition => changes.Count;

    public bool IsOpen { get; set; }

    public bool IsIdle => wasQuit || (Run.IsIdle && !HasScriptLeft);

    public bool IsOver => wasQuit || (Run.IsOver && !IsOpen && !HasScriptLeft);

    private bool HasScriptLeft => script is not null && (changes.Count < script.Changes.Count || (script.Ending == Ending.Quit && !wasQuit));

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The change is refused, and the run is as it was.</exception>
    public string Apply(Change change) => IsReplay ? throw new InputException("A replay cannot be changed", hint: "save_state here, and load that state in a run of your own") : Make(change);

    public void RunTo(long tick, long mostTicks = long.MaxValue)
    {
        for (PlayDueChanges(); !IsOver && Clock.Now < tick; PlayDueChanges())
        {
            long next = !HasScriptLeft ? Clock.Never : changes.Count < script!.Changes.Count ? script.Changes[changes.Count].Tick : script.Tick;
            Run.IsOpen = HasScriptLeft || (IsOpen && !IsReplay);
            Run.RunTo(Math.Min(tick, next), mostTicks);
            if (Clock.Now < next)
            {
                return;
            }
        }
    }

    public void Quit()
    {
        (wasQuit, IsOpen) = (true, false);
        Run.Abandon();
    }

    public Recording Record(SimTime interval) => new()
    {
        Seed = settings.Seed,
        NetworkFile = inputs.Network.Name,
        TrainFile = inputs.Trains.Name,
        Timestep = settings.Timestep.Seconds,
        Interval = interval.Seconds,
        Ending = wasQuit ? Ending.Quit : IsOver ? Ending.Finished : Ending.Running,
        Tick = Clock.Now,
        Inputs = inputs,
        Changes = changes,
        Events = RecordedEvent.Of(Session.Logbook),
    };

    /// <summary>Holds a replay against its recording, as far as both have come.</summary>
    /// <exception cref="InputException">It has diverged.</exception>
    public void CheckReplay()
    {
        if (script is null || (wasQuit && !(script.Ending == Ending.Quit && Clock.Now == script.Tick)))
        {
            return;
        }

        // Of a killed run, only what trains did before its last tick is sure: events may have been waiting for its next command.
        bool wasKilled = script.Ending == Ending.Running;
        bool IsKnown(RecordedEvent happening) => !wasKilled || (happening.Tick < script.Tick && happening.TrainId is not null && happening.Type != "train_stalled");
        (List<RecordedEvent> recorded, List<RecordedEvent> replayed) = (script.Events.FindAll(IsKnown), RecordedEvent.Of(Session.Logbook).FindAll(IsKnown));
        int same = recorded.Zip(replayed).TakeWhile(pair => pair.First == pair.Second).Count();
        if (same < Math.Max(recorded.Count, replayed.Count))
        {
            throw Diverged($"at event {same + 1}: the recording has {recorded.ElementAtOrDefault(same)?.ToString() ?? "nothing more"}, the replay {replayed.ElementAtOrDefault(same)?.ToString() ?? "nothing more"}");
        }

        if (script.Damage is not null)
        {
            throw script.Damage;
        }
    }

    private InputException Diverged(string where) => new($"The replay diverges from the recording {where}", scriptName, "the file has been edited, or was recorded by a version that ran trains differently");

    private void PlayDueChanges()
    {
        while (script is not null && changes.Count < script.Changes.Count && script.Changes[changes.Count] is var change && Math.Min(change.Tick, Clock.Horizon) <= Clock.Now)
        {
            try
            {
                Make(change);
            }
            catch (InputException refused)
            {
                throw Diverged($"at {TimeText.TimeOfDay(Clock.Time)}: change {changes.Count + 1} is refused ({refused.Faults[0].Message})");
            }
        }

        if (HasScriptLeft && changes.Count == script!.Changes.Count && Math.Min(script.Tick, Clock.Horizon) <= Clock.Now)
        {
            Quit();
        }
    }

    private string Make(Change change)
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
            change = change with { Stock = stock.Where(file => command.Contains(file.Key, StringComparison.Ordinal)).ToDictionary() is { Count: > 0 } read ? read : null };
        }
        else if (change.Reload is { } files)
        {
            ScenarioSource source = files.ToSource();
            done = $"Reloaded at {TimeText.TimeOfDay(Clock.Time)}: {new Reload(Session, source).Apply()}.";
            change = change with { Reload = Inputs.Of(source) };
        }
        else
        {
            Session = StateFile.Read(change.State!);
            done = $"Loaded the state of {TimeText.TimeOfDay(Clock.Time)}, with seed {Run.Settings.Seed}.";
        }

        changes.Add(change);
        return done;
    }
}
