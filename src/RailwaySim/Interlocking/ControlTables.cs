using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Deriving;
using RailwaySim.Interlocking.Files;

namespace RailwaySim.Interlocking;

/// <summary>A route of a control table, with the entries of each column as the CSV has them.</summary>
public sealed record TableRow(
    string Id, string Source, string Destination, IReadOnlyList<string> Points, IReadOnlyList<string> Signals, IReadOnlyList<string> Path, IReadOnlyList<string> Conflicts, IReadOnlyList<string> AlsoExcludes);

/// <summary>Derives control tables. It is a design and teaching aid, not certified signalling equipment.</summary>
public static class ControlTables
{
    /// <summary>Every route of a network, from the text of a block-and-point file or of railML 2.</summary>
    /// <exception cref="FormatException">With the line and cause of each fault in it.</exception>
    public static IReadOnlyList<TableRow> Derive(string network) => InputException.AsFormatException(() =>
    {
        var source = new SourceText(nameof(network), network);
        return Derivation.Derive(RailmlReader.Recognises(source) ? RailmlReader.Read(source) : BlockFile.Read(source).ToPlan()).Routes
            .ConvertAll(route => route.Cells).ConvertAll(cells => new TableRow(cells[0], cells[1], cells[2], Items(cells[3]), Items(cells[4]), Items(cells[5]), Items(cells[6]), Items(cells[7])));
    });

    private static string[] Items(string cell) => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
