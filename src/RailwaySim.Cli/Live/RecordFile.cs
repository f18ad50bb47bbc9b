using System.Diagnostics;
using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Cli.Live;

/// <summary>Keeps a recording on disk up to date, and always whole, so that a killed run can be replayed.</summary>
internal sealed class RecordFile(string path, ILiveRun run, Action<FileStream> record)
{
    private (int Edition, Tick Tick) written = (-1, Tick.Never);
    private long writtenAt;
    private TimeSpan pause;

    /// <summary>Writes at once after a change, and otherwise about once a second, less often if that takes long.</summary>
    public void KeepUp()
    {
        if (run.Edition != written.Edition || (run.Clock.Now != written.Tick && Stopwatch.GetElapsedTime(writtenAt) > pause))
        {
            Write();
        }
    }

    public void Write()
    {
        written = (run.Edition, run.Clock.Now);
        writtenAt = Stopwatch.GetTimestamp();
        OutputFile.WriteBytes(path, record);
        pause = TimeSpan.FromSeconds(1) + (10 * Stopwatch.GetElapsedTime(writtenAt));
    }
}
