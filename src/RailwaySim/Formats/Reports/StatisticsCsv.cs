using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--output</c> file: one row for each run and train.</summary>
internal static class StatisticsCsv
{
    public const string Columns = "run_id,train_name,travel_time,num_blockages,wait_time,events,departure,arrival,delay,distance_km,status,seed";

    public static void Write(TextWriter writer, ulong seed, IEnumerable<Outcome> outcomes)
    {
        var csv = new CsvWriter(writer);
        csv.Header(Columns);
        string seedText = seed.ToString(CultureInfo.InvariantCulture);
        foreach (Outcome outcome in outcomes)
        {
            Train train = outcome.Train;
            csv.Whole(0).Text(train.Name).Seconds(outcome.TravelTime).Whole(train.Tally.Blockages).Seconds(outcome.Waited).Whole(train.Tally.Causes.Count)
                .Seconds(outcome.Departure).Seconds(outcome.Arrival).Seconds(outcome.Delay).Number(outcome.Distance.Kilometres, 6)
                .Text(Wording.Of(train.Status)).Text(seedText).EndRow();
        }
    }
}
