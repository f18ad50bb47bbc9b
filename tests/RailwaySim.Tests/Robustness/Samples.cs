using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Play;

namespace RailwaySim.Tests.Robustness;

/// <summary>A sample of every kind of input, with accents, quotes and decimals wherever the format can have them.</summary>
internal static class Samples
{
    private const string Simulate = "network.txt trains.txt --events=events.txt --seed=1 --no-results";
    private const string Curly = "curly quotes";
    private const string Hard = "non-breaking spaces";

    private static readonly Dictionary<string, string> Strict = new()
    {
        [Curly] = Curly,
        [Hard] = Hard,
        ["decimal commas"] = "decimal comma",
    };

    private static readonly string[] FeedFiles =
    [
        "stops.txt",
        "stop_times.txt",
        "trips.txt",
        "routes.txt",
        "calendar.txt",
        "calendar_dates.txt",
        "frequencies.txt",
        "shapes.txt",
    ];

    public static IReadOnlyList<InputFormat> All { get; } =
    [
        Of(
            "network.txt",
            file => Jobs.Simulate(file, Load("trains.txt"), Load("events.txt")),
            Simulate,
            @"^[A-Z]\w+|\w+=|station|junction|yes"
        ),
        Of("trains.txt", file => Jobs.Simulate(Load("network.txt"), file, Load("events.txt")), Simulate, @"^Stop|\w+=|\dh\d"),
        Of(
            "events.txt",
            file => Jobs.Simulate(Load("network.txt"), Load("trains.txt"), file),
            Simulate,
            @"^(Rate |Variation )?\w+|\w+="
        ),
        Of("record.csv", file => Jobs.ReadRecord(Load("network.txt"), Load("trains.txt"), file), null, @"\A.*|Night") with
        {
            IsCsv = true,
        },
        Of("commands.txt", file => Jobs.Steer(new Day(Load("network.txt").Text, Load("trains.txt").Text), file), null, @"^\w+"),
        Of("freight.txt", file => Jobs.Dispatch(Load("network.txt"), file), "dispatch network.txt freight.txt", @"^\w+|\w+="),
        Of(
            "problem.json",
            file => Jobs.Judge(file, Load("solution.json")),
            "dispatch --displib=problem.json --check=solution.json"
        ) with
        {
            Refuses = Strict,
        },
        Of(
            "solution.json",
            file => Jobs.Judge(Load("problem.json"), file),
            "dispatch --displib=problem.json --check=solution.json"
        ) with
        {
            Refuses = Strict,
        },
        Of("blocks.txt", file => Jobs.Interlock(file), "interlock blocks.txt --all --verify", @"\w+"),
        Of(
            "table.csv",
            file => Jobs.Interlock(Load("blocks.txt"), file),
            "interlock blocks.txt --table=table.csv --verify",
            @"^id.*|\b[bps]\d\S*?"
        ) with
        {
            IsCsv = true,
        },
        Of(
            "station.railml",
            file => Jobs.Interlock(file) + Jobs.ImportRailml(file),
            "interlock station.railml --all --run",
            "(?<=(dir|type|course|orientation)=\")\\w+"
        ) with
        {
            Refuses = new() { [Curly] = Curly, [Hard] = Hard },
        },
        Of(
            "station3.railml",
            file => Jobs.ImportRailml(file) + Jobs.Interlock(file),
            "import railml station3.railml --output-dir=out",
            "(?<=(Direction|function|navigability|Course)=\")\\w+"
        ) with
        {
            Refuses = new() { [Curly] = Curly, [Hard] = Hard },
        },
        OfMap("map.osm") with { Refuses = new() { [Curly] = Curly, [Hard] = Hard, ["Windows-1252"] = "encoding" } },
        OfMap("map.json") with { Refuses = new(Strict) { ["Windows-1252"] = "encoding" } },
        Of(
            "plan.txt",
            file => Jobs.Interlock(file),
            "interlock plan.txt --all --verify",
            @"^[A-Z]\w+|\w+=|\b(up|down|oneway|single)\b|\.(start|end)"
        ),
        Stored("plan.graphml", file => Jobs.Interlock(file), "interlock plan.graphml --all --verify") with
        {
            Refuses = new() { [Curly] = Curly, [Hard] = Hard },
        },
        Of(
            "stock.yaml",
            file => Jobs.RunningTime(file, Load("path.yaml")),
            "running-time stock.yaml path.yaml",
            @"\w+:|multiple unit"
        ),
        Of(
            "path.yaml",
            file => Jobs.RunningTime(Load("stock.yaml"), file),
            "running-time stock.yaml path.yaml",
            @"\w+:|front"
        ) with
        {
            Refuses = new() { ["decimal commas"] = "decimal comma" },
        },
        Of(
            "layout.txt",
            file => Jobs.Play(new PlayRun(file, 1)),
            "layout layout.txt --seed=1",
            @"\b(str|crv[lr]|gen|cars|speed|define|radius|splice|title|x)\b"
        ),
        Stored("state.json", Jobs.Resume, "--state=state.json --no-results"),
        Stored("recording.json", file => LiveDay.Replay(file).Everything, "--replay=recording.json --no-results", version: 2) with
        {
            Refuses = new(Strict) { ["decimal commas"] = "edited" },
        },
        Stored("layout-state.json", file => Jobs.Play(PlayRun.Resume(file)), "layout --state=layout-state.json"),
        Stored("layout-recording.json", file => Jobs.Play(PlayRun.Replay(file)), "layout --replay=layout-recording.json"),
        .. FeedFiles.Select(OfFeed),
    ];

    public static TheoryData<string> Files => [.. All.Select(format => format.File)];

    public static byte[] Shard => File.ReadAllBytes(Repository.PathOf("tests/samples/v1/0-of-1.shard"));

    public static InputFormat Named(string file) => All.Single(format => format.File == file);

    /// <summary>A folder with every sample in it.</summary>
    public static Workspace Folder() =>
        All.Aggregate(new Workspace(), (here, format) => here.With(format.File, format.Sample)).With("0-of-1.shard", Shard);

    private static SourceText Load(string file) => new(file, File.ReadAllText(Repository.PathOf($"tests/cases/inputs/{file}")));

    private static InputFormat Of(string file, Func<SourceText, string> use, string command, string keywords = "(?!)") =>
        new(file, Load(file).Text, bytes => use(SourceText.Decode(file, bytes)), command) { Keywords = keywords };

    private static InputFormat Stored(string file, Func<SourceText, string> use, string command, int version = 1) =>
        new(
            file,
            File.ReadAllText(Repository.PathOf($"tests/samples/v{version}/{file}")),
            bytes => use(SourceText.Decode(file, bytes)),
            command
        )
        {
            Refuses = Strict,
        };

    private static InputFormat OfMap(string file) =>
        new(file, Load(file).Text, bytes => Run.Written(Jobs.ImportMap(bytes).Write), $"import osm {file} --output-dir=out");

    private static InputFormat OfFeed(string file) =>
        new(
            $"feed/{file}",
            Load($"feed/{file}").Text,
            bytes => Import(file, bytes),
            "import gtfs feed --date=2027-05-04 --output-dir=out"
        )
        {
            IsCsv = true,
            Keywords = @"\A.*",
            Refuses = new() { ["decimal commas"] = "decimal comma" },
            RemarksOn = new() { [Curly] = Curly },
        };

    private static string Import(string changed, byte[] bytes)
    {
        using Workspace here = FeedFiles.Aggregate(new Workspace(), (folder, file) =>
            folder.With($"feed/{file}", Load($"feed/{file}").Text)
        );
        return Jobs.Import(here.With($"feed/{changed}", bytes).PathOf("feed"));
    }
}
