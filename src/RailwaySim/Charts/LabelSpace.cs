namespace RailwaySim.Charts;

/// <summary>Remembers where labels have been put, as cells of a grid, so that the next one can keep clear of them.</summary>
internal sealed class LabelSpace
{
    private const double Cell = 9;

    private readonly HashSet<(int, int)> taken = [];
    private readonly HashSet<(int, int)> underLines = [];

    /// <summary>Takes the space under a line of text that starts at a point, if all of it is free.</summary>
    public bool TryTake(Point start, double degrees, double width)
    {
        List<(int, int)> cells = CellsOf(start, degrees, width);
        bool isFree = !taken.Overlaps(cells);
        if (isFree)
        {
            taken.UnionWith(cells);
        }

        return isFree;
    }

    /// <summary>Keeps labels off a rectangle that must stay visible.</summary>
    public void KeepClear(Point topLeft, Point bottomRight)
    {
        for (int column = (int)(topLeft.X / Cell); column <= (int)(bottomRight.X / Cell); column++)
        {
            for (int row = (int)(topLeft.Y / Cell); row <= (int)(bottomRight.Y / Cell); row++)
            {
                taken.Add((column, row));
            }
        }
    }

    /// <summary>Has level text keep off a line, as far as it has a choice.</summary>
    public void Avoid(Point from, Point to)
    {
        int steps = 1 + (int)(2 * double.Hypot(to.X - from.X, to.Y - from.Y) / Cell);
        for (int step = 0; step <= steps; step++)
        {
            double share = (double)step / steps;
            underLines.Add(CellAt(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share)));
        }
    }

    /// <summary>Takes the first of some starts for level text that is free. Those that cross least line come first.</summary>
    public Point? TakeFirstFree(IEnumerable<Point> starts, double width)
    {
        foreach (Point start in starts.OrderBy(start => CellsOf(start, 0, width).Count(underLines.Contains)))
        {
            if (TryTake(start, 0, width))
            {
                return start;
            }
        }

        return null;
    }

    private static (int, int) CellAt(double x, double y) => ((int)(x / Cell), (int)(y / Cell));

    private static List<(int, int)> CellsOf(Point start, double degrees, double width)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        List<(int, int)> cells = [];
        for (double along = 0; along <= width; along += Cell / 2)
        {
            foreach (double up in (ReadOnlySpan<double>)[0, 4, 8])
            {
                cells.Add(CellAt(start.X + (along * cosine) + (up * sine), start.Y + (along * sine) - (up * cosine)));
            }
        }

        return cells;
    }
}
