using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>Writes a file whole under another name and then renames it, so that a failure never leaves half a file.</summary>
internal static class OutputFile
{
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream => WriteText(stream, write));

    /// <summary>For an output that a flag may or may not have asked for.</summary>
    public static void WriteIfNamed(string? path, Action<TextWriter> write)
    {
        if (path is not null)
        {
            Write(path, write);
        }
    }

    public static void WriteBytes(string path, Action<FileStream> write) =>
        OutputPath.Explaining(path, () => Deliver(OutputPath.Resolve(path), write));

    private static void WriteText(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, Utf8, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    private static void Deliver(string path, Action<FileStream> write)
    {
        using FileStream? stream = OpenIfStream(path);
        if (stream is null)
        {
            Replace(path, write);
        }
        else
        {
            write(stream);
        }
    }

    /// <summary>A device or a pipe is written to, and never replaced. Only opening a pipe tells it from an empty file.</summary>
    private static FileStream? OpenIfStream(string path)
    {
        bool isDevice = OutputPath.IsDevice(path);
        if (!isDevice && new FileInfo(path) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (isDevice || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static void Replace(string target, Action<FileStream> write)
    {
        string draft = OutputPath.DraftFor(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                // A private file stays private.
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
