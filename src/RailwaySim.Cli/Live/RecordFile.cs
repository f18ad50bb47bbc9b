using System.Diagnostics;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Units;

namespace RailwaySim.Cli.Live;

/// <summary>Keeps a recording on disk up to date, and always whole, so that a killed run can be replayed.</summary>
internal sealed class RecordFile(string path, SimTime interval)
{
    private (int Edition, long Tick) written = (-1, -1);
    private long writtenAt;
    private TimeSpan pause;

    /// <summary>Writes at once after a change, and otherwise about once a second, less often if that takes long.</summary>
    public void KeepUp(LiveRun live)
    {
        if (live.Edition != written.Edition || (live.Run.Clock.Now != written.Tick && Stopwatch.GetElapsedTime(writtenAt) > pause))
        {
            Write(live);
        }
    }

    public void Write(LiveRun live)
    {
        (written, writtenAt) = ((live.Edition, live.Run.Clock.Now), Stopwatch.GetTimestamp());
        OutputFile.WriteBytes(path, live.Record(interval).WriteTo);
        pause = TimeSpan.FromSeconds(1) + (10 * Stopwatch.GetElapsedTime(writtenAt));
    }
}
