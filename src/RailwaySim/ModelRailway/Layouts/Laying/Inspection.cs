namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>Warns of track that is probably not as its author meant.</summary>
internal static class Inspection
{
    public static void Warn(Site site)
    {
        bool[] isReached = new bool[site.Layout.Pieces.Count];
        foreach (LayoutPiece piece in site.Layout.Pieces)
        {
            if (!isReached[piece.Index])
            {
                Reach(piece, isReached);
                if (piece.Index > 0)
                {
                    site.Warn(piece.Line, $"The track at {piece.Out.Pose.At} is not connected to the first piece");
                }
            }

            foreach (End end in (ReadOnlySpan<End>)[piece.In, piece.Out])
            {
                if (end.Links is [] && !IsMeantToBeOpen(end))
                {
                    site.Warn(piece.Line, $"Open end at {end.Pose.At}");
                }
            }

            if (piece.Length == 0 && (IsABranch(piece.In) || IsABranch(piece.Out)))
            {
                site.Warn(
                    piece.Line,
                    $"A piece without length is a branch of the switch at {piece.Start.At}, so trains on the other branches miss it"
                );
            }
        }
    }

    /// <summary>A label's place does nothing to a train, so none misses anything.</summary>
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
        for (var ahead = new Stack<LayoutPiece>([first]); ahead.TryPop(out LayoutPiece? piece);)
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
