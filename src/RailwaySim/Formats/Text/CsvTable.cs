using nietras.SeparatedValues;

namespace RailwaySim.Formats.Text;

/// <summary>Reads a CSV file row by row, by column name. Commas, semicolons or tabs may separate; case and blanks in the header do not matter.</summary>
internal sealed class CsvTable : IDisposable
{
    private readonly SepReader reader;
    private readonly FaultList faults;
    private readonly string name;
    private readonly int enoughFaults;
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="InputException">A required column is missing.</exception>
    public CsvTable(SourceText source, FaultList faults, params string[] required)
    {
        (this.faults, name, enoughFaults) = (faults, source.Name, faults.Count + FaultList.MostPerFile);
        var options = new SepReaderOptions(Sep.New(SeparatorOf(source.Text))) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All, CreateToString = SepToString.OnePool() };
        reader = options.FromText(source.Text.TrimEnd('\u001A'));

        // Spreadsheets may put a line such as "sep=;" or a title above the header.
        for (int tried = 0; tried < 5 && !(columns.Count > 0 && required.Any(columns.ContainsKey)) && Next(); tried++)
        {
            columns.Clear();
            for (int column = 0; column < reader.Current.ColCount; column++)
            {
                columns.TryAdd(this[column].Trim('\uFEFF', '\u200B'), column);
            }
        }

        if (columns.Count > 0 && Array.Find(required, column => !columns.ContainsKey(column)) is { } missing)
        {
            throw new InputException([new Diagnostic($"The column '{missing}' is missing", name, 1, source.Text.AsSpan(0, Math.Max(0, source.Text.AsSpan().IndexOfAny('\r', '\n'))).ToString())]);
        }
    }

    /// <summary>Empty for a column that the file, or this row, does not have.</summary>
    public string this[string column] => columns.TryGetValue(column, out int index) ? this[index] : "";

    private string this[int column] => column < reader.Current.ColCount ? reader.Current[column].ToString().Trim() : "";

    /// <summary>Goes to the next row that is not empty. The table ends early once it has enough faults.</summary>
    public bool Next()
    {
        try
        {
            while (faults.Count < enoughFaults && reader.MoveNext())
            {
                if (reader.Current.Span.Length > Limits.LineLength)
                {
                    throw new InputException([new Diagnostic("The row is longer than the limit of 1 MiB", name, reader.Current.LineNumberFrom, Hint: "a quote may be left open")]);
                }

                if (!reader.Current.Span.Trim(",;\t \u00A0").IsEmpty)
                {
                    return true;
                }
            }

            return false;
        }
        catch (Exception fault) when (fault is NotSupportedException or InvalidDataException)
        {
            throw new InputException("A row is longer than the limit of 1 MiB", name, "a quote may be left open");
        }
    }

    /// <summary>Null for an empty cell, and for one that is no number, which is a fault.</summary>
    public double? Number(string column)
    {
        // A published file has no thousands marks, so a comma in a number can only be a decimal one.
        string text = this[column];
        double? value = NumberText.Parse(text.Replace(',', '.'));
        if (value is null && text.Length > 0)
        {
            Fault($"{column} must be a number, got '{text}'");
        }

        return value;
    }

    public void Fault(string message, string? hint = null)
    {
        string content = string.Join(',', Enumerable.Range(0, reader.Current.ColCount).Select(column => this[column]));
        faults.Add(new Diagnostic(message, name, reader.Current.LineNumberFrom, content, hint));
    }

    public void Dispose() => reader.Dispose();

    /// <summary>The separator that the header has most of.</summary>
    private static char SeparatorOf(string text)
    {
        string header = text[..Math.Min(text.Length, 4096)].Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(5).FirstOrDefault(line => line.AsSpan().ContainsAny(",;\t")) ?? "";
        return ",;\t".MaxBy(separator => header.AsSpan().Count(separator));
    }
}
