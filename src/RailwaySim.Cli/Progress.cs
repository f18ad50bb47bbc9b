using System.Diagnostics;
using Spectre.Console;

namespace RailwaySim.Cli;

/// <summary>Shows a bar for work that turns out to be long, on a terminal only.</summary>
internal static class Progress
{
    private const double SmallestStepShown = 0.002;

    public static readonly TimeSpan WaitBeforeShowing = TimeSpan.FromMilliseconds(500);

    /// <param name="step">Does a little more, and returns the share done so far; null when all is.</param>
    public static void Run(string title, Func<double?> step)
    {
        long start = Stopwatch.GetTimestamp();
        while (step() is not null)
        {
            if (Stopwatch.GetElapsedTime(start) > WaitBeforeShowing && Terminal.ShowsProgress)
            {
                RunWithBar(title, step);
                return;
            }
        }
    }

    // A method of its own, so that short runs never load Spectre.Console.
    public static void RunWithBar(string title, Func<double?> step)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        console
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(title, maxValue: 1);
                while (step() is { } done)
                {
                    if (done >= task.Value + SmallestStepShown)
                    {
                        task.Value = done;
                    }
                }
            });
    }
}
