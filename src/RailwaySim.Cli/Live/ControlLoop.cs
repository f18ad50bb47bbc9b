using System.Collections.Concurrent;
using System.Diagnostics;
using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Cli.Live;

/// <summary>
/// The one thread that touches a live run. It moves the run by the wall clock, and between ticks does what other threads have
/// posted.
/// </summary>
internal sealed class ControlLoop(CommandProcessor processor) : IDisposable
{
    private const int TicksPerSlice = 512;
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(20);

    private readonly BlockingCollection<Action> inbox = [];
    private readonly Interruption interruption = new();
    private readonly ILiveRun live = processor.Run;
    private ConsoleInput? console;
    private bool hasLineToRead;
    private long pacedAt = Stopwatch.GetTimestamp();
    private double ticksOwed;

    public FileWatch? Watch { get; init; }

    public RecordFile? Record { get; init; }

    public void Run(bool hasConsole = false)
    {
        console = hasConsole ? OpenConsole() : null;
        using (console)
        {
            RunToTheEnd();
        }
    }

    public void Post(Action action) => inbox.Add(action);

    /// <summary>Goes on answering the viewer after the run is over, until Ctrl-C, unless the user has ended the run.</summary>
    public void Linger()
    {
        if (processor.HasQuit || interruption.IsRequested)
        {
            return;
        }

        Terminal.Flush();
        Terminal.Error.WriteLine("The run is over. The page stays open until Ctrl-C.");
        while (!interruption.IsRequested)
        {
            DoPosted(IdleWait);
        }
    }

    public void Dispose() => interruption.Dispose();

    private ConsoleInput OpenConsole()
    {
        processor.IsPaused = true;
        live.IsOpen = true;
        hasLineToRead = true;
        var input = new ConsoleInput(line => Post(() => Take(line)));
        if (input.IsTerminal)
        {
            input.Print(Terminal.Out, $"{processor.ClockFace}. Type help for the commands; Tab completes.\n");
        }

        return input;
    }

    private void RunToTheEnd()
    {
        while (!live.IsOver)
        {
            if (interruption.IsRequested)
            {
                live.Quit();
                return;
            }

            Guarded(() => Record?.KeepUp());
            LookAtFiles();
            if (processor.Goal is { } goal)
            {
                RunTowards(goal);
            }

            if (hasLineToRead && processor.Goal is null && !live.IsOver)
            {
                hasLineToRead = false;
                console!.ReadNext(processor);
            }

            bool isBehind = processor.Goal is not null || Pace();
            DoPosted(isBehind || live.IsOver ? TimeSpan.Zero : IdleWait);
        }
    }

    private void DoPosted(TimeSpan longestWait)
    {
        if (inbox.TryTake(out Action? posted, longestWait))
        {
            posted();
        }
    }

    private void Say(string line) => Print(Terminal.Out, line + "\n");

    private void Print(TextWriter to, string lines)
    {
        if (console is null)
        {
            to.Write(lines);
            Terminal.Flush();
        }
        else
        {
            console.Print(to, lines);
        }
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (InputException fault)
        {
            Print(Terminal.Error, fault.Message);
        }
    }

    private void Take(string? line)
    {
        // A script that saves a file and then sends a command means them in that order.
        LookAtFiles();
        while (Watch is { IsSettling: true } && !interruption.IsRequested)
        {
            Thread.Sleep(IdleWait);
            LookAtFiles();
        }

        if (line is null)
        {
            processor.EndInput();
            return;
        }

        using var answer = new StringWriter { NewLine = "\n" };
        IReadOnlyList<SourceText> before = processor.Files;
        Guarded(() => processor.Execute(line, answer, Terminal.Width));
        if (!processor.Files.SequenceEqual(before) && Watch?.HasRead(processor.Files) == false)
        {
            Print(
                Terminal.Error,
                "Warning: The watched files differ from those in this state. The next save applies all that differs.\n"
            );
        }

        // On disk before it is confirmed, so that what the user has seen done survives a kill.
        Guarded(() => Record?.KeepUp());
        Print(Terminal.Out, answer.ToString());
        hasLineToRead = true;
    }

    private void LookAtFiles()
    {
        try
        {
            if (Watch?.Poll() is { } saved)
            {
                string done = processor.Reload(saved);
                Guarded(() => Record?.KeepUp());
                Print(Terminal.Error, done + "\n");
            }
        }
        catch (InputException refusal)
        {
            processor.RefusedReloads.Add(new RefusedReload(live.Clock.Now, live.Edition, refusal.Faults));
            Print(Terminal.Error, refusal.Message + "The reload is refused as a whole; the run goes on as it was.\n");
        }
    }

    private void RunTowards(Tick goal)
    {
        Tick before = live.Clock.Now;
        live.RunTo(goal, TicksPerSlice);
        if (live.Clock.Now >= goal || live.IsOver || (live.IsIdle && live.Clock.Now == before))
        {
            processor.Goal = null;
            Say(processor.ClockFace);
        }
    }

    /// <returns>Whether the run is behind the wall clock, so that there is no time to wait.</returns>
    private bool Pace()
    {
        double seconds = Stopwatch.GetElapsedTime(pacedAt).TotalSeconds;
        pacedAt = Stopwatch.GetTimestamp();
        if (processor.IsPaused)
        {
            ticksOwed = 0;
            return false;
        }

        // A run that cannot keep up is not made to catch up later.
        Clock clock = live.Clock;
        double ticksASecond = processor.Speed / clock.Timestep.Seconds;
        ticksOwed = double.IsFinite(ticksASecond) ? Math.Min(ticksOwed + (seconds * ticksASecond), 1 + ticksASecond) : 0;
        Tick before = clock.Now;
        Tick goal = double.IsFinite(ticksASecond) ? clock.Now + (long)ticksOwed : Tick.Never;

        // At full speed an open run must not race on through the years once its trains are done.
        bool CanGoOn() => live.Clock.Now < goal && !live.IsOver && !(live.IsOpen && live.IsIdle);
        for (int slice = 0; slice < TicksPerSlice && CanGoOn(); slice++)
        {
            live.RunTo(goal, mostTicks: 1);
        }

        ticksOwed = Math.Max(0, ticksOwed - (clock.Now - before));
        if (live.IsOpen && live.IsIdle)
        {
            processor.IsPaused = true;
            Say($"{processor.ClockFace}: {processor.WhyIdle}.");
        }

        return !processor.IsPaused && live.Clock.Now < goal;
    }
}
