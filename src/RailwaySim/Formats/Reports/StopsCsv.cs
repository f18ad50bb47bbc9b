using RailwaySim.Formats.Text.Tables;
using RailwaySim.Logs;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--stops</c> file: when each train was at its ends, calls and passing points, against its timetable.</summary>
internal static class StopsCsv
{
    public static void Write(TextWriter writer, Logbook logbook)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train_name,node,due_arrival,arrival,arrival_delay,due_departure,departure,departure_delay");
        foreach (TrainLog log in logbook.Trains)
        {
            Itinerary itinerary = log.Train.Itinerary;
            foreach (int node in Enumerable.Range(0, log.Route.Legs + 1).Where(itinerary.IsPoint))
            {
                StopTimes times = StopTimes.Of(log, node);
                csv.Text(log.Train.Name)
                    .Text(log.Route.Nodes[node].Name)
                    .Seconds(times.DueArrival)
                    .Seconds(times.Arrival)
                    .Seconds(times.Arrival - times.DueArrival)
                    .Seconds(times.DueDeparture)
                    .Seconds(times.Departure)
                    .Seconds(times.Departure - times.DueDeparture)
                    .EndRow();
            }
        }
    }
}
