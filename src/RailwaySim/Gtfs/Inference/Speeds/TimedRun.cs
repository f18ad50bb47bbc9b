namespace RailwaySim.Gtfs.Inference.Speeds;

/// <summary>
/// The way from one call with a time to the next, over any calls that have none, as all trips that go so share it.
/// </summary>
/// <param name="legs">The rails from each call to the next.</param>
internal sealed class TimedRun(List<List<Link>> legs, bool startsAtRest, bool endsAtRest)
{
    // What the ticks of a simulation cost at each stop.
    private const double SecondsAStop = 2;

    public List<Link> Rails { get; } = [.. legs.SelectMany(leg => leg)];

    /// <summary>What each different trip is given for it.</summary>
    public List<double> Seconds { get; } = [];

    public RunTimes? Times { get; set; }

    /// <summary>No higher limit would help, because the train must brake again before it gets so fast.</summary>
    public double ReachableKmh => startsAtRest && endsAtRest ? 3.6 * legs.Max(Reachable) : double.PositiveInfinity;

    /// <summary>About how long the mode's train takes under such limits, with starting, braking and changes of speed.</summary>
    public double SecondsUnder(Func<Link, double> limitKmh)
    {
        double seconds = 0;
        for (int index = 0; index < legs.Count; index++)
        {
            seconds += SecondsOver(legs[index], limitKmh, index > 0 || startsAtRest, index < legs.Count - 1 || endsAtRest);
        }

        return seconds;
    }

    private static double Reachable(List<Link> leg) => Math.Sqrt(1000 * leg.Sum(rail => rail.Kilometres) * leg[0].Mode.Rate);

    private static double SecondsOver(List<Link> leg, Func<Link, double> limitKmh, bool starts, bool stops)
    {
        Mode mode = leg[0].Mode;
        double reachable = starts && stops ? Reachable(leg) : double.MaxValue;
        double seconds = SecondsAStop;
        double? before = starts ? 0 : null;
        foreach (Link rail in leg)
        {
            double speed = Math.Min(limitKmh(rail) / 3.6, reachable);
            seconds += (1000 * rail.Kilometres / speed) + LostInChanging(before ?? speed, speed, mode);
            before = speed;
        }

        return seconds + (stops ? LostInChanging(before!.Value, 0, mode) : 0);
    }

    private static double LostInChanging(double from, double to, Mode mode)
    {
        // A train may not speed up until its tail has left the lower limit.
        double tail = from > 0 && to > from ? (mode.Metres / from) - (mode.Metres / to) : 0;
        return tail + ((to - from) * (to - from) / (2 * mode.Rate * Math.Max(from, to)));
    }
}
