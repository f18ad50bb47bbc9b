using System.IO.Compression;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Gtfs.Reading;

/// <summary>
/// The files of a feed, from a zip or a folder. They may lie in a folder within it. Nothing is unpacked to disk.
/// </summary>
internal sealed class FeedFiles : IDisposable
{
    /// <summary>The folder that has this file is the feed's.</summary>
    private const string MainFile = "stop_times.txt";

    private readonly ZipArchive? zip;
    private readonly Dictionary<string, Func<SourceText>> files = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="content">A zip that is read in place of the path, and left open.</param>
    public FeedFiles(string path, Stream? content = null)
    {
        Name = path;
        try
        {
            zip =
                content is not null ? new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true)
                : Directory.Exists(path) ? null
                : new ZipArchive(InputFile.Open(path));
            List<(string Path, Func<SourceText> Load)> found = zip is null ? InFolder(path) : InZip(zip);
            string? folder = found
                .Where(file => MainFile.Equals(Path.GetFileName(file.Path), StringComparison.OrdinalIgnoreCase))
                .Select(file => Path.GetDirectoryName(file.Path))
                .MinBy(name => name!.Length);
            foreach ((string name, Func<SourceText> load) in found.Where(file => Path.GetDirectoryName(file.Path) == folder))
            {
                files.TryAdd(Path.GetFileName(name), load);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw new InputException(
                "This is not a zip file, or it is damaged or cut short",
                path,
                "give the feed's zip, or the folder that it unpacks to"
            );
        }
    }

    public string Name { get; }

    public bool Has(string file) => files.ContainsKey(file);

    public FeedTable Open(string file, Remarks remarks, params string[] columns) =>
        Has(file)
            ? new FeedTable(StrayQuotes.Mend(files[file](), remarks), remarks, columns)
            : throw new InputException($"The feed has no {(files.Count == 0 ? MainFile : file)}", Name);

    public FeedTable OpenIfThere(string file, Remarks remarks, params string[] columns) =>
        Has(file) ? Open(file, remarks, columns) : new FeedTable(new SourceText(file, ""), remarks);

    public void Dispose() => zip?.Dispose();

    private static List<(string, Func<SourceText>)> InFolder(string path)
    {
        var reach = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 2,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        IEnumerable<string> files = Directory.EnumerateFiles(path, "*.txt", reach).Order(StringComparer.Ordinal);
        return [.. files.Select(file => (file, (Func<SourceText>)(() => SourceText.Load(file))))];
    }

    private List<(string, Func<SourceText>)> InZip(ZipArchive archive) =>
        archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes
            ? throw new InputException("The zip unpacks to more than the limit of 1 GiB", Name)
            : [.. archive.Entries.Select(entry => (entry.FullName.Replace('\\', '/'), (Func<SourceText>)(() => Unpack(entry))))];

    private SourceText Unpack(ZipArchiveEntry entry)
    {
        string name = $"{Name}/{entry.FullName}";
        try
        {
            using Stream stream = entry.Open();
            return SourceText.Decode(name, InputFile.ReadAll(stream, entry.Length, name));
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException($"The zip is damaged: {fault.Message}", name);
        }
    }
}
