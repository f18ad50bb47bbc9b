using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;

namespace RailwaySim.Studies;

/// <summary>Part <paramref name="Index"/>, from 0, of <paramref name="Count"/>: an unbroken run of a study's days.</summary>
internal readonly record struct Part(int Index, int Count)
{
    public long FirstOf(long runs) => runs * Index / Count;

    public long EndOf(long runs) => runs * (Index + 1) / Count;

    public override string ToString() => $"{Index}/{Count}";
}

internal sealed record ShardHeader(Part Part, string DaysChecksum, Outline Outline);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, IgnoreReadOnlyProperties = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ShardHeader))]
internal sealed partial class ShardJson : JsonSerializerContext;

/// <summary>A shard file: a zip with the days, and a JSON header that says whose they are.</summary>
internal sealed record Shard(string Path, ShardHeader Header)
{
    private const string HeaderEntry = "study.json";
    private const string DaysEntry = "days.bin";

    private static readonly VersionedJson Kind = new("railway_sim shard", 1, "shard");

    /// <param name="produce">Hands each day, in order, to the action that it is given.</param>
    public static void Write(Stream file, Outline outline, Part part, Action<Action<Day>> produce)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        using var checksum = SHA256.Create();
        using (var writer = new BinaryWriter(new BufferedStream(new CryptoStream(NewEntry(zip, DaysEntry), checksum, CryptoStreamMode.Write), 1 << 16)))
        {
            produce(day => day.Write(writer));
        }

        using Stream header = NewEntry(zip, HeaderEntry);
        Kind.Write(header, JsonSerializer.SerializeToElement(new ShardHeader(part, Convert.ToHexStringLower(checksum.Hash!), outline), ShardJson.Default.ShardHeader), isForReading: false);
    }

    /// <exception cref="InputException">The file is cut, damaged, newer or no shard.</exception>
    public static Shard Open(string path)
    {
        try
        {
            using var zip = new ZipArchive(InputFile.Open(path));
            (ZipArchiveEntry entry, ZipArchiveEntry days) = (zip.GetEntry(HeaderEntry) ?? throw new InvalidDataException(), zip.GetEntry(DaysEntry) ?? throw new InvalidDataException());
            SourceText source = SourceText.Decode(path, InputFile.ReadAll(entry.Open(), entry.Length, path));
            ShardHeader header = Kind.OpenIntact(source, root => root.Deserialize(ShardJson.Default.ShardHeader)!);
            return Convert.ToHexStringLower(SHA256.HashData(days.Open())) == header.DaysChecksum ? new Shard(path, header) : throw Kind.Damaged(source, "its days do not match their checksum");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException($"'{path}' is cut short, damaged, or not a shard", path, "run that shard again");
        }
    }

    /// <summary>All the shards of one study, each once, in order.</summary>
    /// <exception cref="InputException">With every shard that is cut, foreign, doubled or missing.</exception>
    public static List<Shard> OpenAll(IEnumerable<string> paths)
    {
        List<Diagnostic> faults = [];
        List<Shard> shards = [];
        foreach (string path in paths)
        {
            try
            {
                // Shards of one study share one outline, which is most of a header.
                Shard shard = Open(path);
                Outline? same = shards.Find(other => other.Header.Outline.Identity == shard.Header.Outline.Identity)?.Header.Outline;
                shards.Add(same is null ? shard : shard with { Header = shard.Header with { Outline = same } });
            }
            catch (InputException refused)
            {
                faults.AddRange(refused.Faults);
            }
        }

        // The study that most of them belong to is the one meant.
        List<Shard> own = shards.GroupBy(shard => (shard.Header.Outline.Identity, shard.Header.Part.Count)).MaxBy(study => study.Count())?.ToList() ?? [];
        faults.AddRange(shards.Except(own).Select(shard => new Diagnostic($"'{shard.Path}' is foreign: it is not of the same study as '{own[0].Path}'", shard.Path, Hint: "all shards need the same files, seed, flags and number of shards")));
        faults.AddRange(own.GroupBy(shard => shard.Header.Part).SelectMany(twins => twins.Skip(1).Select(twin => new Diagnostic($"Shard {twins.Key} is given twice: '{twins.First().Path}' and '{twin.Path}'", twin.Path))));
        List<Part> missing = own is [{ Header.Part.Count: var count }, ..] ? [.. Enumerable.Range(0, count).Select(index => new Part(index, count)).Except(own.Select(shard => shard.Header.Part))] : [];
        faults.AddRange(missing.Select(part => new Diagnostic($"Shard {part} is missing", Hint: $"run the study with --shard={part}")));
        return faults.Count == 0 ? [.. own.OrderBy(shard => shard.Header.Part.Index)] : throw new InputException([.. faults.Take(FaultList.MostPerFile)]);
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
