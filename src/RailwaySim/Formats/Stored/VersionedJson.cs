using System.Buffers;
using System.Security.Cryptography;
using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Formats.Stored;

/// <summary>
/// A kind of JSON file that RailwaySim stores. Each says what it is and of which version, so that a wrong or newer one is
/// named as such.
/// </summary>
/// <param name="Noun">What users call it, such as "saved state".</param>
internal sealed record VersionedJson(string Format, int Version, string Noun)
{
    private const string ChecksumName = "checksum";

    /// <summary>Whether the values are those that were written, however the text has been laid out since.</summary>
    public static bool IsIntact(JsonElement root) =>
        root.GetProperty(ChecksumName).GetString()
        == Checksum(
            root.EnumerateObject()
                .Where(part => part.Name is not ("format" or "version" or ChecksumName))
                .Select(part => (part.Name, Compact(part.Value)))
        );

    /// <summary>Writes ASCII alone, which no editor's encoding or handling of accents can change.</summary>
    /// <param name="parts">Each as compact JSON.</param>
    /// <param name="isForReading">Lays the parts out over many lines, which suits small files.</param>
    public void Write(Stream stream, IReadOnlyList<(string Name, byte[] Json)> parts, bool isForReading = false)
    {
        using var writer = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteNumber("version", Version);
        writer.WriteString(ChecksumName, Checksum(parts));
        foreach ((string name, byte[] json) in parts)
        {
            writer.WritePropertyName(name);
            if (isForReading)
            {
                JsonElement.Parse(json).WriteTo(writer);
            }
            else
            {
                writer.WriteRawValue(json, skipInputValidation: true);
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes an object's properties as the parts.</summary>
    public void Write(Stream stream, JsonElement whole, bool isForReading) =>
        Write(stream, [.. whole.EnumerateObject().Select(part => (part.Name, Compact(part.Value)))], isForReading);

    /// <exception cref="InputException">
    /// The file is cut, of another kind, newer, or not as <paramref name="read"/> expects.
    /// </exception>
    public T Open<T>(SourceText source, Func<JsonElement, T> read)
    {
        using JsonDocument document = JsonText.Parse(source, $"Cannot read the {Noun}");
        JsonElement root = document.RootElement;
        CheckFormat(root, source);
        CheckVersion(root, source);
        try
        {
            return read(root);
        }
        catch (Exception fault) when (JsonText.IsWrongShape(fault) || ComesOfWrongValue(fault))
        {
            string? path = (fault as JsonException)?.Path;
            throw Damaged(source, path is null ? "a part of it is missing or wrong" : $"{path} is not as it was written");
        }
    }

    /// <summary>Opens a file of a kind whose values must fit together, so that an edited file is refused.</summary>
    public T OpenIntact<T>(SourceText source, Func<JsonElement, T> read) =>
        Open(source, root => IsIntact(root) ? read(root) : throw Damaged(source, "its checksum does not match"));

    public InputException Damaged(SourceText source, string how) =>
        new($"The {Noun} has been edited or damaged: {how}", source.Name);

    private static bool ComesOfWrongValue(Exception fault) =>
        fault is IndexOutOfRangeException or InvalidCastException or NullReferenceException or ArithmeticException;

    private void CheckFormat(JsonElement root, SourceText source)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format))
        {
            throw new InputException($"This is not a {Noun} of RailwaySim", source.Name);
        }

        if (format.ToString() != Format)
        {
            throw new InputException(
                $"This is not a {Noun} of RailwaySim: it is a '{format}'",
                source.Name,
                "--state takes a saved state and --replay a recording; those of a layout go to railway_sim layout"
            );
        }
    }

    private void CheckVersion(JsonElement root, SourceText source)
    {
        if (!root.TryGetProperty("version", out JsonElement version) || version.ValueKind != JsonValueKind.Number)
        {
            throw Damaged(source, "its version is missing or not a number");
        }

        if (version.GetDouble() < 1 || version.GetDouble() > Version)
        {
            throw new InputException(
                $"The {Noun} is of version '{version}', and this program reads up to version {Version}",
                source.Name,
                "a newer RailwaySim may have written it"
            );
        }
    }

    private static byte[] Compact(JsonElement element)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer);
        element.WriteTo(writer);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static string Checksum(IEnumerable<(string Name, byte[] Json)> parts) =>
        Convert.ToHexStringLower(
            SHA256.HashData([
                .. parts.OrderBy(part => part.Name, StringComparer.Ordinal).SelectMany(part => SHA256.HashData(part.Json)),
            ])
        );
}
