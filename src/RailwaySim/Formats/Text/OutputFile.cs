using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>
/// Writes a file whole under another name and then renames it, so that a failure never leaves half a file in place of a good
/// one.
/// </summary>
internal static class OutputFile
{
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private static long drafts;

    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>For an output that a flag may or may not have asked for.</summary>
    public static void WriteIfNamed(string? path, Action<TextWriter> write)
    {
        if (path is not null)
        {
            Write(path, write);
        }
    }

    public static void WriteBytes(string path, Action<FileStream> write) => Explaining(path, () =>
        {
            if (IsDevice(path))
            {
                using var device = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            string target = Resolve(path);
            string draft = DraftFor(target);
            try
            {
                using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
                {
                    write(stream);
                }

                File.Move(draft, target, overwrite: true);
            }
            catch when (File.Exists(draft))
            {
                File.Delete(draft);
                throw;
            }
        });

    /// <summary>Checks that each output can be written, and would overwrite neither an input nor another output.</summary>
    public static void CheckAll(string?[] outputs, string?[] inputs)
    {
        List<string> taken = [.. inputs.OfType<string>().Where(input => !IsDevice(input)).Select(Resolve)];
        foreach (string output in outputs.OfType<string>().Where(output => !IsDevice(output)))
        {
            CheckWritable(output);
            if (taken.Contains(Resolve(output)))
            {
                throw new InputException(
                    $"Cannot write '{output}': the same command reads or writes that file for something else",
                    output
                );
            }

            taken.Add(Resolve(output));
        }
    }

    /// <summary>Finds out before a long run, not after it, that its result could not be kept.</summary>
    private static void CheckWritable(string path) => Explaining(path, () =>
        {
            if (Directory.Exists(path))
            {
                throw new InputException($"Cannot write '{path}': it is a folder", path);
            }

            if (!IsDevice(path))
            {
                Probe(Resolve(path));
            }
        });

    /// <summary>The same for a folder that is to be made, without making it.</summary>
    public static void CheckFolder(string path) => Explaining(path, () =>
        {
            string nearest = Path.GetFullPath(path);
            while (!Path.Exists(nearest))
            {
                nearest = Path.GetDirectoryName(nearest)!;
            }

            Probe(
                Directory.Exists(nearest)
                    ? Path.Join(nearest, "file")
                    : throw new IOException($"'{Path.GetFileName(nearest)}' is a file, not a folder")
            );
        });

    public static void CreateFolder(string path)
    {
        CheckFolder(path);
        Explaining(path, () => Directory.CreateDirectory(path));
    }

    private static void Probe(string target) => File.Create(DraftFor(target), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();

    /// <summary>The file that a path leads to. Renaming over a link would replace the link.</summary>
    private static string Resolve(string path) =>
        (new FileInfo(path).LinkTarget is null ? null : File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName)
        ?? Path.GetFullPath(path);

    private static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full
        && full.StartsWith("/dev/", StringComparison.Ordinal)
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string DraftFor(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".railway_sim-{Environment.ProcessId}-{Interlocked.Increment(ref drafts)}.tmp");

    private static void Explaining(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" or "value" })
        {
            string cause = fault switch
            {
                DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission denied",
                ArgumentOutOfRangeException => "the file would be larger than the system allows",
                ArgumentException => "it is not a file name",
                _ => fault.Message.Split(" : '")[0],
            };
            throw new InputException($"Cannot write '{path}': {cause}", path);
        }
    }
}
