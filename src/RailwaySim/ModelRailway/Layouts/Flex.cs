namespace RailwaySim.ModelRailway.Layouts;

/// <summary>Finds a straight, an arc, both, or an S of two arcs that leads from one pose to another.</summary>
internal static class Flex
{
    private const double TightestRadius = 5;

    /// <returns>The pieces in order, or null if there is no way.</returns>
    public static (double Length, double Curvature)[]? Between(Pose from, Pose to)
    {
        (Vector d, Vector u, Vector v) = (to.At - from.At, from.Direction, to.Direction);
        (bool isParallel, bool isInLine, double ahead, double aside) = (u.Dot(v) > 0.98, Math.Abs(d.Cross(u)) < 0.02 * d.Length, d.Dot(u), d.Dot(u.Right));
        if (isParallel && isInLine && ahead > 0 && d.Length > 0.1)
        {
            return [(d.Length, 0)];
        }

        List<(double Radius, (double, double)[] Pieces)> ways = [];
        Vector w = u.Right - v.Right;
        foreach (bool isStraightFirst in (ReadOnlySpan<bool>)[true, false])
        {
            Vector along = isStraightFirst ? u : v;
            (double straight, double radius) = (d.Cross(w) / along.Cross(w), along.Cross(d) / along.Cross(w));
            if (Math.Abs(along.Cross(w)) >= 1e-4 && straight >= -1e-9 && Math.Abs(radius) >= TightestRadius)
            {
                double turn = (((from.Heading - to.Heading) * Math.Sign(radius) % Math.Tau) + Math.Tau) % Math.Tau;
                (double, double) arc = (turn * Math.Abs(radius), -1 / radius);
                ways.Add((Math.Abs(radius), straight < 0.5 ? [arc] : isStraightFirst ? [(straight, 0), arc] : [arc, (straight, 0)]));
            }
        }

        double angle = 2 * Math.Atan(Math.Abs(aside) / ahead);
        if (isParallel && !isInLine && ahead > 0.1 && Math.Abs(aside) >= 0.1 && ahead / (2 * Math.Sin(angle)) is >= TightestRadius and double bend)
        {
            ways.Add((bend, [(bend * angle, -Math.Sign(aside) / bend), (bend * angle, Math.Sign(aside) / bend)]));
        }

        return ways.OrderBy(way => way.Pieces.Length).ThenByDescending(way => way.Radius).Select(way => way.Pieces).FirstOrDefault();
    }
}
