using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Inference.Speeds;

namespace RailwaySim.Gtfs.Inference;

/// <summary>
/// Lays rails under a timetable. Hops are taken from the shortest up, and one becomes a rail only if the rails so far
/// do not already carry it: so an express runs over the local's rails, unless it is too fast for them.
/// </summary>
internal sealed class RailLaying(List<Station> stations, List<ScheduledTrip> trips)
{
    private const double ShortestKm = 0.02;
    private const double FastestKmh = 350;
    private const double UsualKmh = 50;
    private const double ShortestHighSpeedKm = 50;

    // How much longer than a hop a path may be and still be the way that it goes: on its length alone, at a speed that
    // can be right, and where a stopping train shows that the line bends so far from the straight.
    private const double SureDetour = 1.15;
    private const double LikelyDetour = 1.35;
    private const double WidestDetour = 2.5;

    // Trains that average less than this share of another's speed are of a different class.
    private const double SlowShare = 0.6;

    // Over a way that is clearly longer than the straight line, a hop may need at most this share of the usual top speed.
    private const double MostSpeedShareOnADetour = 0.75;

    // A neighbour's line meets the far end of a hop if it gets there within this multiple of the hop's length.
    private const double FurthestWayToMeet = 4;

    // For a length that is guessed from a running time: the least time that is believed, and the time if there is none.
    private const double LeastSeconds = 60;
    private const double UsualSeconds = 120;

    private readonly LinkGraph hops = new(stations.Count);
    private readonly LinkGraph rails = new(stations.Count);
    private readonly ILookup<Station, Station[]> patternsAt = trips
        .Select(trip => trip.Calls.Select(call => call.Station).ToArray())
        .DistinctBy(pattern => string.Join(' ', pattern.Select(station => station.Index)))
        .SelectMany(pattern => pattern.Distinct().Select(station => (station, pattern)))
        .ToLookup(pair => pair.station, pair => pair.pattern);

    public LinkGraph Lay()
    {
        OrderedDictionary<(int, int), HopRuns> byEnds = [];
        foreach (ScheduledTrip trip in trips)
        {
            foreach ((Call from, Call to) in trip.Hops)
            {
                int one = from.Station.Index;
                int other = to.Station.Index;
                (int, int) ends = (Math.Min(one, other), Math.Max(one, other));
                if (!byEnds.TryGetValue(ends, out HopRuns? runs))
                {
                    runs = new HopRuns(from.Station, to.Station, trip);
                    byEnds.Add(ends, runs);
                }

                runs.Add(from, to);
            }
        }

        foreach (HopRuns runs in byEnds.Values)
        {
            hops.Add(Measure(runs));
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

    private static double? MedianKmh(ScheduledTrip trip)
    {
        IEnumerable<double?> speeds = trip.Hops.Select(hop =>
            Link.LeastKmh(hop.From.Station.KilometresTo(hop.To.Station), (hop.To.Arrival - hop.From.Departure)?.Seconds)
        );
        List<double> known = [.. speeds.OfType<double>().Order()];
        return known.Count > 0 ? known[known.Count / 2] : null;
    }

    private static Link Measure(HopRuns runs)
    {
        var link = new Link(runs.From, runs.To) { Seconds = runs.Seconds.Count > 0 ? new RunTimes(runs.Seconds).Quickest : null };
        List<double> measured = [.. runs.ShapeKilometres.Order()];
        double? kilometres = measured.Count > 0 ? measured[measured.Count / 2] : link.A.KilometresTo(link.B);
        link.Source = measured.Count > 0 ? LengthSource.Shape : LengthSource.Coordinates;

        // A speed beyond any train's means that a station is misplaced, and so does a short dash by a train that is slow
        // elsewhere.
        double? kmh = Link.LeastKmh(kilometres, link.Seconds);
        double? elsewhere = kmh > link.Mode.UsualTopKmh ? MedianKmh(runs.FirstTrip) : null;
        bool isDash = kilometres < ShortestHighSpeedKm && kmh > 2 * elsewhere;
        if (kilometres is null || kmh > FastestKmh || isDash)
        {
            kilometres = (isDash ? elsewhere!.Value : UsualKmh) * Math.Max(LeastSeconds, link.Seconds ?? UsualSeconds) / 3600;
            link.Source = LengthSource.RunningTime;
        }

        link.Kilometres = Math.Round(Math.Clamp(kilometres.Value, ShortestKm, Limits.RailKilometres), 3);
        return link;
    }

    /// <summary>Whether the trains of a rail are of the class of those that make a hop.</summary>
    private static bool Suits(Link rail, Link hop) =>
        hop.IsHighSpeed ? !(rail.Kmh < SlowShare * hop.Kmh) : !(rail.IsHighSpeed && hop.Kmh < SlowShare * rail.Kmh);

    private static bool LiesOnTheWay(Station start, Station between, Station end) =>
        (start.KilometresTo(between), between.KilometresTo(end), start.KilometresTo(end)) is ({ } near, { } rest, { } whole)
        && rest < whole
        && near + rest - whole <= (SureDetour - 1) * Math.Min(near, rest);

    /// <summary>In a city, other lines' stations lie on a hop's way by chance, so a train must be seen to run past.</summary>
    private bool IsSkipped(Station station, Station from) =>
        hops.At(from).Any(hop => LiesOnTheWay(from, station, hop.OtherEnd(from)));

    private bool IsCarried(Link hop)
    {
        // Two stations can have only one rail between them, however the lengths differ.
        if (rails.At(hop.A).Any(rail => rail.OtherEnd(hop.A) == hop.B))
        {
            return true;
        }

        double longest = hop.Kilometres * (hop.Source == LengthSource.Shape ? SureDetour : WidestDetour);
        bool CarriesBy(Func<Link, double> cost) => rails.Path(hop.A, hop.B, cost, longest) is { } path && Carries(path, hop);

        // A high-speed train may also use slow rails, such as those into a terminus, if the whole way is quick enough.
        return CarriesBy(rail => Suits(rail, hop) ? rail.Kilometres : double.PositiveInfinity)
            || (hop.IsHighSpeed && CarriesBy(rail => rail.Kilometres));
    }

    private bool Carries(List<Link> path, Link hop)
    {
        double kilometres = path.Sum(link => link.Kilometres);
        double detour = kilometres / hop.Kilometres;

        // The hop's speed over the path, as a share of the usual top speed. It matters only if the hop is far quicker than
        // the trains that run there.
        bool isFarQuicker = hop.Seconds < SlowShare * path.Sum(link => link.Seconds ?? 0);
        double? speedShare = isFarQuicker ? Link.LeastKmh(kilometres, hop.Seconds) / hop.Mode.UsualTopKmh : 0;
        return detour <= SureDetour
            ? speedShare <= 1
            : speedShare <= MostSpeedShareOnADetour && (detour <= LikelyDetour || HasStoppingTrain(hop));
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
        if (hop.Source == LengthSource.RunningTime || hop.IsHighSpeed)
        {
            return null;
        }

        double LengthAvoidingEnd(Link link) => link.A == end || link.B == end ? double.PositiveInfinity : link.Kilometres;

        Station far = hop.OtherEnd(end);
        foreach (Link first in rails.At(end))
        {
            Station between = first.OtherEnd(end);
            if (
                LiesOnTheWay(end, between, far)
                && between.KilometresTo(far) is { } rest
                && Suits(first, hop)
                && (hop.Mode == Mode.Rail || IsSkipped(far, between))
                && hop.Kilometres - first.Kilometres >= ShortestKm
                && hops.Path(between, far, LengthAvoidingEnd, FurthestWayToMeet * hop.Kilometres) is not null
            )
            {
                double kilometres = Math.Round(
                    Math.Min(Math.Max(rest, hop.Kilometres - first.Kilometres), hop.Kilometres - ShortestKm),
                    3
                );
                return new Link(between, far)
                {
                    Kilometres = kilometres,
                    Source = hop.Source,
                    Seconds = hop.Seconds * kilometres / hop.Kilometres,
                };
            }
        }

        return null;
    }

    /// <summary>The times and lengths that trips give for a hop, in either direction.</summary>
    private sealed record HopRuns(Station From, Station To, ScheduledTrip FirstTrip)
    {
        public List<double> Seconds { get; } = [];

        public List<double> ShapeKilometres { get; } = [];

        public void Add(Call from, Call to)
        {
            if (to.Arrival - from.Departure is { } time)
            {
                Seconds.Add(time.Seconds);
            }

            if (to.ShapeKm is { } kilometres)
            {
                ShapeKilometres.Add(kilometres);
            }
        }
    }
}
