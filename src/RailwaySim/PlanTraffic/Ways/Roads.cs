using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Stations;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>The roads that a train can be given: at a signal, where it starts, and where it reverses.</summary>
internal sealed class Roads(ControlTable table, Overview overview)
{
    private readonly Dictionary<Signal, Road[]> fromSignal = [];

    public Road[] From(Signal signal)
    {
        if (!fromSignal.TryGetValue(signal, out Road[]? roads))
        {
            roads = [.. table.From[signal].Select(Of)];
            fromSignal.Add(signal, roads);
        }

        return roads;
    }

    public Road Of(SignalRoute route) =>
        new([.. route.Course.Passages.SelectMany(overview.Graph.EdgesOf)], overview.Sides) { Route = route };

    /// <summary>
    /// For a train that appears with its head at the end of an edge. What does not fit on the plan is off the network. None if it
    /// would stand the wrong way on one-way track.
    /// </summary>
    /// <param name="platform">Null for a train that appears at a signal.</param>
    /// <param name="setback">How far short of that a portion stands. It is less than the platform's length.</param>
    public List<Road> Starting(TrackEdge head, Length train, Platform? platform, Length setback = default)
    {
        Length beyondHead = setback;
        while (beyondHead.Nanometres > 0 && beyondHead >= head.Length)
        {
            beyondHead -= head.Length;
            head = head.Previous.First();
        }

        List<TrackEdge> body = [head];
        HashSet<TrackEdge> met = [head];
        Length covered = head.Length - beyondHead;
        while (covered < train && body[^1].Previous.OrderBy(edge => !CanBeComeBy(edge)).FirstOrDefault() is { } behind)
        {
            body.Add(behind);
            covered += behind.Length;
            if (!met.Add(behind))
            {
                // The train is longer than its ring, which the search finds out from the edge that is there twice.
                break;
            }
        }

        body.Reverse();
        return platform is null || body.TrueForAll(edge => edge.IsAllowed)
            ? Ahead(body, Position.Start + covered, platform, isReversal: false, setback)
            : [];
    }

    /// <summary>
    /// For a train whose tail becomes its head. None if it may not run the other way, or its tail is off the plan.
    /// </summary>
    /// <param name="under">The edges under the train, from its head back.</param>
    public List<Road> Reversing(List<TrackEdge> under, Length train, Platform platform) =>
        under.Sum(edge => edge.Length.Nanometres) >= train.Nanometres && under.TrueForAll(edge => edge.Reverse.IsAllowed)
            ? Ahead(under.ConvertAll(edge => edge.Reverse), Position.Start + train, platform, isReversal: true)
            : [];

    /// <summary>The leg of a point is judged by the track that leads to it.</summary>
    private static bool CanBeComeBy(TrackEdge edge) =>
        edge.IsAllowed && (!edge.Piece.IsPoint || edge.Previous.Any(before => before.IsAllowed));

    /// <summary>
    /// One road, unless a signal is missing. Then there is one to each next signal, to find out if the train needs any.
    /// </summary>
    private List<Road> Ahead(List<TrackEdge> body, Position head, Platform? platform, bool isReversal, Length setback = default)
    {
        List<TrackEdge> edges = [.. body];
        while (edges[^1] is { SignalAtEnd: null, Next: [{ Piece.IsPoint: false, IsAllowed: true } next] } && next != body[^1])
        {
            edges.Add(next);
        }

        Road RoadOf(IEnumerable<TrackEdge> all, MissingSignal? lacks) =>
            new([.. all], overview.Sides)
            {
                HeadEdge = body.Count - 1,
                Head = head,
                Platform = platform,
                Setback = setback,
                Lacks = lacks,
            };

        if (edges[^1] is not { SignalAtEnd: null, Next: [{ Piece.IsPoint: true } point, ..] })
        {
            return [RoadOf(edges, null)];
        }

        var missing = new MissingSignal(platform!, isReversal, edges.FindLast(edge => edge.Span is not null)!, point.Piece);
        var search = new EdgeSearch([(edges[^1], 0)], edge => edge.Seconds, edge => edge.SignalAtEnd is not null);
        return search.Ends.ConvertAll(end => RoadOf(edges.Concat(search.WayTo(end).Skip(1)), missing));
    }
}
