using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Osm.Converting;

/// <summary>An end of a track at a node, and the direction in which the track leads away.</summary>
internal sealed record NodeArm(EditableEnd End, GroundVector Direction);

/// <summary>A way through a node, in either direction.</summary>
internal sealed record NodeMove(NodeArm One, NodeArm Other)
{
    /// <summary>By how much a train turns.</summary>
    public double Degrees => 180 - One.Direction.DegreesTo(Other.Direction);

    /// <summary>Whether one-way track lets any train make it.</summary>
    public bool IsUsable => (One.End.IsAllowed && Other.End.Other.IsAllowed) || (Other.End.IsAllowed && One.End.Other.IsAllowed);

    public bool Uses(NodeArm leg) => ReferenceEquals(One, leg) || ReferenceEquals(Other, leg);
}

/// <summary>
/// Finds the moves through a node. A map does not label legs, so they come from the angles. The tags decide only whether trains
/// may turn where tracks cross, and where they leave a doubt, trains may not.
/// </summary>
internal static class NodeMoves
{
    private const double SharpestTurnOfATrain = 40;
    private const double SharpestTurnOfATram = 65;
    private const double SharpestBendOfPlainTrack = 110;

    /// <returns>The straightest first.</returns>
    public static List<NodeMove> At(MapNode node, List<NodeArm> legs, EditablePlan plan)
    {
        double sharpest =
            legs.Count == 2 ? SharpestBendOfPlainTrack
            : legs.TrueForAll(leg => leg.End.Track.Mode == TrackMode.Tram) ? SharpestTurnOfATram
            : SharpestTurnOfATrain;
        List<NodeMove> possible =
        [
            .. legs.SelectMany((one, index) => legs.Skip(index + 1), (one, other) => new NodeMove(one, other))
                .Where(move => move.Degrees <= sharpest && move.IsUsable)
                .OrderBy(move => move.Degrees),
        ];
        bool isSlip = node.Tags.Has("railway:switch", "single_slip", "double_slip");
        bool isCrossing = node.Tags.Has("railway", "railway_crossing") && !isSlip;
        return legs.Count switch
        {
            2 when node.Tags.Has("railway", "buffer_stop") => [],
            3 when isCrossing => [.. possible.Take(1)],
            4 when StraightAcross(legs, possible) is { } across => isCrossing ? across : WithSlips(node, across, possible, plan),
            _ => BestForEach(legs, possible),
        };
    }

    /// <summary>The two moves of a crossing, in which opposite legs belong together. Null if the legs make no crossing.</summary>
    private static List<NodeMove>? StraightAcross(List<NodeArm> legs, List<NodeMove> possible)
    {
        NodeArm[] round = [.. legs.OrderBy(leg => leg.Direction.Degrees)];
        List<NodeMove> across = possible.FindAll(move =>
            (move.Uses(round[0]) && move.Uses(round[2])) || (move.Uses(round[1]) && move.Uses(round[3]))
        );
        return across.Count == 2 ? across : null;
    }

    private static List<NodeMove> WithSlips(MapNode node, List<NodeMove> across, List<NodeMove> possible, EditablePlan plan)
    {
        bool isSingle = node.Tags.Has("railway:switch", "single_slip");
        bool isDouble = node.Tags.Has("railway:switch", "double_slip");
        bool mayTurn = isSingle || isDouble || node.Tags.Has("railway", "switch");
        List<NodeMove> turns = [.. possible.Except(across).Take(isSingle ? 1 : 2)];
        if (turns.Count == 0)
        {
            if (mayTurn)
            {
                plan.Notes.Add("Made diamonds: slips whose turns are too sharp, or against one-way track", node.Name);
            }
        }
        else if (isSingle)
        {
            plan.AssumedCrossings[node.Name] = "Assumed: the side of single slips, which is the one with the gentler turn";
        }
        else if (!isDouble)
        {
            plan.AssumedCrossings[node.Name] = mayTurn
                ? "Assumed: double slips, where two tracks cross at a switch of no type"
                : "Assumed: diamonds, where two tracks cross at a node without tags";
        }
        else if (turns.Count == 1)
        {
            plan.Notes.Add("Made single slips: double slips with a turn that is too sharp, or against one-way track", node.Name);
        }

        return mayTurn ? [.. across, .. turns] : across;
    }

    /// <summary>Each leg leads on to the leg that is most nearly opposite. That makes switches of any number of ways.</summary>
    private static List<NodeMove> BestForEach(List<NodeArm> legs, List<NodeMove> possible) =>
        [.. possible.Intersect(legs.Select(leg => possible.Find(move => move.Uses(leg))).OfType<NodeMove>())];
}
