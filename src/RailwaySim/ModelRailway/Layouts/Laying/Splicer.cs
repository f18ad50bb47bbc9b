namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>
/// Cuts laid pieces in two. The parts take the place of the whole in the layout's order when all cuts are made.
/// </summary>
internal sealed class Splicer(LayoutDraft draft, EndIndex index)
{
    public const double Reach = 2;

    private const double Cell = 32;
    private const double LongPiece = 64 * Cell;
    private const int EffortOfALook = 2;

    private readonly Dictionary<LayoutPiece, (LayoutPiece First, LayoutPiece Second)> halves = [];

    // Where each piece, as it was laid, may be found. The few very long ones are tried for every cut.
    private ILookup<(long, long), LayoutPiece>? byCell;
    private List<LayoutPiece> longPieces = [];

    /// <summary>What has become of a piece: its first half keeps its label.</summary>
    public LayoutPiece AfterCuts(LayoutPiece piece) => AfterCuts(piece.In).Piece;

    public End AfterCuts(End end)
    {
        while (halves.TryGetValue(end.Piece, out (LayoutPiece First, LayoutPiece Second) cut))
        {
            end = end.IsIn ? cut.First.In : cut.Second.Out;
        }

        return end;
    }

    /// <summary>Cuts the first piece, in the order of laying, that passes under a point.</summary>
    public void CutUnder(End point, int line)
    {
        Vector at = point.Pose.At;
        LayoutPiece? under = Around(at)
            .SelectMany(PartsOf)
            .FirstOrDefault(piece =>
            {
                draft.Spend(EffortOfALook, line);
                return piece != point.Piece && piece.DistanceTo(at) <= Reach;
            });
        if (under is null)
        {
            draft.Warn(line, "The splice finds no track within 2 in");
        }
        else if (under.Kind == PieceKind.Crossing)
        {
            throw draft.Fault(line, "A crossing cannot be spliced");
        }
        else if (under.Nearest(at) is var along && along > 1e-6 && along < under.Length - 1e-6)
        {
            draft.MakeRoomFor(halves.Count + 1, line);
            Cut(under, along);
        }
    }

    public void Finish()
    {
        if (halves.Count > 0)
        {
            List<LayoutPiece> parts = [.. draft.Layout.Pieces.SelectMany(PartsOf)];
            index.ForgetFrom(0);
            draft.Layout.Pieces.Clear();
            parts.ForEach(part => draft.Add(part));
        }
    }

    private static (long X, long Y) CellOf(Vector at) => ((long)Math.Floor(at.X / Cell), (long)Math.Floor(at.Y / Cell));

    /// <summary>Every spot of the piece is in one of these cells, or in a neighbour.</summary>
    private static IEnumerable<(long, long)> CellsOf(LayoutPiece piece) =>
        Enumerable
            .Range(0, (int)(piece.Length / Cell) + 1)
            .Select(step => CellOf(piece.PoseAt(Math.Min(piece.Length, (step + 0.5) * Cell)).At));

    private IEnumerable<LayoutPiece> Around(Vector at)
    {
        if (byCell is null)
        {
            List<LayoutPiece> pieces = draft.Layout.Pieces;
            longPieces = pieces.FindAll(piece => piece.Length > LongPiece);
            byCell = pieces
                .Where(piece => piece.Length is > 0 and <= LongPiece)
                .SelectMany(CellsOf, (piece, cell) => (Piece: piece, Cell: cell))
                .ToLookup(entry => entry.Cell, entry => entry.Piece);
        }

        (long x, long y) = CellOf(at);
        IEnumerable<LayoutPiece> near =
            from row in Enumerable.Range(-1, 3)
            from column in Enumerable.Range(-1, 3)
            from piece in byCell[(x + column, y + row)]
            select piece;
        return near.Concat(longPieces).Distinct().OrderBy(piece => piece.Index);
    }

    private IEnumerable<LayoutPiece> PartsOf(LayoutPiece whole)
    {
        var ahead = new Stack<LayoutPiece>([whole]);
        while (ahead.TryPop(out LayoutPiece? piece))
        {
            if (halves.TryGetValue(piece, out (LayoutPiece First, LayoutPiece Second) cut))
            {
                ahead.Push(cut.Second);
                ahead.Push(cut.First);
            }
            else
            {
                yield return piece;
            }
        }
    }

    private void Cut(LayoutPiece whole, double along)
    {
        // A generator or a buffer stop works at its far end.
        var first = new LayoutPiece(PieceKind.Track, along, whole.Curvature, whole.Start, whole.Line);
        var second = new LayoutPiece(whole.Kind, whole.Length - along, whole.Curvature, whole.PoseAt(along), whole.Line)
        {
            Recipe = whole.Recipe,
        };
        index.Replace(whole, first, second);
        halves[whole] = (first, second);
        Array.ForEach(whole.In.Links, link => whole.In.HandOver(link, first.In));
        Array.ForEach(whole.Out.Links, link => whole.Out.HandOver(link, second.Out));
        first.Out.Link(second.In);
    }
}
