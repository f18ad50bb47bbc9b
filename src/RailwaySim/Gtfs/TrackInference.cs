using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs;

/// <summary>
/// Lays rails under a timetable. Hops are taken from the shortest up, and one becomes a rail only if the rails so far
/// do not already carry it: so an express runs over the local's rails.
/// </summary>
internal sealed class TrackInference(List<Station> stations, List<Trip> trips)
{
    private const double ShortestKm = 0.02;
    private const double FastestKmh = 350;
    private const double UsualKmh = 50;

    // How much longer than a hop a path may be and still be the way that it goes: on its length alone, at a speed that
    // can be right, and where a stopping train shows that the line bends so far from the straight.
    private const double SureDetour = 1.15;
    private const double LikelyDetour = 1.35;
    private const double WidestDetour = 2.5;

    // An average this far above the usual top speed takes a line of its own, however near the old one.
    private const double HighSpeedLine = 1.15;

    private readonly LinkGraph hops = new(stations.Count);
    private readonly LinkGraph rails = new(stations.Count);
    private readonly ILookup<Station, Station[]> patternsAt = trips
        .Select(trip => trip.Calls.Select(call => call.Station).ToArray())
        .DistinctBy(pattern => string.Join(' ', pattern.Select(station => station.Index)))
        .SelectMany(pattern => pattern.Distinct().Select(station => (station, pattern)))
        .ToLookup(pair => pair.station, pair => pair.pattern);

    public LinkGraph Lay()
    {
        IEnumerable<IGrouping<(int, int), (Call From, Call To, Mode Mode)>> byEnds =
            from trip in trips
            from hop in trip.Hops
            let ends = (A: hop.From.Station.Index, B: hop.To.Station.Index)
            group (hop.From, hop.To, trip.Mode) by (Math.Min(ends.A, ends.B), Math.Max(ends.A, ends.B));
        foreach (IEnumerable<(Call From, Call To, Mode Mode)> runs in byEnds)
        {
            hops.Add(Measure([.. runs]));
        }

        PriorityQueue<Link, (double, int, int)> waiting = new(hops.Links.Select(link => (link, RankOf(link))));
        while (waiting.TryDequeue(out Link? link, out _))
        {
            if (IsCarried(link))
            {
                continue;
            }

            if ((RestBeyondNeighbour(link, link.A) ?? RestBeyondNeighbour(link, link.B)) is { } rest)
            {
                waiting.Enqueue(rest, RankOf(rest));
            }
            else
            {
                rails.Add(link);
            }
        }

        return rails;
    }

    private static (double, int, int) RankOf(Link link) => (link.Kilometres, link.A.Index, link.B.Index);

    /// <summary>The least that a run can have averaged, as its times may be rounded to the minute.</summary>
    private static double? LeastKmh(double? kilometres, double? seconds) => kilometres / ((seconds + 60) / 3600);

    private static double? Straight(Station one, Station other) =>
        one.Location is { } here ? other.Location?.KilometresTo(here) : null;

    private static Link Measure(List<(Call From, Call To, Mode Mode)> runs)
    {
        (Call from, Call to, _) = runs[0];
        var link = new Link(from.Station, to.Station, runs.MinBy(run => run.Mode.ShortestBlockKm).Mode)
        {
            Seconds = runs.Min(run => (run.To.Arrival - run.From.Departure)?.Seconds),
        };
        List<double> measured = [.. runs.Select(run => run.To.ShapeKm).OfType<double>().Order()];
        double? kilometres = measured.Count > 0 ? measured[measured.Count / 2] : Straight(link.A, link.B);
        link.Source = measured.Count > 0 ? LengthSource.Shape : LengthSource.Coordinates;

        // A speed beyond any train's means that a station is misplaced.
        if (kilometres is null || LeastKmh(kilometres, link.Seconds) > FastestKmh)
        {
            (kilometres, link.Source) = (UsualKmh * Math.Max(60, link.Seconds ?? 120) / 3600, LengthSource.RunningTime);
        }

        link.Kilometres = Math.Round(Math.Clamp(kilometres.Value, ShortestKm, Limits.RailKilometres), 3);
        return link;
    }

    private bool IsCarried(Link hop)
    {
        if (
            rails.Path(hop.A, hop.B, hop.Kilometres * (hop.Source == LengthSource.Shape ? SureDetour : WidestDetour))
            is not { } path
        )
        {
            return false;
        }

        double kilometres = path.Sum(link => link.Kilometres);
        double detour = kilometres / hop.Kilometres;

        // How the hop's speed over the path would compare with the usual top speed, if it is far above that of the trains there.
        double? haste =
            hop.Seconds < 0.6 * path.Sum(link => link.Seconds ?? 0)
                ? LeastKmh(kilometres, hop.Seconds) / hop.Mode.UsualTopKmh
                : 0;
        return path.Count == 1
            || (
                detour <= SureDetour ? haste <= HighSpeedLine : haste <= 0.75 && (detour <= LikelyDetour || HasStoppingTrain(hop))
            );
    }

    /// <summary>
    /// Whether some trip calls at both ends of a hop, and never makes the hop itself, as one round a loop would.
    /// </summary>
    private bool HasStoppingTrain(Link hop) =>
        patternsAt[hop.A]
            .Any(pattern =>
                pattern.Contains(hop.B)
                && !pattern.Zip(pattern.Skip(1)).Any(pair => pair == (hop.A, hop.B) || pair == (hop.B, hop.A))
            );

    /// <summary>
    /// Where trains skip stations in turn, no hop joins neighbours: A–C and B–D, but never B–C. If a neighbour of one end
    /// lies on the hop's way, and its own line goes on to meet the other end, the hop runs through it and only the rest is new.
    /// </summary>
    private Link? RestBeyondNeighbour(Link hop, Station end)
    {
        if (
            hop.Source == LengthSource.RunningTime
            || LeastKmh(hop.Kilometres, hop.Seconds) > HighSpeedLine * hop.Mode.UsualTopKmh
        )
        {
            return null;
        }

        Station far = hop.OtherEnd(end);
        foreach (Link first in rails.At(end))
        {
            Station between = first.OtherEnd(end);
            if (
                (Straight(end, between), Straight(between, far), Straight(end, far)) is ({ } near, { } rest, { } whole)
                && rest < whole
                && near + rest - whole <= 0.15 * Math.Min(near, rest)
                && hop.Kilometres - first.Kilometres >= ShortestKm
                && hops.Path(between, far, 4 * hop.Kilometres, avoiding: end) is not null
            )
            {
                double kilometres = Math.Round(
                    Math.Min(Math.Max(rest, hop.Kilometres - first.Kilometres), hop.Kilometres - ShortestKm),
                    3
                );
                return new Link(between, far, hop.Mode)
                {
                    Kilometres = kilometres,
                    Source = hop.Source,
                    Seconds = hop.Seconds * kilometres / hop.Kilometres,
                };
            }
        }

        return null;
    }
}
