using RailwaySim.Motion;
using RailwaySim.Motion.Forces;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>
/// The mean gradients that a train feels on its usual way, and a bound for those on its other ways. Another way may lead up to a
/// short ramp of the usual one, so the bound supposes that its steepest track lies on both sides of every ramp.
/// </summary>
internal sealed class WayGradients
{
    private readonly Consist consist;
    private readonly List<Segment> segments = [];
    private readonly List<TrackEdge> edges = [];
    private readonly HashSet<TrackEdge> usualEdges;
    private readonly Position end;

    // Whether the usual way has track that the train can manage only because it is short.
    private bool? hasRamps;

    public WayGradients(List<Transition> usual, Consist consist)
    {
        this.consist = consist;
        usualEdges = [.. usual.SelectMany(transition => EdgesOf(transition.Move))];
        Gradient? behind = null;
        foreach (Move move in usual.Select(transition => transition.Move))
        {
            Road road = move.Road;
            behind = road.Route is null ? UnderTrain(road, consist.Length) : behind;
            for (int edge = road.HeadEdge; edge <= move.LastEdge; edge++)
            {
                Length length = road.EndOf(edge) - Position.Max(road.Head, road.StartOf(edge));
                if (length.Nanometres > 0)
                {
                    segments.Add(new Segment { Start = end, Gradient = road.Edges[edge].Gradient, Behind = behind });
                    edges.Add(road.Edges[edge]);
                    end += length;
                    behind = null;
                }
            }
        }
    }

    /// <summary>The mean gradient under a train that starts, or has reversed, on a road.</summary>
    public static Gradient UnderTrain(Road road, Length train)
    {
        Segment[] under =
        [
            .. Enumerable
                .Range(0, road.HeadEdge + 1)
                .Select(edge => new Segment { Start = road.StartOf(edge), Gradient = road.Edges[edge].Gradient }),
        ];
        return new MeanGradient(new SpeedProfile(under, road.Head), train).At(road.HeadEdge, road.Head);
    }

    /// <summary>Why a train cannot run its usual way, or null if it can.</summary>
    public string? Fault(Service service) =>
        Fitness.FaultOn(service, new SpeedProfile([.. segments], end), segment => $"on track '{edges[segment].Span?.Track}'");

    /// <summary>
    /// Whether a train that can run its usual way is sure to start and be held everywhere if it also takes a move.
    /// </summary>
    public bool Allows(Move move)
    {
        if (SlopesBeside([move]) is not [_, ..] slopes)
        {
            return true;
        }

        var lowest = new Gradient(slopes.Min());
        var highest = new Gradient(slopes.Max());
        bool CanRunOn(Gradient gradient) => Fitness.CanRunOn(consist, gradient);

        hasRamps ??= !usualEdges.All(edge => CanRunOn(edge.Gradient));
        return CanRunOn(lowest)
            && CanRunOn(highest)
            && (hasRamps == false || (CanRunOn(LowestWith(lowest)) && CanRunOn(HighestWith(highest))));
    }

    /// <summary>No mean gradient on any way that is made of these moves is lower than this.</summary>
    public Gradient Lowest(IEnumerable<Move> moves) =>
        LowestWith(new Gradient(SlopesBeside(moves).Append(double.PositiveInfinity).Min()));

    private static IEnumerable<TrackEdge> EdgesOf(Move move) =>
        move.Road.Edges.Take(move.LastEdge + 1).Where(edge => edge.Length.Nanometres > 0);

    private List<double> SlopesBeside(IEnumerable<Move> moves) =>
        [.. moves.SelectMany(EdgesOf).Where(edge => !usualEdges.Contains(edge)).Select(edge => edge.Gradient.Slope)];

    private Gradient LowestWith(Gradient other) => Bounded(slope => Math.Min(slope, other.Slope)).Lowest();

    /// <summary>The highest mean is the lowest of the same way turned upside down.</summary>
    private Gradient HighestWith(Gradient other) => Bounded(slope => -Math.Max(slope, other.Slope)).Lowest().Reversed;

    private MeanGradient Bounded(Func<double, double> bound)
    {
        IEnumerable<Segment> bounded = segments.Select(segment =>
            segment with
            {
                Gradient = new Gradient(bound(segment.Gradient.Slope)),
                Behind = segment.Behind is { } behind ? new Gradient(bound(behind.Slope)) : null,
            }
        );
        return new MeanGradient(new SpeedProfile([.. bounded], end), consist.Length);
    }
}
