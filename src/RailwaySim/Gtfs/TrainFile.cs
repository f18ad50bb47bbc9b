using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.Lines.Tokenizer;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs;

/// <summary>Writes a timetable as a train file. It knows nothing of the track.</summary>
/// <param name="viaOf">The nodes that a train must be sent through, because the quickest path is not its own.</param>
internal sealed class TrainFile(FeedTimetable timetable, Func<ScheduledTrip, IEnumerable<string>> viaOf)
{
    public void WriteTo(TextWriter writer)
    {
        string[] notes =
        [
            "The times are the feed's; the trains' numbers are assumed.",
            "Stop lines give arrival and departure, and - where the feed has no exact time.",
        ];
        ImportHeading.Write(writer, timetable.Origin, notes, Forms.Train);
        foreach (ScheduledTrip train in timetable.Trains)
        {
            writer.WriteLine();
            WriteTrainLine(writer, train);
            WriteCalls(writer, train.Calls);
            WriteLinks(writer, train);
        }
    }

    private static void WriteCalls(TextWriter writer, List<Call> calls)
    {
        foreach ((int index, Call call) in calls.Index())
        {
            // The time before the first departure, or after the last arrival, is worth a word only if the train stands.
            bool stands = call.Arrival != call.Departure;
            SimTime? arrival = index > 0 || stands ? call.Arrival : null;
            SimTime? departure = index < calls.Count - 1 || stands ? call.Departure : null;
            string station = Quote(call.Station.Name);
            string platform = call.FixedPlatform is { } id ? $" platform={Quote(id)}" : "";
            writer.WriteLine(
                call.IsPass ? $"Pass {station} {Time(departure)}" : $"Stop {station} {Time(arrival)} {Time(departure)}{platform}"
            );
        }
    }

    private static void WriteLinks(TextWriter writer, ScheduledTrip train)
    {
        foreach ((ScheduledTrip feeder, Station station, SimTime changeTime) in train.Connections)
        {
            writer.WriteLine($"Connection {Quote(feeder.Name)} {Quote(station.Name)} {TimeText.Duration(changeTime)}");
        }

        foreach ((ScheduledTrip next, bool isStabled) in train.Next)
        {
            writer.WriteLine($"Next {Quote(next.Name)}{(isStabled ? " stabled" : "")}");
        }
    }

    private static string Time(SimTime? time) => time is { } known ? TimeText.TimeOfDay(known) : "-";

    private void WriteTrainLine(TextWriter writer, ScheduledTrip train)
    {
        Mode mode = train.Mode;
        string via = string.Join(',', viaOf(train).Select(Quote));
        writer.Write($"{Quote(train.Name)} {Show(mode.Tonnes)} {Show(Mode.Friction)} ");
        writer.Write($"{Show(mode.Kilonewtons)} {Show(mode.Kilonewtons)} ");
        writer.Write(
            $"{Quote(train.Calls[0].Station.Name)} {Quote(train.Calls[^1].Station.Name)} {Time(train.Departure)} 00h00 "
        );
        string kind = train.Kind is null ? "" : $" kind={Quote(train.Kind)}";
        writer.WriteLine($"length={Show(mode.Metres)} driving=timed{kind}{(via.Length > 0 ? $" via={via}" : "")}");
    }
}
