namespace RailwaySim.PlanTraffic.Ways;

/// <summary>
/// Picks the moves among which the signaller may choose: those of ways that are not much slower than the quickest, and only so
/// many between two stations. Every move that is picked lies on a way from the start to the arrival, and no way comes round
/// again.
/// </summary>
internal sealed class WayChoice
{
    /// <summary>A way may be slower by so many seconds, and by this share of the time between the two stations.</summary>
    private const double SecondsSlower = 300;
    private const double ShareSlower = 0.5;

    /// <summary>Between two stations there are at most so many moves, and so many more for each of the usual way.</summary>
    private const int MovesInAnyCase = 48;
    private const int MovesForEachUsualOne = 6;

    private readonly Situation start;
    private readonly Situation arrival;
    private readonly Dictionary<Situation, Cheapest> fromStart;
    private readonly Dictionary<Situation, Cheapest> toArrival;
    private readonly Dictionary<Situation, List<Transition>> picked = [];
    private readonly HashSet<Transition> isPicked = [];
    private readonly Dictionary<int, int> room = [];

    /// <param name="search">A search of a fixed way, which has succeeded.</param>
    /// <param name="isFit">Whether the train can make a move that is not on its usual way.</param>
    public WayChoice(WaySearch search, Predicate<Transition> isFit)
    {
        start = search.Start;
        arrival = search.Arrival;
        Usual = arrival.Way();
        List<Transition> fit = [.. Usual.Union(search.Transitions.FindAll(isFit))];
        fromStart = CheapestWays(start, fit.ToLookup(move => move.From), move => move.To);
        toArrival = CheapestWays(arrival, fit.ToLookup(move => move.To), move => move.From);
        Dictionary<int, double> slack = [];
        foreach (Transition move in Usual)
        {
            int leg = move.From.NextTarget;
            room[leg] = room.GetValueOrDefault(leg, MovesInAnyCase) + MovesForEachUsualOne;
            slack[leg] = slack.GetValueOrDefault(leg, SecondsSlower) + (ShareSlower * move.Move.Seconds);
            Pick(move);
        }

        IEnumerable<Transition> onAWay = fit.Where(move => fromStart.ContainsKey(move.From) && toArrival.ContainsKey(move.To));
        foreach (Transition move in onAWay.OrderBy(Loss))
        {
            int leg = move.From.NextTarget;
            if (Loss(move) <= slack.GetValueOrDefault(leg, SecondsSlower) && room.GetValueOrDefault(leg, MovesInAnyCase) > 0)
            {
                PickWithItsWay(move);
            }
        }

        InOrder = PutInOrder();
    }

    public List<Transition> Usual { get; }

    /// <summary>Each move comes before all that may follow it.</summary>
    public List<Transition> InOrder { get; }

    private static Dictionary<Situation, Cheapest> CheapestWays(
        Situation origin,
        ILookup<Situation, Transition> moves,
        Func<Transition, Situation> otherEnd
    )
    {
        Dictionary<Situation, Cheapest> found = [];
        PriorityQueue<(Situation Situation, Transition? By), (double Cost, int Order)> frontier = new([((origin, null), (0, 0))]);
        int order = 0;
        while (frontier.TryDequeue(out (Situation Situation, Transition? By) next, out (double Cost, int) key))
        {
            if (found.TryAdd(next.Situation, new Cheapest(key.Cost, next.By)))
            {
                foreach (Transition move in moves[next.Situation])
                {
                    frontier.Enqueue((otherEnd(move), move), (key.Cost + move.Cost, ++order));
                }
            }
        }

        return found;
    }

    /// <summary>How much dearer the best way with a move is than the best of all.</summary>
    private double Loss(Transition move) =>
        fromStart[move.From].Cost + move.Cost + toArrival[move.To].Cost - toArrival[start].Cost;

    private bool Pick(Transition? move)
    {
        if (move is null || !isPicked.Add(move))
        {
            return false;
        }

        picked.TryAdd(move.From, []);
        picked[move.From].Add(move);
        room[move.From.NextTarget] = room.GetValueOrDefault(move.From.NextTarget, MovesInAnyCase) - 1;
        return true;
    }

    private void PickWithItsWay(Transition move)
    {
        Transition? earlier = move;
        while (Pick(earlier))
        {
            earlier = fromStart[earlier!.From].By;
        }

        Transition? later = toArrival[move.To].By;
        while (Pick(later))
        {
            later = toArrival[later!.To].By;
        }
    }

    /// <summary>
    /// A depth-first search, which keeps a move only if it leads to a situation that is known to lead on. That drops the moves
    /// that would close a circle. The usual way is followed first, so all of it is kept.
    /// </summary>
    private List<Transition> PutInOrder()
    {
        List<Transition> backwards = [];
        HashSet<Situation> met = [start, arrival];
        HashSet<Situation> leadsOn = [arrival];
        Stack<(Situation Situation, int Next)> open = new([(start, 0)]);
        while (open.TryPop(out (Situation Situation, int Next) top))
        {
            List<Transition> moves = picked[top.Situation];
            if (top.Next < moves.Count)
            {
                open.Push((top.Situation, top.Next + 1));
                if (met.Add(moves[top.Next].To))
                {
                    open.Push((moves[top.Next].To, 0));
                }
            }
            else if (moves.FindAll(move => leadsOn.Contains(move.To)) is [_, ..] kept)
            {
                leadsOn.Add(top.Situation);
                backwards.AddRange(Enumerable.Reverse(kept));
            }
        }

        backwards.Reverse();
        return backwards;
    }

    private readonly record struct Cheapest(double Cost, Transition? By);
}
