namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>
/// Finds the points within joining distance of a point, by a grid. It takes pieces in only when it is asked, as most are laid
/// without a question.
/// </summary>
internal sealed class EndIndex(List<LayoutPiece> pieces)
{
    public const double Reach = 0.5;

    private const double Cell = 4;

    private readonly Dictionary<(long, long), List<End>> cells = [];
    private int indexed;

    /// <summary>To be called before the pieces from one on are moved or renumbered.</summary>
    public void ForgetFrom(int first)
    {
        if (first == 0)
        {
            cells.Clear();
            indexed = 0;
        }

        while (indexed > first)
        {
            indexed--;
            Remove(pieces[indexed]);
        }
    }

    public void Replace(LayoutPiece whole, LayoutPiece first, LayoutPiece second)
    {
        CatchUp();
        Remove(whole);
        Add(first);
        Add(second);
    }

    /// <summary>The points within joining distance of a point, itself included.</summary>
    public List<End> Near(End end)
    {
        CatchUp();
        Vector at = end.Pose.At;
        (long left, long bottom) = CellOf(at - new Vector(Reach, Reach));
        (long right, long top) = CellOf(at + new Vector(Reach, Reach));
        List<End> found = [];
        for (long x = left; x <= right; x++)
        {
            for (long y = bottom; y <= top; y++)
            {
                found.AddRange(
                    cells.GetValueOrDefault((x, y))?.Where(other => (other.Pose.At - at).Length <= Reach + 1e-9) ?? []
                );
            }
        }

        return found;
    }

    private static (long, long) CellOf(Vector at) => ((long)Math.Floor(at.X / Cell), (long)Math.Floor(at.Y / Cell));

    private void CatchUp()
    {
        while (indexed < pieces.Count)
        {
            Add(pieces[indexed]);
            indexed++;
        }
    }

    private void Add(LayoutPiece piece)
    {
        foreach (End end in (ReadOnlySpan<End>)[piece.In, piece.Out])
        {
            (long, long) cell = CellOf(end.Pose.At);
            if (!cells.TryGetValue(cell, out List<End>? ends))
            {
                ends = new List<End>(capacity: 2);
                cells.Add(cell, ends);
            }

            ends.Add(end);
        }
    }

    private void Remove(LayoutPiece piece)
    {
        foreach (End end in (ReadOnlySpan<End>)[piece.Out, piece.In])
        {
            List<End> cell = cells[CellOf(end.Pose.At)];
            cell.RemoveAt(cell.LastIndexOf(end));
        }
    }
}
