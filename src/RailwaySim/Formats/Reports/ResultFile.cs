using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>A train's <c>.result</c> file: where it was at each interval, with a picture of the rail.</summary>
internal sealed class ResultFile(Logbook logbook, SimTime interval)
{
    private const long Kilometre = 1_000_000_000_000;

    /// <exception cref="InputException">A journey so long would have too many rows.</exception>
    public static void CheckRows(Itinerary itinerary, SimTime travelTime, SimTime interval)
    {
        if (travelTime.Microseconds / interval.Microseconds >= Limits.ResultRows)
        {
            throw new InputException(
                $"Train '{itinerary.Service.Name}' takes {TimeText.Brief(travelTime)}, "
                    + "which is over the limit of 1,000,000 result rows a train",
                hint: "give a longer --interval, or --no-results"
            );
        }
    }

    public void WriteAll(string folder)
    {
        foreach (TrainLog log in logbook.Trains)
        {
            CheckRows(log.Train.Itinerary, TravelTime(log), interval);
        }

        var names = new ResultFileNames();
        foreach (TrainLog log in logbook.Trains)
        {
            OutputFile.Write(Path.Join(folder, names.For(log.Train)), writer => Write(writer, log));
        }
    }

    public void Write(TextWriter writer, TrainLog log)
    {
        Train train = log.Train;
        SimTime travelTime = TravelTime(log);
        SimTime departure = train.Itinerary.Service.Departure;
        writer.WriteLine($"Train: {train.Name}");
        writer.WriteLine(
            train.Status == TrainStatus.Arrived
                ? $"Final travel time: {TimeText.NearestMinute(travelTime)}m"
                : $"Final travel time: none ({Wording.Of(train.Status)} after {TimeText.NearestMinute(travelTime)}m)"
        );
        writer.WriteLine($"Estimated travel time: {TimeText.NearestMinute(train.Itinerary.Estimate)}m");
        writer.WriteLine();
        for (SimTime elapsed = SimTime.Zero; logbook.Clock.TickAt(departure + elapsed) < log.End; elapsed += interval)
        {
            Tick tick = logbook.Clock.TickAt(departure + elapsed);
            WriteRow(writer, log, elapsed, tick, log.ActivityAt(tick));
        }

        WriteRow(writer, log, travelTime, log.End, log.ActivityAt(log.End));
    }

    private static int CellOf(long nanometres, int cells) => (int)Math.Clamp(nanometres / Kilometre, 0, cells - 1);

    private SimTime TravelTime(TrainLog log) =>
        SimTime.Max(SimTime.Zero, logbook.Clock.TimeAt(log.End) - log.Train.Itinerary.Service.Departure);

    private void WriteRow(TextWriter writer, TrainLog log, SimTime elapsed, Tick tick, Activity activity)
    {
        Route route = log.Route;
        long position = log.PositionAt(tick);
        int leg = route.LegAt(position);
        string remaining = NumberText.Show(new Length(route.Length.Nanometres - position).Kilometres, "F2");
        writer.Write($"[{TimeText.NearestMinute(elapsed)}] - [{route.Nodes[leg]}][{route.Nodes[leg + 1]}] - ");
        writer.Write($"[{remaining}km] - [{Wording.Of(activity)}] - ");

        int cells = (int)((route.Rails[leg].Length.Nanometres + Kilometre - 1) / Kilometre);
        int own = CellOf(route.AlongRail(leg, position), cells);

        // The train in the way is ahead, so where both are in one kilometre it is drawn in the next.
        int other = BlockerOn(log, leg, tick) is { } offset ? Math.Max(CellOf(offset, cells), own + 1) : -1;
        for (int cell = 0; cell < cells; cell++)
        {
            writer.Write(
                cell == own ? "[x]"
                : cell == other ? "[O]"
                : "[ ]"
            );
        }

        writer.WriteLine();
    }

    /// <summary>How far along a leg the train in the way is, if any of it is on that rail.</summary>
    private long? BlockerOn(TrainLog log, int leg, Tick tick)
    {
        if (log.WaitAt(tick)?.Other is not { } blocker)
        {
            return null;
        }

        Rail rail = log.Route.Rails[leg];

        // A reload may have replaced the other train before it started, so it is looked up by its number.
        blocker = logbook[blocker.TrainIndex].Train.Authority;
        Route route = blocker.Route;
        long head = logbook[blocker.TrainIndex].PositionAt(tick);
        long tail = head - blocker.Itinerary.Service.Consist.Length.Nanometres;
        for (int theirs = route.LegAt(head); theirs >= 0 && route.Offsets[theirs + 1] >= tail; theirs--)
        {
            if (route.Rails[theirs] == rail)
            {
                long along = route.AlongRail(theirs, head);
                return route.RunsFromA(theirs) == log.Route.RunsFromA(leg) ? along : rail.Length.Nanometres - along;
            }
        }

        return null;
    }
}
