using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Interlocking.Files.BlocksAndPoints;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files;

/// <summary>
/// Reads a user's control table. Its entries must name things that exist; whether they are the right ones is for the proof.
/// </summary>
internal sealed class TableReader
{
    private readonly TrackPlan plan;
    private readonly Dictionary<string, Section> sections;
    private readonly Dictionary<string, Setting> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, SignalRoute> routes = new(StringComparer.OrdinalIgnoreCase);

    private TableReader(TrackPlan plan)
    {
        this.plan = plan;
        sections = plan.Sections.ToDictionary(section => section.Name, StringComparer.OrdinalIgnoreCase);
        foreach (Setting setting in plan.Points.SelectMany(_ => Enum.GetValues<Lie>(), (point, lie) => new Setting(point, lie)))
        {
            settings[$"{setting}"] = setting;
            settings[$"{setting.Point}:{setting.InWords}"] = setting;
        }
    }

    public static ControlTable Read(SourceText source, TrackPlan plan)
    {
        var reader = new TableReader(plan);
        ReadEachRow(source, reader.ReadRoute);

        // A row may list routes that come after it, so those columns take a second pass.
        ReadEachRow(source, reader.ReadExclusions);
        return reader.routes.Count > 0
            ? new ControlTable(plan, [.. reader.routes.Values])
            : throw new InputException(
                "The table has no routes",
                source.Name,
                $"its columns are {string.Join(',', ControlTable.UsualColumns)}"
            );
    }

    private static void ReadEachRow(SourceText source, Action<CsvTable> read)
    {
        var faults = new FaultList();
        using var row = new CsvTable(source, faults, "id", "source", "points", "signals", "path");
        while (row.Next())
        {
            read(row);
        }

        faults.ThrowIfAny();
    }

    /// <summary>
    /// The first of some spellings of a column, without the apostrophe that keeps a spreadsheet from running it.
    /// </summary>
    private static string Cell(CsvTable row, params string[] columns) =>
        Diagnostic.Printable(columns.Select(column => row[column]).FirstOrDefault(cell => cell.Length > 0, "")).TrimStart('\'');

    private static List<T> Items<T>(CsvTable row, string kind, IReadOnlyDictionary<string, T> known, params string[] columns)
    {
        List<T> items = [];
        string cell = Cell(row, columns).Replace(": ", ":", StringComparison.Ordinal);
        foreach (string word in RouteSequence.Words(cell).Except(["-", "–", Element.None]))
        {
            if (known.TryGetValue(word, out T? item))
            {
                items.Add(item);
            }
            else
            {
                row.Fault($"Route {Cell(row, "id")}: there is no {kind} '{word}', which its {columns[0]} column names");
            }
        }

        return [.. items.Distinct()];
    }

    private static void Check(SignalRoute route, CsvTable row)
    {
        List<Setting> settings = [.. route.PointsWithOverlap];
        if (Course.Of(route) is null)
        {
            row.Fault(
                $"Route {route.Id}: no track leads from {route.Source} to {route.Destination} in the direction that they face"
            );
        }
        else if (settings.Find(setting => settings.Contains(setting.Opposite)) is { Point: { } point })
        {
            row.Fault($"Route {route.Id} sets {point} both ways");
        }
        else if (route.SignalsCleared.FirstOrDefault(route.Signals.Contains) is { } own)
        {
            row.Fault(
                $"Route {route.Id} holds {own} at stop, which its own train must pass",
                "the signals column is for other signals"
            );
        }
    }

    private void ReadRoute(CsvTable row)
    {
        List<Signal> Signals(params string[] columns) => Items(row, "signal", plan.SignalsByName, columns);

        List<Setting> points = Items(row, "point setting", settings, "points");
        if (
            Cell(row, "id") is not { Length: > 0 } id
            || Signals("source") is not [var source]
            || Signals("destination", "dest") is not [var destination]
        )
        {
            row.Fault("A route needs an id, one source and one destination");
            return;
        }

        var route = new SignalRoute(id, source, destination, points, Signals("signals"), Items(row, "section", sections, "path"))
        {
            Overlap = Items(row, "section", sections, "overlap"),
            OverlapPoints = Items(row, "point setting", settings, "overlap_points"),
        };
        Check(route, row);
        if (!routes.TryAdd(id, route))
        {
            row.Fault($"Route {id} is in the table twice");
        }
    }

    private void ReadExclusions(CsvTable row)
    {
        SignalRoute route = routes[Cell(row, "id")];
        route.Conflicts.AddRange(Items(row, "route", routes, "conflicts", "conflict").Except([route]));
        route.AlsoExcludes.AddRange(Items(row, "route", routes, "also_excludes").Except([route]));
    }
}
