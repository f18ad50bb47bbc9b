using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

/// <summary>One change made to a run before a tick: a command, saved files, or a saved state in place of the run.</summary>
/// <param name="Stock">Stock files that a command read.</param>
internal sealed record RunChange(
    Tick Tick = default,
    string? Command = null,
    Inputs? Reload = null,
    SourceText? State = null,
    Dictionary<string, SourceText>? Stock = null
);

internal enum Ending
{
    /// <summary>The file was written while the run went on. If that is its last word, the run was killed.</summary>
    Running,
    Finished,
    Quit,
}

/// <summary>
/// A run's inputs, the changes made to it and what came of them: enough to repeat it, and to tell whether it was repeated.
/// </summary>
internal sealed record Recording
{
    // Version 2 adds the order. Release 1.0 would pass over that field, and replay the run under its own rules.
    private static readonly VersionedJson Kind = new("railway_sim recording", 2, "recording");

    /// <summary>Set for an edited file. It is still replayed, to find where it diverges.</summary>
    [JsonIgnore]
    public InputException? Damage { get; init; }

    public required ulong Seed { get; init; }

    public required string NetworkFile { get; init; }

    public required string TrainFile { get; init; }

    public required double Timestep { get; init; }

    /// <summary>Null in version 1.</summary>
    public Order? Order { get; init; }

    public bool? Reroutes { get; init; }

    /// <summary>Seconds between result rows.</summary>
    public required double Interval { get; init; }

    public required Ending Ending { get; init; }

    /// <summary>The tick that the run had come to.</summary>
    public required Tick Tick { get; init; }

    public required Inputs Inputs { get; init; }

    public required List<RunChange> Changes { get; init; }

    public required List<RecordedEvent> Events { get; init; }

    public static Recording Read(SourceText source) => Kind.Open(source, root => Read(root, source));

    public void WriteTo(Stream stream) =>
        Kind.Write(stream, JsonSerializer.SerializeToElement(this, StoredJson.Default.Recording), isForReading: true);

    private static Recording Read(JsonElement root, SourceText source)
    {
        Recording recording = root.Deserialize(StoredJson.Default.Recording)!;
        if (!recording.IsSound())
        {
            throw Kind.Damaged(source, "a part of it is missing or out of range");
        }

        InputException? damage = VersionedJson.IsIntact(root) ? null : Kind.Damaged(source, "its checksum does not match");
        return recording with { Damage = damage };
    }

    private static bool IsWhole(Inputs inputs) =>
        inputs.Stock.Values
            .Concat([inputs.Network, inputs.Trains, inputs.Events ?? inputs.Trains])
            .All(file => file is { Name: not null, Text: not null });

    /// <summary>An edited recording is still replayed, so its values are not taken on trust.</summary>
    private bool IsSound() =>
        this is { Timestep: >= Limits.ShortestTimestep and <= Limits.LongestTimestep, Interval: >= 1e-6, Tick.Number: >= 0 }
        && Events.TrueForAll(happening => happening is { Time: not null, Type: not null })
        && Changes.TrueForAll(change =>
            change is { Tick.Number: >= 0 } and ({ Command: not null } or { State.Text: not null } or { Reload: not null })
        )
        && Changes.Select(change => change.Reload).OfType<Inputs>().Append(Inputs).All(IsWhole);
}
