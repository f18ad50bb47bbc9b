using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>Writes a file whole under another name and then renames it, so that a failure never leaves half a file.</summary>
public static class OutputFile
{
    private const int RenameAttempts = 20;

    internal static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private static readonly TimeSpan RenamePause = TimeSpan.FromMilliseconds(50);

    /// <summary>Writes text as UTF-8 with LF line ends. A device or a pipe is written to directly.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write) => WriteBytes(path, stream => WriteText(stream, write));

    /// <summary>The same for an output that may not have been asked for. Without a path, nothing is written.</summary>
    public static void WriteIfNamed(string? path, Action<TextWriter> write)
    {
        if (path is not null)
        {
            Write(path, write);
        }
    }

    /// <summary>Writes bytes in the same way.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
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

            Rename(draft, target);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>On Windows a rename fails for as long as a virus scanner or an indexer has either file open.</summary>
    private static void Rename(string draft, string target)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, target, overwrite: true);
                return;
            }
            catch (Exception fault) when (MayPass(fault) && attempt < RenameAttempts)
            {
                Thread.Sleep(RenamePause);
            }
        }

        static bool MayPass(Exception fault) =>
            OperatingSystem.IsWindows() && fault is IOException or UnauthorizedAccessException;
    }
}
