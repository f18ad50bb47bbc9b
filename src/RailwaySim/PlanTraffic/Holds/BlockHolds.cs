using System.Runtime.InteropServices;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Holds;

/// <summary>Finds what a train takes with a block of its road, and where on the road it frees each part.</summary>
internal sealed class BlockHolds(SignalledPlan plan, Length train)
{
    private static readonly Length Nanometre = new(1);

    private readonly PlanResources resources = plan.Resources;
    private readonly bool hasShortBlocks = plan.Signalling.LongestBlock is not null;
    private readonly bool hasOverlaps = plan.Signalling.Overlap != default;
    private readonly List<Hold> holds = [];

    /// <summary>The first edge of a road that is under the train or ahead of it when the road is given.</summary>
    public static int FirstEdgeHeld(Road road, Length train)
    {
        int edge = 0;
        while (road.Route is null && road.EndOf(edge) + train <= road.Head)
        {
            edge++;
        }

        return edge;
    }

    /// <summary>The sections come first. The list is used again by the next call.</summary>
    public List<Hold> Of(Move move, RoadBlock block)
    {
        Road road = move.Road;
        holds.Clear();
        int first = Math.Max(block.First, FirstEdgeHeld(road, train));
        for (int edge = first; edge < block.End; edge++)
        {
            Hold(HoldKind.Section, resources.Of(road.Edges[edge].Section), ClearOf(move, edge), HasOverlap(move, edge));
        }

        if (hasOverlaps)
        {
            AddOverlapParts(move, first, block.End);
        }

        if (road.Route is { } route)
        {
            AddLocks(route, move, block);
        }
        else
        {
            AddLocksOfPointsUnderTrain(road, first);
        }

        // After a reversal the next step holds what is under the train anew, so the rest is freed as soon as the train moves.
        Position latest = move.End == MoveEnd.Reverses ? move.To + Nanometre : Position.Nowhere;
        foreach (ref Hold hold in CollectionsMarshal.AsSpan(holds))
        {
            hold.FreedAt = Position.Min(hold.FreedAt, latest);
        }

        return holds;
    }

    /// <summary>An overlap is locked until the train stands, at a platform or at the route's last signal, or goes on.</summary>
    private static Position OverlapReleasePoint(Move move, RoadBlock block) =>
        move.End == MoveEnd.AtSignal
        && Array.FindLast(move.Visits, visit => visit.Stands && visit.Edge >= block.First) is { } stand
            ? move.Road.EndOf(stand.Edge)
            : move.To;

    /// <summary>Of a road on which the train reverses, it never needs what lies beyond.</summary>
    private Position ClearOf(Move move, int edge) =>
        move.End == MoveEnd.Reverses && edge > move.LastEdge ? move.To : move.Road.EndOf(edge) + train;

    /// <summary>The section at the end of a block is kept until the tail is clear of the overlap. The others are not.</summary>
    private bool HasOverlap(Move move, int edge)
    {
        if (!hasOverlaps)
        {
            return false;
        }

        Section section = move.Road.Edges[edge].Section;
        bool isBeforeSignal = move.End == MoveEnd.AtSignal && section == move.Road.Edges[^1].Section;
        return isBeforeSignal || (hasShortBlocks && !section.HasJunction);
    }

    private void AddOverlapParts(Move move, int first, int end)
    {
        Road road = move.Road;
        for (int index = first; index < end; index++)
        {
            TrackEdge edge = road.Edges[index];
            foreach (OverlapPart part in resources.OverlapParts.In(edge.Section))
            {
                // A train that runs the other way, or starts further on, keeps the part as long as the section.
                int last = Array.FindIndex(road.Edges, first, end - first, each => each.Passage == part.Passage);
                Position cleared =
                    last < 0 ? ClearOf(move, index) : road.StartOf(last) - road.Edges[last].IntoPiece + part.Into + train;
                if (cleared > road.Head)
                {
                    Hold(HoldKind.OverlapPart, part.Resource, cleared);
                }
            }
        }
    }

    private void AddLocksOfPointsUnderTrain(Road road, int first)
    {
        for (int edge = first; edge <= road.HeadEdge; edge++)
        {
            if (road.Edges[edge].Piece.IsPoint)
            {
                foreach (ResourceId flank in resources.LocksForStandingOver(road.Edges[edge].Passage.Setting))
                {
                    Hold(HoldKind.Lock, flank, road.EndOf(edge) + train);
                }
            }
        }
    }

    private void AddLocks(SignalRoute route, Move move, RoadBlock block)
    {
        bool reachesSignal = block.End == move.Road.Edges.Length;
        if (!block.SetsRoute && !reachesSignal)
        {
            return;
        }

        Position released = ReleasePoint(move.Road, block) + train;
        Position overlapReleased = OverlapReleasePoint(move, block);
        foreach (RouteLock routeLock in resources.LocksOf(route))
        {
            if (block.SetsRoute)
            {
                Hold(HoldKind.Lock, routeLock.Resource, released);
            }

            if (reachesSignal && routeLock.IsForOverlap)
            {
                Hold(HoldKind.Lock, routeLock.Resource, overlapReleased);
            }
        }

        if (!reachesSignal)
        {
            return;
        }

        foreach (Section section in route.Overlap)
        {
            Hold(HoldKind.Lock, resources.OverlapParts.Of(route, section) ?? resources.Of(section), overlapReleased);
        }
    }

    /// <summary>
    /// A route is released once the tail has left all its points, and all its sections but the last. Under moving block, the
    /// plain line beyond the points does not count.
    /// </summary>
    private static Position ReleasePoint(Road road, RoadBlock block)
    {
        int edge = block.End - 1;
        while (edge >= 0 && road.Edges[edge].Section == road.Edges[block.End - 1].Section && !road.Edges[edge].Piece.IsPoint)
        {
            edge--;
        }

        return road.EndOf(edge);
    }

    /// <summary>A step takes each resource once, for as long as any of its edges needs it.</summary>
    private void Hold(HoldKind kind, ResourceId resource, Position freedAt, bool hasOverlap = false)
    {
        int index = holds.Count - 1;
        while (index >= 0 && holds[index].Resource != resource)
        {
            index--;
        }

        if (index < 0)
        {
            holds.Add(
                new Hold
                {
                    Kind = kind,
                    Resource = resource,
                    FreedAt = freedAt,
                    Units = 1,
                    HasOverlap = hasOverlap,
                }
            );
        }
        else
        {
            holds[index] = holds[index] with { FreedAt = Position.Max(holds[index].FreedAt, freedAt) };
        }
    }
}
