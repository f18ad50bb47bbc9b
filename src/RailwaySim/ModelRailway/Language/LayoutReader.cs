using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Builds a layout from its text: lays the track statement by statement, then joins it up.</summary>
internal sealed class LayoutReader
{
    private readonly Site site;
    private readonly EndIndex index;
    private readonly Catalogue catalogue = new();
    private readonly Labels labels;
    private readonly Cursor cursor;
    private readonly Connections connections;
    private readonly Script script;

    private LayoutReader(SourceText source)
    {
        site = new Site(source);
        index = new EndIndex(site.Layout.Pieces);
        var splicer = new Splicer(site, index);
        labels = new Labels(site, index, splicer);
        cursor = new Cursor(site, index, labels, catalogue);
        connections = new Connections(site, labels, splicer);
        script = new Script(site, Obey);
    }

    /// <exception cref="InputException">At the first fault, as the place of all later track depends on it.</exception>
    public static Layout Read(SourceText source) =>
        new LayoutReader(source).Build() is { Pieces.Count: > 0 } layout
            ? layout
            : throw new InputException("The layout has no track", source.Name, "try: gen ; str x 8 ; bin");

    private Layout Build()
    {
        script.Run();
        connections.MakeAll();
        Joints.LinkAll(site, index);
        new Fouling(site).MarkAll();
        Tunnels.Dig(site);
        Inspection.Warn(site);
        return site.Layout;
    }

    private void Obey(Statement statement)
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
            Obey(keyword, statement);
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
            site.Warn(statement.Line, $"'{stray.Text}' belongs to no statement, and is skipped");
        }
    }

    private void Obey(string keyword, Statement statement)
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
                script.Use(statement);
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
                Settings.Read(keyword, statement, site);
                break;
        }
    }

    private void Assign(Statement statement)
    {
        string name = statement.Word("a name after 'assign'");
        if (statement.Take("to") is null || labels.Has(name))
        {
            throw statement.Fault(
                labels.Has(name) ? $"The label '{name}' exists already" : "The form is: assign NAME to TARGET [+ N]"
            );
        }

        labels.Put(name, labels.PieceOf(Reference.Take(statement, cursor.Current, mayBeBare: true)));
    }
}
