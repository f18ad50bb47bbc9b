using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Play;

/// <summary>
/// A recording while it is replayed. Its checksum has shown it to be as it was written, so a difference comes of a release that
/// ran trains differently. That is warned of, and the replay goes on.
/// </summary>
internal sealed class Playback(PlayRecording recording, Action<string> warn)
{
    // The recording has the distance to a thousandth of an inch.
    private const double Tolerance = 0.01;

    private int played;
    private bool hasDiffered;

    /// <summary>The tick of the next act or, after the last, of the end.</summary>
    public Tick NextTick => played < recording.Acts.Count ? recording.Acts[played].Tick : recording.Tick;

    /// <summary>Hands over the next act, if it is due.</summary>
    public Act? TakeDue(Tick now) => played < recording.Acts.Count && NextTick <= now ? recording.Acts[played++] : null;

    public void Skip(Act act, InputException refusal)
    {
        string what = act.Command is { } command ? $"'{command}'" : $"change {played}";
        Differ(act.Tick, $"{what} no longer applies, and is skipped ({refusal.Faults[0].Message})");
    }

    /// <summary>Compares the run with the recording, if it has come to the recording's end.</summary>
    /// <returns>Whether it has.</returns>
    public bool TryFinish(Table table)
    {
        if (played < recording.Acts.Count || table.Clock.Now < recording.Tick)
        {
            return false;
        }

        if (Math.Abs(recording.Distance - table.Distance) >= Tolerance)
        {
            Differ(recording.Tick, $"the trains have run {Inches(table.Distance)}, where it has {Inches(recording.Distance)}");
        }

        return true;
    }

    private static string Inches(double distance) => $"{NumberText.Show(distance, "#,0.##")} in";

    private void Differ(Tick tick, string how)
    {
        warn(
            hasDiffered
                ? $"The replay also differs from the recording at {PlayText.Time(tick)}: {how}"
                : "The replay differs from the recording, which was made by a release that ran trains differently. "
                    + $"The first difference that it shows is at {PlayText.Time(tick)}: {how}"
        );
        hasDiffered = true;
    }
}
