namespace RailwaySim.Cli.Arguments;

/// <summary>What an output flag writes, so that it is not written under the ending of another format.</summary>
/// <param name="Endings">The endings that suit it, the usual one first.</param>
internal sealed record OutputFormat(string Name, params string[] Endings)
{
    public static readonly OutputFormat Csv = new("CSV", ".csv");
    public static readonly OutputFormat Json = new("JSON", ".json");
    public static readonly OutputFormat Svg = new("SVG", ".svg", ".xml");
    public static readonly OutputFormat Html = new("HTML", ".html", ".htm");
    public static readonly OutputFormat Shard = new("a shard", ".shard", ".zip");
    public static readonly OutputFormat EventsFile = new("an events file", ".txt");
    public static readonly OutputFormat TrainFile = new("a train file", ".txt");

    // Any other ending, such as .txt or .out, promises no format, and may be used for all.
    private static readonly string[] EndingsOfFormats =
    [
        .. ".csv .tsv .xlsx .xlsm .xls .ods .parquet .json .geojson .yaml .yml .xml .graphml .railml".Split(' '),
        .. ".html .htm .md .pdf .doc .docx .odt .svg .svgz .eps .png .jpg .jpeg .gif .webp .bmp .tif .tiff".Split(' '),
        .. ".zip .gz .bz2 .xz .zst .shard".Split(' '),
    ];

    /// <summary>What is wrong with the ending of a flag's file, or null if nothing is.</summary>
    public string? Mismatch(string flag, string? path)
    {
        string ending = Path.GetExtension(path ?? "").ToLowerInvariant();
        return EndingsOfFormats.Contains(ending) && !Endings.Contains(ending)
            ? $"{flag} writes {Name}, so its file should end in {Endings[0]}, not {ending}"
            : null;
    }
}
