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
internal sealed class Ways(TrackPlan plan)
{
    private const int MostPassages = 200_000;

    private long passagesFound;

    /// <summary>Up routes by their signals' numbers, then down routes from the highest.</summary>
    public static List<Way> All(TrackPlan plan)
    {
        ILookup<bool, Signal> facingUp = plan.Signals.ToLookup(signal => signal.At.Side == Side.Front);
        var search = new Ways(plan);
        return
        [
            .. facingUp[true]
                .Concat(facingUp[false].Reverse())
                .SelectMany(source => search.From(source).OrderBy(way => way.Destination.Name, TrackPlan.ByNumber)),
        ];
    }

    /// <summary>Depth first, with plus before minus.</summary>
    private List<Way> From(Signal source)
    {
        List<Way> ways = [];
        List<Passage> taken = [];
        HashSet<Piece> onTheWay = [source.At.Piece];
        Stack<(Passage Passage, int Depth, int Points)> ahead = [];
        void GoOnFrom(Port exit, int points)
        {
            foreach (Passage passage in Enumerable.Reverse(exit.Beyond?.Passages ?? []))
            {
                ahead.Push((passage, taken.Count, points + (passage.Piece.IsPoint ? 1 : 0)));
            }
        }

        GoOnFrom(source.At, 0);
        for (int steps = 0; ahead.TryPop(out (Passage, int, int) next); steps++)
        {
            (Passage passage, int depth, int points) = next;
            onTheWay.ExceptWith(taken.Skip(depth).Select(left => left.Piece));
            taken.RemoveRange(depth, taken.Count - depth);
            if ((plan.IsBlockAndPoint && points > 1) || !onTheWay.Add(passage.Piece))
            {
                continue;
            }

            taken.Add(passage);
            if (passage.Out.Signal is not null)
            {
                ways.Add(new Way(source, [.. taken]));
                passagesFound += taken.Count;
            }

            if (Math.Max(steps, passagesFound) > MostPassages)
            {
                throw new InputException(
                    "The routes of this network add up to more than the limit of 200,000 pieces of track",
                    plan.Name
                );
            }

            if (passage.Out.Signal is null || plan.IsBlockAndPoint)
            {
                GoOnFrom(passage.Out, points);
            }
        }

        return ways;
    }
}
