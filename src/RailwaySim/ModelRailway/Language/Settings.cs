using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <summary>
/// The statements that hold for the whole layout. Where one is repeated, the last value of each parameter holds.
/// </summary>
internal static class Settings
{
    public static void Read(string keyword, Statement statement, Site site)
    {
        Layout layout = site.Layout;
        switch (keyword)
        {
            case "max":
                ReadMostTrains(statement, site);
                break;
            case "random":
                layout.IsRandom = true;
                break;
            case "lockahead":
                layout.LockAhead = Read(statement, layout.LockAhead);
                break;
            case "grid":
                layout.GridSize = statement.Parameters("size").GetValueOrDefault("size") ?? layout.GridSize;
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

    private static void ReadMostTrains(Statement statement, Site site)
    {
        statement.Take("trains");
        site.Layout.MostTrains = Math.Max(0, (int)(statement.TakeNumber() ?? 1));
        if (site.Layout.MostTrains == 0)
        {
            site.Warn(statement.Line, "With at most 0 trains, none will appear");
        }
    }

    private static LockAhead Read(Statement statement, LockAhead before)
    {
        double? bare = statement.TakeNumber();
        Dictionary<string, double?> given = statement.Parameters("distance", "count");
        return new LockAhead(
            given.GetValueOrDefault("distance") ?? bare ?? before.Distance,
            given.GetValueOrDefault("count") ?? before.Count
        );
    }

    private static Woods Read(Statement statement, Woods before)
    {
        Dictionary<string, double?> given = statement.Parameters("clearance", "density", "factor");
        return new Woods(
            given.GetValueOrDefault("clearance") ?? before.Clearance,
            given.GetValueOrDefault("density") ?? before.Density,
            given.GetValueOrDefault("factor") ?? before.Factor
        );
    }

    private static Pond Read(Statement statement, Pond before)
    {
        Dictionary<string, double?> given = statement.Parameters("size", "clearance", "score");
        return new Pond(
            given.GetValueOrDefault("size") ?? before.Size,
            given.GetValueOrDefault("clearance") ?? before.Clearance,
            given.GetValueOrDefault("score") ?? before.Score
        );
    }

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
