using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Layouts;

/// <summary>How far ahead a train locks at least: in inches, and in connection points.</summary>
internal sealed record LockAhead(double Distance = 10, double Count = 2)
{
    public const int MostPoints = 2000;

    /// <summary>The distance as the engine measures it.</summary>
    public Length Span => Length.FromInches(Distance);

    /// <summary>The count as pieces. Each piece ahead adds two points to the one at the end of the present piece.</summary>
    public int Pieces => (int)(Count / 2);
}

/// <summary>Trees stand in cells at least <paramref name="Clearance"/> steps from visible track.</summary>
/// <param name="Factor">If it is given, it replaces the density: a cell has so many trees for each step from the track.</param>
internal sealed record Woods(double Clearance = 2, double Density = 3, double? Factor = null)
{
    public const int MostTreesACell = 4;
}

/// <param name="Size">In cells.</param>
/// <param name="Score">The distance from the track that its cells are taken to have. A low one keeps trees off its shore.</param>
internal sealed record Pond(double Size = 20, double Clearance = 3, double? Score = null)
{
    public const int MostCells = 500;
}

/// <summary>Track that has been laid and linked, with its settings. Running never changes it.</summary>
internal sealed class Layout
{
    public List<LayoutPiece> Pieces { get; } = [];

    public List<Turnout> Turnouts { get; } = [];

    /// <summary>The first warnings. <see cref="WarningCount"/> says how many there were in all.</summary>
    public List<Diagnostic> Warnings { get; } = [];

    public int WarningCount { get; set; }

    public string? Title { get; set; }

    public List<string> Description { get; } = [];

    public int MostTrains { get; set; } = 5;

    /// <summary>Whether trains choose their routes by chance.</summary>
    public bool IsRandom { get; set; }

    public LockAhead LockAhead { get; set; } = new();

    /// <summary>The side of a cell of the scenery.</summary>
    public double GridSize { get; set; } = 8;

    public Woods? Woods { get; set; }

    public Pond? Pond { get; set; }

    public int PieceCount => Pieces.Count(piece => !piece.IsSecondPath);

    public int Switches => Turnouts.Sum(turnout => turnout.Ends.Count);

    public double TrackLength => Pieces.Where(piece => piece.Kind != PieceKind.Generator).Sum(piece => piece.Length);

    public End EndAt(int index) => index % 2 == 0 ? Pieces[index / 2].In : Pieces[index / 2].Out;

    public List<LayoutPiece> All(PieceKind kind) => Pieces.FindAll(piece => piece.Kind == kind);

    /// <summary>The pieces from one on, up to the next switch that a train would face or come in by.</summary>
    public IEnumerable<End> PlainTrackFrom(End entry)
    {
        yield return entry;
        for (int pieces = 0; entry.Opposite.Links is [{ Turnout: null } next] && pieces < Pieces.Count; pieces++)
        {
            entry = next;
            yield return entry;
        }
    }

    /// <summary>The generator that a track leads into, if it leads nowhere else.</summary>
    public LayoutPiece? GeneratorAtTheEndOf(End entry) =>
        PlainTrackFrom(entry).Select(next => next.Piece).FirstOrDefault(piece => piece.Kind == PieceKind.Generator);

    public (Vector Low, Vector High) Bounds()
    {
        Vector low = Pieces[0].Out.Pose.At;
        Vector high = Pieces[0].Out.Pose.At;
        foreach ((Vector at, _) in Pieces.SelectMany(piece => piece.Outline()))
        {
            low = new Vector(Math.Min(low.X, at.X), Math.Min(low.Y, at.Y));
            high = new Vector(Math.Max(high.X, at.X), Math.Max(high.Y, at.Y));
        }

        return (low, high);
    }
}
