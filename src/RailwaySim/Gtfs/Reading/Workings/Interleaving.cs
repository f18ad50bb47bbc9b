using RailwaySim.Gtfs.Reading.Trips;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Workings;

/// <summary>
/// Gives trips that run by frequency their departures. Where the feed promises only a headway, each period is put off by less
/// than one headway, so that routes on a shared trunk take turns instead of leaving in the same second.
/// </summary>
internal static class Interleaving
{
    // This many steps to a headway hold its halves, thirds, quarters and fifths.
    private const int Steps = 60;
    private const int MostTrainsTried = 8;
    private const int MostRivals = 16;

    public static void Apply(List<FeedTrip> trips)
    {
        List<FeedTrip> frequent = [.. trips.Where(trip => trip.Frequencies.Count > 0).OrderByDescending(IsExact)];
        ILookup<(Station, Station), (FeedTrip Trip, double Seconds)> byHop = frequent
            .SelectMany(trip => TimedHops(trip).Select(hop => (hop.Ends, Trip: trip, hop.Seconds)))
            .ToLookup(hop => hop.Ends, hop => (hop.Trip, hop.Seconds));
        foreach (FeedTrip trip in frequent)
        {
            List<TripOnSameHop> rivals =
            [
                .. TimedHops(trip)
                    .SelectMany(hop => byHop[hop.Ends].Select(other =>
                        new TripOnSameHop(other.Trip, hop.Seconds - other.Seconds)
                    ))
                    .DistinctBy(rival => rival.Trip)
                    .Where(rival => rival.Trip != trip && rival.Trip.Days.Overlaps(trip.Days)),
            ];
            foreach (Frequency period in trip.Frequencies)
            {
                SimTime offset = period.IsExact ? SimTime.Zero : BestOffset(period, rivals);
                trip.Starts.AddRange(StartsOf(period, offset));
            }

            trip.Starts.Sort();
        }
    }

    private static bool IsExact(FeedTrip trip) => trip.Frequencies.TrueForAll(period => period.IsExact);

    /// <summary>Each hop with the seconds from the trip's departure to the hop's.</summary>
    private static IEnumerable<((Station, Station) Ends, double Seconds)> TimedHops(FeedTrip trip) =>
        from hop in trip.Calls.Zip(trip.Calls.Skip(1))
        where hop.First.Departure is not null
        select ((hop.First.Station, hop.Second.Station), (hop.First.Departure - trip.Calls[0].Departure)!.Value.Seconds);

    private static IEnumerable<SimTime> StartsOf(Frequency period, SimTime offset)
    {
        for (SimTime start = period.Start + offset; start < period.End; start += period.Headway)
        {
            yield return start;
        }
    }

    private static SimTime BestOffset(Frequency period, List<TripOnSameHop> all)
    {
        List<TripOnSameHop> rivals = [.. all.Where(rival => rival.RunsDuring(period)).Take(MostRivals)];
        if (rivals.Count == 0 || period.Trains == 0)
        {
            return SimTime.Zero;
        }

        double evenGap = period.Headway.Seconds / (rivals.Count + 1);
        double Crowding(SimTime offset) =>
            StartsOf(period, offset)
                .Take(MostTrainsTried)
                .Average(start => rivals.Sum(rival => Math.Pow(Math.Max(0, evenGap - rival.SecondsFrom(start)), 2)));

        double room = Math.Min(period.Headway.Seconds, (period.End - period.Start).Seconds);
        return Enumerable.Range(0, Steps).Select(step => SimTime.FromSeconds(Math.Floor(room * step / Steps))).MinBy(Crowding);
    }

    /// <summary>Another trip over a shared hop.</summary>
    /// <param name="Lead">The two would reach the hop together if the rival left this many seconds later.</param>
    private sealed record TripOnSameHop(FeedTrip Trip, double Lead)
    {
        public bool RunsDuring(Frequency period) =>
            Trip.Frequencies.Exists(own =>
                own.Start.Seconds < period.End.Seconds + Lead && own.End.Seconds > period.Start.Seconds + Lead
            );

        /// <summary>
        /// How near its nearest train is on the shared hop. It has none until it has been given its departures.
        /// </summary>
        public double SecondsFrom(SimTime start)
        {
            double clash = start.Seconds + Lead;
            int found = Trip.Starts.BinarySearch(SimTime.FromSeconds(clash));
            int after = found < 0 ? ~found : found;
            return Math.Min(
                after < Trip.Starts.Count ? Trip.Starts[after].Seconds - clash : double.PositiveInfinity,
                after > 0 ? clash - Trip.Starts[after - 1].Seconds : double.PositiveInfinity
            );
        }
    }
}
