using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>Which trips to take. An agency or a route is named by its id, or else by its name; routes may be several, with commas between.</summary>
internal sealed record Selection(DateOnly Date, string? Agency = null, string? Route = null);

/// <summary>Reads the rail-borne trips of one service day from a GTFS feed.</summary>
internal sealed class FeedReader(FeedFiles feed, Selection selection, Remarks remarks)
{
    private static readonly SimTime Day = SimTime.FromDays(1);

    private readonly FaultList faults = new();
    private readonly HashSet<string> allTrips = [];

    public List<Trip> Read()
    {
        Dictionary<string, Draft> drafts = ReadTrips(ReadRoutes());
        ReadCalls(drafts, new StationList(feed, faults, remarks));
        ReadFrequencies(drafts);
        var shapes = new Shapes(feed, [.. drafts.Values.Select(draft => draft.Shape).Where(shape => shape.Length > 0)], faults);
        faults.ThrowIfAny();

        HashSet<string?> sharedNumbers = [.. drafts.Values.CountBy(draft => draft.Number ?? "").Where(number => number.Value > 1).Select(number => number.Key)];
        List<Trip> trips = [];
        foreach ((string id, Draft draft) in drafts)
        {
            if (Tidy(draft) is { } calls)
            {
                var trip = new Trip((sharedNumbers.Contains(draft.Number) ? null : draft.Number) ?? StationList.Plain(id) ?? "Trip", draft.Mode, shapes.Measure(draft.Shape, calls));
                trips.AddRange(draft.Starts.Count == 0 ? [trip] : draft.Starts.Select(start => Shifted(trip, start)));
            }
        }

        return trips.Count > 0
            ? [.. trips.OrderBy(trip => trip.Departure)]
            : throw new InputException($"No rail trip of {ServiceCalendar.Show(selection.Date)} has two stations and a time in stop_times.txt", feed.Name);
    }

    private static Trip Shifted(Trip trip, SimTime start) => new(
        $"{trip.Name}_{TimeText.TimeOfDay(start)}",
        trip.Mode,
        trip.Calls.ConvertAll(call => call with { Arrival = call.Arrival - trip.Departure + start, Departure = call.Departure - trip.Departure + start }));

    /// <summary><c>H:MM:SS</c>, whose hours go on past 24.</summary>
    private static SimTime? ReadTime(CsvTable table, string column)
    {
        string text = table[column];
        int[] parts = Array.ConvertAll(text.Split(':'), part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1);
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

    private Dictionary<string, (int Type, bool IsChosen)> ReadRoutes()
    {
        (string? agency, bool isOnlyAgency) = FindAgency();
        List<(string Id, string[] Names, int Type, bool IsAgencys)> routes = [];
        using CsvTable table = feed.Open("routes.txt", faults, "route_id", "route_type");
        while (table.Next())
        {
            routes.Add((table["route_id"], [table["route_short_name"], table["route_long_name"]], (int)(table.Number("route_type") ?? -1), agency is null || isOnlyAgency || table["agency_id"] == agency));
        }

        List<(string, string)> known = [.. routes.Where(route => Mode.Of(route.Type) is not null).Select(route => (route.Id, string.Join(' ', route.Names).Trim()))];
        HashSet<string>? chosen = selection.Route is not { } typed ? null : [.. (Matching(typed).Count > 0 ? [typed] : Tokenizer.SplitList(typed)).SelectMany(wanted =>
            Matching(wanted) is { Count: > 0 } ids ? ids : throw new InputException($"Route '{wanted}' not found in the feed", feed.Name, Choices(wanted, known)))];
        return routes.DistinctBy(route => route.Id).ToDictionary(route => route.Id, route => (route.Type, route.IsAgencys && chosen?.Contains(route.Id) != false));

        List<string> Matching(string wanted) => routes.Exists(route => route.Id == wanted) ? [wanted] : [.. routes.Where(route => wanted.Length > 0 && route.Names.Contains(wanted)).Select(route => route.Id)];
    }

    private static string Choices(string typed, List<(string Id, string Name)> known)
    {
        List<(string Id, string Name)> near = known.FindAll(each => each.Name.Contains(typed, StringComparison.OrdinalIgnoreCase));
        return (near.Count == 0 ? Suggestion.For(typed, known.Select(each => each.Id)) : null)
            ?? $"it has {string.Join(", ", (near.Count > 0 ? near : known).Take(30).Select(each => $"{each.Id} ({each.Name})"))}";
    }

    /// <summary>In a feed with one agency, routes need not name it.</summary>
    private (string? Id, bool IsOnly) FindAgency()
    {
        if (selection.Agency is not { } wanted)
        {
            return default;
        }

        List<(string Id, string Name)> agencies = [];
        using CsvTable table = feed.Open("agency.txt", faults, "agency_name");
        while (table.Next())
        {
            agencies.Add((table["agency_id"], table["agency_name"]));
        }

        return (agencies.Find(agency => agency.Id == wanted).Id ?? agencies.Find(agency => agency.Name == wanted).Id
            ?? throw new InputException($"Agency '{wanted}' not found in the feed", feed.Name, Choices(wanted, agencies)), agencies.Count == 1);
    }

    private Dictionary<string, Draft> ReadTrips(Dictionary<string, (int Type, bool IsChosen)> routes)
    {
        var calendar = new ServiceCalendar(feed, selection.Date, faults);
        Dictionary<string, Draft> drafts = [];
        using CsvTable table = feed.Open("trips.txt", faults, "route_id", "service_id", "trip_id");
        while (table.Next())
        {
            allTrips.Add(table["trip_id"]);
            if (!calendar.Runs(table["service_id"]))
            {
                continue;
            }

            string? leftOut = !routes.TryGetValue(table["route_id"], out (int Type, bool IsChosen) route) ? "of a route that is not in routes.txt"
                : !route.IsChosen ? "of other agencies or routes"
                : Mode.Of(route.Type) is not { } mode ? $"by {Mode.NameOfOther(route.Type)}"
                : !drafts.TryAdd(table["trip_id"], new Draft(StationList.Plain(table["trip_short_name"]), mode, table["shape_id"])) ? "listed twice"
                : null;
            if (leftOut is not null)
            {
                remarks.Count($"Left out: trips {leftOut}");
            }
        }

        faults.ThrowIfAny();
        string cause = !routes.Values.Any(route => route.IsChosen && Mode.Of(route.Type) is not null) ? "none of the routes runs on rails"
            : remarks.Lines.Any() ? $"other routes run that day, but not the chosen rail routes; {calendar.Range}"
            : calendar.Range;
        return drafts.Count > 0 ? drafts : throw new InputException($"No rail service on {ServiceCalendar.Show(selection.Date)}: {cause}", feed.Name);
    }

    private void ReadCalls(Dictionary<string, Draft> drafts, StationList stations)
    {
        using CsvTable table = feed.Open("stop_times.txt", faults, "trip_id", "stop_id", "stop_sequence");
        while (table.Next())
        {
            if (!drafts.TryGetValue(table["trip_id"], out Draft? draft))
            {
                if (!allTrips.Contains(table["trip_id"]))
                {
                    remarks.Count("Left out: stop times of a trip that is not in trips.txt");
                }
            }
            else if (stations.Find(table["stop_id"]) is { } station)
            {
                draft.Calls.Add((table.Number("stop_sequence") ?? 0, new Call(station, ReadTime(table, "arrival_time"), ReadTime(table, "departure_time"))));
            }
            else
            {
                table.Fault($"Stop '{table["stop_id"]}' not found in stops.txt");
            }
        }
    }

    private void ReadFrequencies(Dictionary<string, Draft> drafts)
    {
        long trains = drafts.Count;
        using CsvTable table = feed.OpenIfThere("frequencies.txt", faults, "trip_id", "start_time", "end_time", "headway_secs");
        while (trains <= Limits.Items && table.Next())
        {
            if (!drafts.TryGetValue(table["trip_id"], out Draft? draft))
            {
                continue;
            }

            if ((ReadTime(table, "start_time"), ReadTime(table, "end_time"), table.Number("headway_secs")) is not ({ } start, { } end, >= 1 and double headway))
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

    /// <summary>Puts a trip's calls in order, with times that only go forward; null if it is no journey.</summary>
    private List<Call>? Tidy(Draft draft)
    {
        List<Call> calls = [];
        SimTime latest = SimTime.Zero;
        foreach (Call given in draft.Calls.OrderBy(call => call.Sequence).Select(call => call.Call).SkipWhile(call => (call.Arrival ?? call.Departure) is null))
        {
            SimTime? arrival = Forward(given.Arrival ?? given.Departure);
            Call call = given with { Arrival = arrival, Departure = Forward(given.Departure) ?? arrival };
            if (calls is [.., var last] && last.Station == call.Station)
            {
                calls[^1] = last with { Arrival = last.Arrival ?? call.Arrival, Departure = call.Departure ?? last.Departure };
            }
            else
            {
                calls.Add(call);
            }
        }

        if (calls.Count < 2)
        {
            remarks.Count("Left out: trips without two stations and a time");
        }

        return calls.Count < 2 ? null : calls;

        SimTime? Forward(SimTime? time)
        {
            if (time < latest)
            {
                // Some feeds start again at 00:00 after midnight.
                remarks.Count("Mended: times that went backwards");
                SimTime unwrapped = time.Value + SimTime.FromDays(Math.Round((latest - time.Value).Seconds / Day.Seconds));
                time = SimTime.Max(latest, unwrapped);
            }

            latest = time ?? latest;
            return time;
        }
    }

    private sealed record Draft(string? Number, Mode Mode, string Shape)
    {
        public List<(double Sequence, Call Call)> Calls { get; } = [];

        /// <summary>The departures of a trip that runs by frequency.</summary>
        public List<SimTime> Starts { get; } = [];
    }
}
