using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>The statements that lay track, each where the one before left off.</summary>
internal sealed class Cursor(LayoutDraft draft, EndIndex index, Labels labels, PieceCatalogue catalogue)
{
    private const int EffortOfAMove = 5;

    private Pose pose;
    private int segmentStart;

    /// <summary>The point that the cursor is at, if any.</summary>
    public End? Current { get; private set; }

    /// <summary>A reference alone, which starts a branch.</summary>
    public void Jump(Statement statement) => MoveTo(labels.EndOf(Reference.Take(statement, Current)));

    /// <summary><c>[LABEL:] [POINT.]CODE [parameters] [x N]</c></summary>
    public void Place(Statement statement)
    {
        string? label = statement.Take(TokenKind.Label);
        string point = statement.TakePointBeforeADot() ?? "in";
        PieceShape shape = catalogue.Find(
            statement.Word(label is null ? "a piece code" : $"a piece code after the label '{label}'"),
            statement
        );
        Recipe recipe = shape.Kind == PieceKind.Generator ? statement.TakeRecipe(Recipe.Usual) : Recipe.Usual;
        double limit = (shape.Kind == PieceKind.SpeedSign ? statement.TakeNumber() : null) ?? Recipe.UsualSpeed;
        double copies = statement.Take("*") is null ? 1 : statement.Whole("x", statement.Number("x", largest: double.MaxValue));
        draft.MakeRoomFor(copies, statement.Line);
        if (copies < 1)
        {
            draft.Warn(statement.Line, "No piece is laid, as the count is below 1");
            return;
        }

        // The label and the parameters belong to the first copy alone.
        LayoutPiece first = Lay(shape, point, statement.Line);
        first.Recipe = recipe;
        first.SpeedLimit = Math.Max(0, limit);
        if (label is not null)
        {
            labels.Put(label, first);
        }

        statement.WarnIfIdle(recipe);
        if (limit <= 0)
        {
            draft.Warn(statement.Line, "At a speed of 0, trains stand for good");
        }

        for (int copy = 1; copy < copies; copy++)
        {
            Lay(shape, point, statement.Line);
        }
    }

    /// <summary><c>array count N angle A distance D prefix P</c></summary>
    public void PlaceArray(Statement statement)
    {
        Dictionary<string, double?> given = statement.Parameters("count", "angle", "distance");
        string? prefix = statement.Take("prefix") is null ? null : statement.Word("a word after 'prefix'");
        foreach ((string name, double? value) in statement.Parameters("count", "angle", "distance"))
        {
            given[name] = value;
        }

        if (prefix is null || given.Count < 3)
        {
            throw statement.Fault("The form is: array count N angle A distance D prefix P");
        }

        Pose start = pose;
        End? first = null;
        Pose across = start.Turned(double.DegreesToRadians(given["angle"]!.Value));
        double count = statement.Whole("count", given["count"]!.Value, least: 0);
        draft.MakeRoomFor(count, statement.Line);
        for (int place = 0; place < count; place++)
        {
            pose = start with { At = across.Along(place * given["distance"]!.Value).At };
            labels.Put($"{prefix}{place + 1}", Lay(new PieceShape(PieceKind.Placeholder), "in", statement.Line));
            first ??= Current;
        }

        pose = start;
        Current = first ?? Current;
    }

    /// <summary>
    /// <c>new [degrees D] [offset F] [base REF]</c>, where the words before a number or a reference may be left out.
    /// </summary>
    public void StartSegment(Statement statement)
    {
        double degrees = 0;
        double offset = 0;
        End? from = null;
        while (true)
        {
            if (statement.Take("base", "from") is not null || Reference.IsNext(statement))
            {
                from = labels.EndOf(Reference.Take(statement, Current));
            }
            else if (statement.Take("degrees") is not null || statement.Peek().Kind == TokenKind.Number)
            {
                degrees = statement.Number("degrees");
            }
            else if (statement.Take("offset") is not null)
            {
                offset = statement.Number("offset");
            }
            else
            {
                break;
            }
        }

        pose = (from?.Pose ?? default).Turned(double.DegreesToRadians(degrees)).Along(offset);
        Current = from;
        segmentStart = draft.Layout.Pieces.Count;
    }

    /// <summary><c>&gt; REF</c>: swings the whole segment so that it ends at a point.</summary>
    public void CloseLoop(Statement statement)
    {
        var reference = Reference.Take(statement, Current);
        End target = reference.Point is not null
            ? labels.EndOf(reference)
            : throw statement.Fault("'>' needs a point, such as > $name.in");
        End last = Current ?? throw statement.Fault("'>' has no track to close: lay a piece first");
        Pose goal = target.Pose.Reversed;
        index.ForgetFrom(segmentStart);
        foreach (LayoutPiece piece in draft.Layout.Pieces.Skip(segmentStart))
        {
            draft.Spend(EffortOfAMove, statement.Line);
            piece.Start = piece.Start.Carried(pose, goal);
        }

        last.Link(target);
        pose = goal;
    }

    private void MoveTo(End end)
    {
        Current = end;
        pose = end.Pose;
    }

    private LayoutPiece Lay(PieceShape shape, string point, int line)
    {
        LayoutPiece piece = shape.Make(line);
        End attach = point == "in" ? piece.In : piece.EndNamed(point) ?? piece.In;
        Pose from = attach.Pose.Reversed;
        piece.Start = piece.Start.Carried(from, pose);
        draft.Add(piece);
        if (piece.OtherPath is { } other)
        {
            other.Start = other.Start.Carried(from, pose);
            draft.Add(other);
            draft.Crossings.Add((piece, other));
        }

        MoveTo(attach.Opposite);
        return piece;
    }
}
