namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>A train's run over one rail, in seconds from midnight.</summary>
/// <param name="To">The station at which it leaves the rail.</param>
internal sealed record RailUse(Link Rail, Station To, double Enter, double Leave, DaySet Days)
{
    // Times between calls are estimates, good to this share of the time to the nearest call, and at worst to so many seconds.
    private const double DoubtShare = 0.1;
    private const double MostDoubt = 120;

    /// <summary>When it goes on from the station at the end; null if that is its destination.</summary>
    public double? GoesOn { get; init; }

    /// <summary>By how many seconds its times may be out, because they are not the feed's.</summary>
    public double Doubt { get; init; }

    public bool IsFromA => To == Rail.B;

    public double Seconds => Math.Max(1, Leave - Enter);

    /// <summary>
    /// A trip's passages in order. The time between two timed calls is shared out by what each rail takes at its limit.
    /// </summary>
    public static List<RailUse> AllOf(ScheduledTrip trip, HopPaths paths)
    {
        List<RailUse> passages = [];
        List<(Link Rail, Station To, double Seconds)> steps = [];
        double start = trip.Departure.Seconds;
        for (int index = 1; index < trip.Calls.Count; index++)
        {
            Call call = trip.Calls[index];
            AddSteps(steps, trip.Calls[index - 1], call, paths);
            bool isLast = index == trip.Calls.Count - 1;
            if (call.Arrival is null && !isLast)
            {
                continue;
            }

            double least = steps.Sum(step => step.Seconds);
            double end = call.Arrival?.Seconds ?? start + least;
            double enter = start;
            foreach ((int number, (Link rail, Station to, double seconds)) in steps.Index())
            {
                bool reachesCall = number == steps.Count - 1;
                double leave = reachesCall ? end : enter + ((end - start) * seconds / least);
                double fromCalls = Math.Max(Math.Min(enter - start, end - enter), Math.Min(leave - start, end - leave));
                double? goesOn =
                    !reachesCall ? leave
                    : isLast ? null
                    : call.Departure!.Value.Seconds;
                passages.Add(
                    new RailUse(rail, to, enter, leave, trip.Days)
                    {
                        GoesOn = goesOn,
                        Doubt = Math.Min(MostDoubt, DoubtShare * fromCalls),
                    }
                );
                enter = leave;
            }

            steps.Clear();
            start = call.Departure?.Seconds ?? end;
        }

        return passages;
    }

    private static void AddSteps(List<(Link, Station, double)> steps, Call from, Call to, HopPaths paths)
    {
        Station at = from.Station;
        foreach (Link rail in paths.Of(from, to))
        {
            double speed = rail.LimitKmh / 3.6;
            int restsAtEnds = at == from.Station && !from.IsPass ? 1 : 0;
            at = rail.OtherEnd(at);
            restsAtEnds += at == to.Station && !to.IsPass ? 1 : 0;
            steps.Add((rail, at, (1000 * rail.Kilometres / speed) + (restsAtEnds * speed / rail.Mode.Rate / 2)));
        }
    }
}
