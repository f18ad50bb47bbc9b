using System.Collections.Concurrent;
using System.Diagnostics;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.Cli.Play;

/// <summary>The one thread that touches a layout. The console, the watched file and the page hand it work between ticks.</summary>
internal sealed class PlayLoop(PlayDesk desk, string? watched) : IDisposable
{
    private const int TicksATurn = 400;
    private const int MostWarnings = 20;

    private readonly Interruption interruption = new();
    private readonly BlockingCollection<Action> posted = [];
    private readonly ConcurrentQueue<string?> typed = [];
    private DateTime lastRead;

    /// <summary>The tick at which the run ends. Null while the console may still ask for any.</summary>
    public long? End { get; set; }

    public static void Introduce(Session session)
    {
        List<Diagnostic> warnings = session.Table.Layout.Warnings;
        warnings.Take(MostWarnings).ToList().ForEach(warning => Terminal.Error.WriteLine(Diagnostic.Printable($"Warning: {warning.Message} ({warning.File}, line {warning.Line}).")));
        Terminal.Error.Write(warnings.Count > MostWarnings ? $"There are {warnings.Count - MostWarnings} more warnings.\n" : "");
        Terminal.Out.WriteLine(Diagnostic.Printable($"{session.Table.Layout.Title ?? Path.GetFileName(session.Source.Name)}: {Reports.Summary(session.Table.Layout)}."));
        Terminal.Flush();
    }

    public void Post(Action work) => posted.Add(work);

    /// <param name="usualEnd">Where it ends once the console's input has.</param>
    public void Run(TextWriter? positions, bool hasConsole, long usualEnd)
    {
        CsvWriter? csv = positions is null ? null : new CsvWriter(positions);
        csv?.Header(Reports.PositionColumns);
        if (hasConsole)
        {
            new Thread(ReadConsole) { IsBackground = true }.Start();
        }

        (long last, double owed) = (Stopwatch.GetTimestamp(), 0);
        while (!desk.HasQuit && !interruption.IsRequested && !(desk.Session.Tick >= End && typed.IsEmpty))
        {
            double seconds = Math.Min(0.25, Stopwatch.GetElapsedTime(last, last = Stopwatch.GetTimestamp()).TotalSeconds + 1e-9);
            owed = desk.Goal > desk.Session.Tick ? Math.Min(TicksATurn, desk.Goal - desk.Session.Tick) : desk.IsPaused ? 0 : Math.Min(TicksATurn, owed + (seconds * desk.Speed * Table.TicksASecond));
            bool isIdle = owed < 1;
            for (; owed >= 1 && !(desk.Session.Tick >= End); owed--)
            {
                desk.Session.Advance();
                if (csv is not null && desk.Session.Tick % (Table.TicksASecond / 2) == 0)
                {
                    Reports.WritePositions(csv, desk.Session);
                }
            }

            // A line waits for the step or until before it.
            if ((desk.Goal <= desk.Session.Tick || desk.Session.Tick >= End) && typed.TryDequeue(out string? line))
            {
                (End, desk.IsPaused, desk.Speed) = line is null ? (End ?? usualEnd, false, End == long.MaxValue ? desk.Speed : double.PositiveInfinity) : (End, desk.IsPaused, desk.Speed);
                Say(() => desk.Obey(line ?? ""));
            }
            else if (posted.TryTake(out Action? work, isIdle ? 4 : 0))
            {
                work();
            }

            Watch();
        }
    }

    public void Dispose()
    {
        interruption.Dispose();
        posted.Dispose();
    }

    private static void Say(Func<string> act)
    {
        try
        {
            Terminal.Out.Write(act() is { Length: > 0 } answer ? $"{answer}\n" : "");
        }
        catch (InputException refusal)
        {
            Terminal.Error.Write(refusal.Message);
        }

        Terminal.Flush();
    }

    private void ReadConsole()
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        for (string? line = ""; line is not null;)
        {
            typed.Enqueue(line = input.ReadLine());
        }
    }

    /// <summary>A file is read once it has been left alone for a moment, as editors save in steps.</summary>
    private void Watch()
    {
        DateTime stamp = watched is null ? default : File.GetLastWriteTimeUtc(watched);
        if (stamp != lastRead && File.Exists(watched) && (DateTime.UtcNow - stamp).Duration() > TimeSpan.FromMilliseconds(150))
        {
            lastRead = stamp;
            Say(() =>
            {
                // The first look is by text, as the file may have been saved since the run read it.
                string text = SourceText.Load(watched).Text;
                if (text == desk.Session.Source.Text)
                {
                    return "";
                }

                string done = desk.Session.Reload(text);
                Introduce(desk.Session);
                return done;
            });
        }
    }
}
