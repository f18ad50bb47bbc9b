using System.Text.Json;
using System.Xml.Linq;
using ClosedXML.Excel;
using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Files;

/// <summary>The files that a table and its plan can be written as, by their extension.</summary>
internal static class Exports
{
    public const string Caution = "A design and teaching aid, not certified signalling equipment.";

    private const int LongestCell = 32_767;

    public static IReadOnlyDictionary<string, Action<string, ControlTable>> Tables { get; } = new Dictionary<string, Action<string, ControlTable>>(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = AsText(WriteCsv),
        [".json"] = (path, table) => OutputFile.WriteBytes(path, file => WriteJson(file, table)),
        [".md"] = AsText(WriteMarkdown),
        [".html"] = AsText(WriteHtml),
        [".xlsx"] = (path, table) => OutputFile.WriteBytes(path, file => file.Write(Workbook(table))),
    };

    public static IReadOnlyDictionary<string, Action<string, ControlTable>> Graphs { get; } = new Dictionary<string, Action<string, ControlTable>>(StringComparer.OrdinalIgnoreCase)
    {
        [".svg"] = AsText((writer, table) => PlanChart.Write(writer, table.Plan)),
        [".graphml"] = AsText((writer, table) => GraphMl(table.Plan).Save(writer)),
    };

    public static void WriteCsv(TextWriter writer, ControlTable table)
    {
        var csv = new CsvWriter(writer);
        csv.Header(string.Join(',', ControlTable.Columns));
        table.Routes.ForEach(route => route.Cells.Aggregate(csv, (row, cell) => row.Text(cell)).EndRow());
    }

    private static Action<string, ControlTable> AsText(Action<TextWriter, ControlTable> write) => (path, table) => OutputFile.Write(path, writer => write(writer, table));

    private static void WriteJson(Stream file, ControlTable table)
    {
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartArray();
        foreach (SignalRoute route in table.Routes)
        {
            json.WriteStartObject();
            foreach ((int column, string cell) in route.Cells.Index())
            {
                if (column < 3)
                {
                    json.WriteString(ControlTable.Columns[column], cell);
                    continue;
                }

                json.WriteStartArray(ControlTable.Columns[column]);
                Array.ForEach(cell.Split(' ', StringSplitOptions.RemoveEmptyEntries), json.WriteStringValue);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteMarkdown(TextWriter writer, ControlTable table)
    {
        foreach (string[] row in (string[][])[ControlTable.Headings, [.. ControlTable.Headings.Select(_ => "---")], .. table.Routes.Select(route => route.Cells)])
        {
            writer.WriteLine($"| {string.Join(" | ", row.Select(cell => string.Concat(cell.Select(letter => "\\|<>&*_`[]~!".Contains(letter) ? $"\\{letter}" : $"{letter}"))))} |");
        }
    }

    private static void WriteHtml(TextWriter writer, ControlTable table)
    {
        using var page = new Html(writer, $"Control table of {Path.GetFileName(table.Plan.Name)}");
        page.Element("p", Caution, "note");
        writer.WriteLine("<div class=\"wide\">");
        PlanChart.Write(writer, table.Plan);
        writer.WriteLine("</div>");
        page.Table(ControlTable.Headings, table.Routes.Select(route => route.Cells));
    }

    private static byte[] Workbook(ControlTable table)
    {
        using var book = new XLWorkbook();
        using var bytes = new MemoryStream();
        IXLWorksheet sheet = book.AddWorksheet("Control table");
        List<string[]> rows = [ControlTable.Columns, .. table.Routes.Select(route => route.Cells)];
        foreach (int column in Enumerable.Range(0, ControlTable.Columns.Length))
        {
            sheet.Column(column + 1).Width = Math.Min(60, rows.Max(row => row[column].Length) + 3);
            foreach ((int row, string[] cells) in rows.Index())
            {
                sheet.Cell(row + 1, column + 1).Value = cells[column].Length <= LongestCell ? cells[column] : throw new InputException($"A cell of {cells[0]} is too long for a spreadsheet", hint: "write .csv");
            }
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    /// <summary>A node for each section, and an edge where two meet.</summary>
    private static XDocument GraphMl(TrackPlan plan)
    {
        XNamespace ml = "http://graphml.graphdrawing.org/xmlns";
        XElement Data(string key, object value) => new(ml + "data", new XAttribute("key", key), value);
        return new XDocument(new XElement(
            ml + "graphml",
            ((string[])["label", "kind", "signals"]).Select(key => new XElement(ml + "key", new XAttribute("id", key), new XAttribute("for", "node"), new XAttribute("attr.name", key), new XAttribute("attr.type", "string"))),
            new XElement(
                ml + "graph",
                new XAttribute("edgedefault", "undirected"),
                plan.Sections.Select(section => new XElement(
                    ml + "node",
                    new XAttribute("id", section.Name),
                    Data("label", section.Name),
                    Data("kind", section.Pieces.Exists(piece => piece.IsPoint) ? "point" : "block"),
                    Data("signals", string.Join(' ', section.Pieces.SelectMany(piece => piece.Signals).Where(signal => signal?.IsTrackEnd == false))))),
                from piece in plan.Pieces
                from beyond in piece.Links.OfType<Port>()
                where TrackPlan.ByNumber.Compare(piece.Section.Name, beyond.Piece.Section.Name) < 0
                select new XElement(ml + "edge", new XAttribute("source", piece.Section.Name), new XAttribute("target", beyond.Piece.Section.Name)))));
    }
}
