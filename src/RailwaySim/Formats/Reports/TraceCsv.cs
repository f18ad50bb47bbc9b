using RailwaySim.Formats.Text.Tables;
using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Traces;
using RailwaySim.Track;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--trace</c> file: every occupation of track.</summary>
internal static class TraceCsv
{
    public static void Write(TextWriter writer, Logbook logbook)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train,kind,from,to,track,block,enter_s,leave_s");
        if (logbook.Run.Scenario.Network is PlanNetwork)
        {
            WriteSections(csv, logbook);
            return;
        }

        foreach (Occupation row in Trace.Of(logbook))
        {
            WritePlace(csv.Text(row.Train.Name), row, row.Train.Itinerary.Route)
                .Number(row.Enter.Seconds, 3)
                .Number(row.Leave.Seconds, 3)
                .EndRow();
        }
    }

    private static void WriteSections(CsvWriter csv, Logbook logbook)
    {
        IEnumerable<(string Train, SectionOccupation Row)> rows = logbook.Trains.SelectMany(
            log => PlanTrace.SectionsOf(log, logbook.Clock),
            (log, row) => (log.Train.Name, row)
        );
        foreach ((string train, SectionOccupation row) in rows.OrderBy(each => each.Row.Enter.Microseconds))
        {
            csv.Text(train).Text("section").Text(row.First.Piece.Section.Name).Empty().Empty().Empty();
            csv.Number(row.Enter.Seconds, 3).Number(row.Leave.Seconds, 3).EndRow();
        }
    }

    private static CsvWriter WritePlace(CsvWriter csv, Occupation row, Route route) =>
        row.Claim switch
        {
            (ClaimKind.Block, var leg, _, var block) => csv.Text("rail")
                .Text(row.From.Name)
                .Text(route.Nodes[leg + 1].Name)
                .Whole(row.Track)
                .Whole(route.RunsFromA(leg) ? block + 1 : route.Rails[leg].Blocks - block),
            { Kind: ClaimKind.Platform } => csv.Text("platform").Text(row.From.Name).Empty().Whole(row.Track).Empty(),
            _ => csv.Text("junction").Text(row.From.Name).Empty().Empty().Empty(),
        };
}
