using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;
using RailwaySim.Gtfs;
using RailwaySim.Gtfs.OnTrack;
using RailwaySim.Gtfs.Reading;

namespace RailwaySim.Cli.Importing;

/// <summary><c>railway_sim import gtfs FEED</c>.</summary>
internal sealed class ImportGtfsCommand
{
    private readonly Argument<string> feed;
    private readonly Option<string> date;
    private readonly Option<string> folder;
    private readonly Option<string> agency;
    private readonly Option<string> route;
    private readonly Option<string> track;

    public ImportGtfsCommand()
    {
        feed = Command.File("FEED", "The feed: a zip or a folder");
        date = Command.Value("--date", "YYYY-MM-DD", "The service day (the one with most rail trips)");
        folder = Command.Value(
            "--output-dir",
            "DIR",
            "Where network.txt and trains.txt go (the current folder; made if missing)"
        );
        agency = Command.Value("--agency", "ID", "Only this agency's trips");
        route = Command.Value("--route", "ID", "Only this route's trips; several with commas between");
        track = Command.Value("--track", "FILE", "Lay the trips on this track: OpenStreetMap data, railML or a track plan");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("gtfs", "Read one day of a GTFS feed, and lay it on real track or infer some");

    private static IFeedImport ImportWithProgress(FeedFiles files, Selection selection, string? trackFile)
    {
        double done = 0;
        void Report(double share) => Volatile.Write(ref done, share);

        Task<IFeedImport> work = Task.Run<IFeedImport>(() =>
            trackFile is null
                ? new Import(files, selection, Report)
                : new TrackImport(files, selection, TrackFile.Read(trackFile), Report)
        );
        Progress.Run("Importing", () => Task.WaitAny([work], TimeSpan.FromMilliseconds(50)) < 0 ? Volatile.Read(ref done) : null);
        return work.GetAwaiter().GetResult();
    }

    private int Run(ParseResult parsed)
    {
        var selection = new Selection(
            parsed.Read(date, "a date as YYYY-MM-DD", ServiceCalendar.Parse),
            parsed.Text(agency),
            parsed.Text(route)
        );
        string? chosen = parsed.Text(folder);
        string network = Path.Join(chosen, "network.txt");
        string trains = Path.Join(chosen, "trains.txt");
        if (chosen is null)
        {
            ImportedFile.RefuseToReplace(network);
            ImportedFile.RefuseToReplace(trains);
        }

        OutputPath.CheckFolder(chosen ?? ".");
        using var files = new FeedFiles(parsed.GetRequiredValue(feed));
        IFeedImport import = ImportWithProgress(files, selection, parsed.Text(track));
        OutputPath.CreateFolder(chosen ?? ".");
        OutputPath.CheckAll([network, trains], [parsed.Text(track)]);
        ImportedFile.Write(network, import.WriteNetwork);
        ImportedFile.Write(trains, import.Trains.WriteTo);
        foreach (string line in import.Summary())
        {
            Terminal.Out.WriteLine(line);
        }

        Terminal.Out.WriteLine($"Wrote {network} and {trains}.");
        return ExitCode.Done;
    }
}
