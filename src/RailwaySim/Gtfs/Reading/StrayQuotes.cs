using System.Text;
using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs.Reading;

/// <summary>Keeps a quote that is never closed from swallowing the rows after it.</summary>
internal static class StrayQuotes
{
    // GTFS forbids line breaks in a cell, but descriptions of a few lines are published all the same.
    private const int MostLinesInACell = 10;

    /// <summary>The text with apostrophes for the quotes of each row that leaves one open.</summary>
    public static SourceText Mend(SourceText source, Remarks remarks)
    {
        string text = source.Text;
        if (!text.Contains('"'))
        {
            return source;
        }

        StringBuilder? mended = null;
        int rows = 0;
        int start = 0;
        while (start < text.Length)
        {
            int end = EndOfLine(text, start);
            if (IsOpen(text, start, end))
            {
                int? closed = EndOfLongCell(text, start, end);
                if (closed is null)
                {
                    mended ??= new StringBuilder(text);
                    mended.Replace('"', '\'', start, end - start);
                    rows++;
                }

                end = closed ?? end;
            }

            start = end;
        }

        remarks.Count($"Mended: rows of {Path.GetFileName(source.Name)} that leave a quote open", rows);
        return mended is null ? source : new SourceText(source.Name, mended.ToString());
    }

    private static bool IsOpen(string text, int start, int end) => text.AsSpan(start..end).Count('"') % 2 == 1;

    private static int EndOfLine(string text, int start)
    {
        int length = text.AsSpan(start).IndexOfAny('\r', '\n');
        int end = length < 0 ? text.Length : start + length + 1;
        return text.AsSpan(end - 1).StartsWith("\r\n") ? end + 1 : end;
    }

    /// <summary>The end of the line on which the open cell closes, if its quotes stand at the cell's two edges.</summary>
    private static int? EndOfLongCell(string text, int start, int end)
    {
        int opening = text.LastIndexOf('"', end - 1);
        if (opening > start && text[opening - 1] is not (',' or ';' or '\t' or '"'))
        {
            return null;
        }

        for (int line = 1; line < MostLinesInACell && end < text.Length; line++)
        {
            int lineStart = end;
            end = EndOfLine(text, lineStart);
            if (IsOpen(text, lineStart, end))
            {
                int after = text.IndexOf('"', lineStart) + 1;
                return after == text.Length || text[after] is ',' or ';' or '\t' or '"' or '\r' or '\n' ? end : null;
            }
        }

        return null;
    }
}
