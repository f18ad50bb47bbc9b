using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Trains;
using RailwaySim.Units;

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
                Stop? stop = itinerary.StopAt(node);
                bool isLast = node == log.Route.Legs;
                SimTime? dueArrival = node == 0 ? null : stop?.Arrival;
                SimTime? dueDeparture =
                    isLast ? null
                    : node == 0 ? itinerary.LeavesAt(0, itinerary.Service.Departure)
                    : stop?.Departure;
                SimTime? arrival = node == 0 ? null : log.ArrivalAt(node);
                SimTime? departure =
                    isLast ? null
                    : itinerary.StandsAt(node) ? log.TimeLeaving(node)
                    : arrival;
                csv.Text(log.Train.Name)
                    .Text(log.Route.Nodes[node].Name)
                    .Seconds(dueArrival)
                    .Seconds(arrival)
                    .Seconds(arrival - dueArrival)
                    .Seconds(dueDeparture)
                    .Seconds(departure)
                    .Seconds(departure - dueDeparture)
                    .EndRow();
            }
        }
    }
}
