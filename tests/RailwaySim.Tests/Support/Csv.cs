using System.Globalization;
using nietras.SeparatedValues;

namespace RailwaySim.Tests.Support;

internal sealed class CsvRow(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public override string ToString() => string.Join(',', cells.Values);
}

/// <summary>Reads our CSV with someone else's parser.</summary>
internal static class Csv
{
    public static List<CsvRow> Read(string text)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        List<CsvRow> rows = [];
        foreach (SepReader.Row row in reader)
        {
            Dictionary<string, string> cells = [];
            foreach (string column in reader.Header.ColNames)
            {
                cells[column] = row[column].ToString();
            }

            rows.Add(new CsvRow(cells));
        }

        return rows;
    }
}
