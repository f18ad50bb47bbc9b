using System.Diagnostics;
using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Cli.Live;

/// <summary>Keeps a recording on disk up to date, and always whole, so that a killed run can be replayed.</summary>
internal sealed class RecordFile(string path, ILiveRun run, Action<FileStream> record)
{
    // However large a recording grows, at most a tenth of the time goes into writing it.
    private const int PauseToWritingTime = 10;

    private int writtenEdition = -1;
    private Tick writtenTick = Tick.Never;
    private long writtenAt;
    private TimeSpan pause;

    /// <summary>Writes at once after a change, and otherwise about once a second, less often if that takes long.</summary>
    public void KeepUp()
    {
        if (run.Edition != writtenEdition || (run.Clock.Now != writtenTick && Stopwatch.GetElapsedTime(writtenAt) > pause))
        {
            Write();
        }
    }

    public void Write()
    {
        writtenEdition = run.Edition;
        writtenTick = run.Clock.Now;
        writtenAt = Stopwatch.GetTimestamp();
        OutputFile.WriteBytes(path, record);
        pause = TimeSpan.FromSeconds(1) + (PauseToWritingTime * Stopwatch.GetElapsedTime(writtenAt));
    }
}
