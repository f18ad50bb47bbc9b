using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Gtfs.Reading.Trips;
using RailwaySim.Gtfs.Reading.Workings;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading;

/// <summary>
/// Reads a feed's rail-borne timetable. What cannot be used is left out and counted, and never refuses the feed.
/// </summary>
internal sealed class FeedReader(FeedFiles feed, Selection selection, Remarks remarks)
{
    private const double ShareOfStopTimes = 0.6;
    private const int MostTrainsOfAllDays = 2 * Limits.Items;

    /// <param name="progress">Is told the share of the work that is done.</param>
    public FeedTimetable Read(Action<double> progress)
    {
        var routes = new RouteChoice(feed, selection, remarks);
        var calendar = new ServiceCalendar(feed, selection.Date, remarks);
        var list = new TripList(feed, routes, calendar, remarks);
        DateOnly? busiest = ServiceCalendar.Busiest([
            .. list.Chosen.AggregateBy(trip => trip.Service, 0L, (sum, trip) => sum + trip.Trains),
        ]);
        DateOnly date = Require(selection.Date ?? busiest, routes, calendar, list);

        var stops = new StopList(feed, remarks);
        list.ReadStopTimes(stops, share => progress(ShareOfStopTimes * share));
        List<FeedTrip> trips = TripsAround(date, list);
        SharedTrack.Apply(trips, remarks);
        var stations = new StationGrouping(trips);
        trips = MakeCalls(trips, stations, date);
        progress(0.8);

        Interleaving.Apply(trips);
        CountEarlierDays(trips, date);
        var transfers = new Transfers(feed, list, stops, remarks);
        List<ScheduledTrip> trains = ServiceDay.Trains(trips, date, transfers, remarks);
        if (trains.Count == 0)
        {
            throw Refusal($"No rail trip of {ServiceCalendar.Show(date)} has two stations and a time in stop_times.txt");
        }

        string name = PlainName.Of(Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(feed.Name)))) ?? "feed";
        List<ScheduledTrip> busiestDay =
            busiest == date ? trains : ServiceDay.Trains(trips, busiest ?? date, transfers, new Remarks());
        string origin = $"{name} for {ServiceCalendar.Show(date)}";
        return new FeedTimetable(origin, stations.Stations, trains, busiestDay, AllDays(trips));
    }

    private static List<ScheduledTrip> AllDays(List<FeedTrip> trips)
    {
        OrderedDictionary<List<Call>, ScheduledTrip> different = new(SameJourney.Comparer);
        foreach (FeedTrip trip in trips)
        {
            foreach (List<Call> calls in trip.Journeys)
            {
                if (different.TryGetValue(calls, out ScheduledTrip? same))
                {
                    same.Days = same.Days.Union(trip.Days);
                }
                else
                {
                    different[calls] = new ScheduledTrip(PlainName.Of(trip.Id) ?? "Trip", calls, trip.Days);
                }
            }
        }

        return [.. different.Values];
    }

    /// <summary>The date, if any of the chosen trips runs then.</summary>
    private DateOnly Require(DateOnly? wanted, RouteChoice routes, ServiceCalendar calendar, TripList list)
    {
        if (wanted is not { } date || !list.Chosen.Any(trip => trip.Service.RunsOn(date)))
        {
            bool othersRun = wanted is { } day && list.Services.Any(service => service.RunsOn(day));
            string range = othersRun
                ? $"other routes run that day, but not the chosen rail routes; {calendar.Range}"
                : calendar.Range;
            string when = wanted is null ? "any day" : ServiceCalendar.Show(wanted.Value);
            throw Refusal($"No rail service on {when}: {(routes.HasRail ? range : "none of the routes runs on rails")}");
        }

        if (list.Chosen.Where(trip => trip.Service.RunsOn(date)).Sum(trip => trip.Trains) > Limits.Items)
        {
            throw new InputException("The day is over the limit of 1,000,000 trains", feed.Name);
        }

        list.CountLeftOut(date);
        remarks.Count(
            "Without effect: cancellations of a service that no trip has",
            calendar.CancelledOn(date).Except(list.Services).Count()
        );
        return date;
    }

    /// <summary>What was left out may be the reason that nothing is left, so the hint tells of it.</summary>
    private InputException Refusal(string message) =>
        new(message, feed.Name, remarks.Lines.Any() ? string.Join(". ", remarks.Lines) : null);

    /// <summary>The timetabled trips that run within about a year of the date, those of the date itself first.</summary>
    private List<FeedTrip> TripsAround(DateOnly date, TripList list)
    {
        remarks.Count(
            "Left out: trips that run on demand",
            list.Chosen.Count(trip => trip.IsOnDemand && trip.Service.RunsOn(date))
        );
        var days = list
            .Chosen.Select(trip => trip.Service)
            .Distinct()
            .ToDictionary(service => service, service => service.Around(date));
        List<FeedTrip> trips = [];
        long trains = 0;
        foreach (FeedTrip trip in list.Chosen.OrderByDescending(trip => trip.Service.RunsOn(date)))
        {
            trip.Days = days[trip.Service];
            if (!trip.IsOnDemand && trip.Days.Count > 0 && trains + trip.Trains <= MostTrainsOfAllDays)
            {
                trains += trip.Trains;
                trips.Add(trip);
            }
        }

        return trips;
    }

    /// <returns>The trips that are journeys.</returns>
    private List<FeedTrip> MakeCalls(List<FeedTrip> trips, StationGrouping stations, DateOnly date)
    {
        var shapes = new Shapes(feed, [.. trips.Select(trip => trip.Shape).Where(shape => shape.Length > 0)], remarks);
        double? unit = Shapes.KilometresPerUnit(trips);
        var ofOtherDays = new Remarks();
        foreach (FeedTrip trip in trips)
        {
            Remarks its = trip.Service.RunsOn(date) ? remarks : ofOtherDays;
            trip.Calls = new CallMaking(trip, stations, unit, its).Make();
            shapes.Measure(trip.Shape, trip.Calls);
            its.Count("Left out: trips without two stations and a time", trip.Calls.Count < 2 ? 1 : 0);
        }

        return trips.FindAll(trip => trip.Calls.Count >= 2);
    }

    private void CountEarlierDays(List<FeedTrip> trips, DateOnly date)
    {
        foreach (FeedTrip trip in trips)
        {
            SimTime last = trip.Calls.Max(call => call.Arrival)!.Value;
            IEnumerable<SimTime> ends =
                trip.Frequencies.Count == 0 ? [last] : trip.Starts.Select(start => start + last - trip.Calls[0].Departure!.Value);
            foreach (SimTime end in ends)
            {
                for (int back = 1; SimTime.FromDays(back) < end && back <= date.DayNumber; back++)
                {
                    remarks.Count(
                        "Left out: trains of the previous day or earlier that still run after midnight",
                        trip.Service.RunsOn(date.AddDays(-back)) ? 1 : 0
                    );
                }
            }
        }
    }
}
