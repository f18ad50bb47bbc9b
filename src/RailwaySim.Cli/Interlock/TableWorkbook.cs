using ClosedXML.Excel;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.TrackPlans;

namespace RailwaySim.Cli.Interlock;

/// <summary>A control table as a spreadsheet. It is here so that the library's package need not bring ClosedXML.</summary>
internal static class TableWorkbook
{
    private const int LongestCell = 32_767;
    private const int WidestColumn = 60;

    /// <summary>The library's kinds of file, and this one.</summary>
    public static Dictionary<string, Action<string, ControlTable>> AllExports =>
        new(TableExports.ByExtension, StringComparer.OrdinalIgnoreCase)
        {
            [".xlsx"] = (path, table) => OutputFile.WriteBytes(path, file => Write(file, table)),
        };

    private static void Write(Stream file, ControlTable table)
    {
        List<string[]> rows = [table.Columns, .. table.Rows];
        if (rows.Find(cells => Array.Exists(cells, cell => cell.Length > LongestCell)) is [var id, ..])
        {
            throw new InputException($"A cell of {id} is too long for a spreadsheet", hint: "write .csv");
        }

        using var book = new XLWorkbook();
        IXLWorksheet sheet = book.AddWorksheet("Control table");
        foreach (int column in Enumerable.Range(0, table.Columns.Length))
        {
            sheet.Column(column + 1).Width = Math.Min(WidestColumn, rows.Max(row => row[column].Length) + 3);
            foreach ((int row, string[] cells) in rows.Index())
            {
                sheet.Cell(row + 1, column + 1).Value = cells[column];
            }
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);

        // ClosedXML reads back what it writes, which an output file does not allow.
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        bytes.WriteTo(file);
    }
}
