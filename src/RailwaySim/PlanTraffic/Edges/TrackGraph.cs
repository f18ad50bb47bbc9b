using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Edges;

/// <summary>The track of a plan, cut into edges at every change of limit or gradient and at the ends of platforms.</summary>
internal sealed class TrackGraph
{
    private readonly Dictionary<Passage, TrackEdge[]> ofPassage = [];
    private readonly Speed usualBranchLimit;

    /// <param name="usualBranchLimit">The limit on each branch that has none of its own.</param>
    public TrackGraph(TrackPlan plan, List<ThroughTrack> throughTracks, Speed usualBranchLimit)
    {
        this.usualBranchLimit = usualBranchLimit;
        ILookup<PlanTrack, Platform> platforms = plan.Platforms.ToLookup(platform => platform.Track);
        ILookup<PlanTrack, ThroughTrack> through = throughTracks.ToLookup(place => place.Track);
        foreach (PlanTrack track in plan.Tracks)
        {
            AddTrack(track, platforms[track], through[track]);
        }

        foreach (Piece piece in plan.Pieces.Where(piece => piece.Span is null))
        {
            AddWithoutTrack(piece);
        }

        foreach ((Passage passage, TrackEdge[] edges) in ofPassage)
        {
            for (int index = 0; index + 1 < edges.Length; index++)
            {
                edges[index].Next = [edges[index + 1]];
            }

            edges[^1].Next = Array.ConvertAll(passage.Out.Beyond?.Passages ?? [], next => ofPassage[next][0]);
        }
    }

    public List<TrackEdge> Edges { get; } = [];

    /// <summary>For each station, the edges at whose ends a train is there.</summary>
    public ILookup<string, TrackEdge> AtStation =>
        field ??= Edges
            .SelectMany(edge => edge.Marks, (edge, mark) => (Edge: edge, mark.Station))
            .Distinct()
            .ToLookup(pair => pair.Station, pair => pair.Edge);

    /// <summary>In the order of travel.</summary>
    public TrackEdge[] EdgesOf(Passage passage) => ofPassage[passage];

    /// <summary>The index of the first item that is not before a position, in a list that is in order.</summary>
    private static int FirstFrom<T>(List<T> items, Func<T, Length> positionOf, long position) =>
        SortedSpans.CountBefore(CollectionsMarshal.AsSpan(items), position, (item, at) => positionOf(item).Nanometres < at);

    private static T ValueAt<T>(List<Stretch<T>> stretches, Length from) =>
        stretches[Math.Min(stretches.Count - 1, FirstFrom(stretches, stretch => stretch.To, from.Nanometres + 1))].Value;

    private static void Mark(TrackEdge edge, StationMark mark) => edge.Marks = [.. edge.Marks, mark];

    private void AddTrack(PlanTrack track, IEnumerable<Platform> platforms, IEnumerable<ThroughTrack> throughTracks)
    {
        Length[] changes =
        [
            .. track.LimitsUp.Concat(track.LimitsDown).Select(limit => limit.From),
            .. track.Gradients.Select(gradient => gradient.From),
            .. platforms.SelectMany(platform => new[] { platform.From, platform.To }),
            .. throughTracks.Select(place => place.At),
        ];
        List<Length> cuts = [.. changes.Distinct().OrderBy(cut => cut.Nanometres)];
        List<TrackEdge> up = [];
        foreach (Piece piece in track.Pieces)
        {
            up.AddRange(AddPlain(piece, cuts).Where(edge => edge.Length.Nanometres > 0));
        }

        int FirstEdgeFrom(Length position) => FirstFrom(up, edge => edge.Span!.Value.From, position.Nanometres);
        foreach (Platform platform in platforms)
        {
            List<TrackEdge> beside = up[FirstEdgeFrom(platform.From)..FirstEdgeFrom(platform.To)];
            foreach (TrackEdge edge in beside)
            {
                edge.BesidePlatformOf = platform.Station;
                edge.Reverse.BesidePlatformOf = platform.Station;
            }

            Mark(beside[^1], new StationMark(platform.Station, platform));
            Mark(beside[0].Reverse, new StationMark(platform.Station, platform));
        }

        foreach (ThroughTrack place in throughTracks)
        {
            int above = FirstEdgeFrom(place.At);
            Mark(up[above - 1], new StationMark(place.Station, null));
            Mark(up[above].Reverse, new StationMark(place.Station, null));
        }
    }

    /// <returns>The piece's edges in the up direction.</returns>
    private TrackEdge[] AddPlain(Piece piece, List<Length> cuts)
    {
        (PlanTrack track, Length from, Length to) = piece.Span!.Value;
        int first = FirstFrom(cuts, cut => cut, from.Nanometres + 1);
        int end = Math.Max(first, FirstFrom(cuts, cut => cut, to.Nanometres));
        Length[] bounds = [from, .. cuts[first..end], to];
        var upward = new Passage(piece[Side.Back], piece[Side.Front]);
        var downward = new Passage(upward.Out, upward.In);
        var up = new TrackEdge[bounds.Length - 1];
        for (int index = 0; index < up.Length; index++)
        {
            var span = new TrackSpan(track, bounds[index], bounds[index + 1]);
            up[index] = new TrackEdge(Edges.Count, upward, span.Length)
            {
                Span = span,
                Limit = ValueAt(track.LimitsUp, span.From),
                Gradient = ValueAt(track.Gradients, span.From),
                SignalAtEnd = index == up.Length - 1 ? upward.Out.Signal : null,
            };
            var down = new TrackEdge(Edges.Count + 1, downward, span.Length)
            {
                Span = span,
                Limit = ValueAt(track.LimitsDown, span.From),
                Gradient = up[index].Gradient.Reversed,
                SignalAtEnd = index == 0 ? downward.Out.Signal : null,
            };
            AddPair(up[index], down);
        }

        ofPassage[upward] = up;
        ofPassage[downward] = [.. Enumerable.Reverse(up).Select(edge => edge.Reverse)];
        return up;
    }

    private void AddWithoutTrack(Piece piece)
    {
        foreach (Passage onward in piece[Side.Back].Passages)
        {
            Speed limit =
                onward.Setting.Lie == Lie.Plus ? Speed.Unlimited
                : piece.BranchLimit == Speed.Unlimited ? usualBranchLimit
                : piece.BranchLimit;
            var back = new Passage(onward.Out, onward.In);
            var forward = new TrackEdge(Edges.Count, onward, piece.Length) { Limit = limit, SignalAtEnd = onward.Out.Signal };
            var backward = new TrackEdge(Edges.Count + 1, back, piece.Length) { Limit = limit, SignalAtEnd = back.Out.Signal };
            AddPair(forward, backward);
            ofPassage[onward] = [forward];
            ofPassage[back] = [backward];
        }
    }

    private void AddPair(TrackEdge forward, TrackEdge backward)
    {
        forward.Reverse = backward;
        backward.Reverse = forward;
        Edges.Add(forward);
        Edges.Add(backward);
    }
}
