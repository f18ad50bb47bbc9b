using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>
/// The statements that hold for the whole layout. Where one is repeated, the last value of each parameter holds.
/// </summary>
internal static class Settings
{
    public static void Read(string keyword, Statement statement, LayoutDraft draft)
    {
        Layout layout = draft.Layout;
        switch (keyword)
        {
            case "max":
                ReadMostTrains(statement, draft);
                break;
            case "random":
                layout.IsRandom = true;
                break;
            case "lockahead":
                layout.LockAhead = Read(statement, layout.LockAhead);
                break;
            case "grid":
                layout.GridSize = Whole(statement, statement.Parameters("size"), "size", least: 1) ?? layout.GridSize;
                break;
            case "trees":
                layout.Woods = statement.Take("none") is null ? Read(statement, layout.Woods ?? new()) : null;
                break;
            case "pond":
                layout.Pond = Read(statement, layout.Pond ?? new());
                break;
            default:
                SkipLog(statement);
                break;
        }
    }

    private static void ReadMostTrains(Statement statement, LayoutDraft draft)
    {
        statement.Take("trains");
        draft.Layout.MostTrains = (int)statement.Whole("max trains", statement.TakeNumber() ?? 1, least: 0);
        if (draft.Layout.MostTrains == 0)
        {
            draft.Warn(statement.Line, "With at most 0 trains, none will appear");
        }
    }

    private static LockAhead Read(Statement statement, LockAhead before)
    {
        double? bare = statement.TakeNumber();
        Dictionary<string, double?> given = statement.Parameters("distance", "count");
        return new LockAhead(
            given.GetValueOrDefault("distance") ?? bare ?? before.Distance,
            Whole(statement, given, "count", most: LockAhead.MostPoints) ?? before.Count
        );
    }

    private static Woods Read(Statement statement, Woods before)
    {
        Dictionary<string, double?> given = statement.Parameters("clearance", "density", "factor");
        return new Woods(
            Whole(statement, given, "clearance") ?? before.Clearance,
            Whole(statement, given, "density", most: Woods.MostTreesACell) ?? before.Density,
            given.GetValueOrDefault("factor") ?? before.Factor
        );
    }

    private static Pond Read(Statement statement, Pond before)
    {
        Dictionary<string, double?> given = statement.Parameters("size", "clearance", "score");
        return new Pond(
            Whole(statement, given, "size", most: Pond.MostCells) ?? before.Size,
            Whole(statement, given, "clearance") ?? before.Clearance,
            Whole(statement, given, "score", least: double.MinValue) ?? before.Score
        );
    }

    /// <returns>Null if the parameter is not given.</returns>
    private static double? Whole(
        Statement statement,
        Dictionary<string, double?> given,
        string name,
        double least = 0,
        double most = double.MaxValue
    ) => given.GetValueOrDefault(name) is { } number ? statement.Whole(name, number, least, most) : null;

    /// <summary>Tren's own logging, with its level and categories, has nothing to act on here.</summary>
    private static void SkipLog(Statement statement)
    {
        if (statement.Take("debug", "info", "warn", "warning", "error") is null)
        {
            throw statement.Fault("The log level must be debug, info, warn or error");
        }

        while (statement.Take(TokenKind.Word) is not null) { }
    }
}
