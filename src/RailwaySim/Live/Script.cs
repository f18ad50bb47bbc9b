using RailwaySim.Formats.Text;
using RailwaySim.Live.Stored;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>A recording while it is replayed: what is to be done next, and whether the replay has kept to it.</summary>
internal sealed class Script(Recording recording, string file)
{
    private int played;

    /// <summary>In the replay of a run that was killed, the time at which its recording breaks off.</summary>
    public SimTime? BreaksOffAt =>
        WasKilled ? new SimTime(recording.Tick * SimTime.FromSeconds(recording.Timestep).Microseconds) : null;

    /// <summary>
    /// The tick of the next change or, after the last, that at which the run was quit. Null if there is neither.
    /// </summary>
    public long? NextTick =>
        recording.Changes.ElementAtOrDefault(played)?.Tick ?? (recording.Ending == Ending.Quit ? recording.Tick : null);

    private bool WasKilled => recording.Ending == Ending.Running;

    /// <summary>Does what <see cref="NextTick"/> is the tick of.</summary>
    /// <exception cref="InputException">A change that was made then is refused now.</exception>
    public void PlayNext(Func<Change, string> make, Action quit, SimTime now)
    {
        if (played == recording.Changes.Count)
        {
            quit();
            return;
        }

        try
        {
            make(recording.Changes[played++]);
        }
        catch (InputException refused)
        {
            throw Diverged($"at {TimeText.TimeOfDay(now)}: change {played} is refused ({refused.Faults[0].Message})");
        }
    }

    /// <summary>A replay that its user has quit early cannot be checked, and passes.</summary>
    /// <exception cref="InputException">It has diverged, or the file was edited.</exception>
    public void Check(Logbook replay, bool wasQuit)
    {
        if (wasQuit && !(recording.Ending == Ending.Quit && replay.Clock.Now == recording.Tick))
        {
            return;
        }

        List<RecordedEvent> recorded = recording.Events.FindAll(IsSure);
        List<RecordedEvent> replayed = RecordedEvent.Of(replay).FindAll(IsSure);
        int same = recorded.Zip(replayed).TakeWhile(pair => pair.First == pair.Second).Count();
        string FirstOther(List<RecordedEvent> events) => events.ElementAtOrDefault(same)?.ToString() ?? "nothing more";
        if (same < Math.Max(recorded.Count, replayed.Count))
        {
            throw Diverged($"at event {same + 1}: the recording has {FirstOther(recorded)}, the replay {FirstOther(replayed)}");
        }

        if (recording.Damage is { } damage)
        {
            throw damage;
        }
    }

    /// <summary>
    /// Of a killed run, only what trains did before its last tick is sure: events may have been waiting for a command.
    /// </summary>
    private bool IsSure(RecordedEvent happening) =>
        !WasKilled || (happening.Tick < recording.Tick && happening.TrainId is not null && happening.Type != "train_stalled");

    private InputException Diverged(string where) =>
        new(
            $"The replay diverges from the recording {where}",
            file,
            "the file has been edited, or was recorded by a version that ran trains differently"
        );
}
