using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Deriving;

/// <summary>The track of one route.</summary>
internal sealed record Way(Signal Source, List<Passage> Passages)
{
    public Signal Destination => Passages[^1].Out.Signal!;
}

/// <summary>
/// Finds the routes of a plan. In a block-and-point file a route may pass signals, but only one point.
/// Elsewhere it passes any points, and ends at the next signal or the end of the track.
/// </summary>
internal static class Ways
{
    private const int MostPassages = 200_000;

    /// <summary>Up routes by their signals' numbers, then down routes from the highest.</summary>
    public static List<Way> All(TrackPlan plan)
    {
        List<Way> ways = [];
        long passages = 0;
        foreach (Signal source in plan.Signals.Where(signal => signal.At.Side == Side.Front).Concat(plan.Signals.Where(signal => signal.At.Side != Side.Front).Reverse()))
        {
            ways.AddRange(From(plan, source).Select(way => (passages += way.Passages.Count) <= MostPassages ? way : throw TooMany(plan)).OrderBy(way => way.Destination.Name, TrackPlan.ByNumber));
        }

        return ways;
    }

    private static IEnumerable<Way> From(TrackPlan plan, Signal source)
    {
        (List<Passage> taken, HashSet<Piece> met, int steps) = ([], [source.At.Piece], 0);
        Stack<(Passage Passage, int Depth, int Points)> ahead = [];
        Offer(source.At, 0);
        while (ahead.TryPop(out (Passage Passage, int Depth, int Points) next))
        {
            met.ExceptWith(taken.Skip(next.Depth).Select(passage => passage.Piece));
            taken.RemoveRange(next.Depth, taken.Count - next.Depth);
            if ((plan.IsBlockAndPoint && next.Points > 1) || !met.Add(next.Passage.Piece))
            {
                continue;
            }

            taken.Add(++steps <= MostPassages ? next.Passage : throw TooMany(plan));
            if (next.Passage.Out.Signal is not null)
            {
                yield return new Way(source, [.. taken]);
            }

            if (next.Passage.Out.Signal is null || plan.IsBlockAndPoint)
            {
                Offer(next.Passage.Out, next.Points);
            }
        }

        void Offer(Port exit, int points)
        {
            foreach (Passage passage in Enumerable.Reverse(exit.Beyond?.Passages ?? []))
            {
                ahead.Push((passage, taken.Count, points + (passage.Piece.IsPoint ? 1 : 0)));
            }
        }
    }

    private static InputException TooMany(TrackPlan plan) => new("The routes of this network add up to more than the limit of 200,000 pieces of track", plan.Name);
}
