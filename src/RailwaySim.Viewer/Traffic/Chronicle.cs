using RailwaySim.Control;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic;

/// <summary>The event log: the latest things that happened up to a tick, newest first.</summary>
internal static class Chronicle
{
    private const int Latest = 80;

    private static readonly SimTime NotableWait = SimTime.FromMinutes(2);

    public static string Describe(RefusedReload refusal)
    {
        Diagnostic first = refusal.Faults[0];
        string place = first.File is null ? "" : Path.GetFileName(first.File) + (first.Line is { } line ? $", line {line}: " : ": ");
        return $"The reload is refused, and the run goes on as it was. {place}{first.Message}{(first.Hint is null ? "" : $" ({first.Hint})")}."
            + (refusal.Faults.Count > 1 ? $" The terminal lists {Wording.Count(refusal.Faults.Count - 1, "more fault")}." : "");
    }

    public static object UpTo(TrafficDesk desk, long tick)
    {
        LiveRun live = desk.Live;
        (Session session, Clock clock) = (live.Session, live.Run.Clock);

        // The words are found only for the entries that are shown.
        List<(long Tick, string Kind, int? Train, Func<string> Text)> entries = [];
        long opening = Math.Min(clock.Now, live.Run.Trains.Min(train => clock.TickAt(train.Itinerary.Service.Departure)));
        foreach (Disruption disruption in session.Logbook.Disruptions.Where(disruption => disruption.End > clock.TimeAt(opening)))
        {
            // The timeline starts with the first train, and so does an event that was in force by then.
            long start = clock.TickAt(disruption.Start);
            entries.Add((Math.Max(start, opening), "event", null, () => $"{Wording.Title(disruption)}: {Wording.Effect(disruption)}" + (start < opening ? $", since {TimeText.TimeOfDay(disruption.Start)}" : "")));
        }

        foreach (Live.Stored.Change change in live.Changes)
        {
            entries.Add((change.Tick, "command", null, () => change.Command ?? (change.Reload is null ? "A saved state was loaded" : "The files were reloaded")));
        }

        foreach (RefusedReload refusal in desk.RefusedReloads)
        {
            entries.Add((refusal.Tick, "refusal", null, () => Describe(refusal)));
        }

        foreach (TrainLog log in session.Logbook.Trains)
        {
            Train train = log.Train;
            entries.AddRange(log.Tenures.Take(1).Select(first => (first.From, "departure", (int?)train.Index, (Func<string>)(() => $"leaves {log.Route.Nodes[0]} for {log.Route.Nodes[^1]}"))));
            entries.AddRange(log.Strikes.Where(strike => strike.Cause is not RailDisruption)
                .Select(strike => (strike.Tick, "event", (int?)train.Index, (Func<string>)(() => $"is stopped: {Wording.Title(strike.Cause)}, {Wording.Effect(strike.Cause)}"))));
            entries.AddRange(log.Waits.Where(wait => Math.Min(wait.To, tick) - wait.From >= clock.TickAt(NotableWait))
                .Select(wait => (wait.From, "wait", (int?)train.Index, (Func<string>)(() => $"waits {Wording.Of(wait.Obstruction)}"))));
            if (train.IsFinished)
            {
                entries.Add((train.FinishedAt, "arrival", train.Index, () => Ending(train, clock.TimeAt(train.FinishedAt) - session.DueArrivals[train.Index])));
            }
        }

        return entries.Where(entry => entry.Tick <= tick).OrderByDescending(entry => entry.Tick).Take(Latest)
            .Select(entry => new { Time = clock.TimeAt(entry.Tick).Seconds, entry.Kind, entry.Train, Text = entry.Text() });
    }

    private static string Ending(Train train, SimTime delay) => train.Status != TrainStatus.Arrived
        ? $"is {Wording.Of(train.Status)}" + (train.Status == TrainStatus.Stalled ? $": it {ClosingTable.WhyStalled(train)}" : "")
        : $"arrives at {train.Itinerary.Service.To}" + (delay >= SimTime.FromMinutes(1) ? $", {TimeText.Brief(delay)} late" : "");
}
