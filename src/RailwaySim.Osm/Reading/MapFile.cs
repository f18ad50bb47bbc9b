using System.IO.Compression;
using System.Text;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Osm.Reading;

internal enum MapPass
{
    Ways,
    Nodes,
}

/// <summary>
/// An OpenStreetMap file in any of its formats, which its content tells apart. It is read twice, and never held whole.
/// </summary>
internal sealed class MapFile : IDisposable
{
    public const long MostBytes = 16L << 30;

    private const int BufferBytes = 1 << 16;
    private const int BytesToJudgeBy = 4096;

    private readonly string path;
    private readonly Stream file;
    private readonly bool isGzipped;
    private readonly byte[] start;

    /// <param name="stream">What is read in place of the path, and left open.</param>
    public MapFile(string path, Stream? stream = null)
    {
        this.path = path;
        file = stream is null ? OpenSeekable() : Spool(stream);
        isGzipped = StartOf(file) is [0x1F, 0x8B, ..];
        start = Guarded(() =>
        {
            using Stream content = Open();
            return StartOf(content);
        });
    }

    /// <summary>Whether it begins as OpenStreetMap data does, and not as railML or a track plan.</summary>
    public bool LooksLikeAMap => IsPbf || FirstLetter == '{' || Beginning.Contains("<osm", StringComparison.Ordinal);

    /// <summary>Whether it cannot be anything else, such as other JSON, or a text that speaks of a map.</summary>
    public bool IsSurelyAMap =>
        IsPbf
        || (FirstLetter == '<' && Beginning.Contains("<osm", StringComparison.Ordinal))
        || (FirstLetter == '{' && Beginning.Contains("\"elements\"", StringComparison.Ordinal));

    private bool IsPbf => start.AsSpan(0, Math.Min(start.Length, 32)).IndexOf("OSMHeader"u8) >= 0;

    /// <summary>
    /// A shell on Windows saves a download as UTF-16. The first letter is ASCII, which leaves one of its two bytes zero.
    /// </summary>
    private Encoding TextEncoding =>
        start switch
        {
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };

    /// <summary>Enough of the text to tell the format.</summary>
    private string Beginning => TextEncoding.GetString(start).TrimStart('\uFEFF').TrimStart();

    private char FirstLetter => Beginning.FirstOrDefault();

    /// <summary>The whole of a file that turned out to be no map.</summary>
    public SourceText ReadAsText() =>
        Guarded(() =>
        {
            using Stream content = Open();
            return SourceText.Decode(path, InputFile.ReadAll(content, isGzipped ? 0 : file.Length, path));
        });

    /// <exception cref="InputException">It is no map, is damaged, or is over a limit.</exception>
    public RailwayMap Read()
    {
        var map = new RailwayMap(path);
        if (file.Length > MostBytes)
        {
            throw TooLarge(path);
        }

        Action<Stream, MapPass> read =
            IsPbf ? new PbfReader(map).Read
            : FirstLetter == '<' ? AsText(new OsmXmlReader(map).Read)
            : FirstLetter == '{' ? AsText(new OverpassJsonReader(map, Beginning).Read)
            : throw new InputException(
                start.Length == 0 ? "The file is empty" : "This is not OpenStreetMap data in a format that is read",
                path,
                start is [(byte)'B', (byte)'Z', (byte)'h', ..] or [(byte)'P', (byte)'K', ..]
                    ? "unpack it first"
                    : "give an .osm.pbf, .osm or .osm.gz file, or JSON from Overpass"
            );
        return Guarded(() =>
        {
            foreach (MapPass pass in Enum.GetValues<MapPass>())
            {
                using Stream content = Open();
                read(content, pass);
            }

            return map;
        });
    }

    public void Dispose() => file.Dispose();

    private static InputException TooLarge(string path) =>
        new("The map is larger than the limit of 16 GiB", path, "cut out a smaller region");

    private static byte[] StartOf(Stream stream)
    {
        byte[] bytes = new byte[BytesToJudgeBy];
        return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }

    private FileStream OpenSeekable()
    {
        FileStream opened = InputFile.Open(path);
        if (opened.CanSeek)
        {
            return opened;
        }

        using (opened)
        {
            return Spool(opened);
        }
    }

    /// <summary>A pipe can be read only once.</summary>
    private FileStream Spool(Stream pipe)
    {
        using var source = new LimitedStream(pipe, path);
        var copy = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            0,
            FileOptions.DeleteOnClose
        );
        source.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private Action<Stream, MapPass> AsText(Action<TextReader, MapPass> read) =>
        (stream, pass) =>
        {
            Encoding strict = Encoding.GetEncoding(
                TextEncoding.CodePage,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            );
            using var text = new StreamReader(stream, strict, detectEncodingFromByteOrderMarks: false, BufferBytes);
            read(text, pass);
        };

    private BufferedStream Open()
    {
        file.Position = 0;
        Stream content = isGzipped ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
        return new BufferedStream(new LimitedStream(content, path), BufferBytes);
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw new InputException("The file's gzip packing is damaged", path);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException("The map's encoding is not UTF-8", path, "save it as UTF-8");
        }
        catch (IOException fault)
        {
            throw new InputException($"Cannot read the file: {fault.Message}", path);
        }
    }

    /// <summary>Reads on from another stream up to the limit, and leaves it open.</summary>
    private sealed class LimitedStream(Stream inner, string path) : Stream
    {
        private long total;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => total;
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = inner.Read(buffer, offset, count);
            total += read;
            return total <= MostBytes ? read : throw TooLarge(path);
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
