namespace RailwaySim.Gtfs.Inference;

/// <summary>Which rails a train takes from one call to the next. Slow trains keep off high-speed lines where they can.</summary>
internal sealed class HopPaths(LinkGraph rails)
{
    // A train that averages less than this share of its mode's usual top speed is slow.
    private const double SlowShare = 0.7;

    // A slow train goes this many times as far to keep off a high-speed line.
    private const double HighSpeedLineFactor = 3;

    private readonly Dictionary<(Station, Station, bool IsSlow), List<Link>> paths = [];
    private readonly Dictionary<List<Link>, bool> isQuickest = [];

    /// <summary>The same list for all hops over the same rails.</summary>
    public List<Link> Of(Call from, Call to)
    {
        double? kilometres = to.ShapeKm ?? from.Station.KilometresTo(to.Station);
        bool isSlow = !(
            Link.LeastKmh(kilometres, (to.Arrival - from.Departure)?.Seconds) > SlowShare * from.Station.Mode.UsualTopKmh
        );
        if (!paths.TryGetValue((from.Station, to.Station, isSlow), out List<Link>? path))
        {
            path = rails.Path(from.Station, to.Station, isSlow ? CostWhenSlow : CostWhenFast)!;
            if (paths.TryGetValue((from.Station, to.Station, !isSlow), out List<Link>? other) && other.SequenceEqual(path))
            {
                path = other;
            }

            paths[(from.Station, to.Station, isSlow)] = path;
        }

        return path;
    }

    /// <summary>
    /// The stations that keep a train on its rails, where the quickest path by the final limits would be another.
    /// </summary>
    public IEnumerable<Station> Via(ScheduledTrip train)
    {
        foreach ((Call from, Call to) in train.Hops)
        {
            List<Link> path = Of(from, to);
            if (!isQuickest.TryGetValue(path, out bool needsNone))
            {
                needsNone = rails.Path(from.Station, to.Station, rail => rail.Kilometres / rail.LimitKmh)!.SequenceEqual(path);
                isQuickest[path] = needsNone;
            }

            Station at = from.Station;
            for (int index = 0; !needsNone && index < path.Count - 1; index++)
            {
                at = path[index].OtherEnd(at);
                yield return at;
            }
        }
    }

    private static double CostWhenSlow(Link rail) => rail.Kilometres * (rail.IsHighSpeed ? HighSpeedLineFactor : 1);

    private static double CostWhenFast(Link rail) => rail.Kilometres / (rail.IsHighSpeed ? HighSpeedLineFactor : 1);
}
