using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>Reads the rail-borne trips of one service day from a GTFS feed.</summary>
internal sealed class FeedReader(FeedFiles feed, Selection selection, Remarks remarks)
{
    private readonly FaultList faults = new();
    private readonly HashSet<string> allTrips = [];

    public List<Trip> Read()
    {
        Dictionary<string, TripDraft> drafts = ReadTrips(new RouteChoice(feed, selection, faults));
        ReadCalls(drafts, new StationList(feed, faults, remarks));
        ReadFrequencies(drafts);
        var shapes = new Shapes(feed, [.. drafts.Values.Select(draft => draft.Shape).Where(shape => shape.Length > 0)], faults);
        faults.ThrowIfAny();

        HashSet<string?> sharedNumbers =
        [
            .. drafts.Values.CountBy(draft => draft.Number ?? "").Where(number => number.Value > 1).Select(number => number.Key),
        ];
        List<Trip> trips = [];
        foreach ((string id, TripDraft draft) in drafts)
        {
            if (draft.Tidy(remarks) is { } calls)
            {
                // A train goes by its number, unless others have that too.
                string? number = sharedNumbers.Contains(draft.Number) ? null : draft.Number;
                var trip = new Trip(number ?? StationList.Plain(id) ?? "Trip", draft.Mode, shapes.Measure(draft.Shape, calls));
                trips.AddRange(draft.Starts.Count == 0 ? [trip] : draft.Starts.Select(start => Shifted(trip, start)));
            }
        }

        return trips.Count > 0
            ? [.. trips.OrderBy(trip => trip.Departure)]
            : throw new InputException(
                $"No rail trip of {ServiceCalendar.Show(selection.Date)} has two stations and a time in stop_times.txt",
                feed.Name
            );
    }

    private static Trip Shifted(Trip trip, SimTime start) =>
        new(
            $"{trip.Name}_{TimeText.TimeOfDay(start)}",
            trip.Mode,
            trip.Calls.ConvertAll(call =>
                call with
                {
                    Arrival = call.Arrival - trip.Departure + start,
                    Departure = call.Departure - trip.Departure + start,
                }
            )
        );

    /// <summary><c>H:MM:SS</c>, whose hours go on past 24.</summary>
    private static SimTime? ReadTime(CsvTable table, string column)
    {
        string text = table[column];
        int[] parts = Array.ConvertAll(text.Split(':'), part =>
            int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1
        );
        if (parts is [>= 0 and < 10_000, >= 0 and < 60] or [>= 0 and < 10_000, >= 0 and < 60, >= 0 and <= 60])
        {
            return SimTime.FromSeconds((3600 * parts[0]) + (60 * parts[1]) + parts.ElementAtOrDefault(2));
        }

        if (text.Length > 0)
        {
            table.Fault($"{column} must be a time as HH:MM:SS, got '{text}'");
        }

        return null;
    }

    /// <returns>Why the trip is left out instead, if it is.</returns>
    private static string? AddDraft(CsvTable row, RouteChoice routes, Dictionary<string, TripDraft> drafts) =>
        routes.Find(row["route_id"]) switch
        {
            null => "of a route that is not in routes.txt",
            var route when !routes.IsChosen(route) => "of other agencies or routes",
            { Mode: { } mode } => drafts.TryAdd(
                row["trip_id"],
                new TripDraft(StationList.Plain(row["trip_short_name"]), mode, row["shape_id"])
            )
                ? null
                : "listed twice",
            var route => $"by {Mode.NameOfOther(route.Type)}",
        };

    private Dictionary<string, TripDraft> ReadTrips(RouteChoice routes)
    {
        var calendar = new ServiceCalendar(feed, selection.Date, faults);
        Dictionary<string, TripDraft> drafts = [];
        HashSet<string> services = [];
        using CsvTable table = feed.Open("trips.txt", faults, "route_id", "service_id", "trip_id");
        while (table.Next())
        {
            string service = table["service_id"];
            allTrips.Add(table["trip_id"]);
            services.Add(service);
            if (!calendar.Knows(service))
            {
                remarks.Count("Left out: trips of a service that is in no calendar");
            }
            else if (calendar.Runs(service) && AddDraft(table, routes, drafts) is { } reason)
            {
                remarks.Count($"Left out: trips {reason}");
            }
        }

        faults.ThrowIfAny();
        remarks.Count("Without effect: cancellations of a service that no trip has", calendar.Cancelled.Except(services).Count());
        if (drafts.Count == 0)
        {
            string range = services.Any(calendar.Runs)
                ? $"other routes run that day, but not the chosen rail routes; {calendar.Range}"
                : calendar.Range;
            throw new InputException(
                $"No rail service on {ServiceCalendar.Show(selection.Date)}: {(routes.HasRail ? range : "none of the routes runs on rails")}",
                feed.Name
            );
        }

        return drafts;
    }

    /// <returns>Null if the row's trip is not taken.</returns>
    private TripDraft? DraftOf(CsvTable row, Dictionary<string, TripDraft> drafts, string rows)
    {
        string trip = row["trip_id"];
        if (!drafts.TryGetValue(trip, out TripDraft? draft) && !allTrips.Contains(trip))
        {
            remarks.Count($"Left out: {rows} of a trip that is not in trips.txt");
        }

        return draft;
    }

    private void ReadCalls(Dictionary<string, TripDraft> drafts, StationList stations)
    {
        using CsvTable table = feed.Open("stop_times.txt", faults, "trip_id", "stop_id", "stop_sequence");
        while (table.Next())
        {
            if (DraftOf(table, drafts, "stop times") is not { } draft)
            {
                continue;
            }

            if (stations.Find(table["stop_id"]) is { } station)
            {
                double sequence = table.Number("stop_sequence") ?? 0;
                draft.Calls.Add(
                    (sequence, new Call(station, ReadTime(table, "arrival_time"), ReadTime(table, "departure_time")))
                );
            }
            else
            {
                table.Fault($"Stop '{table["stop_id"]}' not found in stops.txt");
            }
        }
    }

    private void ReadFrequencies(Dictionary<string, TripDraft> drafts)
    {
        long trains = drafts.Count;
        using CsvTable table = feed.OpenIfThere("frequencies.txt", faults, "trip_id", "start_time", "end_time", "headway_secs");
        while (trains <= Limits.Items && table.Next())
        {
            if (DraftOf(table, drafts, "frequencies") is not { } draft)
            {
                continue;
            }

            if (
                (ReadTime(table, "start_time"), ReadTime(table, "end_time"), table.Number("headway_secs"))
                is not
                ({ } start, { } end, >= 1 and double headway)
            )
            {
                table.Fault("A frequency needs a start_time, an end_time and a headway_secs of at least 1");
                continue;
            }

            for (; start < end && ++trains <= Limits.Items; start += SimTime.FromSeconds(Math.Round(headway)))
            {
                draft.Starts.Add(start);
            }
        }

        if (trains > Limits.Items)
        {
            throw new InputException("The day is over the limit of 1,000,000 trains", feed.Name);
        }
    }
}
