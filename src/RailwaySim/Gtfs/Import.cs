using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Logs;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs;

/// <summary>
/// One day of a GTFS feed, turned into a railway: its trips are read, track is laid under them, and it is given limits and
/// capacity.
/// </summary>
internal sealed class Import
{
    private readonly Remarks remarks = new();
    private readonly InferredRailway railway;
    private readonly Logbook trial;
    private readonly string origin;

    public Import(FeedFiles feed, Selection selection)
    {
        origin =
            $"{StationList.Plain(Path.GetFileName(Path.TrimEndingDirectorySeparator(feed.Name)))} for {ServiceCalendar.Show(selection.Date)}";
        List<Trip> trips = new FeedReader(feed, selection, remarks).Read();
        List<Station> stations = StationList.Served(trips);
        int copies =
            trips.Count
            - trips.DistinctBy(trip => (trip.Calls[0], trip.Calls[^1].Station, trip.Calls[^1].Arrival, trip.Calls.Count)).Count();
        remarks.Count("Kept, with tracks and platforms of their own: trips that repeat another's stations and times", copies);

        LinkGraph rails = new TrackInference(stations, trips).Lay();
        LimitInference.Apply(rails, trips);
        railway = new InferredRailway(
            stations,
            [.. rails.Links.OrderBy(link => link.A.Index).ThenBy(link => link.B.Index)],
            trips
        );
        trial = new CapacityFitting(railway).Fit();
        Files = new ImportedFiles(railway, origin);
    }

    public ImportedFiles Files { get; }

    public IEnumerable<string> Summary() =>
        [
            $"Imported {Wording.Count(railway.Trips.Count, "train")} from {origin}: {Wording.Count(railway.Stations.Count, "station")}, "
                + $"{Wording.Count(railway.Rails.Count, "rail")}, {Show(railway.Rails.Sum(link => link.Kilometres), "#,0")} km.",
            .. remarks.Lines,
            "",
            .. Files.Assumptions(),
            "",
            trial.Run.IsOver
                ? $"Undisturbed, {PercentPunctual(isLastOnly: true)} % of trains reach their destination at most 3 minutes late, "
                    + $"and {PercentPunctual(isLastOnly: false)} % of all calls are made so."
                : "The trains follow each other too closely for the capacity to be fitted, so expect long delays.",
        ];

    private string PercentPunctual(bool isLastOnly)
    {
        IEnumerable<double> calls =
            from log in trial.Trains
            from node in isLastOnly ? [log.Route.Legs] : Enumerable.Range(1, log.Route.Legs)
            let due = log.Train.Itinerary.StopAt(node)?.Arrival
            where due is not null
            select log.TimeAtRest(node) - due <= Outcome.Punctual ? 100.0 : 0;
        return Show(calls.DefaultIfEmpty(100).Average(), "0.#");
    }
}
