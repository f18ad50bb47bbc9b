using RailwaySim.Control;
using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Live.Stored;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;

namespace RailwaySim.Viewer.Traffic;

/// <summary>The event log: the latest things that happened up to a tick, newest first.</summary>
internal sealed class EventLog(TrafficCommands processor, Tick tick)
{
    private const int Latest = 80;
    private static readonly SimTime NotableWait = SimTime.FromMinutes(2);

    private readonly Session session = processor.Live.Session;
    private readonly Clock clock = processor.Live.Clock;

    public static string Describe(RefusedReload refusal)
    {
        Diagnostic first = refusal.Faults[0];
        string place = first.File is null
            ? ""
            : Path.GetFileName(first.File) + (first.Line is { } line ? $", line {line}: " : ": ");
        string more =
            refusal.Faults.Count > 1 ? $" The terminal lists {Wording.Count(refusal.Faults.Count - 1, "more fault")}." : "";
        return $"The reload is refused, and the run goes on as it was. {place}{first.InBrief}.{more}";
    }

    public List<LogEntry> Show()
    {
        IEnumerable<UnwordedEntry> entries =
        [
            .. Events(),
            .. processor.Live.Changes.Select(change => new UnwordedEntry(change.Tick, "command", () => Describe(change))),
            .. processor.RefusedReloads.Select(refusal => new UnwordedEntry(refusal.Tick, "refusal", () => Describe(refusal))),
            .. session.Logbook.Trains.SelectMany(EntriesOf),
        ];
        return entries
            .Where(entry => entry.Tick <= tick)
            .OrderByDescending(entry => entry.Tick)
            .Take(Latest)
            .Select(entry => new LogEntry(clock.TimeAt(entry.Tick).Seconds, entry.Kind, entry.Train, entry.Text()))
            .ToList();
    }

    private static string Describe(RunChange change) =>
        change.Command ?? (change.Reload is null ? "A saved state was loaded" : "The files were reloaded");

    /// <summary>The timeline starts with the first train, and so does an event that was in force by then.</summary>
    private IEnumerable<UnwordedEntry> Events()
    {
        Tick opening = Tick.Min(clock.Now, session.Run.Trains.Min(train => clock.TickAt(train.Itinerary.Service.Departure)));
        foreach (Disruption disruption in session.Logbook.Disruptions.Where(disruption => disruption.End > clock.TimeAt(opening)))
        {
            Tick start = clock.TickAt(disruption.Start);
            string since = start < opening ? $", since {TimeText.TimeOfDay(disruption.Start)}" : "";
            yield return new UnwordedEntry(Tick.Max(start, opening), "event", () =>
                $"{Wording.Title(disruption)}: {Wording.Effect(disruption)}{since}"
            );
        }
    }

    private IEnumerable<UnwordedEntry> EntriesOf(TrainLog log)
    {
        Train train = log.Train;
        if (log.Tenures is [var first, ..])
        {
            yield return new UnwordedEntry(
                first.From,
                "departure",
                () => $"leaves {log.Route.Nodes[0]} for {log.Route.Nodes[^1]}",
                train.Index
            );
        }

        foreach ((Cause cause, Tick struck) in log.Strikes.Where(strike => strike.Cause is not RailDisruption))
        {
            yield return new UnwordedEntry(
                struck,
                "event",
                () => $"is stopped: {Wording.Title(cause)}, {Wording.Effect(cause)}",
                train.Index
            );
        }

        foreach (Wait wait in log.Waits.Where(wait => Tick.Min(wait.To, tick) - wait.From >= clock.TicksIn(NotableWait)))
        {
            yield return new UnwordedEntry(wait.From, "wait", () => Wording.Waiting(wait.Obstruction), train.Index);
        }

        if (train.IsFinished)
        {
            yield return new UnwordedEntry(train.FinishedAt, "arrival", () => EndOf(train), train.Index);
        }
    }

    private string EndOf(Train train)
    {
        SimTime delay = clock.TimeAt(train.FinishedAt) - session.DueArrivals[train.Index];
        string late = delay >= SimTime.FromMinutes(1) ? $", {TimeText.Brief(delay)} late" : "";
        return train.Status switch
        {
            TrainStatus.Arrived => $"arrives at {train.Itinerary.Service.To}{late}",
            TrainStatus.Stalled => $"is stalled: it {ClosingTable.WhyStalled(train)}",
            _ => $"is {Wording.Of(train.Status)}",
        };
    }

    /// <param name="Text">Worded only if the entry is shown.</param>
    private sealed record UnwordedEntry(Tick Tick, string Kind, Func<string> Text, int? Train = null);
}
