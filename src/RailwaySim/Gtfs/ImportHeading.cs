using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Gtfs;

/// <summary>The first lines of an imported file, which say where it comes from and what was assumed.</summary>
internal static class ImportHeading
{
    private const string Start = "# Imported from ";

    public static void Write(TextWriter writer, string origin, IEnumerable<string> notes, LineForm form)
    {
        writer.WriteLine($"{Start}the GTFS feed {origin}. Correct it freely.");
        foreach (string note in notes)
        {
            writer.WriteLine($"# {note}");
        }

        writer.WriteLine($"{Forms.Format.Keyword} {Forms.Version}\n\n# {form}");
    }

    public static bool IsAtTopOf(SourceText file) => file.Text.StartsWith(Start, StringComparison.Ordinal);
}
