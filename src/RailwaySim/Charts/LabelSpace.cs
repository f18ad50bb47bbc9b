namespace RailwaySim.Charts;

/// <summary>Remembers where labels have been put, as cells of a grid, so that the next one can keep clear of them.</summary>
internal sealed class LabelSpace
{
    private const double Cell = 9;

    private readonly HashSet<(int, int)> taken = [];

    /// <summary>Takes the space under a line of text that starts at a point, if all of it is free.</summary>
    public bool TryTake(Point start, double degrees, double width)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        List<(int, int)> cells = [];
        for (double along = 0; along <= width; along += Cell / 2)
        {
            foreach (double up in (ReadOnlySpan<double>)[0, 4, 8])
            {
                double x = start.X + (along * cosine) + (up * sine);
                double y = start.Y + (along * sine) - (up * cosine);
                cells.Add(((int)(x / Cell), (int)(y / Cell)));
            }
        }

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

    /// <summary>Takes the first of some starts for level text that is free.</summary>
    public Point? TakeFirstFree(IEnumerable<Point> starts, double width)
    {
        foreach (Point start in starts)
        {
            if (TryTake(start, 0, width))
            {
                return start;
            }
        }

        return null;
    }
}
