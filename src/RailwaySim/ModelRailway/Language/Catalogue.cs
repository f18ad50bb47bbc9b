using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <param name="Bend">The curvature or, of a crossing, the angle between its paths.</param>
internal sealed record Shape(PieceKind Kind, double Length, double Bend = 0)
{
    public static Shape Arc(double radius, double degrees, bool isLeft) => new(PieceKind.Track, radius * double.DegreesToRadians(degrees), (isLeft ? 1 : -1) / radius);

    public Piece Make(int line)
    {
        if (Kind != PieceKind.Crossing)
        {
            return new Piece(Kind, Length, Bend, default, line) { IsHidden = Kind == PieceKind.Generator };
        }

        var first = new Piece(Kind, Length, 0, default(Pose).Along(-Length / 2), line, "1");
        first.OtherPath = new Piece(Kind, Length, 0, new Pose(default, Bend).Along(-Length / 2), line, "2") { OtherPath = first };
        return first;
    }
}

/// <summary>The built-in pieces, and those that a layout defines.</summary>
internal sealed class Catalogue
{
    private static readonly (string Codes, Shape Shape)[] BuiltIn =
    [
        ("str str9", new(PieceKind.Track, 9)), ("str6", new(PieceKind.Track, 6)), ("str3", new(PieceKind.Track, 3)), ("str15", new(PieceKind.Track, 1.5)),
        ("crvl crvl22 crv", Shape.Arc(22, 22.5, true)), ("crvl18", Shape.Arc(18, 22.5, true)), ("crvl24", Shape.Arc(24, 22.5, true)),
        ("crvr crvr22", Shape.Arc(22, 22.5, false)), ("crvr18", Shape.Arc(18, 22.5, false)), ("crvr24", Shape.Arc(24, 22.5, false)),
        ("x90", new(PieceKind.Crossing, 6, Math.PI / 2)), ("x45", new(PieceKind.Crossing, 6, Math.PI / 4)),
        ("bump bumper", new(PieceKind.Buffer, 3)), ("gen generator", new(PieceKind.Generator, 50)), ("ph placeholder", new(PieceKind.Placeholder, 0)), ("bin", new(PieceKind.Bin, 0)),
        ("tun tunnel", new(PieceKind.Portal, 0)), ("sem semaphore", new(PieceKind.Semaphore, 0)), ("dec decoupler", new(PieceKind.Decoupler, 0)), ("spd speedlimit", new(PieceKind.SpeedSign, 0)),
    ];

    private readonly Dictionary<string, Shape> shapes = BuiltIn.SelectMany(each => each.Codes.Split(' '), (each, code) => (code, each.Shape)).ToDictionary(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> defined = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>As a parts list calls it.</summary>
    public static string NameOf(Piece piece) =>
        BuiltIn.FirstOrDefault(each => each.Shape.Kind == piece.Kind && Math.Abs(each.Shape.Length - piece.Length) < 1e-6 && Math.Abs(each.Shape.Bend - BendOf(piece)) < 1e-6).Codes?.Split(' ')[0]
        ?? (piece.Curvature == 0 ? $"straight {NumberText.Show(piece.Length, "0.##")}"
            : $"{(piece.Curvature > 0 ? "left" : "right")} radius {NumberText.Show(1 / Math.Abs(piece.Curvature), "0.##")} arc {NumberText.Show(double.RadiansToDegrees(Math.Abs(piece.Curvature) * piece.Length), "0.#")}");

    public Shape Find(string code, Statement statement) => shapes.GetValueOrDefault(code) ?? throw statement.Fault($"Unknown piece or statement '{code}'", Suggestion.For(code, shapes.Keys));

    public void Define(Statement statement, string[] reserved)
    {
        string name = statement.Word("a name after 'define'");
        string? way = statement.Take("left", "l", "right", "r", "straight", "s");
        Dictionary<string, double> given = statement.Parameters("radius", "arc", "length");
        string? fault = reserved.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"'{name}' is a reserved word" : !defined.Add(name) ? $"The piece '{name}' is defined twice"
            : way is null || !given.Keys.Order().SequenceEqual(way[0] == 's' ? ["length"] : ["arc", "radius"]) ? "The form is: define NAME left|right radius R arc A, or define NAME straight length L"
            : given.Values.Any(value => value <= 0) || given.GetValueOrDefault("arc") > 3600 ? "A piece's sizes must be above zero, and its arc at most 3,600" : null;
        shapes[name] = fault is not null ? throw statement.Fault(fault) : way![0] == 's' ? new Shape(PieceKind.Track, given["length"]) : Shape.Arc(given["radius"], given["arc"], way[0] == 'l');
    }

    private static double BendOf(Piece piece) => piece.OtherPath is { } other ? other.Start.Heading - piece.Start.Heading : piece.Curvature;
}
