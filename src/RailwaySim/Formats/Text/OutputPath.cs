using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>Where an output goes. It finds out before a long run, not after it, that a result could not be kept.</summary>
public static class OutputPath
{
    private const int MostLinks = 40;
    private const int LongestNameBytes = 255;

    // The usual file systems of Windows and macOS take names that differ only in case for one file.
    private static readonly StringComparer SameFile =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private static long drafts;

    /// <summary>Checks that each output can be written, and would overwrite neither an input nor another output.</summary>
    /// <remarks>A null in either list is passed over.</remarks>
    /// <exception cref="InputException">One cannot be written.</exception>
    public static void CheckAll(string?[] outputs, string?[] inputs)
    {
        HashSet<string> taken = inputs.OfType<string>().Select(Resolve).ToHashSet(SameFile);
        foreach (string output in outputs.OfType<string>())
        {
            Explaining(output, () => Check(output, taken));
        }
    }

    /// <summary>Checks that a folder can be made and written to, without making it.</summary>
    internal static void CheckFolder(string path) => Explaining(path, () => CheckNearestFolder(Path.GetFullPath(path)));

    /// <summary>Makes a folder if it is missing, and checks that files can be written in it.</summary>
    /// <exception cref="InputException">They cannot.</exception>
    public static void CreateFolder(string path)
    {
        CheckFolder(path);
        Explaining(path, () => Directory.CreateDirectory(path));
    }

    /// <summary>The path without links, in its folders too. Renaming over a link would replace the link.</summary>
    internal static string Resolve(string path) => Follow(Path.GetFullPath(path), MostLinks);

    /// <summary>Whether a full path is that of a device, such as <c>/dev/null</c>, or <c>NUL</c> on Windows.</summary>
    internal static bool IsDevice(string resolved)
    {
        bool IsIn(string folder) => resolved.StartsWith(folder, StringComparison.Ordinal);
        return IsIn(@"\\.\") || (IsIn("/dev/") && !IsIn("/dev/shm/"));
    }

    internal static string DraftFor(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".railway_sim-{Environment.ProcessId}-{Interlocked.Increment(ref drafts)}.tmp");

    /// <exception cref="InputException">With the cause in words, if the action fails on a file.</exception>
    internal static void Explaining(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (CauseOf(fault) is { } cause)
        {
            throw new InputException($"Cannot write '{path}': {cause}", path);
        }
    }

    private static string? CauseOf(Exception fault) =>
        fault switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
            IOException => fault.Message.Split(" : '")[0],
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException { ParamName: "value" } => "the file would be larger than the system allows",
            ArgumentException { ParamName: "path" } => "it is not a file name",
            _ => null,
        };

    private static string Follow(string path, int linksLeft)
    {
        if (IsDevice(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Follow(parent, linksLeft);
        var entry = new FileInfo(Path.Join(folder, Path.GetFileName(path)));
        return entry.LinkTarget is not { } target ? entry.FullName
            : linksLeft > 0 ? Follow(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new IOException("its links go round in a circle");
    }

    private static void Check(string output, HashSet<string> taken)
    {
        string target = Resolve(output);
        if (IsDevice(target))
        {
            return;
        }

        string? obstacle =
            Directory.Exists(target) ? "it is a folder"
            : !taken.Add(target) ? "the same command reads or writes that file for something else"
            : Encoding.UTF8.GetByteCount(Path.GetFileName(target)) > LongestNameBytes ? "its name is too long"
            : Path.GetFileName(target).IndexOfAny(Path.GetInvalidFileNameChars()) >= 0 ? "it is not a file name"
            : new FileInfo(target) is { Exists: true, IsReadOnly: true } ? "it is read-only"
            : null;
        if (obstacle is not null)
        {
            throw new IOException(obstacle);
        }

        // Windows cannot replace a file that another program, such as a spreadsheet, has open.
        if (OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.Open(target, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        }

        Probe(target);
    }

    private static void CheckNearestFolder(string path)
    {
        while (!Path.Exists(path))
        {
            path = Path.GetDirectoryName(path) ?? throw new IOException("its drive does not exist");
        }

        if (!Directory.Exists(path))
        {
            throw new IOException($"'{Path.GetFileName(path)}' is a file");
        }

        Probe(Path.Join(path, "file"));
    }

    private static void Probe(string target) => File.Create(DraftFor(target), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
}
