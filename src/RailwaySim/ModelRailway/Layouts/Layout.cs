using RailwaySim.Formats.Text;

namespace RailwaySim.ModelRailway.Layouts;

internal enum Livery
{
    Gray,
    Colorful,
    Black,
}

internal readonly record struct Between(double Low, double High)
{
    public override string ToString() => Low == High ? NumberText.Show(Low) : $"{NumberText.Show(Low)}-{NumberText.Show(High)}";
}

/// <summary>The trains that a generator makes.</summary>
internal sealed record Recipe
{
    public Between Cabs { get; init; } = new(1, 1);

    public Between Cars { get; init; } = new(5, 5);

    public Between Speed { get; init; } = new(12, 12);

    /// <summary>Zero for one train only.</summary>
    public Between Every { get; init; }

    public Livery Livery { get; init; }
}

/// <summary>Track that has been laid and linked, with its settings. Running never changes it.</summary>
internal sealed class Layout
{
    public List<Piece> Pieces { get; } = [];

    public List<Turnout> Turnouts { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public string? Title { get; set; }

    public List<string> Description { get; } = [];

    public int MostTrains { get; set; } = 5;

    public bool IsRandom { get; set; }

    /// <summary>The numbers of <c>lockahead</c>, <c>grid</c>, <c>trees</c> and <c>pond</c>, by statement and parameter. A statement alone has its name as key.</summary>
    public Dictionary<string, double> Settings { get; } = new() { ["lockahead distance"] = 10, ["lockahead count"] = 2 };

    public int PieceCount => Pieces.Count(piece => !piece.IsSecondPath);

    public int Switches => Turnouts.Sum(turnout => turnout.Ends.Count);

    public double TrackLength => Pieces.Where(piece => piece.Kind != PieceKind.Generator).Sum(piece => piece.Length);

    public List<Piece> All(PieceKind kind) => Pieces.FindAll(piece => piece.Kind == kind);

    /// <summary>Close enough to draw each piece but a generator's hidden track.</summary>
    public static IEnumerable<Pose> Outline(Piece piece)
    {
        int steps = Math.Clamp((int)Math.Ceiling(Math.Abs(piece.Length * piece.Curvature) / 0.08), 1, 200);
        return piece.Kind == PieceKind.Generator ? [piece.Out.Pose] : Enumerable.Range(0, steps + 1).Select(step => piece.PoseAt(piece.Length * step / steps));
    }

    public (Vector Low, Vector High) Bounds()
    {
        List<Vector> points = [.. Pieces.SelectMany(Outline).Select(pose => pose.At)];
        return (new(points.Min(point => point.X), points.Min(point => point.Y)), new(points.Max(point => point.X), points.Max(point => point.Y)));
    }
}
