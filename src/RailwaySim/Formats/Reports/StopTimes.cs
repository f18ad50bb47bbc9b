using RailwaySim.Logs;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>
/// When a train was due at a node of its route, and when it was there. Null is for what has no time, or none yet.
/// </summary>
internal readonly record struct StopTimes(SimTime? DueArrival, SimTime? Arrival, SimTime? DueDeparture, SimTime? Departure)
{
    public static StopTimes Of(TrainLog log, int node)
    {
        Itinerary itinerary = log.Train.Itinerary;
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
        return new StopTimes(dueArrival, arrival, dueDeparture, departure);
    }
}
