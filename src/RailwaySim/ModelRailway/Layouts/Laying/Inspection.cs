namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>Warns of track that is probably not as its author meant.</summary>
internal static class Inspection
{
    public static void Warn(LayoutDraft draft)
    {
        bool[] isReached = new bool[draft.Layout.Pieces.Count];
        foreach (LayoutPiece piece in draft.Layout.Pieces)
        {
            if (!isReached[piece.Index])
            {
                Reach(piece, isReached);
                if (piece.Index > 0)
                {
                    draft.Warn(piece.Line, $"The track at {piece.Out.Pose.At} is not connected to the first piece");
                }
            }

            foreach (End end in (ReadOnlySpan<End>)[piece.In, piece.Out])
            {
                if (end.Links is [] && !IsMeantToBeOpen(end))
                {
                    draft.Warn(piece.Line, $"Open end at {end.Pose.At}");
                }
            }

            if (piece.Length == 0 && (IsABranch(piece.In) || IsABranch(piece.Out)))
            {
                draft.Warn(
                    piece.Line,
                    $"A piece without length is a branch of the switch at {piece.Start.At}, "
                        + "so trains on the other branches miss it"
                );
            }
        }
    }

    /// <summary>A placeholder does not count, because it does nothing to a train that passes it.</summary>
    private static bool IsABranch(End end) =>
        end.Piece.Kind != PieceKind.Placeholder && Array.Exists(end.Links, link => link.Turnout is not null);

    private static bool IsMeantToBeOpen(End end) =>
        end.Piece.Kind switch
        {
            PieceKind.Generator => end.IsIn,
            PieceKind.Bin or PieceKind.Buffer => !end.IsIn || end.Opposite.Links is not [],
            _ => false,
        };

    private static void Reach(LayoutPiece first, bool[] isReached)
    {
        var ahead = new Stack<LayoutPiece>([first]);
        while (ahead.TryPop(out LayoutPiece? piece))
        {
            if (!isReached[piece.Index])
            {
                isReached[piece.Index] = true;
                foreach (End end in piece.Ends)
                {
                    ahead.Push(end.Piece);
                    Array.ForEach(end.Links, link => ahead.Push(link.Piece));
                }
            }
        }
    }
}
