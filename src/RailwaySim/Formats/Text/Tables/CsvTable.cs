using nietras.SeparatedValues;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Formats.Text.Tables;

/// <summary>
/// Reads a CSV file row by row, by column name. Commas, semicolons or tabs may separate; case and blanks in the header do not
/// matter, and <c>Due Arrival</c> is <c>due_arrival</c>.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    // The header is looked for in so many lines at the top, and its separator in so many characters.
    private const int LinesToTry = 5;
    private const int CharactersToTry = 4096;

    private readonly SepReader reader;
    private readonly FaultList faults;
    private readonly string name;
    private readonly int enoughFaults;
    private readonly int width;
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private int rowsRead;

    /// <exception cref="InputException">A required column is missing.</exception>
    public CsvTable(SourceText source, FaultList faults, params string[] required)
    {
        this.faults = faults;
        name = source.Name;
        enoughFaults = faults.Count + FaultList.MostPerFile;
        var options = new SepReaderOptions(Sep.New(SeparatorOf(source.Text)))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
            CreateToString = SepToString.OnePool(),
        };
        reader = WithinTheLimit(() => options.FromText(source.Text.TrimEnd('\u001A')));

        // Spreadsheets may put a line such as "sep=;" or a title above the header.
        for (int tried = 0; tried < LinesToTry && !required.Any(columns.ContainsKey) && Next(); tried++)
        {
            columns.Clear();
            width = reader.Current.ColCount;
            for (int column = 0; column < reader.Current.ColCount; column++)
            {
                columns.TryAdd(this[column].Trim('\uFEFF', '\u200B').Replace(' ', '_'), column);
            }
        }

        if (columns.Count > 0 && Array.Find(required, column => !columns.ContainsKey(column)) is { } missing)
        {
            throw new InputException([
                new Diagnostic(
                    $"The column '{missing}' is missing",
                    name,
                    1,
                    source.Text.AsSpan(0, Math.Max(0, source.Text.AsSpan().IndexOfAny('\r', '\n'))).ToString()
                ),
            ]);
        }
    }

    /// <summary>Whether this row has more cells than the header.</summary>
    public bool HasSpareCells => reader.Current.ColCount > width;

    /// <summary>The names in the header.</summary>
    public IReadOnlyCollection<string> Columns => columns.Keys;

    /// <summary>The line of the file on which this row starts.</summary>
    /// <remarks>The parser gives the very first row the number of the line after it.</remarks>
    public int Line => rowsRead == 1 ? 1 : reader.Current.LineNumberFrom;

    /// <summary>Empty for a column that the file, or this row, does not have.</summary>
    public string this[string column] => columns.TryGetValue(column, out int index) ? this[index] : "";

    private string this[int column] => column < reader.Current.ColCount ? reader.Current[column].ToString().Trim() : "";

    /// <summary>Goes to the next row that is not empty. The table ends early once it has enough faults.</summary>
    public bool Next()
    {
        while (faults.Count < enoughFaults && WithinTheLimit(reader.MoveNext))
        {
            rowsRead++;
            if (reader.Current.Span.Length > Limits.LineLength)
            {
                throw TooLong(Line);
            }

            if (!reader.Current.Span.Trim(",;\t \u00A0").IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    public void Fault(string message, string? hint = null) => faults.Add(Describe(message, hint));

    /// <summary>A fault of this row, without reporting it.</summary>
    public Diagnostic Describe(string message, string? hint = null)
    {
        string content = string.Join(',', Enumerable.Range(0, reader.Current.ColCount).Select(column => this[column]));
        return new Diagnostic(message, name, Line, content, hint ?? Typography.FaultIn(content));
    }

    public void Dispose() => reader.Dispose();

    /// <summary>The separator that the header has most of.</summary>
    private static char SeparatorOf(string text)
    {
        string header = text[..Math.Min(text.Length, CharactersToTry)]
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Take(LinesToTry)
            .FirstOrDefault(line => line.AsSpan().ContainsAny(",;\t"))
            ?? "";
        return ",;\t".MaxBy(separator => header.AsSpan().Count(separator));
    }

    /// <summary>The parser has a limit of its own, above ours.</summary>
    private T WithinTheLimit<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception fault) when (fault is NotSupportedException or InvalidDataException)
        {
            throw TooLong(null);
        }
    }

    private InputException TooLong(int? line) =>
        new([new Diagnostic("A row is longer than the limit of 1 MiB", name, line, hint: "a quote may be left open")]);
}
