using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Trips;

namespace RailwaySim.Gtfs.Reading.Stations;

/// <summary>
/// Modes have track of their own, but a route type can be a brand: some railways call their stopping trains a metro or a tram.
/// Such a route gives itself away by using the very stops of the main-line trains, one after another.
/// </summary>
internal static class SharedTrack
{
    private const int LeastSharedHops = 2;
    private const double LeastShareOfStops = 1.0 / 3;

    public static void Apply(List<FeedTrip> trips, Remarks remarks)
    {
        // A route that has been taken as rail can give away another.
        bool isAnyTaken;
        do
        {
            isAnyTaken = TakeAsRail(trips, remarks);
        } while (isAnyTaken);
    }

    /// <returns>Whether any route was taken.</returns>
    private static bool TakeAsRail(List<FeedTrip> trips, Remarks remarks)
    {
        bool isAnyTaken = false;
        HashSet<(FeedStop From, FeedStop To)> railHops = [.. trips.Where(trip => trip.Mode == Mode.Rail).SelectMany(HopsOf)];
        HashSet<FeedStop> railStops = [.. railHops.SelectMany(hop => (FeedStop[])[hop.From, hop.To])];
        foreach (IGrouping<FeedRoute, FeedTrip> route in trips.Where(trip => trip.Mode != Mode.Rail).GroupBy(trip => trip.Route))
        {
            HashSet<FeedStop> stops = [.. route.SelectMany(trip => trip.Rows).Select(row => row.Stop)];
            int shared = stops.Count(railStops.Contains);
            if (
                shared > LeastSharedHops
                && shared >= LeastShareOfStops * stops.Count
                && railHops.Count(hop => stops.Contains(hop.From) && stops.Contains(hop.To)) >= LeastSharedHops
            )
            {
                remarks.Count(
                    "Taken as rail: routes of another mode that use the trains' own stops",
                    example: PlainName.Of(route.Key.Id)
                );
                foreach (FeedTrip trip in route)
                {
                    trip.Mode = Mode.Rail;
                }

                isAnyTaken = true;
            }
        }

        return isAnyTaken;
    }

    private static IEnumerable<(FeedStop, FeedStop)> HopsOf(FeedTrip trip) =>
        trip.Rows.Zip(trip.Rows.Skip(1), (from, to) => (from.Stop, to.Stop));
}
