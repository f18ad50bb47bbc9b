using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Dispatch.Reports;

/// <summary>A plan's passage times and its conflicts, as CSV.</summary>
internal static class PlanCsv
{
    public static void WriteTrips(TextWriter writer, FreightSchedule plan)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train,from,to,enter_s,leave_s,line_kmh,train_kmh");
        foreach (Trip trip in plan.Timings.Select(FreightDispatch.TripOf))
        {
            foreach (TripLeg leg in trip.Legs)
            {
                csv.Text(trip.Train)
                    .Text(leg.From)
                    .Text(leg.To)
                    .Number(leg.Enters.TotalSeconds, 3)
                    .Number(leg.Leaves.TotalSeconds, 3);
                csv.Number(leg.LineKmh, 3).Number(leg.TrainKmh, 3).EndRow();
            }
        }
    }

    public static void WriteConflicts(TextWriter writer, FreightSchedule plan)
    {
        var csv = new CsvWriter(writer);
        csv.Header("first,second,from,to,wait_at,delay_min,meet_s");
        foreach (Conflict row in plan.Holds.Select(FreightDispatch.ConflictOf))
        {
            csv.Text(row.First).Text(row.Second).Text(row.From).Text(row.To).Text(row.WaitsAt);
            csv.Number(row.Delay.TotalMinutes, 4).Number(row.Meets.TotalSeconds, 3).EndRow();
        }
    }
}
