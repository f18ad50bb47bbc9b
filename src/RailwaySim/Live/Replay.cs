using RailwaySim.Formats.Text;
using RailwaySim.Live.Stored;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>
/// A recording while it is replayed: what is to be done next, and whether the replay has kept to it. An intact recording that
/// differs was made by a release that ran trains differently, which is worth a warning. An edited one is refused.
/// </summary>
internal sealed class Replay(Recording recording, string file)
{
    private readonly List<string> skipped = [];
    private int played;

    public bool HadStalls => recording.Events.Exists(happening => happening.Type == "train_stalled");

    /// <summary>In the replay of a run that was killed, the time at which its recording breaks off.</summary>
    public SimTime? BreaksOffAt =>
        WasKilled ? new SimTime(recording.Tick.Number * SimTime.FromSeconds(recording.Timestep).Microseconds) : null;

    /// <summary>
    /// The tick of the next change or, after the last, that at which the run was quit. Null if there is neither.
    /// </summary>
    public Tick? NextTick =>
        recording.Changes.ElementAtOrDefault(played)?.Tick ?? (recording.Ending == Ending.Quit ? recording.Tick : null);

    private bool WasKilled => recording.Ending == Ending.Running;

    /// <summary>Does what <see cref="NextTick"/> is the tick of.</summary>
    /// <exception cref="InputException">A change in an edited recording is refused.</exception>
    public void PlayNext(Func<RunChange, string> make, Action quit, SimTime now)
    {
        if (played == recording.Changes.Count)
        {
            quit();
            return;
        }

        RunChange change = recording.Changes[played];
        played++;
        try
        {
            make(change);
        }
        catch (InputException refused)
        {
            string time = TimeText.TimeOfDay(now);
            string reason = refused.Faults[0].Message;
            if (recording.Damage is not null)
            {
                throw Edited($"at {time}: change {played} is refused ({reason})");
            }

            string what =
                change.Command is { } command ? $"The command '{command}'"
                : change.Reload is not null ? "The reload"
                : "The loading of a state";
            skipped.Add($"{what} at {time} no longer applies, and is skipped: {reason}");
        }
    }

    /// <summary>The events of a replay that its user has quit early cannot be compared.</summary>
    /// <returns>Warnings: the first event that differs, and each change that was skipped.</returns>
    /// <exception cref="InputException">The file was edited.</exception>
    public List<string> Check(Logbook replay, bool wasQuit)
    {
        bool wasQuitEarly = wasQuit && !(recording.Ending == Ending.Quit && replay.Clock.Now == recording.Tick);
        string? difference = wasQuitEarly ? null : FirstDifference(replay);
        if (recording.Damage is { } damage)
        {
            throw difference is null ? damage : Edited(difference);
        }

        return difference is null
            ? skipped
            : [$"The replay differs from the recording {difference}. Another release may have made the recording", .. skipped];
    }

    private string? FirstDifference(Logbook replay)
    {
        List<RecordedEvent> recorded = recording.Events.FindAll(IsSure);
        List<RecordedEvent> replayed = RecordedEvent.Of(replay).FindAll(IsSure);
        int same = recorded.Zip(replayed).TakeWhile(pair => pair.First == pair.Second).Count();
        string FirstOther(List<RecordedEvent> events) => events.ElementAtOrDefault(same)?.ToString() ?? "nothing more";

        return same < Math.Max(recorded.Count, replayed.Count)
            ? $"at event {same + 1}: the recording has {FirstOther(recorded)}, the replay {FirstOther(replayed)}"
            : null;
    }

    /// <summary>
    /// Of a killed run, only what trains did before its last tick is sure: events may have been waiting for a command.
    /// </summary>
    private bool IsSure(RecordedEvent happening) =>
        !WasKilled || (happening.Tick < recording.Tick && happening.TrainId is not null && happening.Type != "train_stalled");

    private InputException Edited(string where) =>
        new($"The replay diverges from the recording {where}", file, "the file has been edited, as its checksum shows");
}
