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

    private readonly Vector corner;
    private readonly Vector centre;
    private readonly int across;
    private readonly int down;

    // Nearest to the track first.
    private readonly OrderedDictionary<Spot, int> scores = [];
    private Chance chance;

    public Scenery(Layout layout)
    {
        (Vector low, Vector high) = layout.Bounds();
        Vector size = 1.6 * (high - low + new Vector(16, 16));
        Cell = Math.Max(
            layout.GridSize,
            Math.Max(Math.Sqrt(size.X * size.Y / MostCells), (size.X + size.Y) / 1600)
        );
        centre = 0.5 * (low + high);
        corner = centre - (0.5 * size);
        across = (int)(size.X / Cell) + 1;
        down = (int)(size.Y / Cell) + 1;
        chance = new Chance((ulong)layout.Pieces.Count);
        Spread([.. layout.Pieces.Where(piece => !piece.IsHidden).SelectMany(SpotsUnder).Distinct()], score: 0);
        List<Spot> pond = layout.Pond is null ? [] : Flood(layout.Pond);
        Pond = pond.ConvertAll(Middle);
        if (layout.Woods is { } woods)
        {
            Plant(woods, [.. scores.Keys.Except(pond)]);
        }
    }

    /// <summary>The side of a cell, in inches.</summary>
    public double Cell { get; }

    public List<Vector> Trees { get; } = [];

    /// <summary>The middles of its cells.</summary>
    public List<Vector> Pond { get; }

    private Vector Middle(Spot spot) => corner + (Cell * new Vector(spot.X + 0.5, spot.Y + 0.5));

    private IEnumerable<Spot> SpotsUnder(LayoutPiece piece)
    {
        int steps = (int)Math.Min(2 * piece.Length / Cell, 4000) + 1;
        return Enumerable
            .Range(0, steps + 1)
            .Select(step => piece.PoseAt(piece.Length * step / steps).At - corner)
            .Select(at => new Spot((int)(at.X / Cell), (int)(at.Y / Cell)));
    }

    private IEnumerable<Spot> Around(Spot spot)
    {
        Spot[] near =
        [
            spot with
            {
                X = spot.X + 1,
            },
            spot with
            {
                X = spot.X - 1,
            },
            spot with
            {
                Y = spot.Y + 1,
            },
            spot with
            {
                Y = spot.Y - 1,
            },
        ];
        return near.Where(other => other.X >= 0 && other.Y >= 0 && other.X < across && other.Y < down);
    }

    /// <summary>Gives some cells a score, and every other one at most one more than its neighbour's.</summary>
    private void Spread(List<Spot> from, int score)
    {
        from.ForEach(spot => scores[spot] = score);
        for (var ahead = new Queue<Spot>(from); ahead.TryDequeue(out Spot spot);)
        {
            foreach (Spot near in Around(spot).Where(near => scores.GetValueOrDefault(near, int.MaxValue) > scores[spot] + 1))
            {
                scores[near] = scores[spot] + 1;
                ahead.Enqueue(near);
            }
        }
    }

    private List<Spot> Flood(Pond pond)
    {
        bool IsClear(Spot spot) => scores.GetValueOrDefault(spot) >= pond.Clearance;

        // It looks best in a wide space near the middle of the table.
        List<Spot> water =
        [
            .. scores.Keys
                .Where(IsClear)
                .OrderBy(spot => (Middle(spot) - centre).Length - (3 * Cell * Math.Min(scores[spot], 6)))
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

    private void Plant(Woods woods, List<Spot> land)
    {
        foreach (Spot spot in land.Where(spot => scores[spot] >= woods.Clearance))
        {
            double count = woods.Factor * scores[spot] ?? Math.Min(woods.Density, scores[spot] - woods.Clearance + 1);
            for (int tree = 1; tree <= Math.Min(count, Woods.MostTreesACell) && Trees.Count < MostTrees; tree++)
            {
                Trees.Add(Middle(spot) + (Cell * new Vector(chance.NextDouble() - 0.5, chance.NextDouble() - 0.5)));
            }
        }
    }

    private readonly record struct Spot(int X, int Y);
}
