using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Studies.Reports;

/// <summary>A study's figures for every train, and for every node and rail. Times are in seconds.</summary>
internal static class SummaryCsv
{
    private static readonly (string Name, Func<TrainFindings, double?> Of)[] TrainFigures =
    [
        ("travel_min", train => train.Allowed + train.Delay.Min),
        ("travel_max", train => train.Allowed + train.Delay.Max),
        ("travel_mean", train => train.Allowed + train.Delay.Mean),
        ("travel_stddev", train => train.Delay.StandardDeviation),
        ("travel_median", train => train.Allowed + train.DelayQuantile(0.5)),
        ("travel_p95", train => train.Allowed + train.DelayQuantile(0.95)),
        ("travel_ci95", train => train.Delay.Margin),
        ("delay_mean", train => train.Totals.Lateness),
        ("direct_delay", train => train.Totals.Direct),
        ("knock_on_delay", train => train.Totals.KnockOn),
        ("blockages", train => train.Totals.Blockages),
        ("wait_time", train => train.Totals.Waited),
        ("events", train => train.Totals.Events),
        ("within_3min", train => train.Totals.Within3Minutes),
        ("within_5min", train => train.Totals.Within5Minutes),
        ("knock_on_track", train => train.Totals.KnockOnFromTrack),
        ("knock_on_vehicle", train => train.Totals.KnockOnFromVehicles),
        ("knock_on_connection", train => train.Totals.KnockOnFromConnections),
        ("vehicle_wait", train => train.Totals.VehicleWait),
        ("missed_connections", train => train.Totals.MissedConnections),
    ];

    public static void WriteTrains(TextWriter writer, Findings findings)
    {
        var csv = new CsvWriter(writer);
        csv.Header($"train_name,arrivals,stalls,{string.Join(',', TrainFigures.Select(figure => figure.Name))}");
        foreach (TrainFindings train in findings.Trains)
        {
            csv.Text(train.Train.Name).Whole(train.Delay.Count).Whole(train.Stalls);
            Array.ForEach(TrainFigures, figure => csv.NumberOrEmpty(train.Delay.Count > 0 ? figure.Of(train) : null, 4));
            csv.EndRow();
        }
    }

    public static void WritePlaces(TextWriter writer, Findings findings)
    {
        var csv = new CsvWriter(writer);
        Outline outline = findings.Outline;
        csv.Header("kind,from,to,waiting_caused,utilisation");
        foreach ((int index, NodeLine node) in outline.Nodes.Index())
        {
            csv.Text("node").Text(node.Name).Empty().Number(findings.WaitingCausedBy(index), 2).Empty().EndRow();
        }

        foreach ((int index, RailLine rail) in outline.Rails.Index())
        {
            csv.Text("rail").Text(outline.NameOf(rail.A)).Text(outline.NameOf(rail.B));
            csv.Number(findings.WaitingCausedBy(outline.PlaceOf(index)), 2).Number(findings.UtilisationOf(index), 4).EndRow();
        }

        foreach (int place in Enumerable.Range(0, outline.Places))
        {
            if (outline.SpotAt(place) is { } spot)
            {
                csv.Text(spot.IsPlatform ? "platform" : "junction").Text(spot.Name).Empty();
                csv.Number(findings.WaitingCausedBy(place), 2).Empty().EndRow();
            }
        }
    }
}
