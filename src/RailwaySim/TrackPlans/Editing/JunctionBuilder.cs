using RailwaySim.Collections;

namespace RailwaySim.TrackPlans.Editing;

/// <summary>Two ends between which trains pass.</summary>
internal sealed record EndPair(EditableEnd One, EditableEnd Other)
{
    public bool Uses(EditableEnd end) => One == end || Other == end;

    public EditableEnd Opposite(EditableEnd end) => One == end ? Other : One;
}

/// <summary>Makes the switches and crossings that allow just some given moves at one place.</summary>
internal static class JunctionBuilder
{
    /// <param name="moves">The straight ones first.</param>
    public static void Build(EditablePlan plan, string id, List<EndPair> moves)
    {
        List<EditableEnd> ends = [.. moves.SelectMany(move => new[] { move.One, move.Other }).Distinct()];
        if (moves is [var only])
        {
            EditableJunction.Join(id, JunctionKind.Joint, only.One, only.Other);
        }
        else if (moves is [var straight, var branch] && ends.Count == 3)
        {
            EditableEnd stem = branch.Uses(straight.One) ? straight.One : straight.Other;
            EditableJunction.Join(id, JunctionKind.Switch, stem, straight.Opposite(stem), branch.Opposite(stem));
        }
        else if (moves.Count > 0 && !(ends.Count == 4 && TryCrossing(id, moves)))
        {
            TakeApart(plan, id, moves, ends);
        }
    }

    private static bool TryCrossing(string id, List<EndPair> moves)
    {
        static bool AreApart(EndPair one, EndPair other) => !one.Uses(other.One) && !one.Uses(other.Other);

        if (moves.Find(one => moves.Exists(other => AreApart(one, other))) is not { } a)
        {
            return false;
        }

        EndPair b = moves.First(other => AreApart(a, other));
        List<EndPair> turns = [.. moves.Except([a, b])];
        EditableEnd a1 = turns.Count > 0 && turns[0].Uses(a.Other) ? a.Other : a.One;
        EditableEnd b2 = turns.Count > 0 ? turns[0].Opposite(a1) : b.Other;
        EditableEnd[] ends = [a1, a.Opposite(a1), b.Opposite(b2), b2];
        JunctionKind? kind = turns switch
        {
            [] => JunctionKind.Diamond,
            [_] => JunctionKind.SingleSlip,
            [_, var second] when !second.Uses(a1) && !second.Uses(b2) => JunctionKind.DoubleSlip,
            _ => null,
        };
        if (kind is null)
        {
            return false;
        }

        EditableJunction.Join(id, kind.Value, ends);
        return true;
    }

    /// <summary>
    /// Each move gets a link, and each end a row of switches that lead to its links. Moves that no switch connects get a diamond
    /// between them. Nothing divides the links, so the whole is one section, which one train has at a time.
    /// </summary>
    private static void TakeApart(EditablePlan plan, string id, List<EndPair> moves, List<EditableEnd> ends)
    {
        int parts = 0;
        string NextId() => ++parts == 1 ? id : $"{id}.{parts}";

        Dictionary<EndPair, EndPair> links = [];
        foreach (EndPair move in moves)
        {
            EditableTrack link = plan.AddLink(id, move.One);
            links[move] = new EndPair(link.Start, link.End);
        }

        HashSet<EndPair> met = [];
        List<EndPair> apart = moves.FindAll(first =>
            Reach.From(first, move => moves.Where(other => other.Uses(move.One) || other.Uses(move.Other)), met).Count > 0
        );
        foreach ((EndPair one, EndPair other) in apart.Zip(apart.Skip(1)))
        {
            EditableTrack along = plan.AddLink(id, one.One);
            EditableTrack across = plan.AddLink(id, other.One);
            EditableJunction.Join(
                NextId(),
                JunctionKind.Diamond,
                links[one].Other,
                along.Start,
                links[other].Other,
                across.Start
            );
            links[one] = links[one] with { Other = along.End };
            links[other] = links[other] with { Other = across.End };
        }

        foreach (EditableEnd end in ends)
        {
            List<EditableEnd> legs =
            [
                .. moves.Where(move => move.Uses(end)).Select(move => move.One == end ? links[move].One : links[move].Other),
            ];
            EditableEnd stem = end;
            for (int last = legs.Count - 1; last > 0; last--)
            {
                EditableTrack? between = last > 1 ? plan.AddLink(id, end) : null;
                EditableJunction.Join(NextId(), JunctionKind.Switch, stem, between?.Start ?? legs[0], legs[last]);
                stem = between?.End ?? stem;
            }

            if (legs is [var only])
            {
                EditableJunction.Join(id, JunctionKind.Joint, end, only);
            }
        }
    }
}
