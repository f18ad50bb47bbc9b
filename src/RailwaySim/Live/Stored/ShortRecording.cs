using System.Text.Json;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Formats.Traffic;
using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

/// <summary>
/// A recording as a person or another program writes it: a seed, the names of the two input files, and some of the events that
/// are expected of the run.
/// </summary>
internal sealed class ShortRecording
{
    // A file with any of these was written by RailwaySim, and must pass the checks of a full recording.
    private static readonly string[] KeysOfAFullRecording = ["format", "checksum", "inputs", "changes"];

    private readonly string file;
    private readonly List<ExpectedEvent> expected;

    private ShortRecording(JsonElement root, string file)
    {
        this.file = file;
        ulong seed = WholeOf(Property(root, "seed")) ?? throw Fault("seed must be a whole number, and not negative");
        Settings = new RunSettings(seed, SimTime.FromSeconds(1));
        expected = Property(root, "events") switch
        {
            { ValueKind: JsonValueKind.Array } events => [.. events.EnumerateArray().Select(ReadEvent)],
            { ValueKind: JsonValueKind.Undefined } => [],
            _ => throw Fault("events must be a list"),
        };
        Source = new ScenarioSource(Load(root, "network_file"), Load(root, "train_file"));
    }

    public RunSettings Settings { get; }

    public ScenarioSource Source { get; }

    /// <summary>Null if the file is not of this form.</summary>
    public static ShortRecording? Read(SourceText source)
    {
        using JsonDocument document = JsonText.Parse(source, "Cannot read the recording");
        JsonElement root = document.RootElement;
        bool Has(string key) => Property(root, key).ValueKind != JsonValueKind.Undefined;

        return (Has("network_file") || Has("train_file")) && !KeysOfAFullRecording.Any(Has)
            ? new ShortRecording(root, source.Name)
            : null;
    }

    /// <summary>A warning that names the first listed event which the run did not have, if there is one.</summary>
    public string? FirstDifference(Logbook replay)
    {
        ILookup<string, RecordedEvent> replayed = RecordedEvent.Of(replay).ToLookup(happening => happening.Type);
        foreach ((int index, (SimTime time, string type, ulong? train)) in expected.Index())
        {
            // Such a file may give its times to the minute.
            bool Matches(RecordedEvent happening) =>
                (train is null || train == (ulong?)happening.TrainId)
                && Math.Abs((replay.Clock.TimeAt(happening.Tick) - time).Seconds) < 60;

            if (!replayed[type].Any(Matches))
            {
                return $"The replay differs from the recording at event {index + 1}: it has no {type}"
                    + $"{(train is null ? "" : $" of train {train}")} at {TimeText.TimeOfDay(time)}";
            }
        }

        return null;
    }

    private static JsonElement Property(JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out JsonElement value) ? value : default;

    private static string? TextOf(JsonElement owner, string key) =>
        Property(owner, key) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    /// <summary>Some writers give 5 as 5.0.</summary>
    private static ulong? WholeOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number
        && value.TryGetDecimal(out decimal number)
        && number is >= 0 and <= ulong.MaxValue
        && decimal.IsInteger(number)
            ? (ulong)number
            : null;

    private InputException Fault(string cause) => new($"Cannot read the recording: {cause}", file);

    private ExpectedEvent ReadEvent(JsonElement happening, int index)
    {
        SimTime time = TimeText.ParseTimeOfDay(TextOf(happening, "time") ?? "")
            ?? throw Fault($"event {index + 1} needs a time such as \"10h00\"");
        string type = TextOf(happening, "type") ?? throw Fault($"event {index + 1} needs a type such as \"train_departure\"");
        JsonElement id = Property(happening, "train_id");
        ulong? train = WholeOf(id);
        if (train is null && id.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null))
        {
            throw Fault($"the train_id of event {index + 1} must be a whole number");
        }

        return new ExpectedEvent(time, type, train);
    }

    /// <summary>The file is looked for beside the recording, and else in the current folder.</summary>
    private SourceText Load(JsonElement root, string key)
    {
        string name = TextOf(root, key) ?? throw Fault($"{key} must name a file");
        string beside = Path.Combine(Path.GetDirectoryName(file) ?? "", name);
        return File.Exists(beside) || File.Exists(name)
            ? SourceText.Load(File.Exists(beside) ? beside : name)
            : throw new InputException($"The {key} '{name}' was not found", file, $"it was looked for at '{beside}'");
    }

    private sealed record ExpectedEvent(SimTime Time, string Type, ulong? TrainId);
}
