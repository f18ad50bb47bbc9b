using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Gtfs.Reading.Trips;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Workings;

/// <summary>
/// What a feed says of trains that wait for each other: blocks, and the linked trips and timed transfers of transfers.txt.
/// </summary>
internal sealed class Transfers
{
    // A timed transfer that names no trips holds the first train of each other route that leaves within this time.
    private static readonly SimTime LongestChange = SimTime.FromMinutes(10);

    private readonly List<(FeedTrip From, FeedTrip To)> linked = [];
    private readonly List<TimedRow> timed = [];

    public Transfers(FeedFiles feed, TripList trips, StopList stops, Remarks remarks)
    {
        try
        {
            Read(feed, trips, stops, remarks);
        }
        catch (InputException fault)
        {
            // The trains can run without this file.
            remarks.Count("Left out: files that cannot be read", example: $"transfers.txt: {fault.Faults[0].InBrief}");
        }
    }

    public void Link(List<DayTrip> day, TripLinks links)
    {
        ILookup<FeedTrip, DayTrip> bySource = day.ToLookup(trip => trip.Source);
        List<(FeedTrip From, FeedTrip To)> running = linked.FindAll(link =>
            bySource.Contains(link.From) && bySource.Contains(link.To)
        );
        foreach ((FeedTrip from, FeedTrip to) in running)
        {
            if (from.Trains + to.Trains > 2)
            {
                links.LeaveOut("links of trips that run by frequency");
            }
            else
            {
                links.AddNext(bySource[from].First().Trains[^1], bySource[to].First().Trains[0]);
            }
        }

        LinkBlocks(day, running, links);
        if (timed.Count > 0)
        {
            ILookup<FeedStop, DayTrip> byStop = day.SelectMany(trip =>
                    trip.Source.Rows.Select(row => row.Stop.Top).Distinct().Select(stop => (stop, trip))
                )
                .ToLookup(pair => pair.stop, pair => pair.trip);
            List<DayTrip> TripsOf(TransferSide side) =>
                [.. (side.Trip is { } trip ? bySource[trip] : byStop[side.Stop!.Top]).Where(side.Allows)];

            timed.ForEach(transfer => Connect(transfer, TripsOf(transfer.From), TripsOf(transfer.To), links));
        }
    }

    /// <returns>Null if it names what is not imported.</returns>
    private static TransferSide? ReadSide(FeedTable row, string side, TripList trips, StopList stops, Remarks remarks)
    {
        string stopId = row[$"{side}_stop_id"];
        string tripId = row.Id($"{side}_trip_id");
        FeedStop? stop = stopId.Length > 0 ? stops.Find(stopId) : null;
        FeedTrip? trip = tripId.Length > 0 ? trips.Find(tripId) : null;
        if ((stopId.Length > 0 && stop is null) || (tripId.Length > 0 && !trips.IsListed(tripId)))
        {
            remarks.Count("Left out: transfers of a stop or trip that the feed does not have");
            return null;
        }

        if (tripId.Length > 0 && trip is null)
        {
            remarks.Count("Left out: transfers with a trip that is not imported, such as a bus");
            return null;
        }

        return new TransferSide(stop, trip, row.Id($"{side}_route_id"));
    }

    /// <summary>A block's trips are worked in turn by one vehicle. Where linked trips say otherwise, they hold.</summary>
    private static void LinkBlocks(List<DayTrip> day, List<(FeedTrip From, FeedTrip To)> linked, TripLinks links)
    {
        HashSet<FeedTrip> hasNext = [.. linked.Select(link => link.From)];
        HashSet<FeedTrip> isNext = [.. linked.Select(link => link.To)];
        ILookup<bool, DayTrip> byFrequency = day.Where(trip => trip.Source.Block.Length > 0)
            .ToLookup(trip => trip.Source.Trains > 1);
        links.LeaveOut("links of trips that run by frequency", byFrequency[true].DistinctBy(trip => trip.Source).Count());
        IEnumerable<DayTrip> byDeparture = byFrequency[false].OrderBy(trip => trip.Trains[0].Departure);
        foreach (IEnumerable<DayTrip> block in byDeparture.GroupBy(trip => trip.Source.Block))
        {
            foreach ((DayTrip trip, DayTrip next) in block.Zip(block.Skip(1)))
            {
                if (!hasNext.Contains(trip.Source) && !isNext.Contains(next.Source))
                {
                    links.AddNext(trip.Trains[^1], next.Trains[0]);
                }
            }
        }
    }

    private static void Connect(TimedRow transfer, List<DayTrip> feeders, List<DayTrip> onward, TripLinks links)
    {
        bool namesBoth = transfer.From.Trip?.Trains == 1 && transfer.To.Trip?.Trains == 1;
        if (feeders.Count == 0 || onward.Count == 0)
        {
            // A row that names a trip is simply for another day.
            bool namesNone = transfer.From.Trip is null && transfer.To.Trip is null;
            links.LeaveOut("timed transfers with no train on one side, such as to a bus", namesNone ? 1 : 0);
            return;
        }

        List<TrainCall> arrivals = [.. feeders.SelectMany(trip => transfer.From.VisitsOf(trip)).Where(visit => visit.Index > 0)];
        List<TrainCall> departures =
        [
            .. onward
                .SelectMany(trip => transfer.To.VisitsOf(trip))
                .Where(visit => !visit.IsLast)
                .OrderBy(visit => visit.Call.Departure),
        ];
        if (arrivals.Count == 0 || departures.Count == 0)
        {
            links.LeaveOut("timed transfers at a station where a train does not stop just once");
            return;
        }

        foreach (TrainCall arrival in namesBoth ? arrivals.Take(1) : arrivals)
        {
            foreach (TrainCall departure in namesBoth ? departures.Take(1) : Held(transfer, arrival, departures))
            {
                if (arrival.Call.Station == departure.Call.Station)
                {
                    links.AddConnection(arrival.Train, departure.Train, arrival.Call.Station, transfer.ChangeTime);
                }
                else
                {
                    links.LeaveOut("timed transfers between two stations");
                }
            }
        }
    }

    /// <summary>The departures that wait for an arrival, where the row leaves open which trips it means.</summary>
    private static IEnumerable<TrainCall> Held(TimedRow transfer, TrainCall arrival, List<TrainCall> departures)
    {
        SimTime? earliest = arrival.Call.Arrival + (transfer.ChangeTime ?? SimTime.Zero);
        bool isNamed = transfer.To.Trip is not null || transfer.To.Route.Length > 0;
        return departures
            .Where(visit => visit.Call.Departure >= earliest && visit.Call.Departure <= earliest + LongestChange)
            .Where(visit => isNamed || visit.Route != arrival.Route)
            .Where(visit => visit.NextStation != arrival.Train.Calls[arrival.Index - 1].Station)
            .DistinctBy(visit => (visit.Route, visit.NextStation));
    }

    private void Read(FeedFiles feed, TripList trips, StopList stops, Remarks remarks)
    {
        using FeedTable table = feed.OpenIfThere("transfers.txt", remarks, "transfer_type");
        while (table.Next())
        {
            // Type 1 is a timed transfer, and 4 and 5 link two trips. The others are advice to passengers, and hold no train.
            double? type = table.Number("transfer_type");
            if (type is not (1 or 4 or 5))
            {
                continue;
            }

            if (ReadSide(table, "from", trips, stops, remarks) is not { } arriving)
            {
                continue;
            }

            if (ReadSide(table, "to", trips, stops, remarks) is not { } leaving)
            {
                continue;
            }

            if (type == 1 && (arriving.Stop ?? leaving.Stop) is { } stop)
            {
                double? seconds = table.Number("min_transfer_time");
                SimTime? change = seconds >= 0 ? SimTime.FromSeconds(Math.Round(seconds.Value)) : null;
                timed.Add(new TimedRow(arriving with { Stop = stop }, leaving with { Stop = leaving.Stop ?? stop }, change));
            }
            else if (type != 1 && arriving.Trip is not null && leaving.Trip is not null)
            {
                linked.Add((arriving.Trip, leaving.Trip));
            }
            else
            {
                remarks.Count("Left out: transfers that lack the stops or trips which their type needs");
            }
        }
    }

    private sealed record TimedRow(TransferSide From, TransferSide To, SimTime? ChangeTime);

    /// <summary>The arriving or the departing side of a transfer. What it leaves empty stands for any.</summary>
    private sealed record TransferSide(FeedStop? Stop, FeedTrip? Trip, string Route)
    {
        public bool Allows(DayTrip trip) =>
            Trip is not null
            || (
                (Route.Length == 0 || Route == trip.Source.Route.Id)
                && trip.Source.Rows.Exists(row => row.Stop == Stop || row.Stop.Parent == Stop)
            );

        public IEnumerable<TrainCall> VisitsOf(DayTrip trip) =>
            from train in trip.Trains
            from index in Enumerable.Range(0, train.Calls.Count)
            where train.Calls[index].Station.StopIds.Contains(Stop!.Top.Id)
            select new TrainCall(train, index, trip.Source.Route);
    }

    private sealed record TrainCall(ScheduledTrip Train, int Index, FeedRoute Route)
    {
        public Call Call => Train.Calls[Index];

        public bool IsLast => Index == Train.Calls.Count - 1;

        public Station NextStation => Train.Calls[Index + 1].Station;
    }
}
