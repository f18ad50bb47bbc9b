using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--trace</c> file: every occupation of track.</summary>
internal static class TraceCsv
{
    public const string Columns = "train,kind,from,to,track,block,enter_s,leave_s";

    public static void Write(TextWriter writer, Logbook logbook)
    {
        var csv = new CsvWriter(writer);
        csv.Header(Columns);
        foreach (Occupation row in Trace.Of(logbook))
        {
            (Claim claim, Route route) = (row.Claim, row.Train.Itinerary.Route);
            csv.Text(row.Train.Name);
            _ = claim.Kind switch
            {
                ClaimKind.Block => csv.Text("rail").Text(row.From.Name).Text(route.Nodes[claim.Index + 1].Name).Whole(row.Track)
                    .Whole(route.RunsFromA(claim.Index) ? claim.Block + 1 : route.Rails[claim.Index].Blocks - claim.Block),
                ClaimKind.Platform => csv.Text("platform").Text(row.From.Name).Empty().Whole(row.Track).Empty(),
                _ => csv.Text("junction").Text(row.From.Name).Empty().Empty().Empty(),
            };
            csv.Number(row.Enter.Seconds, 3).Number(row.Leave.Seconds, 3).EndRow();
        }
    }
}
