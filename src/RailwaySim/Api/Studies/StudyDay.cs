using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Studies;

namespace RailwaySim.Api;

/// <summary>One day of a study. Its trains are those of the scenario, and not of the variant.</summary>
public sealed class StudyDay
{
    private readonly Day day;
    private readonly Outline outline;

    internal StudyDay(Day day, Outline outline)
    {
        this.day = day;
        this.outline = outline;
    }

    /// <summary>Which day it is, from 0.</summary>
    public long Number => day.Run;

    /// <summary>The seed with which a <see cref="Simulation"/> repeats this day, with all its history.</summary>
    public ulong Seed => day.Seed;

    /// <summary>How each train's journey ended, in the order of the input.</summary>
    public IReadOnlyList<TrainOutcome> Trains =>
        field ??= [.. outline.Trains.Select((train, index) => new TrainOutcome(train, day.Trains[index]))];

    /// <summary>Writes a row of CSV for each train. The first day writes the header before them.</summary>
    public void WriteStatistics(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        if (Number == 0)
        {
            writer.WriteLine(StatisticsCsv.Columns);
        }

        day.WriteRows(writer, outline);
    }
}

/// <summary>How one train's journey ended on one day of a study.</summary>
public sealed class TrainOutcome
{
    internal TrainOutcome(TrainLine train, Journey journey)
    {
        Name = train.Name;
        Status = (JourneyStatus)journey.Status;
        Arrival = journey.Arrival?.ToClock();
        Delay = (journey.Arrival - train.Due)?.ToSpan();
        Waited = journey.Waited.ToSpan();
    }

    /// <inheritdoc cref="TrainRun.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="TrainRun.Status"/>
    public JourneyStatus Status { get; }

    /// <inheritdoc cref="TrainRun.Arrival"/>
    public ClockTime? Arrival { get; }

    /// <inheritdoc cref="TrainRun.Delay"/>
    public TimeSpan? Delay { get; }

    /// <inheritdoc cref="TrainRun.Waited"/>
    public TimeSpan Waited { get; }
}
