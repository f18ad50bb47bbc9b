using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Files;

/// <summary>Reads a user's control table. Its entries must name things that exist; whether they are the right ones is for the proof.</summary>
internal sealed class TableReader
{
    private readonly CsvTable csv;
    private readonly TrackPlan plan;
    private readonly Dictionary<string, Section> sections;
    private readonly Dictionary<string, Setting> settings = new(StringComparer.OrdinalIgnoreCase);

    private TableReader(CsvTable csv, TrackPlan plan)
    {
        (this.csv, this.plan, sections) = (csv, plan, plan.Sections.ToDictionary(section => section.Name, StringComparer.OrdinalIgnoreCase));
        foreach (Setting setting in plan.Points.SelectMany(point => (Setting[])[new(point, Lie.Plus), new(point, Lie.Minus)]))
        {
            settings[$"{setting}"] = settings[$"{setting.Point}:{setting.InWords}"] = setting;
        }
    }

    public static ControlTable Read(SourceText source, TrackPlan plan)
    {
        var faults = new FaultList();
        string[] required = ["id", "source", "points", "signals", "path"];
        Dictionary<string, SignalRoute> routes = new(StringComparer.OrdinalIgnoreCase);
        using (var csv = new CsvTable(source, faults, required))
        {
            for (var reader = new TableReader(csv, plan); csv.Next();)
            {
                if (reader.ReadRow() is { } route && !routes.TryAdd(route.Id, route))
                {
                    csv.Fault($"Route {route.Id} is in the table twice");
                }
            }
        }

        // A row may list routes that come after it, so those columns take a second pass.
        faults.ThrowIfAny();
        using (var csv = new CsvTable(source, faults, required))
        {
            for (var reader = new TableReader(csv, plan); csv.Next();)
            {
                SignalRoute route = routes[reader.Cell("id")];
                route.Conflicts.AddRange(reader.Items("route", routes.GetValueOrDefault, "conflicts", "conflict").Where(other => other != route));
                route.AlsoExcludes.AddRange(reader.Items("route", routes.GetValueOrDefault, "also_excludes", "also excludes").Where(other => other != route));
            }
        }

        faults.ThrowIfAny();
        return routes.Count > 0 ? new ControlTable(plan, [.. routes.Values]) : throw new InputException("The table has no routes", source.Name, $"its columns are {string.Join(',', ControlTable.Columns)}");
    }

    /// <summary>Without the apostrophe that keeps a spreadsheet from running it.</summary>
    private string Cell(params string[] columns) => Diagnostic.Printable(columns.Select(column => csv[column]).FirstOrDefault(cell => cell.Length > 0) ?? "").TrimStart('\'');

    private SignalRoute? ReadRow()
    {
        List<Setting> points = [.. Items<Setting?>("point setting", word => settings.TryGetValue(word, out Setting setting) ? setting : null, "points").Select(setting => setting!.Value)];
        if (Cell("id") is not { Length: > 0 } id || Items("signal", plan.FindSignal, "source") is not [var source] || Items("signal", plan.FindSignal, "destination", "dest") is not [var destination])
        {
            csv.Fault("A route needs an id, one source and one destination");
            return null;
        }

        List<Signal> signals = Items("signal", plan.FindSignal, "signals");
        var route = new SignalRoute(id, source, destination, points, signals, Items("section", sections.GetValueOrDefault, "path"));
        if (source == destination || Course.Of(route) is null)
        {
            csv.Fault($"Route {id}: no track leads from {source} to {destination} in the direction that they face");
        }
        else if (points.Find(setting => points.Contains(setting.Opposite)) is { Point: { } point })
        {
            csv.Fault($"Route {id} sets {point} both ways");
        }
        else if (route.SignalsCleared.FirstOrDefault(signals.Contains) is { } own)
        {
            csv.Fault($"Route {id} holds {own} at stop, which its own train must pass", "the signals column is for other signals");
        }

        return route;
    }

    private List<T> Items<T>(string kind, Func<string, T?> find, params string[] columns)
    {
        List<T> items = [];
        foreach (string word in Trip.Words(Cell(columns).Replace(": ", ":", StringComparison.Ordinal)).Where(word => word is not ("-" or "–" or "NA")))
        {
            if (find(word) is { } item)
            {
                items.Add(item);
            }
            else
            {
                csv.Fault($"Route {Cell("id")}: there is no {kind} '{word}', which its {columns[0]} column names");
            }
        }

        return [.. items.Distinct()];
    }
}
