namespace RailwaySim.TrackPlans.Editing.Geography;

/// <summary>Finds things by their place on the map, in a grid of square cells.</summary>
internal sealed class PlaceIndex<T>(double cellMetres)
{
    private readonly Dictionary<(int Row, int Column), List<T>> cells = [];

    public void Add(ShapePoint point, T item)
    {
        int row = RowOf(point);
        (int, int) key = (row, ColumnOf(point, row));
        if (!cells.TryGetValue(key, out List<T>? cell))
        {
            cell = [];
            cells.Add(key, cell);
        }

        if (cell.Count == 0 || !EqualityComparer<T>.Default.Equals(cell[^1], item))
        {
            cell.Add(item);
        }
    }

    /// <summary>All that was added within a distance, and some that is further.</summary>
    public IEnumerable<T> Around(ShapePoint point, double metres)
    {
        int reach = (int)Math.Ceiling(metres / cellMetres);
        return from row in Enumerable.Range(RowOf(point) - reach, (2 * reach) + 1)
               from column in Enumerable.Range(ColumnOf(point, row) - reach, (2 * reach) + 1)
               from item in cells.GetValueOrDefault((row, column)) ?? []
               select item;
    }

    private int RowOf(ShapePoint point) => (int)Math.Floor(point.Latitude * Geometry.MetresPerDegree / cellMetres);

    private int ColumnOf(ShapePoint point, int row)
    {
        double narrowing = Math.Cos(double.DegreesToRadians(row * cellMetres / Geometry.MetresPerDegree));
        return (int)Math.Floor(point.Longitude * narrowing * Geometry.MetresPerDegree / cellMetres);
    }
}
