using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <param name="Bend">The curvature or, of a crossing, the angle between its paths.</param>
internal sealed record PieceShape(PieceKind Kind, double Length = 0, double Bend = 0)
{
    public static PieceShape Straight(double length) => new(PieceKind.Track, length);

    /// <param name="radius">Negative to the right.</param>
    public static PieceShape Arc(double radius, double degrees = 22.5) =>
        new(PieceKind.Track, Math.Abs(radius) * double.DegreesToRadians(degrees), 1 / radius);

    public static PieceShape Of(LayoutPiece piece) =>
        new(piece.Kind, piece.Length, piece.OtherPath is { } other ? other.Start.Heading - piece.Start.Heading : piece.Curvature);

    public bool IsLike(PieceShape other) =>
        Kind == other.Kind && Math.Abs(Length - other.Length) < 1e-6 && Math.Abs(Bend - other.Bend) < 1e-6;

    /// <summary>A piece of this shape at the origin.</summary>
    public LayoutPiece Make(int line)
    {
        if (Kind != PieceKind.Crossing)
        {
            return new LayoutPiece(Kind, Length, Bend, default, line);
        }

        var first = new LayoutPiece(Kind, Length, 0, default(Pose).Along(-Length / 2), line);
        first.OtherPath = new LayoutPiece(Kind, Length, 0, new Pose(default, Bend).Along(-Length / 2), line)
        {
            OtherPath = first,
            IsSecondPath = true,
        };
        return first;
    }
}

/// <summary>The built-in pieces, and those that a layout defines.</summary>
internal sealed class PieceCatalogue
{
    private const double LargestArc = 3600;

    private static readonly (string[] Codes, PieceShape Shape)[] BuiltIn =
    [
        (["str", "str9"], PieceShape.Straight(9)),
        (["str6"], PieceShape.Straight(6)),
        (["str3"], PieceShape.Straight(3)),
        (["str15"], PieceShape.Straight(1.5)),
        (["crvl", "crvl22", "crv"], PieceShape.Arc(22)),
        (["crvl18"], PieceShape.Arc(18)),
        (["crvl24"], PieceShape.Arc(24)),
        (["crvr", "crvr22"], PieceShape.Arc(-22)),
        (["crvr18"], PieceShape.Arc(-18)),
        (["crvr24"], PieceShape.Arc(-24)),
        (["x90"], new(PieceKind.Crossing, 6, Math.PI / 2)),
        (["x45"], new(PieceKind.Crossing, 6, Math.PI / 4)),
        (["bump", "bumper"], new(PieceKind.Buffer, 3)),
        (["gen", "generator"], new(PieceKind.Generator, 50)),
        (["ph", "placeholder"], new(PieceKind.Placeholder)),
        (["bin"], new(PieceKind.Bin)),
        (["tun", "tunnel"], new(PieceKind.Portal)),
        (["sem", "semaphore"], new(PieceKind.Semaphore)),
        (["dec", "decoupler"], new(PieceKind.Decoupler)),
        (["spd", "speedlimit"], new(PieceKind.SpeedSign)),
    ];

    private readonly Dictionary<string, PieceShape> shapes = BuiltIn
        .SelectMany(entry => entry.Codes, (entry, code) => (code, entry.Shape))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> defined = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The name of a piece in a parts list.</summary>
    public static string NameOf(LayoutPiece piece)
    {
        var shape = PieceShape.Of(piece);
        if (Array.Find(BuiltIn, entry => entry.Shape.IsLike(shape)).Codes is [var code, ..])
        {
            return code;
        }

        double bend = Math.Abs(piece.Curvature);
        return bend == 0
            ? $"straight {NumberText.Show(piece.Length, "0.##")}"
            : $"{(piece.Curvature > 0 ? "left" : "right")} radius {NumberText.Show(1 / bend, "0.##")} "
                + $"arc {NumberText.Show(double.RadiansToDegrees(bend * piece.Length), "0.#")}";
    }

    public PieceShape Find(string code, Statement statement) =>
        shapes.GetValueOrDefault(code)
        ?? throw statement.Fault(
            $"Unknown piece or statement '{code}'",
            code is ['x' or 'X', >= '0' and <= '9', ..]
                ? $"a count needs a blank: x {code[1..]}"
                : Suggestion.For(code, [.. shapes.Keys, .. Keywords.Statements])
        );

    public void Define(Statement statement)
    {
        string name = statement.Word("a name after 'define'");
        if (Keywords.IsReserved(name))
        {
            throw statement.Fault($"'{name}' is a reserved word");
        }

        if (!defined.Add(name))
        {
            throw statement.Fault($"The piece '{name}' is defined twice");
        }

        string? way = statement.Take("left", "l", "right", "r", "straight", "s");
        Dictionary<string, double?> given = statement.Parameters("radius", "arc", "length");
        if (given.Values.Any(size => size <= 0) || given.GetValueOrDefault("arc") > LargestArc)
        {
            throw statement.Fault("A piece's sizes must be above zero, and its arc within the limit of 3,600 degrees");
        }

        double? givenRadius = given.GetValueOrDefault("radius");
        double? givenArc = given.GetValueOrDefault("arc");
        double? givenLength = given.GetValueOrDefault("length");
        shapes[name] = (way, givenRadius, givenArc, givenLength) switch
        {
            ("left" or "l", { } radius, { } arc, null) => PieceShape.Arc(radius, arc),
            ("right" or "r", { } radius, { } arc, null) => PieceShape.Arc(-radius, arc),
            ("straight" or "s", null, null, { } length) => PieceShape.Straight(length),
            _ => throw statement.Fault("The form is: define NAME left|right radius R arc A, or define NAME straight length L"),
        };
    }
}
