using RailwaySim.Formats.Text;
using RailwaySim.Gtfs;
using RailwaySim.Gtfs.OnTrack;
using RailwaySim.Gtfs.Reading;
using RailwaySim.Interlocking.Files;
using RailwaySim.Live.Stored;
using RailwaySim.Logs;
using RailwaySim.Tests.Capacity;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Tests.Robustness;

/// <summary>The readers, and the uses of a file, that <see cref="Samples"/> does not reach.</summary>
internal static class FurtherSamples
{
    private const string Line = """
        Signalling three-aspect overlap=100
        Node W platforms=2
        Node L platforms=2
        Node E platforms=2
        Rail W L 10 120 blocks=3 gradient=8
        Rail L E 10 120 tracks=2 blocks=2

        """;

    private const string LinkedTrains = """
        Out 400 0.002 240 280 W E 10h00 30s length=200 driving=timed margin=5
          Stop L 10h07 10h08
          Stop E 10h15 -
          Next Back turn=5m
        Back 400 0.002 240 280 E W 10h25 30s length=200
          Pass L 10h31
          Stop W 10h38 -
        Branch 100 0.002 90 90 L W 10h12 30s
          Connection Out L 3m wait=5m

        """;

    private const string Transfers = """
        from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time
        bra,bra,up,night,1,120
        evo1,evo1,fast,up,4,
        mil,mil,,,1,60

        """;

    private const string TrainOnPlan = """
        Tram 60 0.002 70 80 "Évora Sul" Loop 08h00 30s length=40

        """;

    public static IReadOnlyList<InputFormat> All { get; } =
    [
        Of("signalled network", Line, file => Jobs.Simulate(file, Text(LinkedTrains), null)),
        Of("linked trains", LinkedTrains, file => Jobs.Simulate(Text(Line), file, null)),
        Of("plan with a train", Read("cases/inputs/plan.txt"), file => Jobs.Simulate(file, Text(TrainOnPlan), null)),
        Of("new trains", "Goods 900 0.002 300 300 W E 10h00 0s length=400\n  Stop L 10h10 10h12\n", Slot),
        Of("transfers", Transfers, file => InFeed("transfers.txt", file, Jobs.Import)),
        Of("agency", "agency_id,agency_name\nsul,Linhas do Sul\n", file => InFeed("agency.txt", file, ImportAgency)),
        Of("plan under a feed", Run.Written(Jobs.ImportMap(Samples.Named("map.osm").Bytes).Write), LayFeed),
        Of("journal", Read("samples/v1/journeys.json"), file => string.Join(' ', JourneyJournal.Parse(file))),
        Of("state of version 2", Read("samples/v2/state-track-plan.json"), Jobs.Resume),
        Of("recording of version 1", Read("samples/v1/recording.json"), ReplayWithWarnings),
        Of(
            "short recording",
            """
            {"seed": 1, "network_file": "network.txt", "train_file": "trains.txt",
             "events": [{"time": "10h00", "type": "train_departure", "train_id": 1}]}
            """,
            ReplayShort
        ),
    ];

    public static TheoryData<string> Names => [.. All.Select(format => format.File)];

    private static InputFormat Of(string name, string sample, Func<SourceText, string> use) =>
        new(name, sample, bytes => use(SourceText.Decode(name, bytes)), Command: null);

    private static string Read(string file) => File.ReadAllText(Repository.PathOf($"tests/{file}"));

    private static SourceText Text(string text) => new("other.txt", text);

    private static string Slot(SourceText newTrains) => new Analysed(new Day(Line, LinkedTrains)).SlotsFor(newTrains.Text);

    private static string InFeed(string name, SourceText file, Func<string, string> import)
    {
        using Workspace here = Samples.Folder().With($"feed/{name}", file.Text);
        return import(here.PathOf("feed"));
    }

    private static string ImportAgency(string folder)
    {
        using var feed = new FeedFiles(folder);
        return Run.Written(new Import(feed, new Selection(null, Agency: "sul")).Trains.WriteTo);
    }

    private static string LayFeed(SourceText plan)
    {
        using var feed = new FeedFiles(Repository.PathOf("examples/tramway-feed"));
        return Run.Written(new TrackImport(feed, new Selection(null), TrackSource.OfPlan(plan)).Trains.WriteTo);
    }

    private static string ReplayWithWarnings(SourceText file)
    {
        var live = new RailwaySim.Live.LiveRun(Recording.Read(file), file.Name);
        return new LiveDay(live).ToTheEnd().Everything + string.Join('\n', live.CheckReplay());
    }

    private static string ReplayShort(SourceText file)
    {
        // Its network and trains are looked for beside it.
        string path = Repository.PathOf("tests/cases/inputs/run.json");
        ShortRecording recording = ShortRecording.Read(new SourceText(path, file.Text));
        if (recording is null)
        {
            return ReplayWithWarnings(file);
        }

        var run = new RailwaySim.Engine.TrafficRun(recording.Source.Read(), recording.Settings);
        Logbook logbook = run.Attach(new Logbook(run));
        run.Run();
        return recording.FirstDifference(logbook);
    }
}
