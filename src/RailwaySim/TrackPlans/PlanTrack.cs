using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans;

/// <summary>A figure that holds from one position on a track to a higher one.</summary>
internal readonly record struct Stretch<T>(Length From, Length To, T Value);

internal readonly record struct ShapePoint(double Latitude, double Longitude);

/// <summary>
/// A track as its file names it. Positions count from its start, and up is from start to end. Each list of stretches covers the
/// whole track, in order and without a gap.
/// </summary>
internal sealed class PlanTrack(string id, Length length)
{
    public string Id { get; } = id;

    public Length Length { get; } = length;

    /// <summary>Whether trains may run over it only from start to end.</summary>
    public bool IsOneWay { get; init; }

    /// <summary>Whether trains usually run up it or down it, as on double track. Null if the file does not say.</summary>
    public bool? IsUsuallyUp { get; init; }

    /// <summary>A file that gives no limits leaves the track unlimited.</summary>
    public List<Stretch<Speed>> LimitsUp { get; init; } = [new(default, length, Speed.Unlimited)];

    public List<Stretch<Speed>> LimitsDown { get; init; } = [new(default, length, Speed.Unlimited)];

    /// <summary>The gradients as a train that runs up meets them.</summary>
    public List<Stretch<Gradient>> Gradients { get; init; } = [new(default, length, default)];

    /// <summary>Its line on the map from start to end, or nothing if the file has none.</summary>
    public List<ShapePoint> Shape { get; init; } = [];

    /// <summary>Its plain pieces from start to end. A signal or detector at an end leaves a piece without length there.</summary>
    public List<Piece> Pieces { get; } = [];

    public override string ToString() => Id;
}

/// <summary>Where a plain piece lies. Its back is at <paramref name="From"/>, the lower position.</summary>
internal readonly record struct TrackSpan(PlanTrack Track, Length From, Length To)
{
    public Length Length => To - From;
}

/// <param name="Line">The line that defines it, at which later checks report their faults.</param>
internal sealed record Platform(string Station, string Id, PlanTrack Track, Length From, Length To, Line Line)
{
    public Length Length => To - From;
}
