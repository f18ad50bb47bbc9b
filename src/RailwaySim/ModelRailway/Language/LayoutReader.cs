using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Lays track from a moving cursor, statement by statement.</summary>
internal sealed class LayoutReader
{
    private static readonly string[] Parameters =
        ["angle", "arc", "base", "black", "cabs", "cars", "clearance", "colorful", "connect", "count", "degrees", "density", "distance", "every", "factor", "gray", "l", "left", "length", "none", "offset", "prefix", "r", "radius", "right", "s", "score", "size", "speed", "straight", "to", "trains", "using"];

    private static readonly string[] Statements =
        ["array", "assign", "cross", "def", "define", "flex", "grid", "lockahead", "log", "logging", "max", "new", "pond", "prefab", "prefabrication", "random", "splice", "trees", "use"];

    private readonly Layout layout = new();
    private readonly Catalogue catalogue = new();
    private readonly Script script;
    private readonly Workbench bench;
    private readonly List<(int Turn, Action Run)> deferred = [];
    private Pose cursor;
    private End? current;
    private int segmentStart;

    private LayoutReader(SourceText source) => bench = new Workbench(layout, script = new Script(source, layout));

    /// <exception cref="InputException">At the first fault, as the place of all later track depends on it.</exception>
    public static Layout Read(SourceText source) => new LayoutReader(source).Read(source.Name);

    private Layout Read(string name)
    {
        script.Run(Obey);
        deferred.OrderBy(each => each.Turn).ToList().ForEach(each => each.Run());
        foreach ((int index, Piece piece) in layout.Pieces.Index())
        {
            piece.Index = index;
        }

        bench.Crossings.AddRange(layout.Pieces.Where(piece => piece.IsSecondPath).Select(piece => (piece.OtherPath!, piece)));
        new Linker(layout, bench.Index, bench.Warn, (line, message) => script.At(line).Fault(message)).Finish(bench.Crossings);
        return layout.Pieces.Count > 0 ? layout : throw new InputException("The layout has no track", name, "try: gen ; str x 8 ; bin");
    }

    private void Obey(Statement statement)
    {
        if (Reference.IsNext(statement))
        {
            cursor = (current = bench.EndOf(Reference.Take(statement, current))).Pose;
        }
        else if (statement.Take(">") is not null)
        {
            CloseLoop(statement);
        }
        else if (statement.Take(Statements) is { } keyword)
        {
            Obey(keyword, statement);
        }
        else if (statement.Peek().Kind == TokenKind.Label || (statement.Peek().Kind == TokenKind.Word && !Parameters.Contains(statement.Peek().Text, StringComparer.OrdinalIgnoreCase)))
        {
            Place(statement);
        }
        else
        {
            statement.Take();
        }
    }

    private void Obey(string keyword, Statement statement)
    {
        Action obey = keyword switch
        {
            "new" => () => StartSegment(statement),
            "array" => () => PlaceArray(statement),
            "assign" => () => Assign(statement),
            "def" or "define" => () => catalogue.Define(statement, [.. Parameters, .. Statements]),
            "use" => () => script.Use(statement, Obey),
            "splice" or "cross" or "flex" => () => Defer(keyword, statement),
            "max" => () => layout.MostTrains = Math.Max(0, (int)((statement.Take("trains") is var _ ? statement.TakeNumber() : null) ?? 1)),
            "random" => () => layout.IsRandom = true,
            "log" or "logging" => () => SkipLog(statement),
            "prefab" or "prefabrication" => throw statement.Fault("A prefab must be first on its line, with a name and '{', and not inside another"),
            _ => () => Set(keyword, statement),
        };
        obey();
    }

    private static void SkipLog(Statement statement)
    {
        _ = statement.Take("debug", "info", "warn", "warning", "error") ?? throw statement.Fault("The log level must be debug, info, warn or error");
        while (statement.Take(TokenKind.Word) is not null)
        {
        }
    }

    private void Set(string keyword, Statement statement)
    {
        layout.Settings[keyword] = statement.Take("none") is null ? 1 : 0;
        if (keyword == "lockahead" && statement.TakeNumber() is { } distance)
        {
            layout.Settings["lockahead distance"] = distance;
        }

        string[] names = keyword switch { "lockahead" => ["distance", "count"], "grid" => ["size"], "trees" => ["clearance", "density", "factor"], _ => ["size", "clearance", "score"] };
        statement.Parameters(names).ToList().ForEach(given => layout.Settings[$"{keyword} {given.Key}"] = given.Value);
    }

    private void Defer(string keyword, Statement statement)
    {
        statement.Take(keyword == "splice" ? "using" : "connect");
        Reference one = keyword == "splice" && !Reference.IsNext(statement) ? new Reference(statement, null, current ?? throw statement.Fault("There is no current point to splice at"), 0, null) : Reference.Take(statement, current);
        Reference other = keyword == "splice" ? one : Reference.Take(statement, current);
        deferred.Add(keyword switch { "splice" => (0, () => bench.Splice(one)), "cross" => (1, () => bench.Cross(one, other)), _ => (2, () => bench.Connect(one, other)) });
    }

    private void Assign(Statement statement)
    {
        string name = statement.Word("a name after 'assign'");
        _ = statement.Take("to") ?? throw statement.Fault("The form is: assign NAME to TARGET [+ N]");
        if (!bench.Labels.TryAdd(name, bench.PieceOf(Reference.Take(statement, current, isBare: true))))
        {
            throw statement.Fault($"The label '{name}' exists already");
        }
    }

    private void Place(Statement statement)
    {
        string? label = statement.Take(TokenKind.Label);
        string point = statement.Peek(1) is (TokenKind.Symbol, ".") && statement.Take(TokenKind.Word) is { } named && statement.Take(".") is not null ? named : "in";
        Shape shape = catalogue.Find(statement.Word(label is null ? "a piece code" : $"a piece code after the label '{label}'"), statement);
        (Recipe recipe, double limit) = (shape.Kind == PieceKind.Generator ? statement.TakeRecipe(new()) : new(), (shape.Kind == PieceKind.SpeedSign ? statement.TakeNumber() : null) ?? 12);
        int copies = statement.Take("*") is null ? 1 : (int)statement.Number("x");
        for (int copy = 0; copy < (copies <= Workbench.MostPieces ? copies : throw statement.Fault("The layout has more than the limit of 100,000 pieces")); copy++)
        {
            Piece piece = Lay(shape, point, statement.Line);
            if (copy == 0)
            {
                (piece.Recipe, piece.SpeedLimit) = (recipe, Math.Max(0, limit));
                bench.Labels[label ?? ""] = piece;
            }
        }
    }

    private Piece Lay(Shape shape, string point, int line)
    {
        Piece piece = shape.Make(line);
        End attach = Workbench.PointOf(piece, point) ?? piece.In;
        Pose from = attach.Pose.Reversed;
        foreach (Piece path in (Piece[])(piece.OtherPath is { } other ? [piece, other] : [piece]))
        {
            path.Start = path.Start.Carried(from, cursor);
            bench.Add(path);
        }

        cursor = (current = attach.Opposite).Pose;
        return piece;
    }

    private void PlaceArray(Statement statement)
    {
        (Dictionary<string, double> given, string? prefix) = ([], null);
        while (statement.Take("count", "angle", "distance", "prefix") is { } name)
        {
            (given[name], prefix) = name == "prefix" ? (0, statement.Word("a word after 'prefix'")) : (statement.Number(name), prefix);
        }

        (Pose start, End? first) = (given.Count == 4 ? cursor : throw statement.Fault("The form is: array count N angle A distance D prefix P"), null);
        for (int index = 0; index < (int)given["count"]; index++)
        {
            cursor = start with { At = start.Turned(double.DegreesToRadians(given["angle"])).Along(index * given["distance"]).At };
            bench.Labels[$"{prefix}{index + 1}"] = Lay(new Shape(PieceKind.Placeholder, 0), "in", statement.Line);
            first ??= current;
        }

        (cursor, current) = (start, first ?? current);
    }

    private void StartSegment(Statement statement)
    {
        (double degrees, double offset, End? from) = (0, 0, null);
        while ((statement.Take("degrees", "offset", "base", "from") ?? (Reference.IsNext(statement) ? "base" : statement.Peek().Kind == TokenKind.Number ? "degrees" : null)) is { } key)
        {
            (degrees, offset, from) = key switch
            {
                "degrees" => (statement.Number(key), offset, from),
                "offset" => (degrees, statement.Number(key), from),
                _ => (degrees, offset, bench.EndOf(Reference.Take(statement, current))),
            };
        }

        (cursor, current, segmentStart) = ((from?.Pose ?? default).Turned(double.DegreesToRadians(degrees)).Along(offset), from, layout.Pieces.Count);
    }

    private void CloseLoop(Statement statement)
    {
        Reference reference = Reference.Take(statement, current);
        End target = reference.Point is not null ? bench.EndOf(reference) : throw statement.Fault("'>' needs a point, such as > $name.in");
        Pose goal = target.Pose.Reversed;
        script.Spend(5L * (layout.Pieces.Count - segmentStart), statement.Line);
        foreach (Piece piece in layout.Pieces[segmentStart..])
        {
            bench.Index.Remove(piece);
            piece.Start = piece.Start.Carried(cursor, goal);
            bench.Index.Add(piece);
        }

        (current ?? throw statement.Fault("'>' has no track to close: lay a piece first")).Link(target);
        cursor = goal;
    }
}
