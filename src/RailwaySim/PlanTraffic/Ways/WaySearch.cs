using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>Finds a train's cheapest way through its targets. It is Dijkstra's search over situations.</summary>
/// <param name="targets">The first is the origin, and the last the destination.</param>
/// <param name="train">Its length, which is above 0.</param>
/// <param name="isFixed">
/// Whether the targets are all the stations of the way. The search then finds every move between them, for the signaller's
/// choice.
/// </param>
internal sealed class WaySearch(TrackGraph graph, Roads roads, Target[] targets, Length train, bool isFixed)
{
    /// <summary>
    /// Less than for a further reversal, so that a missing signal is reported and not worked round by shunting.
    /// </summary>
    private const double PenaltyForAMissingSignal = 600;

    private const double LeastCost = 1e-3;

    private readonly MoveFinder moves = new(targets, train, isFixed);
    private readonly Dictionary<SituationKey, Situation> situations = [];
    private readonly PriorityQueue<Situation, (double Cost, int Order)> frontier = new();
    private readonly List<double> costOfMeeting = [];
    private int offers;

    public Situation Start { get; } = new(nextTarget: 1) { Cost = 0 };

    public Situation Arrival { get; } = new(targets.Length);

    /// <summary>On a fixed way, all that have been found.</summary>
    public List<Transition> Transitions { get; } = [];

    /// <summary>A situation is given up when another has met its next target so many seconds sooner.</summary>
    public double MostSecondsBehind { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether to tell situations apart by the track under the train, which matters only if it comes back over it.
    /// </summary>
    public bool TracksItsTail { get; init; } = true;

    /// <summary>The first target that no way has met.</summary>
    public int FirstTargetOutOfReach => costOfMeeting.Count;

    /// <summary>Whether a move was ruled out because the train would have run into its own tail.</summary>
    public bool HasMetOwnTail { get; private set; }

    /// <returns>Whether there is a way.</returns>
    public bool Run()
    {
        costOfMeeting.Add(0);
        foreach (TrackEdge edge in graph.AtStation[targets[0].Station].Where(edge => edge.IsAllowed))
        {
            foreach (StationMark mark in edge.Marks)
            {
                if (
                    mark.Platform is { } platform
                    && mark.Station == targets[0].Station
                    && (targets[0].Platform ?? platform.Id) == platform.Id
                )
                {
                    Portion? portion = targets[0].Portion;
                    roads
                        .Starting(edge, train, platform, portion?.SetbackOn(platform.Length) ?? default)
                        .ForEach(road => Offer(Start, road, moves.PenaltyFor(platform, portion)));
                }
            }
        }

        while ((isFixed || !Arrival.IsSettled) && frontier.TryDequeue(out Situation? next, out _))
        {
            if (!next.IsSettled)
            {
                Settle(next);
            }
        }

        return Arrival.IsSettled;
    }

    /// <summary>A train's edges after a move, from its head back to where it started or last reversed.</summary>
    private static IEnumerable<TrackEdge> EdgesBehind(Situation from, Move last)
    {
        Move move = last;
        while (true)
        {
            for (int edge = move.LastEdge; edge >= 0; edge--)
            {
                yield return move.Road.Edges[edge];
            }

            if (move.Road.Route is null || from.Best is not { } before)
            {
                yield break;
            }

            move = before.Move;
            from = before.From;
        }
    }

    private void Settle(Situation situation)
    {
        situation.IsSettled = true;
        while (costOfMeeting.Count < situation.NextTarget)
        {
            costOfMeeting.Add(situation.Cost);
        }

        bool isOutrun =
            situation.NextTarget < costOfMeeting.Count
            && situation.Cost > costOfMeeting[situation.NextTarget] + MostSecondsBehind;
        if (situation == Arrival || isOutrun)
        {
            return;
        }

        Move last = situation.Best!.Move;
        IEnumerable<Road> onward =
            last.End == MoveEnd.AtSignal
                ? roads.From(last.Road.End!)
                : roads.Reversing(BodyAfter(situation.Best.From, last), train, last.Visits[^1].Mark.Platform!);
        foreach (Road road in onward)
        {
            Offer(situation, road, 0);
        }
    }

    private void Offer(Situation from, Road road, double penalty)
    {
        if (road.Lacks is not null && isFixed)
        {
            return;
        }

        penalty += road.Lacks is null ? 0 : PenaltyForAMissingSignal;
        string? reversedAt = from.Best?.Move is { End: MoveEnd.Reverses } last ? last.Visits[^1].Mark.Station : null;
        foreach (Move move in moves.On(road, from.NextTarget, reversedAt, isOrigin: from == Start))
        {
            if (isFixed && TracksItsTail && MeetsOwnTail(from, move))
            {
                HasMetOwnTail = true;
                continue;
            }

            Situation to = SituationAfter(from, move);
            var transition = new Transition(
                from,
                move,
                to,
                LeastCost + move.Seconds + move.WrongLineSeconds + move.Penalty + penalty
            );
            if (isFixed)
            {
                Transitions.Add(transition);
            }

            if (from.Cost + transition.Cost < to.Cost)
            {
                to.Cost = from.Cost + transition.Cost;
                to.Best = transition;
                frontier.Enqueue(to, (to.Cost, offers++));
            }
        }
    }

    private Situation SituationAfter(Situation from, Move move)
    {
        if (move.End == MoveEnd.Arrives)
        {
            return Arrival;
        }

        // Two different bodies have the same 64 bits far too seldom to matter.
        const ulong Mixer = 0x9E37_79B9_7F4A_7C15;
        static ulong Mix(ulong sum, TrackEdge edge) => (ulong.RotateLeft(sum, 23) + (ulong)edge.Index + 1) * Mixer;

        ulong body = TracksItsTail ? BodyAfter(from, move).Aggregate(0UL, Mix) : 0;
        var key = new SituationKey(move.Road.Edges[move.LastEdge].Index, move.End == MoveEnd.Reverses, move.NextTarget, body);
        if (!situations.TryGetValue(key, out Situation? situation))
        {
            situation = new Situation(move.NextTarget);
            situations.Add(key, situation);
        }

        return situation;
    }

    /// <summary>The edges under the train after a move, from its head back.</summary>
    private List<TrackEdge> BodyAfter(Situation from, Move move)
    {
        List<TrackEdge> body = [];
        Length covered = default;
        foreach (TrackEdge edge in EdgesBehind(from, move))
        {
            body.Add(edge);
            covered += edge.Length;
            if (covered >= train)
            {
                break;
            }
        }

        return body;
    }

    /// <summary>Whether the head would come to an edge, point or crossing before the tail has left it.</summary>
    private bool MeetsOwnTail(Situation from, Move move)
    {
        Dictionary<object, long> enteredAt = [];
        long behindHead = 0;
        long reach = move.To.Nanometres + train.Nanometres;
        foreach (TrackEdge edge in EdgesBehind(from, move).TakeWhile(_ => behindHead < reach))
        {
            behindHead += edge.Length.Nanometres;
            object place = edge.Span is null ? edge.Piece : edge;
            object? crossed = edge.Piece.Crosses;
            if (IsUnderTrain(place) || (crossed is not null && IsUnderTrain(crossed)))
            {
                return true;
            }

            enteredAt[place] = behindHead;
        }

        return false;

        bool IsUnderTrain(object place) => enteredAt.TryGetValue(place, out long later) && behindHead - later < train.Nanometres;
    }

    /// <param name="Body">A hash of the edges under the train.</param>
    private readonly record struct SituationKey(int HeadEdge, bool Reverses, int NextTarget, ulong Body);
}
