using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <summary>A mention of a piece or one of its points, which may be looked up later than it is read.</summary>
/// <param name="Current">For <c>@</c>, the point that was current then.</param>
internal sealed record Reference(Statement Statement, string? Label, End? Current, int Offset, string? Point)
{
    public static bool IsNext(Statement statement) => Starts(statement.Peek()) || (statement.Peek().Kind == TokenKind.Word && statement.Peek(1) is (TokenKind.Symbol, ".") && Starts(statement.Peek(2)));

    public static Reference Take(Statement statement, End? current, bool isBare = false)
    {
        string? point = statement.Peek(1) is (TokenKind.Symbol, ".") && statement.Take(TokenKind.Word) is { } before && statement.Take(".") is not null ? before : null;
        string? label = statement.Take("@") is not null ? null : statement.Take(TokenKind.Name) ?? (isBare ? statement.Take(TokenKind.Word) : null) ?? throw statement.Fault("Expected a reference such as $name.out or @");
        int offset = (int)(statement.Take("+", "-") is { } sign ? statement.Number(sign) * (sign == "+" ? 1 : -1) : isBare || statement.Peek() is (TokenKind.Number, ['-', ..]) ? statement.TakeNumber() ?? 0 : 0);
        point ??= statement.Take(".") is null ? null : statement.Word("a point's name after the dot");
        return label is null && (current is null || offset > 0)
            ? throw statement.Fault(current is null ? "There is no current piece for '@'" : "'@' can only count back")
            : new Reference(statement, label, label is null ? current : null, offset, point);
    }

    private static bool Starts(Token token) => token is (TokenKind.Name, _) or (TokenKind.Symbol, "@");
}

/// <summary>The track laid so far, with its labels.</summary>
internal sealed class Workbench(Layout layout, Script script)
{
    public const int MostPieces = 100_000;

    private readonly Dictionary<End, End> successors = [];

    public EndIndex Index { get; } = new();

    public Dictionary<string, Piece> Labels { get; } = [];

    public List<(Piece One, Piece Other)> Crossings { get; } = [];

    public static End? PointOf(Piece piece, string name) => Array.Find(piece.Ends, end => end.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public Piece Add(Piece piece)
    {
        layout.Pieces.Add(layout.Pieces.Count < MostPieces ? piece : throw script.At(piece.Line).Fault("The layout has more than the limit of 100,000 pieces"));
        Index.Add(piece);
        return piece;
    }

    public void Warn(int line, string message) => layout.Warnings.Add(script.At(line).Fault(message).Faults[0]);

    public Piece PieceOf(Reference reference)
    {
        (Statement statement, string? label, End? current, int offset, _) = reference;
        Piece piece = label is null ? Present(current!).Piece : Labels.GetValueOrDefault(label) ?? throw statement.Fault($"Unknown label '{label}'", Suggestion.For(label, Labels.Keys) ?? "a label must be defined before it is used");
        End exit = offset > 0 ? piece.Out : piece.In;
        script.Spend(20L * Math.Abs(offset), statement.Line);
        for (int step = 0; step < Math.Abs(offset); step++)
        {
            List<End> candidates = [.. Index.Near(exit).Where(exit.Faces).DistinctBy(end => end.Piece)];
            exit = candidates is [var only] ? only.Opposite : throw statement.Fault($"The offset stops after {step} of {Math.Abs(offset)} pieces: {(candidates.Count == 0 ? "the track ends there" : "more than one piece goes on from there")}");
        }

        return exit.Piece.IsSecondPath ? exit.Piece.OtherPath! : exit.Piece;
    }

    /// <param name="usual">The point meant if none is named; null for the current one of <c>@</c>.</param>
    public End EndOf(Reference reference, string? usual = "out") => reference is { Current: { } current, Offset: 0, Point: null } && usual is null ? Present(current)
        : PieceOf(reference) is var piece && PointOf(piece, reference.Point ?? usual ?? "out") is { } end ? end
        : throw reference.Statement.Fault($"The piece has no point '{reference.Point ?? usual ?? "out"}'", $"its points are {string.Join(", ", piece.Ends.Select(each => each.Name))}");

    public void Splice(Reference reference)
    {
        End point = EndOf(reference, reference.Label is null ? null : "out");
        Vector at = point.Pose.At;
        script.Spend(layout.Pieces.Count / 10, reference.Statement.Line);
        int place = layout.Pieces.FindIndex(piece => piece != point.Piece && piece.Length > 0 && (piece.Start.At - at).Length <= piece.Length + 2 && piece.DistanceTo(at) <= 2);
        if (place < 0)
        {
            Warn(reference.Statement.Line, "The splice finds no track within 2 in");
            return;
        }

        Piece victim = layout.Pieces[place].Kind != PieceKind.Crossing ? layout.Pieces[place] : throw reference.Statement.Fault("A crossing cannot be spliced");
        if (victim.Nearest(at) is var cut && cut > 1e-6 && cut < victim.Length - 1e-6)
        {
            // A generator or a buffer stop works at its far end.
            var first = new Piece(PieceKind.Track, cut, victim.Curvature, victim.Start, victim.Line);
            var second = new Piece(victim.Kind, victim.Length - cut, victim.Curvature, victim.PoseAt(cut), victim.Line) { Recipe = victim.Recipe };
            Index.Remove(victim);
            Array.ForEach([first, second], Index.Add);
            layout.Pieces[place] = first;
            layout.Pieces.Insert(place + 1, second);
            Succeed(victim.In, first.In);
            Succeed(victim.Out, second.Out);
            first.Out.Link(second.In);
            Labels.Where(label => label.Value == victim).ToList().ForEach(label => Labels[label.Key] = first);
        }
    }

    public void Cross(Reference one, Reference other)
    {
        (Piece first, Piece second) = (PieceOf(one), PieceOf(other));
        if (first == second)
        {
            throw one.Statement.Fault("A piece cannot be cross-connected with itself");
        }

        if (first.ComesWithin(first.Length == 0 || second.Length == 0 ? EndIndex.Reach : 0.06, second))
        {
            Crossings.Add((first, second));
        }
        else
        {
            Warn(one.Statement.Line, "The two pieces do not cross");
        }
    }

    public void Connect(Reference from, Reference to)
    {
        (End exit, End target) = (EndOf(from, from.Label is null ? null : "out"), EndOf(to, to.Label is null ? null : "in"));
        if (Flex.Between(exit.Pose, target.Pose.Reversed) is not { } parts)
        {
            Warn(from.Statement.Line, "No flex track with a radius of 5 in or more joins these points");
            return;
        }

        foreach ((int index, (double length, double curvature)) in parts.Index())
        {
            Piece piece = Add(new Piece(PieceKind.Track, length, curvature, exit.Pose, from.Statement.Line));
            Labels[$"{from.Label}_{to.Label}_{(curvature == 0 ? "str" : parts is [(_, not 0), (_, not 0)] ? $"crv{index + 1}" : "crv")}"] = piece;
            exit.Link(piece.In);
            exit = piece.Out;
        }

        exit.Link(target);
    }

    /// <summary>What has become of a point whose piece may have been spliced.</summary>
    private End Present(End end) => successors.TryGetValue(end, out End? next) ? Present(next) : end;

    private void Succeed(End old, End end)
    {
        successors[old] = end;
        end.Links.AddRange(old.Links);
        old.Links.ForEach(link => link.Links[link.Links.IndexOf(old)] = end);
    }
}
