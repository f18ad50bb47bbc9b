using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Capacity.Reports;

/// <summary>The <c>--report</c> page of <c>capacity</c>.</summary>
internal sealed class CapacityReport(
    BlockingTimes day,
    List<TimetableConflict> conflicts,
    LineCapacity line,
    List<LineCapacity> stretches
)
{
    private const int MostConflicts = 1000;

    private const string NoBusiestHour =
        "A train needs over an hour for this line, so it has no busiest hour. A shorter --line has one.";

    // A wider chart scrolls, because its text would be too small to read if it were shrunk to the page.
    private const double WidestChartToShrink = 1350;

    /// <param name="files">The names of the inputs.</param>
    public void WriteTo(TextWriter writer, string files)
    {
        using var page = new Html(writer, $"Capacity of {line.Name}");
        page.Element("p", $"{files}. Signalling: {CapacityWording.Of(day.Scenario.Network.Signalling)}.", "note");
        page.Figures(
            ("Occupancy", CapacityWording.Percent(line.Occupancy.Percent)),
            ("Busiest hour", line.BusiestHour is { } hour ? CapacityWording.Percent(hour.Percent) : "–"),
            ("Trains on the line", NumberText.Show(line.Runs.Count, "#,0")),
            ("Conflicts on the railway", NumberText.Show(conflicts.Count, "#,0"))
        );
        page.Element("p", $"{CapacityWording.Summary(line)}. {CapacityWording.Compressed(line.Occupancy)}.");
        page.Table(CapacityWording.LimitHeadings, CapacityWording.LimitRows(line));
        if (line.IsLong)
        {
            page.Element("p", NoBusiestHour, "note");
        }

        foreach (string caveat in CapacityWording.Caveats(line, conflicts))
        {
            page.Element("p", caveat);
        }

        WriteStairways(page);
        WriteConflicts(page);
        WriteHeadways(page);
        WriteStretches(page);
    }

    private static string[] CellsOf(LineCapacity stretch) =>
        [
            stretch.Line.Route.Rails[0] is { Tracks: 1 } single ? $"{single}, single track" : stretch.Name,
            NumberText.Show(stretch.Runs.Count, "#,0"),
            CapacityWording.Percent(stretch.Occupancy.Percent),
            stretch.BusiestHour is { } hour ? CapacityWording.Percent(hour.Percent) : "",
            stretch.BusiestHour is { } same ? CapacityWording.Time(same.Window.From) : "",
        ];

    private void WriteStairways(Html page)
    {
        var charts = new StairwayChart(day, conflicts, line);
        bool scrolls = charts.Timetable.Right > WidestChartToShrink;
        string advice = scrolls ? " Scroll to the right for the later trains." : "";
        page.Element("h2", "Blocking times");
        page.Element("p", $"Each step is the time for which a train bars a block to others.{advice}", "note");
        page.Writer.WriteLine(scrolls ? "<div class=\"wide\">" : "<div>");
        charts.Timetable.WriteTo(page.Writer);
        page.Writer.WriteLine("</div>");
        page.Element("p", "The compressed timetable has the same trains in the same order, as close as they can run.", "note");
        charts.CompressedBelow.WriteTo(page.Writer);
    }

    private void WriteConflicts(Html page)
    {
        page.Element("h2", "Conflicts");
        if (conflicts.Count == 0)
        {
            page.Element("p", "No two blocking times overlap anywhere on the railway.");
            return;
        }

        if (conflicts.Count > MostConflicts)
        {
            page.Element(
                "p",
                $"These are the first {NumberText.Show(MostConflicts, "#,0")}. --conflicts=FILE.csv lists them all.",
                "note"
            );
        }

        page.Table(
            ["From", "Conflict"],
            conflicts
                .Take(MostConflicts)
                .Select(conflict => (string[])[CapacityWording.Time(conflict.From), CapacityWording.Of(conflict)])
        );
    }

    private void WriteHeadways(Html page)
    {
        if (line.Headways.Count > 0)
        {
            page.Element("h2", "Headways, tightest first");
            string through = Wording.Count(line.Headways.Count + 1, "train");
            page.Element(
                "p",
                $"These are of the {through} that run the whole way from {line.Name}. The headway is the least interval at "
                    + "which the follower runs unhindered. The buffer is what the timetable has to spare, and is negative "
                    + "for a conflict.",
                "note"
            );
            page.Table(
                CapacityWording.HeadwayHeadings,
                line.Headways.OrderBy(headway => Math.Round(headway.Buffer.Seconds)).Select(CapacityWording.CellsOf)
            );
        }
    }

    private void WriteStretches(Html page)
    {
        if (stretches.Count > 0)
        {
            page.Element("h2", "Every stretch, fullest first");
            page.Element("p", $"Each is pushed together on its own, from {CapacityWording.Of(stretches[0].Window)}.", "note");
            OccupancyMap.Write(page.Writer, day.Scenario.Network, stretches);
            page.Table(["Stretch", "Trains>", "Occupancy>", "Busiest hour>", "From"], stretches.Select(CellsOf));
        }
    }
}
