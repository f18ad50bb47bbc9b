using System.Globalization;
using RailwaySim.Units;

namespace RailwaySim.Formats.Text.Tables;

/// <summary>
/// Writes CSV by RFC 4180, with LF line ends and decimal points. Numbers are written without allocating, as studies write
/// millions.
/// </summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private bool isInRow;

    public void Header(string columns) => writer.Write(columns + "\n");

    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public CsvWriter Text(string text)
    {
        Separate();
        text = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        writer.Write(
            text.AsSpan().ContainsAny(",\";\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text
        );
        return this;
    }

    public CsvWriter Empty() => Text("");

    public CsvWriter Whole(long value) => Scaled(value, 0);

    public CsvWriter Seconds(SimTime? time) => time is { } known ? Scaled(known.Microseconds, 6) : Empty();

    public CsvWriter Number(double value, int decimals) => Scaled((long)Math.Round(value * Math.Pow(10, decimals)), decimals);

    public CsvWriter NumberOrEmpty(double? value, int decimals) => value is { } known ? Number(known, decimals) : Empty();

    public void EndRow()
    {
        writer.Write('\n');
        isInRow = false;
    }

    /// <summary>Writes value / 10^decimals, without trailing zeros.</summary>
    public CsvWriter Scaled(long value, int decimals)
    {
        Separate();
        while (decimals > 0 && value % 10 == 0)
        {
            value /= 10;
            decimals--;
        }

        Span<char> digits = stackalloc char[24];
        Math.Abs(value).TryFormat(digits, out int length, ['D', (char)('1' + decimals)], CultureInfo.InvariantCulture);
        if (value < 0)
        {
            writer.Write('-');
        }

        writer.Write(digits[..(length - decimals)]);
        if (decimals > 0)
        {
            writer.Write('.');
            writer.Write(digits[(length - decimals)..length]);
        }

        return this;
    }

    private void Separate()
    {
        if (isInRow)
        {
            writer.Write(',');
        }

        isInRow = true;
    }
}
