using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>Gives each rail the limit that its quickest timetabled run needs, starts and stops included.</summary>
internal static class LimitInference
{
    private const double LowestKmh = 20;
    private const double HighestKmh = 400;
    private const double StepKmh = 5;

    // What a tick's rounding and a tail that has yet to clear a lower limit may cost.
    private const double Reserve = 0.97;

    public static void Apply(LinkGraph rails, List<Trip> trips)
    {
        Dictionary<(Station, Station), List<Link>> paths = [];
        foreach (Trip trip in trips)
        {
            // A run goes from one time to the next, over any calls that have none.
            List<List<Link>> run = [];
            SimTime leaves = trip.Departure;
            foreach ((Call from, Call to) in trip.Hops)
            {
                run.Add(
                    paths.TryGetValue((from.Station, to.Station), out List<Link>? path)
                        ? path
                        : paths[(from.Station, to.Station)] = rails.Path(from.Station, to.Station)!
                );
                if (to.Arrival - leaves is { } time)
                {
                    (double limit, double seconds) = LimitFor(
                        run.ConvertAll(hop => 1000 * hop.Sum(link => link.Kilometres)),
                        time.Seconds,
                        trip.Mode
                    );
                    run.ForEach(hop => hop.ForEach(link => link.LimitKmh = Math.Max(link.LimitKmh, limit)));

                    // What no limit lets a run make, such as a hop rounded to no minutes, the next runs must make up.
                    (run, leaves) = ([], SimTime.Max(to.Departure!.Value, leaves + SimTime.FromSeconds(seconds)));
                }
            }
        }

        rails.Links.FindAll(link => link.LimitKmh == 0).ForEach(link => link.LimitKmh = link.Mode.UsualTopKmh / 2);
    }

    private static (double Limit, double Seconds) LimitFor(List<double> metres, double seconds, Mode mode)
    {
        // Where a minute's rounding of the times would explain it, a run does not justify more than the usual top speed.
        double limit = LowestKmh;
        while (
            limit < HighestKmh
            && SecondsAt(limit) > Reserve * (seconds + (limit < mode.UsualTopKmh ? 0 : 60))
            && SecondsAt(limit + StepKmh) < SecondsAt(limit) - 0.2
        )
        {
            limit += StepKmh;
        }

        return (limit, SecondsAt(limit));

        double SecondsAt(double kmh)
        {
            double total = 0;
            foreach (double hop in metres)
            {
                double top = Math.Min(kmh / 3.6, Math.Sqrt(hop * mode.Rate));
                total += (hop / top) + (top / mode.Rate) + 2;
            }

            return total;
        }
    }
}
