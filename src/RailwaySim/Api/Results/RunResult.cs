using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Api;

/// <summary>How a day went. It no longer changes, and each part of it is worked out only when it is asked for.</summary>
/// <remarks>
/// The <c>Write</c> methods write just what the command does. All but the summary and the statistics need
/// <see cref="RunOptions.KeepsHistory"/>, and throw <see cref="InvalidOperationException"/> without it.
/// Only one thread may read a result at a time.
/// </remarks>
public sealed class RunResult
{
    private readonly RunRecord record;

    internal RunResult(RunRecord record) => this.record = record;

    /// <summary>Each train's times, waits and causes.</summary>
    public TrainList Trains => record.Trains;

    /// <summary>The time on the clock when the run ended.</summary>
    public ClockTime EndTime => record.TimeAt(record.Run.Clock.Now);

    /// <summary>Whether the run was stopped before all its trains had finished.</summary>
    public bool WasStopped => record.Run.WasAbandoned;

    /// <summary>Whether any train can never arrive.</summary>
    public bool HasStalls => Stalled.Count > 0;

    /// <summary>What went wrong, in sentences without their full stops.</summary>
    public IReadOnlyList<string> Warnings =>
        Stalled is [{ Train: var first }, ..]
            ? [$"{Wording.Count(Stalled.Count, "train")} stalled and can never arrive; {WhyStalled(first)}"]
            : Array.Empty<string>();

    private List<Outcome> Outcomes => field ??= Outcome.Of(record.Run, record.DueArrivals);

    private List<Outcome> Stalled => field ??= Outcomes.FindAll(outcome => outcome.Train.Status == TrainStatus.Stalled);

    /// <summary>Writes a table for people: the most delayed trains, and the events that struck them.</summary>
    /// <param name="width">The columns that the table should fit in.</param>
    public void WriteSummary(TextWriter writer, int width = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(writer);
        if (WasStopped)
        {
            writer.WriteLine($"The run was ended at {EndTime}. Trains that had not arrived count as removed.");
        }

        ClosingTable.Write(writer, Outcomes, record.Run.Clock, width);
    }

    /// <summary>Writes CSV with a row for each train.</summary>
    public void WriteStatistics(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        StatisticsCsv.Write(writer, record.Run.Settings.Seed, Outcomes);
    }

    /// <summary>Writes CSV with the times and delays at each stop.</summary>
    public void WriteStops(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        StopsCsv.Write(writer, record.Logbook);
    }

    /// <summary>Writes CSV with every occupation of a block, a platform or a junction.</summary>
    public void WriteTrace(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        TraceCsv.Write(writer, record.Logbook);
    }

    /// <summary>Writes CSV with each train's stretches of track, reserved and occupied.</summary>
    public void WriteOccupancy(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        OccupancyCsv.Write(writer, record.Logbook);
    }

    /// <summary>Writes a time-distance diagram as SVG.</summary>
    /// <param name="line">Nodes that its line runs through. Without them, it is the busiest route.</param>
    /// <param name="window">The times that it shows. Without a window, it shows all.</param>
    /// <exception cref="InputException">There is no such line.</exception>
    public void WriteDiagram(TextWriter writer, IReadOnlyList<string>? line = null, TimeWindow? window = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        TimeDistance whole = new RunOnLine(record.Logbook, LineChoice.Of(record.Run.Scenario, line)).Project();
        TimeDistance shown = window is null ? whole : whole.Between(window.Start.Time.Seconds, window.End.Time.Seconds);
        new TimeDistanceChart(shown).WriteTo(writer);
    }

    /// <summary>Writes a <c>.result</c> file for each train into a folder that exists, with a row for each interval.</summary>
    /// <exception cref="InputException">A file cannot be written, or would have over 1,000,000 rows.</exception>
    public void WriteResultFiles(string folder, TimeSpan interval)
    {
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentOutOfRangeException.ThrowIfLessThan(interval.TotalMicroseconds, 1, nameof(interval));
        new ResultFile(record.Logbook, interval.ToSimTime()).WriteAll(folder);
    }

    private static string WhyStalled(Train train) => $"{train.Name} {ClosingTable.WhyStalled(train)}";
}
