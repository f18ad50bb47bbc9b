using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;
using static RailwaySim.Formats.Text.Tokenizer;

namespace RailwaySim.Gtfs;

/// <summary>
/// Writes an inferred railway as a network file and a train file, each under a heading that says what was assumed.
/// </summary>
/// <param name="origin">The feed and the date, in words.</param>
internal sealed class ImportedFiles(InferredRailway railway, string origin)
{
    public IEnumerable<string> Assumptions()
    {
        List<Link> rails = railway.Rails;
        string Lengths(LengthSource source) => Show(rails.Count(link => link.Source == source), "#,0");

        yield return "GTFS has no track, so this is assumed:";
        yield return "  Rails      between neighbouring stations; a train that skips stations runs over the same rails";
        yield return $"  Lengths    {Lengths(LengthSource.Shape)} from shapes, {Lengths(LengthSource.Coordinates)} straight between coordinates, "
            + $"{Lengths(LengthSource.RunningTime)} from running time";
        yield return $"  Limits     {Show(rails.Min(link => link.LimitKmh))} to {Show(rails.Max(link => link.LimitKmh))} km/h: "
            + "what the quickest timetabled run over each rail needs";
        yield return $"  Capacity   about the least on which the timetable works: on average {Show(rails.Average(link => link.Tracks), "0.00")} tracks, "
            + $"{Show(rails.Average(link => link.Blocks), "0.0")} blocks and {Show(railway.Platforms.Average(), "0.0")} platforms";
        foreach (Mode mode in railway.Trips.Select(trip => trip.Mode).Distinct())
        {
            yield return $"  Trains     {mode.Name}: {Show(mode.Tonnes)} t, {Show(mode.Metres)} m, starting and braking at about {Show(mode.Rate)} m/s²";
        }
    }

    public void WriteNetwork(TextWriter writer)
    {
        WriteHeading(writer, Assumptions(), Forms.Node);
        foreach (Station station in railway.Stations)
        {
            // Said outright to be a station, in case the name starts like a junction's.
            writer.Write($"Node {Quote(station.Name)} station platforms={railway.Platforms[station.Index]}");
            writer.WriteLine(station.Location is { } at ? $" lat={Show(at.North)} lon={Show(at.East)}" : "");
        }

        writer.WriteLine($"\n# {Forms.Rail}");
        foreach (Link link in railway.Rails)
        {
            writer.Write(
                $"Rail {Quote(link.A.Name)} {Quote(link.B.Name)} {Show(link.Kilometres)} {Show(link.LimitKmh)} tracks={link.Tracks} blocks={link.Blocks}"
            );
            writer.WriteLine(link.Source == LengthSource.RunningTime ? "  # length guessed from running time" : "");
        }
    }

    public void WriteTrains(TextWriter writer)
    {
        string[] notes =
        [
            "The times are the feed's; the trains' numbers are assumed.",
            "Stop lines give arrival and departure, and - where the feed has no time.",
        ];
        WriteHeading(writer, notes, Forms.Train);
        foreach ((string name, Mode mode, List<Call> calls) in railway.Trips)
        {
            writer.Write(
                $"\n{Quote(name)} {Show(mode.Tonnes)} {Show(Mode.Friction)} {Show(mode.Kilonewtons)} {Show(mode.Kilonewtons)} "
            );
            writer.WriteLine(
                $"{Quote(calls[0].Station.Name)} {Quote(calls[^1].Station.Name)} {Time(calls[0].Departure)} 00h00 length={Show(mode.Metres)}"
            );
            foreach ((int index, Call call) in calls.Index())
            {
                SimTime? arrival = index == 0 ? null : call.Arrival;
                SimTime? departure = index == calls.Count - 1 ? null : call.Departure;
                writer.WriteLine($"Stop {Quote(call.Station.Name)} {Time(arrival)} {Time(departure)}");
            }
        }
    }

    private static string Time(SimTime? time) => time is { } known ? TimeText.TimeOfDay(known) : "-";

    private void WriteHeading(TextWriter writer, IEnumerable<string> notes, LineForm form)
    {
        foreach (string note in notes.Prepend($"Imported from the GTFS feed {origin}. Correct it freely."))
        {
            writer.WriteLine($"# {note}");
        }

        writer.WriteLine($"{Forms.Format.Keyword} {Forms.Version}\n\n# {form}");
    }
}
