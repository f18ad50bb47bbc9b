namespace RailwaySim.Formats.Text.Decoding;

/// <summary>Reads files within the size limit, and says in plain words why one cannot be read.</summary>
internal static class InputFile
{
    private const int SmallestBuffer = 4096;

    public static ReadOnlySpan<byte> Read(string path)
    {
        using FileStream stream = Open(path);
        try
        {
            return ReadAll(stream, stream.CanSeek ? stream.Length : 0, path);
        }
        catch (IOException fault)
        {
            throw new InputException($"Cannot read the file: {fault.Message}", path);
        }
    }

    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"'{path}' is a folder, not a file"
                    : fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                        ? $"File '{path}' not found"
                    : $"Cannot read the file: {fault.Message}",
                path
            );
        }
    }

    /// <param name="declaredLength">What the source says it holds. A pipe says nothing, and a zip may lie.</param>
    public static ReadOnlySpan<byte> ReadAll(Stream stream, long declaredLength, string name)
    {
        if (declaredLength > Limits.FileBytes)
        {
            throw TooLarge(name);
        }

        // One byte more lets the end be seen without growing the buffer.
        byte[] bytes = new byte[Math.Max(declaredLength + 1, SmallestBuffer)];
        int length = 0;
        while (stream.Read(bytes.AsSpan(length)) is > 0 and int read)
        {
            length += read;
            if (length > Limits.FileBytes)
            {
                throw TooLarge(name);
            }

            if (length == bytes.Length)
            {
                Array.Resize(ref bytes, Math.Min(2 * length, Limits.FileBytes + 1));
            }
        }

        return bytes.AsSpan(0, length);
    }

    private static InputException TooLarge(string name) => new("The file is larger than the limit of 256 MiB", name);
}
