using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Edges;

/// <summary>Where a train that runs one way is at a station: the far end of a platform, or a place on a through track.</summary>
/// <param name="Platform">Null on a through track, where no train can call.</param>
internal sealed record StationMark(string Station, Platform? Platform);

/// <summary>The place on a track without a platform that lies level with a station.</summary>
internal readonly record struct ThroughTrack(string Station, PlanTrack Track, Length At);

/// <summary>
/// A part of a piece, as a train meets it in one direction. It has one limit and one gradient, and no platform ends within it.
/// </summary>
internal sealed class TrackEdge(int index, Passage passage, Length length)
{
    /// <summary>Breaks a tie in favour of the straight leg.</summary>
    private const double SecondsForABranch = 0.5;

    /// <summary>An edge and its reverse have numbers in a row, the even one first.</summary>
    public int Index { get; } = index;

    public Passage Passage { get; } = passage;

    public Length Length { get; } = length;

    /// <summary>Null in a point or crossing.</summary>
    public TrackSpan? Span { get; init; }

    public Speed Limit { get; init; }

    public Gradient Gradient { get; init; }

    /// <summary>The signal that faces a train at the end of the edge, if one does.</summary>
    public Signal? SignalAtEnd { get; init; }

    public TrackEdge Reverse { get; set; } = null!;

    /// <summary>The edges that follow, whether they are allowed or not. The straight leg of a point is first.</summary>
    public TrackEdge[] Next { get; set; } = [];

    /// <summary>The stations that a train is at when its head is at the end of the edge.</summary>
    public StationMark[] Marks { get; set; } = [];

    /// <summary>The station whose platform lies beside the edge, if one does.</summary>
    public string? BesidePlatformOf { get; set; }

    /// <summary>The time that it takes at its limit, by which ways are compared.</summary>
    public double Seconds => Limit.SecondsFor(Length) + (Passage.Setting.Lie == Lie.Minus ? SecondsForABranch : 0);

    public Piece Piece => Passage.Piece;

    public Section Section => Piece.Section;

    public bool IsAllowed => Passage.IsAllowed;

    public bool IsUp => Passage.Out.Side != Side.Back;

    /// <summary>How much of its piece lies before it.</summary>
    public Length IntoPiece =>
        Span is { } part && Piece.Span is { } whole ? (IsUp ? part.From - whole.From : whole.To - part.To) : default;

    public IEnumerable<TrackEdge> Previous => Reverse.Next.Select(edge => edge.Reverse);

    /// <summary>The position on its track that lies a distance into the edge.</summary>
    public Length PlaceOnTrack(Length distance) => IsUp ? Span!.Value.From + distance : Span!.Value.To - distance;
}
