using System.Globalization;
using System.Text;

namespace RailwaySim.Formats.Text.Tables;

/// <summary>Columns of plain text, lined up for a terminal or a pipe alike.</summary>
/// <param name="headings">One that ends in <c>&gt;</c> is set to the right.</param>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> rows = [Array.ConvertAll(headings, heading => heading.TrimEnd('>'))];

    public void Add(params string[] cells) => rows.Add(cells);

    /// <param name="room">Where the table is wider than this, its last column goes on lines of its own.</param>
    public void WriteTo(TextWriter writer, int room = int.MaxValue)
    {
        int[] widths = new int[headings.Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], Width(row[column]));
            }
        }

        int columns = widths.Length - (room != int.MaxValue && widths.Sum() + (2 * (widths.Length - 1)) > room ? 1 : 0);
        foreach (string[] row in rows)
        {
            var line = new StringBuilder();
            for (int column = 0; column < columns; column++)
            {
                int padding = widths[column] - Width(row[column]);
                int before = headings[column].EndsWith('>') ? padding : 0;
                line.Append(' ', before).Append(row[column]).Append(' ', padding - before + 2);
            }

            writer.WriteLine(line.ToString().TrimEnd());
            if (columns < row.Length && row != rows[0] && row[^1].Length > 0)
            {
                writer.WriteLine($"    {headings[^1].ToLowerInvariant()}: {row[^1]}");
            }
        }
    }

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : new StringInfo(text).LengthInTextElements;
}
