namespace RailwaySim.TrackPlans.Editing.Geography;

/// <summary>An offset on the ground, in metres.</summary>
internal readonly record struct GroundVector(double East, double North)
{
    public double Metres => double.Hypot(East, North);

    /// <summary>Degrees anticlockwise from east.</summary>
    public double Degrees => double.RadiansToDegrees(Math.Atan2(North, East));

    public double Dot(GroundVector other) => (East * other.East) + (North * other.North);

    /// <summary>Positive if the other points to the left of this one.</summary>
    public double Cross(GroundVector other) => (East * other.North) - (North * other.East);

    /// <summary>From 0 to 180.</summary>
    public double DegreesTo(GroundVector other) => Math.Abs(double.RadiansToDegrees(Math.Atan2(Cross(other), Dot(other))));
}

/// <summary>Measures between points that are near enough for the ground between them to count as flat.</summary>
internal static class Geometry
{
    public const double MetresPerDegree = 111_195;

    public static GroundVector To(this ShapePoint from, ShapePoint to)
    {
        double east = Math.IEEERemainder(to.Longitude - from.Longitude, 360);
        double narrowing = Math.Cos(double.DegreesToRadians((from.Latitude + to.Latitude) / 2));
        return new GroundVector(east * narrowing * MetresPerDegree, (to.Latitude - from.Latitude) * MetresPerDegree);
    }

    public static double MetresTo(this ShapePoint from, ShapePoint to) => from.To(to).Metres;

    /// <summary>The point at a share of the way to another.</summary>
    public static ShapePoint Towards(this ShapePoint from, ShapePoint to, double share) =>
        new(
            double.Lerp(from.Latitude, to.Latitude, share),
            Math.IEEERemainder(from.Longitude + (share * Math.IEEERemainder(to.Longitude - from.Longitude, 360)), 360)
        );

    /// <summary>The points of a line, with more between them wherever two are further apart than a step.</summary>
    public static IEnumerable<ShapePoint> Sampled(IReadOnlyList<ShapePoint> line, double stepMetres)
    {
        // A wrong coordinate must not make millions of points.
        const int MostSteps = 2000;
        foreach ((ShapePoint from, ShapePoint to) in line.Zip(line.Skip(1)))
        {
            int steps = (int)Math.Clamp(Math.Ceiling(from.MetresTo(to) / stepMetres), 1, MostSteps);
            for (int step = 0; step < steps; step++)
            {
                yield return from.Towards(to, (double)step / steps);
            }
        }

        if (line.Count > 0)
        {
            yield return line[^1];
        }
    }
}
