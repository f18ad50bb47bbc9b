using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Studies.Shards;

/// <summary>Part <paramref name="Index"/>, from 0, of <paramref name="Count"/>: an unbroken run of a study's days.</summary>
internal readonly record struct Part(int Index, int Count)
{
    public long FirstOf(long runs) => runs * Index / Count;

    public long EndOf(long runs) => runs * (Index + 1) / Count;

    public long DaysOf(long runs) => EndOf(runs) - FirstOf(runs);

    public override string ToString() => $"{Index}/{Count}";
}

internal sealed record ShardHeader(Part Part, string DaysChecksum, Outline Outline);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    IgnoreReadOnlyProperties = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(ShardHeader))]
internal sealed partial class ShardJson : JsonSerializerContext;

/// <summary>A shard file: a zip with the days, and a JSON header that says whose they are.</summary>
internal sealed record Shard(string Path, ShardHeader Header)
{
    private const string HeaderEntry = "study.json";
    private const string DaysEntry = "days.bin";

    private static readonly VersionedJson Kind = new("railway_sim shard", 2, "shard");

    /// <param name="produce">Hands each day, in order, to the action that it is given.</param>
    public static void Write(Stream file, Outline outline, Part part, Action<Action<Day>> produce)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        using var checksum = SHA256.Create();
        using (
            var writer = new BinaryWriter(
                new BufferedStream(new CryptoStream(NewEntry(zip, DaysEntry), checksum, CryptoStreamMode.Write), 1 << 16)
            )
        )
        {
            produce(day => day.Write(writer));
        }

        var header = new ShardHeader(part, Convert.ToHexStringLower(checksum.Hash!), outline);
        using Stream entry = NewEntry(zip, HeaderEntry);
        Kind.Write(entry, JsonSerializer.SerializeToElement(header, ShardJson.Default.ShardHeader), isForReading: false);
    }

    /// <exception cref="InputException">The file is cut, damaged, newer or no shard.</exception>
    public static Shard Open(string path)
    {
        try
        {
            using var zip = new ZipArchive(InputFile.Open(path));
            ZipArchiveEntry Entry(string name) => zip.GetEntry(name) ?? throw new InvalidDataException();

            SourceText source = SourceText.Decode(
                path,
                InputFile.ReadAll(Entry(HeaderEntry).Open(), Entry(HeaderEntry).Length, path)
            );
            ShardHeader header = Kind.OpenIntact(source, root => root.Deserialize(ShardJson.Default.ShardHeader)!);
            if (Entry(DaysEntry).Length > header.Part.DaysOf(header.Outline.Runs) * Day.MostBytes(header.Outline))
            {
                throw Kind.Damaged(source, "its days unpack to more than the limit for a study of its size");
            }

            return Convert.ToHexStringLower(SHA256.HashData(Entry(DaysEntry).Open())) == header.DaysChecksum
                ? new Shard(path, header)
                : throw Kind.Damaged(source, "its days do not match their checksum");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException($"'{path}' is cut short, empty, damaged, or not a shard", path, "run that shard again");
        }
    }

    public IEnumerable<Day> Days()
    {
        using var zip = new ZipArchive(InputFile.Open(Path));
        using var reader = new BinaryReader(new BufferedStream(zip.GetEntry(DaysEntry)!.Open(), 1 << 16));
        for (long run = Header.Part.FirstOf(Header.Outline.Runs); run < Header.Part.EndOf(Header.Outline.Runs); run++)
        {
            yield return Day.Read(reader, Header.Outline);
        }
    }

    private static Stream NewEntry(ZipArchive zip, string name)
    {
        // A fixed date, so that one shard is always the same bytes.
        ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return entry.Open();
    }
}
