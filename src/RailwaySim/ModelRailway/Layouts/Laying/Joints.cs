namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>
/// Auto-connect: gathers the points that meet into joints, links those that face each other, and finds the switches that
/// arise.
/// </summary>
internal static class Joints
{
    private const int MostPoints = 200;

    public static void LinkAll(LayoutDraft draft, EndIndex index)
    {
        bool[] isGathered = new bool[2 * draft.Layout.Pieces.Count];
        for (int first = 0; first < isGathered.Length; first++)
        {
            if (!isGathered[first])
            {
                List<End> joint = Gather(draft, index, draft.Layout.EndAt(first), isGathered);
                List<End> linkedByHand = joint.FindAll(end => end.Links.Length > 0);
                LinkFacingPoints(joint);
                PutWorkingPiecesInLine(joint, linkedByHand);
                FindTurnouts(joint, draft.Layout.Turnouts);
            }
        }
    }

    private static List<End> Gather(LayoutDraft draft, EndIndex index, End first, bool[] isGathered)
    {
        List<End> joint = [first];
        isGathered[first.Index] = true;
        for (int next = 0; next < joint.Count; next++)
        {
            foreach (End near in index.Near(joint[next]).Where(near => !isGathered[near.Index]))
            {
                isGathered[near.Index] = true;
                joint.Add(near);
            }

            if (joint.Count > MostPoints)
            {
                throw draft.Fault(
                    joint[MostPoints].Piece.Line,
                    $"More than the limit of {MostPoints} points meet in one joint at {first.Pose.At}"
                );
            }
        }

        joint.Sort((one, other) => one.Index.CompareTo(other.Index));
        return joint;
    }

    /// <summary>
    /// Neighbours in the order of laying come first. Two points that are connected inside the joint already are not linked
    /// again.
    /// </summary>
    private static void LinkFacingPoints(List<End> joint)
    {
        int[] groups = [.. Enumerable.Range(0, joint.Count)];
        void Connect(int one, int other) => groups.AsSpan().Replace(groups[other], groups[one]);

        for (int one = 0; one < joint.Count; one++)
        {
            for (int other = one + 1; other < joint.Count; other++)
            {
                if (joint[one].Piece == joint[other].Piece || joint[one].Links.Contains(joint[other]))
                {
                    Connect(one, other);
                }
            }
        }

        for (int apart = 1; apart < joint.Count; apart++)
        {
            for (int one = 0, other = apart; other < joint.Count; one++, other++)
            {
                if (groups[one] != groups[other] && joint[one].Faces(joint[other]))
                {
                    joint[one].Link(joint[other]);
                    Connect(one, other);
                }
            }
        }
    }

    /// <summary>
    /// The order of linking can leave a piece without length beside the line, as in <c>sem ; crvl x 16</c>. It belongs in it.
    /// </summary>
    private static void PutWorkingPiecesInLine(List<End> joint, List<End> linkedByHand)
    {
        foreach (End loose in joint.FindAll(end => end is { Links: [], Piece: { Length: 0, Kind: not PieceKind.Bin } }))
        {
            LeadBypassesInto(loose, staying: []);
        }

        // A working piece stands in the line that was laid on from it, whatever else comes to that line here by itself.
        foreach (End entry in joint.FindAll(IsEntryToAWorkingPiece))
        {
            LeadBypassesInto(entry, linkedByHand);
        }
    }

    private static bool IsEntryToAWorkingPiece(End end) =>
        end.IsIn
        && end.Piece.Kind is PieceKind.Semaphore or PieceKind.SpeedSign or PieceKind.Decoupler or PieceKind.Portal
        && end.Opposite.Links is [var next]
        && next.Piece.Index == end.Piece.Index + 1;

    /// <summary>Leads the tracks that pass by a piece without length into it, at one of its points.</summary>
    private static void LeadBypassesInto(End entry, List<End> staying)
    {
        End exit = entry.Opposite;
        for (int chain = 0; chain < MostPoints; chain++)
        {
            // Several pieces without length may follow each other. The line goes on from the last.
            if (exit.Links is not [{ Piece.Length: 0, Links.Length: 1, Opposite.Links.Length: > 0 } next])
            {
                break;
            }

            exit = next.Opposite;
        }

        if (exit.Links is [var line])
        {
            End[] bypasses = Array.FindAll(line.Links, link =>
                link != exit && link.Piece != entry.Piece && link.Faces(line) && !staying.Contains(link)
            );
            foreach (End bypass in bypasses)
            {
                line.HandOver(bypass, entry);
            }
        }
    }

    private static void FindTurnouts(List<End> joint, List<Turnout> turnouts)
    {
        static bool IsNewSwitch(End end) => end.Links.Length > 1 && end.Turnout is null;

        while (joint.Find(IsNewSwitch) is { } first)
        {
            var turnout = new Turnout(
                turnouts.Count,
                joint.FindAll(end => IsNewSwitch(end) && end.Pose.Direction.Dot(first.Pose.Direction) > 0)
            );
            turnout.Ends.ForEach(end => end.Turnout = turnout);
            turnouts.Add(turnout);
        }
    }
}
