using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>Some edges of a road that a train is granted at once.</summary>
/// <param name="End">One past its last edge.</param>
/// <param name="SetsRoute">Whether the route's points are set and locked with it.</param>
internal sealed record RoadBlock(int First, int End, bool SetsRoute);

/// <summary>
/// The blocks of a move. Between signals, the whole road is one. Under moving block each section of plain line is one, but the
/// track from the first switch to the last stays together, and so does a platform at which the train starts, reverses or ends.
/// </summary>
internal static class MoveBlocks
{
    public static List<RoadBlock> Whole(Move move) => [new RoadBlock(0, move.Road.Edges.Length, SetsRoute: true)];

    public static List<RoadBlock> Short(Move move)
    {
        Road road = move.Road;
        TrackEdge[] edges = road.Edges;
        int end = move.LastEdge + 1;
        while (end < edges.Length && edges[end].Section == edges[end - 1].Section)
        {
            end++;
        }

        int firstJunction = Array.FindIndex(edges, 0, end, edge => edge.Section.HasJunction);
        int lastJunction = Array.FindLastIndex(edges, end - 1, edge => edge.Section.HasJunction);
        int lastCut = LastEdgeToCutAt(move);
        List<int> starts = [0];
        for (int edge = FirstEdgeToCutAt(road); edge <= lastCut; edge++)
        {
            bool isAmongJunctions = edge > firstJunction && edge <= lastJunction;
            bool leavesLength =
                road.StartOf(edge) > Position.Max(road.Head, road.StartOf(starts[^1])) && road.StartOf(edge) < move.To;
            if (edges[edge].Section != edges[edge - 1].Section && !isAmongJunctions && leavesLength)
            {
                starts.Add(edge);
            }
        }

        int setting = starts.FindLast(start => start <= firstJunction);
        return [.. starts.Zip([.. starts.Skip(1), end], (first, next) => new RoadBlock(first, next, first == setting))];
    }

    private static int FirstEdgeToCutAt(Road road)
    {
        int edge = road.HeadEdge + 1;
        while (road.Platform is { } platform && edge <= road.LastEdge && road.Edges[edge].BesidePlatformOf == platform.Station)
        {
            edge++;
        }

        return edge;
    }

    private static int LastEdgeToCutAt(Move move)
    {
        int edge = move.LastEdge;
        while (move.End != MoveEnd.AtSignal && edge > 0 && IsAtPlatform(move.Road.Edges[edge - 1], move.Visits[^1]))
        {
            edge--;
        }

        return edge;
    }

    private static bool IsAtPlatform(TrackEdge edge, Visit visit) =>
        edge.Length.Nanometres == 0 || edge.BesidePlatformOf == visit.Mark.Station;
}
