namespace RailwaySim.ModelRailway.Layouts;

/// <summary>Finds the points within joining distance of a point, by a grid.</summary>
internal sealed class EndIndex
{
    public const double Reach = 0.5;

    private readonly Dictionary<(long, long), List<End>> cells = [];

    public void Add(Piece piece)
    {
        foreach (End end in (ReadOnlySpan<End>)[piece.In, piece.Out])
        {
            (cells.GetValueOrDefault(CellOf(end)) ?? (cells[CellOf(end)] = [])).Add(end);
        }
    }

    public void Remove(Piece piece)
    {
        cells[CellOf(piece.In)].Remove(piece.In);
        cells[CellOf(piece.Out)].Remove(piece.Out);
    }

    public IEnumerable<End> Near(End end)
    {
        ((long x, long y), Vector at) = (CellOf(end), end.Pose.At);
        return Enumerable.Range(0, 9).SelectMany(cell => cells.GetValueOrDefault((x - 1 + (cell % 3), y - 1 + (cell / 3))) ?? []).Where(other => (other.Pose.At - at).Length <= Reach + 1e-9);
    }

    private static (long, long) CellOf(End end) => end.Pose.At is var (x, y) ? ((long)Math.Floor(x), (long)Math.Floor(y)) : default;
}
