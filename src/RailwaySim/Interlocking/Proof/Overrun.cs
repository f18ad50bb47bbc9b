using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Proof;

/// <summary>Where a route's train gets to if it fails to stop at the last signal, by the points that its row locks.</summary>
/// <param name="LoosePoint">The point at which it comes to harm on the way, as the row does not lock it for the train.</param>
internal sealed record Overrun(List<Stage> Stages, Passage? LoosePoint)
{
    public static Overrun Of(SignalRoute route, TrackPlan plan)
    {
        List<Passage> run = [];
        HashSet<Port> entered = [];
        Length left = plan.OverlapAt(route.Destination);
        Port? ahead = route.Destination.At.Beyond;
        while (left > Length.Zero && ahead is { } port && entered.Add(port))
        {
            Passage[] ways = port.Passages;
            int locked = port.Piece.IsPoint ? Array.FindIndex(ways, way => route.PointsWithOverlap.Contains(way.Setting)) : 0;
            if (locked < 0)
            {
                return new Overrun(Stage.Along(run), ways[0]);
            }

            run.Add(ways[locked]);
            left -= port.Piece.Length;
            ahead = ways[locked].Out.Beyond;
        }

        return new Overrun(Stage.Along(run), null);
    }
}
