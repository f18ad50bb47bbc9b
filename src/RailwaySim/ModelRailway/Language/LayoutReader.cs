using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Builds a layout from its text: lays the track statement by statement, then joins it up.</summary>
internal sealed class LayoutReader
{
    private readonly LayoutDraft draft;
    private readonly EndIndex index;
    private readonly PieceCatalogue catalogue = new();
    private readonly Labels labels;
    private readonly Cursor cursor;
    private readonly Connections connections;
    private readonly LayoutText text;

    private LayoutReader(SourceText source)
    {
        draft = new LayoutDraft(source);
        index = new EndIndex(draft.Layout.Pieces);
        var splicer = new Splicer(draft, index);
        labels = new Labels(draft, index, splicer);
        cursor = new Cursor(draft, index, labels, catalogue);
        connections = new Connections(draft, labels, splicer);
        text = new LayoutText(draft, Execute);
    }

    /// <exception cref="InputException">At the first fault, as the place of all later track depends on it.</exception>
    public static Layout Read(SourceText source) =>
        new LayoutReader(source).Build() is { Pieces.Count: > 0 } layout
            ? layout
            : throw new InputException("The layout has no track", source.Name, "try: gen ; str x 8 ; bin");

    private Layout Build()
    {
        text.Run();
        connections.MakeAll();
        Joints.LinkAll(draft, index);
        new Fouling(draft).MarkAll();
        Tunnels.HideTrack(draft);
        Inspection.Warn(draft);
        return draft.Layout;
    }

    private void Execute(Statement statement)
    {
        if (Reference.IsNext(statement))
        {
            cursor.Jump(statement);
        }
        else if (statement.Take(">") is not null)
        {
            cursor.CloseLoop(statement);
        }
        else if (statement.Take(Keywords.Statements) is { } keyword)
        {
            Execute(keyword, statement);
        }
        else if (
            statement.Peek() is var next
            && (next.Kind == TokenKind.Label || (next.Kind == TokenKind.Word && !Keywords.IsParameter(next.Text)))
        )
        {
            cursor.Place(statement);
        }
        else
        {
            Skip(statement);
        }
    }

    /// <summary>
    /// Existing files hold stray tokens, so these are no faults. But one that looks like a setting may be a slip.
    /// </summary>
    private void Skip(Statement statement)
    {
        if (statement.Take() is { Kind: TokenKind.Word or TokenKind.Number or TokenKind.Range } stray)
        {
            draft.Warn(statement.Line, $"'{stray.Text}' belongs to no statement, and is skipped");
        }
    }

    private void Execute(string keyword, Statement statement)
    {
        switch (keyword)
        {
            case "new":
                cursor.StartSegment(statement);
                break;
            case "array":
                cursor.PlaceArray(statement);
                break;
            case "assign":
                Assign(statement);
                break;
            case "def" or "define":
                catalogue.Define(statement);
                break;
            case "use":
                text.Use(statement);
                break;
            case "splice":
                connections.Splice(statement, cursor.Current);
                break;
            case "cross":
                connections.Cross(statement, cursor.Current);
                break;
            case "flex":
                connections.Flex(statement, cursor.Current);
                break;
            case "prefab" or "prefabrication":
                throw statement.Fault("A prefab must be first on its line, with a name and '{', and not inside another");
            default:
                Settings.Read(keyword, statement, draft);
                break;
        }
    }

    private void Assign(Statement statement)
    {
        string name = statement.Word("a name after 'assign'");
        if (labels.Has(name))
        {
            throw statement.Fault($"The label '{name}' exists already");
        }

        if (statement.Take("to") is null)
        {
            throw statement.Fault("The form is: assign NAME to TARGET [+ N]");
        }

        labels.Put(name, labels.PieceOf(Reference.Take(statement, cursor.Current, mayBeBare: true)));
    }
}
