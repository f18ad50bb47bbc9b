using System.Diagnostics;

namespace RailwaySim.Cli;

/// <summary>
/// The bar of <see cref="Progress"/> for work that reports its own progress. It is drawn on a thread of its own.
/// </summary>
internal sealed class ProgressBar(string title) : IProgress<double>, IDisposable
{
    private static readonly TimeSpan BetweenFrames = TimeSpan.FromMilliseconds(20);

    private readonly long start = Stopwatch.GetTimestamp();
    private Thread? drawing;
    private double done;
    private volatile bool isOver;

    public void Report(double value)
    {
        Volatile.Write(ref done, value);
        bool isLong = Stopwatch.GetElapsedTime(start) > Progress.WaitBeforeShowing;
        if (drawing is null && value < 1 && isLong && Terminal.ShowsProgress)
        {
            drawing = new Thread(() => Progress.RunWithBar(title, NextFrame)) { IsBackground = true };
            drawing.Start();
        }
    }

    /// <summary>Clears the bar, so that what is printed next has the line to itself.</summary>
    public void Dispose()
    {
        isOver = true;
        drawing?.Join();
    }

    private double? NextFrame()
    {
        Thread.Sleep(BetweenFrames);
        return isOver ? null : Volatile.Read(ref done);
    }
}
