using RailwaySim.Capacity.Blocking;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Capacity.Reports;

/// <summary>What <c>capacity</c> prints.</summary>
internal static class CapacityText
{
    private const int MostConflicts = 20;
    private const int MostHeadways = 10;

    /// <param name="room">The width of the terminal.</param>
    public static void Write(TextWriter writer, BlockingTimes day, List<TimetableConflict> conflicts, LineCapacity line, int room)
    {
        writer.WriteLine($"Signalling: {CapacityWording.Of(day.Scenario.Network.Signalling)}");
        writer.WriteLine();
        WriteConflicts(writer, conflicts, day.Trains.Count);
        writer.WriteLine();
        writer.WriteLine(CapacityWording.Summary(line));
        writer.WriteLine();
        WriteHeadways(writer, line.Headways, room);
        writer.WriteLine();
        WriteTable(writer, CapacityWording.LimitHeadings, CapacityWording.LimitRows(line), room);
        if (line.IsLong)
        {
            writer.WriteLine(
                "The limits are meant for shorter lines than this. --line picks one, and --report has every stretch."
            );
        }

        foreach (string caveat in CapacityWording.Caveats(line, conflicts))
        {
            writer.WriteLine(caveat);
        }

        writer.WriteLine();
        writer.WriteLine($"{CapacityWording.Compressed(line.Occupancy)}.");
        writer.WriteLine($"Occupancy: {CapacityWording.Percent(line.Occupancy.Percent)}");
    }

    private static void WriteConflicts(TextWriter writer, List<TimetableConflict> conflicts, int trains)
    {
        string among = $"among {Wording.Count(trains, "train")}";
        writer.WriteLine(
            conflicts.Count == 0 ? $"No conflicts {among}." : $"{Wording.Count(conflicts.Count, "conflict")} {among}:"
        );
        foreach (TimetableConflict conflict in conflicts.Take(MostConflicts))
        {
            writer.WriteLine($"  {CapacityWording.Time(conflict.From),-8}  {CapacityWording.Of(conflict)}");
        }

        if (conflicts.Count > MostConflicts)
        {
            writer.WriteLine(
                $"  and {NumberText.Show(conflicts.Count - MostConflicts, "#,0")} more; --conflicts=FILE.csv lists them all"
            );
        }
    }

    private static void WriteHeadways(TextWriter writer, List<Headway> headways, int room)
    {
        if (headways.Count == 0)
        {
            writer.WriteLine("No two trains follow each other over the whole line, so it has no headways.");
            return;
        }

        writer.WriteLine(headways.Count > MostHeadways ? $"The {MostHeadways} tightest headways:" : "Headways, tightest first:");
        IEnumerable<Headway> tightest = headways.OrderBy(headway => Math.Round(headway.Buffer.Seconds)).Take(MostHeadways);
        WriteTable(writer, CapacityWording.HeadwayHeadings, tightest.Select(CapacityWording.CellsOf), room);
    }

    private static void WriteTable(TextWriter writer, string[] headings, IEnumerable<string[]> rows, int room)
    {
        var table = new TextTable(headings);
        foreach (string[] row in rows)
        {
            table.Add(row);
        }

        table.WriteTo(writer, room);
    }
}
