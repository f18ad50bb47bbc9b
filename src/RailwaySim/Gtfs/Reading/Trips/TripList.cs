using System.Runtime.InteropServices;
using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Trips;

/// <summary>Reads the chosen rail trips of all days: trips.txt, frequencies.txt and stop_times.txt.</summary>
internal sealed class TripList
{
    private const int RowsBetweenReports = 10_000;

    private readonly FeedFiles feed;
    private readonly Remarks remarks;
    private readonly Dictionary<string, FeedTrip> chosen = [];
    private readonly HashSet<string> listed = [];
    private readonly Dictionary<(ServiceDates Service, string Reason), int> leftOut = [];

    public TripList(FeedFiles feed, RouteChoice routes, ServiceCalendar calendar, Remarks remarks)
    {
        this.feed = feed;
        this.remarks = remarks;
        using FeedTable table = feed.Open("trips.txt", remarks, "route_id", "service_id", "trip_id");
        while (table.Next())
        {
            listed.Add(table.Id("trip_id"));
            if (calendar.Find(table.Id("service_id")) is not { } service)
            {
                remarks.Count("Left out: trips of a service that is in no calendar");
            }
            else if (Add(table, routes, service) is { } reason)
            {
                leftOut[(service, reason)] = leftOut.GetValueOrDefault((service, reason)) + 1;
            }
        }

        ReadFrequencies();
    }

    public IEnumerable<FeedTrip> Chosen => chosen.Values;

    /// <summary>The services of all trips, chosen or not.</summary>
    public IEnumerable<ServiceDates> Services =>
        Chosen.Select(trip => trip.Service).Concat(leftOut.Keys.Select(key => key.Service));

    public FeedTrip? Find(string id) => chosen.GetValueOrDefault(id);

    public bool IsListed(string id) => listed.Contains(id);

    public void CountLeftOut(DateOnly date)
    {
        foreach (((ServiceDates service, string reason), int trips) in leftOut)
        {
            remarks.Count($"Left out: trips {reason}", service.RunsOn(date) ? trips : 0);
        }
    }

    public void ReadStopTimes(StopList stops, Action<double> progress)
    {
        using FeedTable table = feed.Open("stop_times.txt", remarks, "trip_id", "stop_id", "stop_sequence");

        // A trip's rows mostly stand together. To hand them over at once gives its list no more room than it needs.
        List<StopTime> rows = [];
        FeedTrip? owner = null;
        while (table.Next())
        {
            if (TripOf(table, "stop times") is { } trip)
            {
                if (trip != owner)
                {
                    owner?.Rows.AddRange(rows);
                    rows.Clear();
                    owner = trip;
                }

                ReadStopTime(table, trip, stops, rows);
            }

            if (table.RowsRead % RowsBetweenReports == 0)
            {
                progress(table.ShareRead);
            }
        }

        owner?.Rows.AddRange(rows);
        foreach (FeedTrip trip in Chosen)
        {
            StopTime[] sorted = [.. trip.Rows.OrderBy(row => row.Sequence)];
            sorted.CopyTo(CollectionsMarshal.AsSpan(trip.Rows));
        }
    }

    /// <returns>Why the trip is left out instead, if it is.</returns>
    private string? Add(FeedTable row, RouteChoice routes, ServiceDates service)
    {
        if (routes.Find(row.Id("route_id")) is not { } route)
        {
            return "of a route that is not in routes.txt";
        }

        if (!routes.IsChosen(route))
        {
            return "of other agencies or routes";
        }

        if (route.Mode is null)
        {
            return $"by {Mode.NameOfOther(route.Type)}";
        }

        var trip = new FeedTrip(row.Id("trip_id"), route, service)
        {
            Number = PlainName.Of(row.Id("trip_short_name")),
            Shape = row.Id("shape_id"),
            Block = row.Id("block_id"),
        };
        return chosen.TryAdd(trip.Id, trip) ? null : "listed twice";
    }

    /// <returns>Null if the row's trip is not chosen.</returns>
    private FeedTrip? TripOf(FeedTable row, string rows)
    {
        string id = row.Id("trip_id");
        if (!chosen.TryGetValue(id, out FeedTrip? trip) && !listed.Contains(id))
        {
            remarks.Count($"Left out: {rows} of a trip that is not in trips.txt");
        }

        return trip;
    }

    /// <param name="rows">The trip's latest rows, which it does not have yet. The row is added to them.</param>
    private void ReadStopTime(FeedTable row, FeedTrip trip, StopList stops, List<StopTime> rows)
    {
        if (row["location_group_id"].Length + row["location_id"].Length + row["start_pickup_drop_off_window"].Length > 0)
        {
            trip.IsOnDemand = true;
        }
        else if (stops.Find(row["stop_id"]) is not { } stop)
        {
            remarks.Count("Left out: calls at a stop that is not in stops.txt", example: PlainName.Of(row["stop_id"]));
        }
        else
        {
            // A row without a readable place in the order stays where the file has it.
            double sequence = row.Number("stop_sequence") ?? (rows.Count > 0 ? rows : trip.Rows).LastOrDefault().Sequence;
            rows.Add(
                new StopTime(sequence, stop, row.Time("arrival_time"), row.Time("departure_time"))
                {
                    // The column "track" is no part of GTFS, but it is how some railways name the platform of each call.
                    Platform = row.Id("track") is { Length: > 0 } track ? track : stop.PlatformCode,
                    Distance = row["shape_dist_traveled"] is { Length: > 0 } text
                        ? NumberText.Parse(text.Replace(',', '.'))
                        : null,
                    IsApproximate = row.Id("timepoint") == "0",
                    IsClosed = row.Id("pickup_type") == "1" && row.Id("drop_off_type") == "1",
                }
            );
        }
    }

    private void ReadFrequencies()
    {
        using FeedTable table = feed.OpenIfThere("frequencies.txt", remarks, "trip_id", "start_time", "end_time", "headway_secs");
        while (table.Next())
        {
            if (TripOf(table, "frequencies") is not { } trip)
            {
                continue;
            }

            if (
                (table.Time("start_time"), table.Time("end_time"), table.Number("headway_secs")) is
                ({ } start, { } end, >= 1 and double headway)
            )
            {
                // Some feeds start again at 00:00 after midnight.
                end = end < start ? end + SimTime.FromDays(1) : end;
                end = SimTime.Max(end, start + SimTime.FromSeconds(1));
                trip.Frequencies.Add(
                    new Frequency(start, end, SimTime.FromSeconds(Math.Round(headway)), table.Id("exact_times") == "1")
                );
            }
            else
            {
                // The trip's own times are only a pattern, so it must not run by them: it gets a period without trains.
                trip.Frequencies.Add(new Frequency(SimTime.Zero, SimTime.Zero, SimTime.FromSeconds(1), IsExact: true));
                table.Fault("A frequency needs a start_time, an end_time and a headway_secs of at least 1");
            }
        }
    }
}
