using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Motion;

namespace RailwaySim.Live.Stored;

/// <summary>One change made to a run before a tick: a command, saved files, or a saved state in place of the run.</summary>
/// <param name="Stock">Stock files that a command read.</param>
internal sealed record Change(long Tick = 0, string? Command = null, Inputs? Reload = null, SourceText? State = null, Dictionary<string, SourceText>? Stock = null);

internal enum Ending
{
    /// <summary>The file was written while the run went on. If that is its last word, the run was killed.</summary>
    Running,
    Finished,
    Quit,
}

internal sealed record RecordedCause(string Title, string Start, string Effect)
{
    public static RecordedCause Of(Cause cause) => new(Wording.Title(cause), cause is Disruption disruption ? TimeText.TimeOfDay(disruption.Start) : "", Wording.Effect(cause));
}

/// <summary>Something that happened, for a replay to be checked against.</summary>
internal sealed record RecordedEvent(string Time, string Type, long Tick, int? TrainId = null, RecordedCause? Event = null)
{
    /// <summary>In order of time, then of train.</summary>
    public static List<RecordedEvent> Of(Logbook logbook)
    {
        Clock clock = logbook.Clock;
        RecordedEvent At(long tick, string type, Train? train, Cause? cause = null) =>
            new(TimeText.TimeOfDay(clock.TimeAt(tick)), type, tick, train?.Id, cause is null ? null : RecordedCause.Of(cause));

        List<RecordedEvent> events = [.. logbook.Disruptions.Select(disruption => At(clock.TickAt(disruption.Start), "event_occurred", null, disruption))];
        foreach (TrainLog log in logbook.Trains)
        {
            events.AddRange(log.Tenures.Take(1).Select(first => At(first.From, "train_departure", log.Train)));
            events.AddRange(log.Strikes.Select(strike => At(strike.Tick, "train_struck", log.Train, strike.Cause)));
            if (log.Train.IsFinished)
            {
                events.Add(At(log.End, log.Train.Status == TrainStatus.Arrived ? "train_arrival" : $"train_{Wording.Of(log.Train.Status)}", log.Train));
            }
        }

        return [.. events.OrderBy(happening => happening.Tick)];
    }

    public override string ToString() => $"{Type}{(TrainId is null ? "" : $" of train {TrainId}")}{(Event is null ? "" : $" ({Event.Title}, {Event.Effect})")} at {Time} (tick {Tick})";
}

/// <summary>A run's inputs, the changes made to it and what came of them: enough to repeat it, and to tell whether it was repeated.</summary>
internal sealed record Recording
{
    private static readonly VersionedJson Kind = new("railway_sim recording", 1, "recording");

    /// <summary>Set for an edited file. It is still replayed, to find where it diverges.</summary>
    [JsonIgnore]
    public InputException? Damage { get; init; }

    public required ulong Seed { get; init; }

    public required string NetworkFile { get; init; }

    public required string TrainFile { get; init; }

    public required double Timestep { get; init; }

    /// <summary>Seconds between result rows.</summary>
    public required double Interval { get; init; }

    public required Ending Ending { get; init; }

    /// <summary>The tick that the run had come to.</summary>
    public required long Tick { get; init; }

    public required Inputs Inputs { get; init; }

    public required List<Change> Changes { get; init; }

    public required List<RecordedEvent> Events { get; init; }

    public static Recording Read(SourceText source) => Kind.Open(source, root =>
    {
        Recording recording = root.Deserialize(StoredJson.Default.Recording)!;
        bool isSound = recording.Timestep is >= Limits.ShortestTimestep and <= Limits.LongestTimestep && recording.Interval >= 1e-6 && recording.Tick >= 0
            && recording.Events.TrueForAll(happening => happening is { Time: not null, Type: not null })
            && recording.Changes.TrueForAll(change => change.Tick >= 0 && (change.Command ?? change.State?.Text ?? (object?)change.Reload) is not null)
            && recording.Changes.Select(change => change.Reload).OfType<Inputs>().Append(recording.Inputs).All(IsWhole);
        return isSound ? recording with { Damage = VersionedJson.IsIntact(root) ? null : Kind.Damaged(source, "its checksum does not match") } : throw Kind.Damaged(source, "a part of it is missing or out of range");
    });

    public void WriteTo(Stream stream) => Kind.Write(stream, JsonSerializer.SerializeToElement(this, StoredJson.Default.Recording), isForReading: true);

    private static bool IsWhole(Inputs inputs) => inputs.Stock.Values.Append(inputs.Network).Append(inputs.Trains).Append(inputs.Events ?? inputs.Trains).All(file => file is { Name: not null, Text: not null });
}
