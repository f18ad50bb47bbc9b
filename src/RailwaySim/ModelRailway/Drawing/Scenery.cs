using RailwaySim.Collections;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Drawing;

/// <summary>
/// Trees and a pond, placed by the score of each cell of a grid: its distance from visible track. The same layout always gets
/// the same.
/// </summary>
internal sealed class Scenery
{
    private const int MostCells = 40_000;
    private const int MostTrees = 6000;

    // A long, thin layout has few cells in all, but must not have too many in a row. A piece is sampled twice a cell.
    private const int MostCellsAcrossAndDown = 1600;
    private const int MostSamplesAPiece = 4000;

    // The scenery covers the track's bounds, widened by some inches and then by a factor. Both were chosen by eye.
    private const double Border = 16;
    private const double Surroundings = 1.6;

    // A pond moves this many cells away from the middle for each cell of clearance that it gains, up to an ample one.
    private const int CellsForClearance = 3;
    private const int AmpleClearance = 6;

    private readonly Vector corner;
    private readonly Vector centre;
    private readonly int across;
    private readonly int down;

    // The cells are in the order of their distance from the track, nearest first.
    private readonly OrderedDictionary<GridCell, int> scores = [];
    private Chance chance;

    public Scenery(Layout layout)
    {
        (Vector low, Vector high) = layout.Bounds();
        Vector size = Surroundings * (high - low + new Vector(Border, Border));
        Cell = Math.Max(
            layout.GridSize,
            Math.Max(Math.Sqrt(size.X * size.Y / MostCells), (size.X + size.Y) / MostCellsAcrossAndDown)
        );
        centre = 0.5 * (low + high);
        corner = centre - (0.5 * size);
        across = (int)(size.X / Cell) + 1;
        down = (int)(size.Y / Cell) + 1;
        chance = new Chance((ulong)layout.Pieces.Count);
        Spread([.. layout.Pieces.Where(piece => !piece.IsHidden).SelectMany(SpotsUnder).Distinct()], score: 0);
        List<GridCell> pond = layout.Pond is null ? [] : PlacePond(layout.Pond);
        Pond = pond.ConvertAll(Middle);
        if (layout.Woods is { } woods)
        {
            PlaceTrees(woods, [.. scores.Keys.Except(pond)]);
        }
    }

    /// <summary>The side of a cell, in inches.</summary>
    public double Cell { get; }

    public List<Vector> Trees { get; } = [];

    /// <summary>The middles of the pond's cells.</summary>
    public List<Vector> Pond { get; }

    private Vector Middle(GridCell spot) => corner + (Cell * new Vector(spot.X + 0.5, spot.Y + 0.5));

    private IEnumerable<GridCell> SpotsUnder(LayoutPiece piece)
    {
        int steps = (int)Math.Min(2 * piece.Length / Cell, MostSamplesAPiece) + 1;
        return Enumerable
            .Range(0, steps + 1)
            .Select(step => piece.PoseAt(piece.Length * step / steps).At - corner)
            .Select(at => new GridCell((int)(at.X / Cell), (int)(at.Y / Cell)));
    }

    private IEnumerable<GridCell> Around(GridCell spot)
    {
        GridCell[] near = [new(spot.X + 1, spot.Y), new(spot.X - 1, spot.Y), new(spot.X, spot.Y + 1), new(spot.X, spot.Y - 1)];
        return near.Where(other => other.X >= 0 && other.Y >= 0 && other.X < across && other.Y < down);
    }

    /// <summary>Gives some cells a score, and every other one at most one more than its neighbour's.</summary>
    private void Spread(List<GridCell> from, int score)
    {
        from.ForEach(spot => scores[spot] = score);
        var ahead = new Queue<GridCell>(from);
        while (ahead.TryDequeue(out GridCell spot))
        {
            foreach (GridCell near in Around(spot).Where(near => scores.GetValueOrDefault(near, int.MaxValue) > scores[spot] + 1))
            {
                scores[near] = scores[spot] + 1;
                ahead.Enqueue(near);
            }
        }
    }

    private List<GridCell> PlacePond(Pond pond)
    {
        bool IsClear(GridCell spot) => scores.GetValueOrDefault(spot) >= pond.Clearance;

        // It looks best in a wide space near the middle of the table.
        List<GridCell> water =
        [
            .. scores.Keys
                .Where(IsClear)
                .OrderBy(spot =>
                    (Middle(spot) - centre).Length - (CellsForClearance * Cell * Math.Min(scores[spot], AmpleClearance)))
                .Take(1),
        ];
        while (
            water.Count < pond.Size
            && water.SelectMany(Around).Where(spot => IsClear(spot) && !water.Contains(spot)).ToList() is [_, ..] shore
        )
        {
            water.Add(shore[chance.NextBelow(shore.Count)]);
        }

        if (water.Count > 0)
        {
            Spread(water, (int)(pond.Score ?? (water.Min(spot => scores[spot]) - 1)));
        }

        return water;
    }

    private void PlaceTrees(Woods woods, List<GridCell> land)
    {
        foreach (GridCell spot in land.Where(spot => scores[spot] >= woods.Clearance))
        {
            double count = woods.Factor * scores[spot] ?? Math.Min(woods.Density, scores[spot] - woods.Clearance + 1);
            for (int tree = 1; tree <= Math.Min(count, Woods.MostTreesACell) && Trees.Count < MostTrees; tree++)
            {
                Trees.Add(Middle(spot) + (Cell * new Vector(chance.NextDouble() - 0.5, chance.NextDouble() - 0.5)));
            }
        }
    }

    private readonly record struct GridCell(int X, int Y);
}
