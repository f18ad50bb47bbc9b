using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

internal sealed record RecordedCause(string Title, string Start, string Effect)
{
    public static RecordedCause Of(Cause cause) =>
        new(
            Wording.Title(cause),
            cause is Disruption disruption ? TimeText.TimeOfDay(disruption.Start) : "",
            Wording.Effect(cause)
        );
}

/// <summary>Something that happened, for a replay to be checked against.</summary>
internal sealed record RecordedEvent(string Time, string Type, Tick Tick, int? TrainId = null, RecordedCause? Event = null)
{
    /// <summary>In order of time, then of train.</summary>
    public static List<RecordedEvent> Of(Logbook logbook)
    {
        Clock clock = logbook.Clock;
        RecordedEvent At(Tick tick, string type, Train? train, Cause? cause = null) =>
            new(TimeText.TimeOfDay(clock.TimeAt(tick)), type, tick, train?.Id, cause is null ? null : RecordedCause.Of(cause));

        List<RecordedEvent> events =
        [
            .. logbook.Disruptions.Select(disruption => At(clock.TickAt(disruption.Start), "event_occurred", null, disruption)),
        ];
        foreach (TrainLog log in logbook.Trains)
        {
            events.AddRange(log.Tenures.Take(1).Select(first => At(first.From, "train_departure", log.Train)));
            events.AddRange(log.Strikes.Select(strike => At(strike.Tick, "train_struck", log.Train, strike.Cause)));
            if (log.Train.IsFinished)
            {
                TrainStatus status = log.Train.Status;
                events.Add(
                    At(log.End, status == TrainStatus.Arrived ? "train_arrival" : $"train_{Wording.Of(status)}", log.Train)
                );
            }
        }

        return [.. events.OrderBy(happening => happening.Tick)];
    }

    public override string ToString()
    {
        string train = TrainId is null ? "" : $" of train {TrainId}";
        string cause = Event is null ? "" : $" ({Event.Title}, {Event.Effect})";
        return $"{Type}{train}{cause} at {Time} (tick {Tick})";
    }
}
