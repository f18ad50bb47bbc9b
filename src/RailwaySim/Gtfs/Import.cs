using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Logs;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs;

/// <summary>One day of a GTFS feed, turned into a network file and a train file.</summary>
internal sealed class Import
{
    private readonly Remarks remarks = new();
    private readonly InferredRailway railway;
    private readonly Logbook trial;
    private readonly string origin;

    public Import(FeedFiles feed, Selection selection)
    {
        origin = $"{StationList.Plain(Path.GetFileName(Path.TrimEndingDirectorySeparator(feed.Name)))} for {ServiceCalendar.Show(selection.Date)}";
        List<Trip> trips = new FeedReader(feed, selection, remarks).Read();
        List<Station> stations = StationList.Served(trips);
        for (int copies = trips.Count - trips.DistinctBy(trip => (trip.Calls[0], trip.Calls[^1].Station, trip.Calls[^1].Arrival, trip.Calls.Count)).Count(); copies > 0; copies--)
        {
            remarks.Count("Kept, with tracks and platforms of their own: trips that repeat another's stations and times");
        }

        LinkGraph rails = new TrackInference(stations, trips).Lay();
        LimitInference.Apply(rails, trips);
        railway = new InferredRailway(stations, [.. rails.Links.OrderBy(link => link.A.Index).ThenBy(link => link.B.Index)], trips);
        trial = new CapacityFitting(railway).Fit();
    }

    public IEnumerable<string> Summary()
    {
        var calls = trial.Trains.SelectMany(log => Enumerable.Range(1, log.Route.Legs).Where(node => log.Train.Itinerary.StopAt(node)?.Arrival is not null)
            .Select(node => (IsLast: node == log.Route.Legs, IsPunctual: log.TimeAtRest(node) - log.Train.Itinerary.StopAt(node)!.Arrival <= SimTime.FromMinutes(3)))).ToList();
        string Share(bool lastOnly) => Show(100 * calls.Where(call => call.IsLast || !lastOnly).Select(call => call.IsPunctual ? 1.0 : 0).DefaultIfEmpty(1).Average(), "0.#");
        return
        [
            $"Imported {Wording.Count(railway.Trips.Count, "train")} from {origin}: {Wording.Count(railway.Stations.Count, "station")}, {Wording.Count(railway.Rails.Count, "rail")}, {Show(railway.Rails.Sum(link => link.Kilometres), "#,0")} km.",
            .. remarks.Lines,
            "",
            .. Assumptions(),
            "",
            $"Undisturbed, {Share(lastOnly: true)} % of trains reach their destination at most 3 minutes late, and {Share(lastOnly: false)} % of all calls are made so.",
        ];
    }

    public void WriteNetwork(TextWriter writer)
    {
        WriteHeading(writer, Assumptions(), Forms.Node);
        foreach (Station station in railway.Stations)
        {
            // Said outright, in case the name starts like a junction's.
            writer.WriteLine($"Node {Tokenizer.Quote(station.Name)} station platforms={railway.Platforms[station.Index]}"
                + (station.Location is { } at ? $" lat={Show(at.North)} lon={Show(at.East)}" : ""));
        }

        writer.WriteLine($"\n# {Forms.Rail}");
        foreach (Link link in railway.Rails)
        {
            writer.WriteLine($"Rail {Tokenizer.Quote(link.A.Name)} {Tokenizer.Quote(link.B.Name)} {Show(link.Kilometres)} {Show(link.LimitKmh)} tracks={link.Tracks} blocks={link.Blocks}"
                + (link.Source == LengthSource.RunningTime ? "  # length guessed from running time" : ""));
        }
    }

    public void WriteTrains(TextWriter writer)
    {
        WriteHeading(writer, ["The times are the feed's; the trains' numbers are assumed.", "Stop lines give arrival and departure, and - where the feed has no time."], Forms.Train);
        foreach ((string name, Mode mode, List<Call> calls) in railway.Trips)
        {
            writer.WriteLine($"\n{Tokenizer.Quote(name)} {Show(mode.Tonnes)} {Show(Mode.Friction)} {Show(mode.Kilonewtons)} {Show(mode.Kilonewtons)} "
                + $"{Tokenizer.Quote(calls[0].Station.Name)} {Tokenizer.Quote(calls[^1].Station.Name)} {Time(calls[0].Departure)} 00h00 length={Show(mode.Metres)}");
            foreach ((int index, Call call) in calls.Index())
            {
                writer.WriteLine($"Stop {Tokenizer.Quote(call.Station.Name)} {Time(index == 0 ? null : call.Arrival)} {Time(index == calls.Count - 1 ? null : call.Departure)}");
            }
        }
    }

    private static string Time(SimTime? time) => time is { } known ? TimeText.TimeOfDay(known) : "-";

    private void WriteHeading(TextWriter writer, IEnumerable<string> notes, LineForm form)
    {
        writer.WriteLine($"# Imported from the GTFS feed {origin}. Correct it freely.");
        writer.WriteLine(string.Concat(notes.Select(note => $"# {note}\n")) + $"{Forms.Format.Keyword} {Forms.Version}\n\n# {form}");
    }

    private IEnumerable<string> Assumptions()
    {
        List<Link> rails = railway.Rails;
        string Lengths(LengthSource source) => Show(rails.Count(link => link.Source == source), "#,0");
        return
        [
            "GTFS has no track, so this is assumed:",
            "  Rails      between neighbouring stations; a train that skips stations runs over the same rails",
            $"  Lengths    {Lengths(LengthSource.Shape)} from shapes, {Lengths(LengthSource.Coordinates)} straight between coordinates, {Lengths(LengthSource.RunningTime)} from running time",
            $"  Limits     {Show(rails.Min(link => link.LimitKmh))} to {Show(rails.Max(link => link.LimitKmh))} km/h: what the quickest timetabled run over each rail needs",
            $"  Capacity   about the least on which the timetable works: on average {Show(rails.Average(link => link.Tracks), "0.00")} tracks, "
                + $"{Show(rails.Average(link => link.Blocks), "0.0")} blocks and {Show(railway.Platforms.Average(), "0.0")} platforms",
            .. railway.Trips.Select(trip => trip.Mode).Distinct().Select(mode =>
                $"  Trains     {mode.Name}: {Show(mode.Tonnes)} t, {Show(mode.Metres)} m, starting and braking at about {Show(mode.Rate)} m/s²"),
        ];
    }
}
