using RailwaySim.Track;

namespace RailwaySim.Gtfs.Reading.Trips;

/// <summary>The line that a trip follows. It may come near one station several times.</summary>
internal sealed class Shape
{
    private const double FarthestKm = 0.5;
    private const double KilometresADegree = 111.195;
    private const int MostApproaches = 6;

    // A station that is missed costs nothing but itself, so the search need not look far back for the last one found.
    private const int MostLookedBack = 200;

    private readonly Location[] points;
    private readonly double[] along;
    private readonly Dictionary<Station, List<NearPoint>> approaches = [];

    public Shape(Location[] points)
    {
        this.points = points;
        along = new double[points.Length];
        for (int index = 1; index < points.Length; index++)
        {
            along[index] = along[index - 1] + points[index - 1].KilometresTo(points[index]);
        }
    }

    /// <summary>
    /// How far along the shape each station lies; null for one that it misses. Of all the ways to pass the stations in their
    /// order, this takes the one that comes nearest to them in all.
    /// </summary>
    public double?[] Locate(List<Station> stations)
    {
        List<Match> matches = [];
        for (int index = 0; index < stations.Count; index++)
        {
            List<Match> earlier = matches[Math.Max(0, matches.Count - MostLookedBack)..];
            foreach ((double kilometres, double offKm) in ApproachesTo(stations[index]))
            {
                Match? before = earlier.Where(match => match.Kilometres <= kilometres).MaxBy(match => match.Score);
                matches.Add(new Match(index, kilometres, (before?.Score ?? 0) + (2 * FarthestKm) - offKm, before));
            }
        }

        double?[] located = new double?[stations.Count];
        for (Match? match = matches.MaxBy(each => each.Score); match is not null; match = match.Before)
        {
            located[match.Station] = match.Kilometres;
        }

        return located;
    }

    private List<NearPoint> ApproachesTo(Station station)
    {
        if (!approaches.TryGetValue(station, out List<NearPoint>? near))
        {
            near = station.Location is { } place
                ? [.. NearestPoints(place).OrderBy(each => each.OffKm).Take(MostApproaches)]
                : [];
            approaches[station] = near;
        }

        return near;
    }

    /// <summary>Each point at which the shape, having come near a place, turns away from it again.</summary>
    private IEnumerable<NearPoint> NearestPoints(Location place)
    {
        double narrowing = double.CosPi(place.North / 180);
        var last = new NearPoint(0, double.PositiveInfinity);
        bool isClosing = true;
        for (int segment = 0; segment < points.Length; segment++)
        {
            NearPoint next =
                segment + 1 < points.Length ? Nearest(segment, place, narrowing) : new(0, double.PositiveInfinity);
            if (isClosing && next.OffKm >= last.OffKm && last.OffKm < FarthestKm)
            {
                yield return last;
            }

            isClosing = next.OffKm <= last.OffKm;
            last = next;
        }
    }

    private NearPoint Nearest(int segment, Location place, double narrowing)
    {
        Location from = points[segment];
        Location to = points[segment + 1];
        double east = narrowing * (to.East - from.East);
        double north = to.North - from.North;
        double placeEast = narrowing * (place.East - from.East);
        double placeNorth = place.North - from.North;
        double share = Math.Clamp(
            ((placeEast * east) + (placeNorth * north)) / Math.Max(1e-18, (east * east) + (north * north)),
            0,
            1
        );
        double offEast = placeEast - (share * east);
        double offNorth = placeNorth - (share * north);
        double degrees = Math.Sqrt((offEast * offEast) + (offNorth * offNorth));
        return new NearPoint(double.Lerp(along[segment], along[segment + 1], share), KilometresADegree * degrees);
    }

    private readonly record struct NearPoint(double Kilometres, double OffKm);

    private sealed record Match(int Station, double Kilometres, double Score, Match? Before);
}
