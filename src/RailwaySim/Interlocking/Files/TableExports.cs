using System.Text.Json;
using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files;

/// <summary>The files that a control table can be written as, by their extension.</summary>
internal static class TableExports
{
    private const int SingleColumns = 3;

    public static IReadOnlyDictionary<string, Action<string, ControlTable>> ByExtension { get; } =
        new Dictionary<string, Action<string, ControlTable>>(StringComparer.OrdinalIgnoreCase)
        {
            [".csv"] = AsText(WriteCsv),
            [".json"] = AsBytes(WriteJson),
            [".md"] = AsText(WriteMarkdown),
            [".html"] = AsText(WriteHtml),
        };

    public static void WriteCsv(TextWriter writer, ControlTable table)
    {
        var csv = new CsvWriter(writer);
        csv.Header(string.Join(',', table.Columns));
        foreach (SignalRoute route in table.Routes)
        {
            Array.ForEach(table.CellsOf(route), cell => csv.Text(cell));
            csv.EndRow();
        }
    }

    private static Action<string, ControlTable> AsText(Action<TextWriter, ControlTable> write) =>
        (path, table) => OutputFile.Write(path, writer => write(writer, table));

    private static Action<string, ControlTable> AsBytes(Action<Stream, ControlTable> write) =>
        (path, table) => OutputFile.WriteBytes(path, file => write(file, table));

    /// <summary>The id and the two signals are strings, and the other columns arrays.</summary>
    private static void WriteJson(Stream file, ControlTable table)
    {
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartArray();
        foreach (SignalRoute route in table.Routes)
        {
            json.WriteStartObject();
            foreach ((int column, string cell) in table.CellsOf(route).Index())
            {
                if (column < SingleColumns)
                {
                    json.WriteString(table.Columns[column], cell);
                    continue;
                }

                json.WriteStartArray(table.Columns[column]);
                Array.ForEach(cell.Split(' ', StringSplitOptions.RemoveEmptyEntries), json.WriteStringValue);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteMarkdown(TextWriter writer, ControlTable table)
    {
        static string Escaped(string cell) =>
            string.Concat(cell.Select(letter => @"\|<>&*_`[]~!".Contains(letter) ? $@"\{letter}" : $"{letter}"));
        void WriteRow(IEnumerable<string> cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

        WriteRow(table.Headings);
        WriteRow(table.Headings.Select(_ => "---"));
        table.Routes.ForEach(route => WriteRow(table.CellsOf(route).Select(Escaped)));
    }

    private static void WriteHtml(TextWriter writer, ControlTable table)
    {
        using var page = new Html(writer, $"Control table of {Path.GetFileName(table.Plan.Name)}");
        page.Element("p", ControlTable.Caution, "note");
        writer.WriteLine("<div class=\"wide\">");
        new PlanChart(table.Plan).WriteTo(writer);
        writer.WriteLine("</div>");
        page.Table(table.Headings, table.Rows);
    }
}
