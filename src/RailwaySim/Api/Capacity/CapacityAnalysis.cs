using RailwaySim.Capacity;
using RailwaySim.Capacity.Blocking;
using RailwaySim.Capacity.Reports;
using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Formats.Text;

namespace RailwaySim.Api;

/// <summary>
/// A timetable's conflicts anywhere on the railway, and the headways and the occupancy of one line. Each train runs as if it were
/// alone, and random events play no part.
/// </summary>
/// <remarks>The <c>Write</c> methods write just what the command does. Only one thread may read an analysis at a time.</remarks>
public sealed class CapacityAnalysis
{
    /// <summary>The share of the work that goes into running the trains.</summary>
    private const double ShareOfRunning = 0.8;

    private readonly string title;
    private readonly Window? window;
    private readonly BlockingTimes day;
    private readonly List<TimetableConflict> conflicts;
    private readonly LineCapacity line;

    private CapacityAnalysis(Scenario scenario, CapacityOptions options, Action<double> report)
    {
        title = $"{Path.GetFileName(scenario.Source.Network.Name)}, {Path.GetFileName(scenario.Source.Trains.Name)}";
        window = options.Window?.ToWindow();
        report(0);
        TrafficModel model = scenario.TakeModel();
        DiagramLine chosen = LineChoice.Of(model, options.Line);
        day = new BlockingTimes(model, options.Timestep.ToSimTime(), share => report(ShareOfRunning * share));
        report(ShareOfRunning);
        conflicts = ConflictFinder.Find(day);
        line = new LineCapacity(chosen, day.Trains, window);
        report(1);
    }

    /// <summary>What limits the worth of the figures, in sentences without their full stops.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    /// <summary>Each place where two trains need the same track at once, in the order of time.</summary>
    public IReadOnlyList<TrainConflict> Conflicts => field ??= [.. conflicts.Select(conflict => new TrainConflict(conflict))];

    /// <summary>For each two trains that follow each other over the whole line, in its direction.</summary>
    public IReadOnlyList<TrainHeadway> Headways => field ??= [.. line.Headways.Select(headway => new TrainHeadway(headway))];

    /// <summary>How full the line is.</summary>
    public LineUse Occupancy => field ??= new LineUse(line, line.Occupancy);

    /// <summary>
    /// The same for its busiest hour. Null if the window is no longer than that, or if a train needs longer for the line.
    /// </summary>
    public LineUse? BusiestHour => field ??= line.BusiestHour is { } hour ? new LineUse(line, hour) : null;

    /// <summary>Each rail that trains use, the fullest first. Double track has one for each direction.</summary>
    public IReadOnlyList<LineUse> Stretches =>
        field ??= [.. EachStretch.Select(stretch => new LineUse(stretch, stretch.Occupancy))];

    private List<LineCapacity> EachStretch => field ??= LineCapacity.OfEachStretch(day, window);

    /// <summary>Analyses a timetable.</summary>
    /// <param name="progress">Is told the share of the work that is done, from 0 to 1.</param>
    /// <exception cref="InputException">There is no such line.</exception>
    /// <exception cref="ArgumentException">The scenario has no trains.</exception>
    public static CapacityAnalysis Run(
        Scenario scenario,
        CapacityOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Scenario.RequireTrains(scenario);
        return new CapacityAnalysis(scenario, options ?? new CapacityOptions(), Reporting.To(progress, cancellationToken));
    }

    /// <summary>Writes the findings for people.</summary>
    /// <param name="width">The columns that the tables should fit in.</param>
    public void WriteSummary(TextWriter writer, int width = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(writer);
        CapacityText.Write(writer, day, conflicts, line, width);
    }

    /// <summary>Writes the conflicts as CSV.</summary>
    public void WriteConflicts(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        CapacityCsv.WriteConflicts(writer, conflicts);
    }

    /// <summary>Writes the headways as CSV.</summary>
    public void WriteHeadways(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        CapacityCsv.WriteHeadways(writer, line.Headways);
    }

    /// <summary>Writes the blocking-time stairways and the compressed timetable as SVG.</summary>
    public void WriteDiagram(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        new StairwayChart(day, conflicts, line).WriteTo(writer);
    }

    /// <summary>Writes all of that as one page of HTML, with the occupancy of every stretch on a map.</summary>
    public void WriteReport(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        new CapacityReport(day, conflicts, line, EachStretch).WriteTo(writer, title);
    }

    private IEnumerable<string> FindWarnings()
    {
        if (DayWarnings.Of(day.FirstPlan, day.Scenario) is { } warning)
        {
            yield return warning;
        }

        if (day.Trains.FindAll(train => train.Log.Train.Tally.WaitTicks > 0) is [var first, ..] held)
        {
            string wait = TimeText.Brief(day.Logbook.Clock.DurationOf(first.Log.Train.Tally.WaitTicks));
            yield return $"{Wording.Count(held.Count, "train")} must wait for track works, such as {first.Name} for {wait}. "
                + "That counts as no conflict";
        }

        if (day.Scenario.Itineraries.Count - day.Trains.Count is > 0 and int stalled)
        {
            yield return $"{Wording.Count(stalled, "train")} can never arrive, as a line is closed for good, "
                + "and will not be counted";
        }
    }
}
