using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Workings;

/// <summary>
/// Links trains, and leaves out each link that a train file could not hold. A departure only ever waits for a train whose own
/// last departure is due strictly earlier, so no circle can form.
/// </summary>
internal sealed class TripLinks(Remarks remarks)
{
    // Vehicles that wait longer than this are taken to go to a siding.
    private static readonly SimTime LongestAtPlatform = SimTime.FromMinutes(20);

    // For a transfer whose time the feed does not give.
    private static readonly SimTime UsualChangeTime = SimTime.FromMinutes(1);

    public void LeaveOut(string links, int times = 1) => remarks.Count($"Left out: {links}", times);

    public void AddNext(ScheduledTrip train, ScheduledTrip next)
    {
        if (train == next || train.Next.Exists(link => link.Trip == next))
        {
            return;
        }

        if (train.Calls[^1].Station != next.Calls[0].Station)
        {
            LeaveOut("links to a next trip that starts elsewhere");
        }
        else if (!ArrivesBy(train, train.Calls.Count - 1, next.Departure))
        {
            LeaveOut("links to a next trip that leaves before its vehicle arrives");
        }
        else
        {
            train.Next.Add(new NextTrip(next, IsStabled: next.Departure - train.Arrival > LongestAtPlatform));
        }
    }

    public void AddConnection(ScheduledTrip feeder, ScheduledTrip train, Station station, SimTime? changeTime)
    {
        if (feeder == train || train.Connections.Exists(link => link.Feeder == feeder && link.Station == station))
        {
            return;
        }

        int arriving = OnlyStopAt(feeder, station);
        int leaving = OnlyStopAt(train, station);
        if (arriving < 1 || leaving < 0 || leaving == train.Calls.Count - 1)
        {
            LeaveOut("timed transfers at a station where a train does not stop just once");
        }
        else if (train.Calls[leaving].Departure is not { } departure || !ArrivesBy(feeder, arriving, departure))
        {
            LeaveOut("timed transfers that the timetable does not allow");
        }
        else
        {
            // A connection must not make a punctual train late.
            SimTime allowed = departure - (feeder.Calls[arriving].Arrival ?? departure);
            SimTime wanted = changeTime ?? UsualChangeTime;
            train.Connections.Add(new TimedTransfer(feeder, station, wanted < allowed ? wanted : allowed));
        }
    }

    private static bool ArrivesBy(ScheduledTrip train, int call, SimTime time) =>
        !(train.Calls[call].Arrival > time) && train.Calls.Take(call).Max(before => before.Departure) < time;

    /// <returns>-1 if the train passes the station, or comes there twice or never.</returns>
    private static int OnlyStopAt(ScheduledTrip train, Station station)
    {
        int first = train.Calls.FindIndex(call => call.Station == station);
        return first >= 0 && first == train.Calls.FindLastIndex(call => call.Station == station) && !train.Calls[first].IsPass
            ? first
            : -1;
    }
}
