using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading;

/// <summary>
/// One file of a feed, row by row. A cell that cannot be read counts as empty, and its row is remarked on.
/// Only a file in which most rows are bad is refused, because then it is the file's form that is wrong.
/// </summary>
internal sealed class FeedTable(SourceText source, Remarks remarks, params string[] required) : IDisposable
{
    public const int MostHours = 10_000;

    private const int LongestCause = 160;

    private readonly CsvTable table = new(source, new FaultList(), required);
    private readonly int lines = source.Text.AsSpan().Count('\n') + 1;
    private readonly List<Diagnostic> firstFaults = [];
    private int badRows;
    private int lastBadRow;

    public int RowsRead { get; private set; }

    public double ShareRead => Math.Min(1, (double)RowsRead / lines);

    public string this[string column] => table[column];

    /// <summary>A whole number without the <c>.0</c> that a data frame puts after it. Any other text stays as it is.</summary>
    public static string WithoutPointZero(string text) =>
        text is [_, .., '.', '0'] && !text.AsSpan(..^2).ContainsAnyExceptInRange('0', '9') ? text[..^2] : text;

    /// <exception cref="InputException">The file is at its end, and most of its rows were bad.</exception>
    public bool Next()
    {
        if (table.Next())
        {
            RowsRead++;
            return true;
        }

        if (badRows > 1 && 2 * badRows > RowsRead)
        {
            throw new InputException(firstFaults);
        }

        if (firstFaults is [var first, ..])
        {
            string cause = string.Concat(first.InBrief.Take(LongestCause));
            remarks.Count(
                $"Left out: what cannot be read in rows of {Path.GetFileName(source.Name)}",
                badRows,
                $"line {first.Line}: {cause}"
            );
        }

        return false;
    }

    public string Id(string column) => WithoutPointZero(table[column]);

    /// <summary>Null for an empty cell, and for one that is no number, which is a fault.</summary>
    public double? Number(string column)
    {
        // A published file has no thousands marks, so a comma in a number can only be a decimal one.
        string text = table[column];
        double? value = text.Length == 0 ? null : NumberText.Parse(text.Replace(',', '.'));
        if (value is null && text.Length > 0)
        {
            Fault($"{column} must be a number, got '{text}'");
        }

        return value;
    }

    /// <summary>Null if a coordinate is missing or off the globe, or if both are 0, which feeds write for "unknown".</summary>
    public Location? Place(string latitude, string longitude) =>
        (Degrees(latitude, 90), Degrees(longitude, 180)) is ({ } north, { } east) and not (0, 0)
            ? Location.OnEarth(north, east)
            : null;

    public DateOnly? Date(string column)
    {
        DateOnly? date = ServiceCalendar.Parse(Id(column));
        if (date is null)
        {
            Fault($"{column} must be a date as YYYYMMDD, got '{table[column]}'");
        }

        return date;
    }

    /// <summary><c>H:MM:SS</c>, whose hours go on past 24.</summary>
    public SimTime? Time(string column)
    {
        string text = table[column];
        int[] parts = Array.ConvertAll(text.Split(':'), part =>
            int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1
        );
        if (parts is [>= 0 and < MostHours, >= 0 and < 60] or [>= 0 and < MostHours, >= 0 and < 60, >= 0 and <= 60])
        {
            return SimTime.FromSeconds((3600 * parts[0]) + (60 * parts[1]) + parts.ElementAtOrDefault(2));
        }

        if (text.Length > 0)
        {
            Fault($"{column} must be a time as HH:MM:SS, got '{text}'");
        }

        return null;
    }

    public void Fault(string message, string? hint = null)
    {
        if (lastBadRow == RowsRead)
        {
            return;
        }

        lastBadRow = RowsRead;
        badRows++;
        if (firstFaults.Count < FaultList.MostPerFile)
        {
            firstFaults.Add(table.Describe(message, hint));
        }
    }

    public void Dispose() => table.Dispose();

    private double? Degrees(string column, double most)
    {
        double? degrees = Number(column);

        // A bare decimal comma shifts the cells without any other sign.
        if (degrees is not null && table.HasSpareCells && !table[column].AsSpan().ContainsAny('.', ','))
        {
            Fault(
                $"The row has more cells than the header, and {column} has no decimals",
                "a decimal comma needs quotes around its cell"
            );
            return null;
        }

        if (degrees < -most || degrees > most)
        {
            Fault($"{column} must be from -{most} to {most}, got '{table[column]}'");
            return null;
        }

        return degrees;
    }
}
