using RailwaySim.Collections;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>A piece of track that a disruption covers wholly or not at all. The track model numbers them.</summary>
internal readonly record struct ZoneId(int Index)
{
    public static ZoneId None => new(-1);
}

/// <summary>A stretch of a path with one limit and one gradient. It ends where the next one starts.</summary>
/// <param name="BrakingGradient">The steepest descent, or else the gentlest climb, from here to the next stand.</param>
internal readonly record struct Segment(Position Start, Speed Limit, Gradient Gradient, Gradient BrakingGradient, ZoneId Zone)
{
    /// <summary>
    /// Where a train starts or has reversed: the gradient under the part of it that is not yet on this segment.
    /// </summary>
    public Gradient? Behind { get; init; }
}

/// <summary>The limits and gradients along one path, which is all that a driver knows of the track.</summary>
internal sealed class SpeedProfile(Segment[] segments, Position end)
{
    public bool HasOneGradient { get; } = AreAlike(segments);

    /// <summary>The train feels no gradient below this on any of its ways, so it need not plan its braking on one.</summary>
    public Gradient LowestFelt { get; set; } = new(double.NegativeInfinity);

    /// <summary>Null where a driver is told in the cab how far the authority reaches.</summary>
    public LinesideSignals? Signals { get; init; }

    public int Count => segments.Length;

    /// <summary>
    /// The same in every run for profiles with the same limits in the same places, and all but surely not for others.
    /// </summary>
    public long Fingerprint => field != 0 ? field : field = segments.Aggregate(end.Nanometres, Mix);

    public ref readonly Segment this[int index] => ref segments[index];

    /// <summary>One past the last segment gives the end of the path.</summary>
    public Position StartOf(int index) => index < segments.Length ? segments[index].Start : end;

    /// <summary>The number of segments that start before a position.</summary>
    public int CountBefore(Position position) =>
        SortedSpans.CountBefore(segments, position, static (segment, position) => segment.Start < position);

    /// <summary>The segment that holds a position. A boundary belongs to the segment that starts there.</summary>
    public ref readonly Segment At(Position position) => ref segments[Math.Max(0, CountBefore(position + new Length(1)) - 1)];

    private static bool AreAlike(Segment[] segments)
    {
        foreach (ref readonly Segment segment in segments.AsSpan())
        {
            if (segment.Gradient != segments[0].Gradient || (segment.Behind ?? segment.Gradient) != segment.Gradient)
            {
                return false;
            }
        }

        return true;
    }

    private static long Mix(long sum, Segment segment) =>
        unchecked((((sum * 31) + segment.Start.Nanometres) * 31) + BitConverter.DoubleToInt64Bits(segment.Limit.MetresPerSecond));
}
