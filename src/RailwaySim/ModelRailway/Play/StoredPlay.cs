using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Play;

/// <summary>
/// A table as it stood, with the text of its layout. A later version that runs trains differently still opens it as it was.
/// </summary>
internal sealed record SavedTable(SourceText Layout, ulong Seed, TableState Table)
{
    private static readonly VersionedJson Kind = new("railway_sim layout state", 1, "saved layout state");

    /// <summary>Its numbers must fit together for the run to be safe, so an edited one is refused.</summary>
    public static T Open<T>(SourceText file, Func<SavedTable, T> resume) =>
        Kind.OpenIntact(file, root => resume(root.Deserialize(PlayJson.Stored.SavedTable)!));

    public void WriteTo(Stream stream) =>
        Kind.Write(stream, JsonSerializer.SerializeToElement(this, PlayJson.Stored.SavedTable), isForReading: false);
}

/// <summary>One change made before a tick: a command, a new text for the layout, or a saved state in place of the run.</summary>
internal sealed record Act(Tick Tick, string? Command = null, string? Text = null, SourceText? State = null);

/// <summary>
/// A layout, its seed and all that was done to it: enough to repeat the run, and by the distance run, to tell whether it was
/// repeated.
/// </summary>
internal sealed record PlayRecording(SourceText Layout, ulong Seed, List<Act> Acts, Tick Tick, double Distance)
{
    private static readonly VersionedJson Kind = new("railway_sim layout recording", 1, "layout recording");

    public static PlayRecording Read(SourceText file) =>
        Kind.OpenIntact(file, root => root.Deserialize(PlayJson.Stored.PlayRecording)!);

    public void WriteTo(Stream stream) =>
        Kind.Write(stream, JsonSerializer.SerializeToElement(this, PlayJson.Stored.PlayRecording), isForReading: true);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(SavedTable))]
[JsonSerializable(typeof(PlayRecording))]
internal sealed partial class PlayJson : JsonSerializerContext
{
    public static PlayJson Stored =>
        field ??= new(new JsonSerializerOptions(Default.Options) { TypeInfoResolver = null, Converters = { Rows.Movement } });
}
