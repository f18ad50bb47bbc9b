using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Motion;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>What a run prints at its end: the trains, and the events that struck them.</summary>
internal static class ClosingTable
{
    private const int MostRows = 20;

    public static void Write(TextWriter writer, List<Outcome> outcomes, Clock clock, int room = int.MaxValue)
    {
        if (outcomes.Count > MostRows)
        {
            writer.WriteLine($"The {MostRows} most delayed of {Wording.Count(outcomes.Count, "train")}:");
        }

        var table = new TextTable("Train", "From", "To", "Departs", "Arrives", "Travel>", "Delay>", "Waited>", "Longest wait");
        foreach (Outcome outcome in outcomes.Count > MostRows ? MostDelayed(outcomes) : outcomes)
        {
            Service service = outcome.Train.Itinerary.Service;
            table.Add(
                service.Name,
                service.From.Name,
                service.To.Name,
                TimeText.TimeOfDay(service.Departure),
                outcome.Arrival is { } arrival ? TimeText.TimeOfDay(arrival) : Wording.Of(outcome.Train.Status),
                Show(outcome.TravelTime),
                Show(outcome.Delay),
                outcome.Train.Status == TrainStatus.Stalled ? "for ever" : Show(outcome.Waited),
                LongestWait(outcome.Train, clock)
            );
        }

        table.WriteTo(writer, room);
        writer.WriteLine();
        writer.WriteLine(Totals(outcomes));
        WriteTrains(writer, outcomes, train => train.Itinerary.Booked is not null, "took another route round a closure");
        WriteTrains(writer, outcomes, train => train.MissedConnections > 0, "left without a connection");
        WriteEvents(writer, outcomes, room);
    }

    /// <summary>Why a stalled train will never arrive.</summary>
    public static string WhyStalled(Train train)
    {
        Route route = train.Itinerary.Route;
        return train.SlippingSince != Tick.Never
                ? $"cannot start in the weather on {route.Rails[route.LegAt(train.Head.Nanometres)]}"
            : train.StalledBy is { } obstruction ? $"waits for ever {Wording.Of(obstruction)}"
            : "would take more than 200 years";
    }

    private static List<Outcome> MostDelayed(List<Outcome> outcomes)
    {
        List<Outcome> sorted = [.. outcomes];
        sorted.Sort(
            (one, other) =>
                Lateness(other).CompareTo(Lateness(one)) is not 0 and int order ? order : one.Train.Index - other.Train.Index
        );
        return sorted.GetRange(0, MostRows);
    }

    private static long Lateness(Outcome outcome) =>
        outcome.Train.Status == TrainStatus.Stalled ? long.MaxValue : outcome.Delay?.Microseconds ?? long.MinValue;

    private static string Show(SimTime? time) => time is { Microseconds: not 0 } known ? TimeText.Brief(known) : "-";

    private static string LongestWait(Train train, Clock clock) =>
        train.Status == TrainStatus.Stalled ? WhyStalled(train)
        : train.Tally.LongestWait is { } wait ? Show(wait, TimeText.Brief(clock.DurationOf(train.Tally.LongestWaitTicks)))
        : "";

    private static string Show(Obstruction wait, string length) =>
        wait.IsForLink ? $"{length} while it {Wording.Waiting(wait)}" : $"{length} {Wording.Of(wait)}";

    private static string Totals(List<Outcome> outcomes)
    {
        int arrived = 0;
        int punctual = 0;
        int stalled = outcomes.Count(outcome => outcome.Train.Status == TrainStatus.Stalled);
        double delay = 0;
        foreach (Outcome outcome in outcomes)
        {
            if (outcome.Delay is { } late)
            {
                arrived++;
                punctual += late <= Outcome.Punctual ? 1 : 0;
                delay += Math.Max(0, late.Seconds);
            }
        }

        string totals = $"{NumberText.Show(arrived, "#,0")} of {Wording.Count(outcomes.Count, "train")} arrived";
        if (arrived > 0)
        {
            string mean = TimeText.Brief(SimTime.FromSeconds(delay / arrived));
            totals += $", {NumberText.Show(punctual, "#,0")} within 3 minutes; mean delay {mean}";
        }

        return stalled > 0 ? $"{totals}. {NumberText.Show(stalled, "#,0")} stalled." : $"{totals}.";
    }

    private static void WriteTrains(TextWriter writer, List<Outcome> outcomes, Predicate<Train> isMeant, string what)
    {
        const int MostNamed = 5;
        List<Outcome> meant = outcomes.FindAll(outcome => isMeant(outcome.Train));
        if (meant.Count > 0)
        {
            string names = string.Join(", ", meant.Take(MostNamed).Select(outcome => outcome.Train.Name));
            string more = meant.Count > MostNamed ? $", and {meant.Count - MostNamed} more" : "";
            writer.WriteLine($"{Wording.Count(meant.Count, "train")} {what}: {names}{more}.");
        }
    }

    private static void WriteEvents(TextWriter writer, List<Outcome> outcomes, int room)
    {
        Dictionary<Cause, List<string>> struck = [];
        foreach (Outcome outcome in outcomes)
        {
            foreach (Cause cause in outcome.Train.Tally.Causes)
            {
                struck.TryAdd(cause, []);
                struck[cause].Add(outcome.Train.Name);
            }
        }

        if (struck.Count == 0)
        {
            writer.WriteLine("No event struck a train.");
            return;
        }

        writer.WriteLine();
        var table = new TextTable("Event", "When", "Effect", "Struck");
        IEnumerable<KeyValuePair<Cause, List<string>>> worst = struck
            .OrderByDescending(pair => pair.Value.Count)
            .Take(MostRows)
            .OrderBy(pair => (pair.Key as Disruption)?.Start);
        foreach ((Cause cause, List<string> trains) in worst)
        {
            table.Add(
                Wording.Title(cause),
                Wording.Period(cause),
                Wording.Effect(cause),
                trains.Count <= 3 ? string.Join(", ", trains) : Wording.Count(trains.Count, "train")
            );
        }

        table.WriteTo(writer, room);
        if (struck.Count > MostRows)
        {
            writer.WriteLine(
                $"…and {Wording.Count(struck.Count - MostRows, "more event")}, each striking no more trains than these."
            );
        }
    }
}
