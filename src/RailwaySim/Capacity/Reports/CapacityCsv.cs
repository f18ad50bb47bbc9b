using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Capacity.Reports;

/// <summary>The <c>--conflicts</c> and <c>--headways</c> files.</summary>
internal static class CapacityCsv
{
    public static void WriteConflicts(TextWriter writer, List<TimetableConflict> conflicts)
    {
        var csv = new CsvWriter(writer);
        csv.Header("first,second,place,from_s,to_s");
        foreach (TimetableConflict conflict in conflicts)
        {
            csv.Text(conflict.First.Name)
                .Text(conflict.Second.Name)
                .Text(conflict.Place)
                .Number(conflict.From.Seconds, 3)
                .Number(conflict.To.Seconds, 3)
                .EndRow();
        }
    }

    public static void WriteHeadways(TextWriter writer, List<Headway> headways)
    {
        var csv = new CsvWriter(writer);
        csv.Header("leader,follower,headway_s,place");
        foreach (Headway headway in headways)
        {
            csv.Text(headway.Leader.Train.Name)
                .Text(headway.Follower.Train.Name)
                .Number(CapacityWording.RoundedUp(headway.Least, parts: 10), 1)
                .Text(headway.Place?.ToString() ?? "")
                .EndRow();
        }
    }
}
