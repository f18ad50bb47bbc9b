namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>A straight, or an arc.</summary>
internal readonly record struct FlexPart(double Length, double Curvature = 0);

/// <summary>Finds a straight, an arc, both, or an S of two arcs that leads from one pose to another.</summary>
internal static class FlexTrack
{
    public const double TightestRadius = 5;

    // Two ends count as parallel within about 11 degrees, and as in line within an offset of 2 % of their distance.
    private const double ParallelCosine = 0.98;
    private const double InLineSine = 0.02;

    // No part is laid over a gap or an offset of fewer inches.
    private const double ShortestGap = 0.1;

    /// <returns>The parts in order, or null if there is no way. An arc alone is best, and then the widest radius.</returns>
    public static FlexPart[]? Between(Pose from, Pose to)
    {
        Vector gap = to.At - from.At;
        bool isParallel = from.Direction.Dot(to.Direction) > ParallelCosine;
        bool isInLine = Math.Abs(gap.Cross(from.Direction)) < InLineSine * gap.Length;
        if (isParallel && isInLine && gap.Dot(from.Direction) > 0 && gap.Length > ShortestGap)
        {
            return [new FlexPart(gap.Length)];
        }

        FlexPart[]?[] ways =
        [
            StraightAndArc(from, to, isStraightFirst: true),
            StraightAndArc(from, to, isStraightFirst: false),
            isParallel && !isInLine ? TwoArcs(from, gap) : null,
        ];
        return ways.OfType<FlexPart[]>()
            .OrderBy(way => way.Length)
            .ThenBy(way => way.Max(part => Math.Abs(part.Curvature)))
            .FirstOrDefault();
    }

    /// <summary>Solves straight × along + radius × turn = gap. A positive radius bends right.</summary>
    private static FlexPart[]? StraightAndArc(Pose from, Pose to, bool isStraightFirst)
    {
        Vector gap = to.At - from.At;
        Vector along = isStraightFirst ? from.Direction : to.Direction;
        Vector turn = from.Direction.Right - to.Direction.Right;
        double determinant = along.Cross(turn);
        double straight = gap.Cross(turn) / determinant;
        double radius = along.Cross(gap) / determinant;
        if (Math.Abs(determinant) < 1e-4 || straight < -1e-9 || Math.Abs(radius) < TightestRadius)
        {
            return null;
        }

        double angle = (((from.Heading - to.Heading) * Math.Sign(radius) % Math.Tau) + Math.Tau) % Math.Tau;
        var arc = new FlexPart(angle * Math.Abs(radius), -1 / radius);
        return straight < EndIndex.Reach ? [arc]
            : isStraightFirst ? [new FlexPart(straight), arc]
            : [arc, new FlexPart(straight)];
    }

    private static FlexPart[]? TwoArcs(Pose from, Vector gap)
    {
        double ahead = gap.Dot(from.Direction);
        double right = gap.Dot(from.Direction.Right);
        double angle = 2 * Math.Atan(Math.Abs(right) / ahead);
        double radius = ahead / (2 * Math.Sin(angle));
        return ahead > ShortestGap && Math.Abs(right) >= ShortestGap && radius >= TightestRadius
            ? [new FlexPart(radius * angle, -Math.Sign(right) / radius), new FlexPart(radius * angle, Math.Sign(right) / radius)]
            : null;
    }
}
