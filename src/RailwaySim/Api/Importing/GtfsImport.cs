using RailwaySim.Formats.Text;
using RailwaySim.Gtfs;
using RailwaySim.Gtfs.OnTrack;
using RailwaySim.Gtfs.Reading;

namespace RailwaySim.Api;

/// <summary>Which trips a <see cref="GtfsImport"/> takes, and what they run on.</summary>
public sealed record GtfsOptions
{
    /// <summary>The service day. Without one, it is the day with most rail trips.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The id of the only agency whose trips are taken.</summary>
    public string? Agency { get; init; }

    /// <summary>The id of the only route whose trips are taken, or several with commas between.</summary>
    public string? Route { get; init; }

    /// <summary>The track to lay the trips on. Without it, a network is inferred that can run the timetable.</summary>
    public TrackData? Track { get; init; }
}

/// <summary>One day of a published timetable, as a network and a train file.</summary>
public sealed class GtfsImport
{
    private GtfsImport(FeedFiles feed, GtfsOptions? options, Action<double> report)
    {
        report(0);
        var selection = new Selection(options?.Date, options?.Agency, options?.Route);
        IFeedImport import = options?.Track is { } track
            ? new TrackImport(feed, selection, track.Take(), report)
            : new Import(feed, selection, report);
        Network = InputText.WrittenBy(import.WriteNetwork, "network");
        Trains = InputText.WrittenBy(import.Trains.WriteTo, "trains");
        Summary = [.. import.Summary()];
        report(1);
    }

    /// <summary>The network file or, on real track, the track plan.</summary>
    public InputText Network { get; }

    /// <summary>The train file.</summary>
    public InputText Trains { get; }

    /// <summary>Lines for people on what was found, assumed and left out.</summary>
    public IReadOnlyList<string> Summary { get; }

    /// <summary>Imports a feed from its zip, or from the folder that it unpacks to.</summary>
    /// <param name="progress">Is told the share of the work that is done, from 0 to 1.</param>
    /// <exception cref="InputException">The feed cannot be read, or has no such trips.</exception>
    public static GtfsImport FromPath(
        string path,
        GtfsOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        using var feed = new FeedFiles(path);
        return new GtfsImport(feed, options, Reporting.To(progress, cancellationToken));
    }

    /// <summary>Imports a feed from a stream of its zip, and leaves that open. It opens no file.</summary>
    /// <param name="name">What faults and the summary call the feed.</param>
    /// <param name="progress">Is told the share of the work that is done, from 0 to 1.</param>
    /// <exception cref="InputException">The feed cannot be read, or has no such trips.</exception>
    public static GtfsImport FromStream(
        Stream zip,
        string name,
        GtfsOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(zip);
        ArgumentNullException.ThrowIfNull(name);
        using var feed = new FeedFiles(name, zip);
        return new GtfsImport(feed, options, Reporting.To(progress, cancellationToken));
    }

    /// <summary>Loads the two files.</summary>
    public Scenario ToScenario(ScenarioOptions? options = null) => Scenario.Load(Network, Trains, options);
}
