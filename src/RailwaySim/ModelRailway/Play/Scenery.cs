using RailwaySim.Disruptions;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Play;

/// <summary>Trees and a pond, placed by how far each cell of a grid is from visible track. The same layout always gets the same.</summary>
internal sealed class Scenery
{
    private const int MostCells = 40_000;
    private const int MostTrees = 6000;

    public Scenery(Layout layout)
    {
        (Vector low, Vector high) = layout.Bounds();
        Vector size = high - low + new Vector(16, 16);
        Cell = Math.Max(Math.Max(1, Math.Truncate(Setting("grid size", 8))), Math.Max(1.6 * Math.Sqrt(size.X * size.Y / MostCells), (size.X + size.Y) / 1000));
        (Vector corner, int across, int down) = (low - (0.3 * size) - new Vector(8, 8), (int)(1.6 * size.X / Cell) + 1, (int)(1.6 * size.Y / Cell) + 1);
        Dictionary<(int X, int Y), int> scores = [];
        List<(int X, int Y)> found = [.. layout.Pieces.Where(piece => !piece.IsHidden)
            .SelectMany(piece => Enumerable.Range(0, (int)Math.Min(2 * piece.Length / Cell, 4000) + 2), (piece, step) => piece.PoseAt(Math.Min(piece.Length, step * Cell / 2)).At - corner)
            .Select(at => ((int)(at.X / Cell), (int)(at.Y / Cell))).Where(cell => scores.TryAdd(cell, 0))];
        for (int next = 0; next < found.Count; next++)
        {
            found.AddRange([.. Around(found[next]).Where(cell => scores.TryAdd(cell, scores[found[next]] + 1))]);
        }

        var chance = new Chance((ulong)layout.Pieces.Count);
        List<(int X, int Y)> pond = Setting("pond", 0) == 0 ? [] : [.. found.Where(cell => scores[cell] >= Setting("pond clearance", 3)).OrderBy(cell => (Middle(cell) - (0.5 * (low + high))).Length - (3 * Cell * Math.Min(scores[cell], 6))).Take(1)];
        while (pond.Count > 0 && pond.Count < Math.Min(Setting("pond size", 20), 500) && pond.SelectMany(Around).Where(cell => scores[cell] >= Setting("pond clearance", 3) && !pond.Contains(cell)).ToList() is { Count: > 0 } shore)
        {
            pond.Add(shore[chance.NextBelow(shore.Count)]);
        }

        Pond = pond.ConvertAll(Middle);
        foreach ((int X, int Y) cell in Setting("trees", 0) == 0 ? [] : found.Except(pond.SelectMany(Around)).Except(pond).Where(cell => scores[cell] >= Setting("trees clearance", 2)))
        {
            double count = layout.Settings.TryGetValue("trees factor", out double factor) ? factor * scores[cell] : Math.Min(Setting("trees density", 3), scores[cell] - Setting("trees clearance", 2) + 1);
            for (int tree = 1; tree <= Math.Min(count, 4) && Trees.Count < MostTrees; tree++)
            {
                Trees.Add(Middle(cell) + (Cell * new Vector(chance.NextDouble() - 0.5, chance.NextDouble() - 0.5)));
            }
        }

        double Setting(string name, double usual) => layout.Settings.GetValueOrDefault(name, usual);

        Vector Middle((int X, int Y) cell) => corner + (Cell * new Vector(cell.X + 0.5, cell.Y + 0.5));

        IEnumerable<(int X, int Y)> Around((int X, int Y) cell) =>
            (((int X, int Y)[])[(cell.X + 1, cell.Y), (cell.X - 1, cell.Y), (cell.X, cell.Y + 1), (cell.X, cell.Y - 1)]).Where(near => near.X >= 0 && near.Y >= 0 && near.X < across && near.Y < down);
    }

    public double Cell { get; }

    public List<Vector> Trees { get; } = [];

    /// <summary>The middles of its cells.</summary>
    public List<Vector> Pond { get; }
}
