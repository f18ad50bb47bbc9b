using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--output</c> file: one row for each run and train.</summary>
internal static class StatisticsCsv
{
    public const string Columns =
        "run_id,train_name,travel_time,num_blockages,wait_time,events,departure,arrival,delay,distance_km,status,seed";

    public static void Write(TextWriter writer, ulong seed, IEnumerable<Outcome> outcomes)
    {
        var csv = new CsvWriter(writer);
        csv.Header(Columns);
        string seedText = seed.ToString(CultureInfo.InvariantCulture);
        foreach (Outcome outcome in outcomes)
        {
            WriteRow(csv, 0, outcome.Train.Name, outcome.Departure, outcome.Delay, Journey.Of(outcome.Train), seedText);
        }
    }

    public static void WriteRow(
        CsvWriter csv,
        long run,
        string train,
        SimTime departure,
        SimTime? delay,
        in Journey journey,
        string seed
    ) =>
        csv.Whole(run)
            .Text(train)
            .Seconds(journey.Arrival - departure)
            .Whole(journey.Blockages)
            .Seconds(journey.Waited)
            .Whole(journey.Events)
            .Seconds(departure)
            .Seconds(journey.Arrival)
            .Seconds(delay)
            .Scaled(journey.Millimetres, 6)
            .Text(Wording.Of(journey.Status))
            .Text(seed)
            .EndRow();
}
