using System.Xml.Linq;

namespace RailwaySim.Bench;

/// <summary>
/// The grid day as Eclipse SUMO takes it: one edge for each block and direction, with a rail signal between edges.
/// </summary>
internal sealed record SumoDay(Measurement Process, double MeanTripSeconds)
{
    private static readonly Dictionary<string, SumoDay> Measured = [];

    /// <summary>
    /// Runs SUMO once for each day, however many benchmarks compare with it. Building its network is not timed.
    /// </summary>
    public static SumoDay Measure(GridDay day)
    {
        if (Measured.TryGetValue(day.Title, out SumoDay? known))
        {
            return known;
        }

        string folder = Measurement.NewFolder($"sumo-{day.Side}-{day.Trips.Length}");
        WriteNetwork(day, folder);
        Element("routes", day.Trips.Select(Vehicle).Prepend(TrainType())).Save(Path.Join(folder, "routes.xml"));
        Measurement.Of(
            folder,
            "netconvert",
            [
                "--node-files=nodes.xml",
                "--edge-files=edges.xml",
                "--connection-files=connections.xml",
                "--output-file=net.xml",
                "--no-internal-links",
                "--no-turnarounds",
                "--no-warnings",
                "--xml-validation=never",
            ]
        );
        Measurement process = Measurement.Of(
            folder,
            "sumo",
            [
                "--net-file=net.xml",
                "--route-files=routes.xml",
                "--tripinfo-output=trips.xml",
                "--begin=18000",
                "--time-to-teleport=-1",
                "--no-step-log",
                "--no-warnings",
                "--xml-validation=never",
                "--xml-validation.net=never",
            ]
        );
        double[] trips =
        [
            .. XDocument
                .Load(Path.Join(folder, "trips.xml"))
                .Descendants("tripinfo")
                .Select(trip => (double)trip.Attribute("duration")! + (double)trip.Attribute("departDelay")!),
        ];
        return Measured[day.Title] =
            trips.Length == day.Trips.Length
                ? new SumoDay(process, trips.Average())
                : throw new BenchmarkException("SUMO did not finish every train");
    }

    private static XElement Element(string name, IEnumerable<XElement> children) => new(name, children);

    private static XElement Element(string name, params (string Key, object Value)[] attributes) =>
        new(name, attributes.Select(pair => new XAttribute(pair.Key, pair.Value)));

    private static string Edge(Station from, Station to, int block) => $"{from}-{to}.{block}";

    private static string Signal(Station from, Station to, int block) =>
        block == 0 ? $"{from}"
        : block == GridDay.Blocks ? $"{to}"
        : $"signal.{Edge(from, to, block)}";

    private static void WriteNetwork(GridDay day, string folder)
    {
        List<Link> ways = [.. day.Links, .. day.Links.Select(link => link with { A = link.B, B = link.A })];
        var blocks = ways.SelectMany(way => Enumerable.Range(0, GridDay.Blocks).Select(block => (Way: way, Block: block)))
            .ToList();
        Element(
                "nodes",
                blocks
                    .DistinctBy(each => Signal(each.Way.A, each.Way.B, each.Block))
                    .Select(each =>
                        Element(
                            "node",
                            ("id", Signal(each.Way.A, each.Way.B, each.Block)),
                            ("x", Metres(each.Way.A.X, each.Way.B.X, each.Block)),
                            ("y", Metres(each.Way.A.Y, each.Way.B.Y, each.Block)),
                            ("type", "rail_signal")
                        )
                    )
            )
            .Save(Path.Join(folder, "nodes.xml"));
        Element(
                "edges",
                blocks.Select(each =>
                    Element(
                        "edge",
                        ("id", Edge(each.Way.A, each.Way.B, each.Block)),
                        ("from", Signal(each.Way.A, each.Way.B, each.Block)),
                        ("to", Signal(each.Way.A, each.Way.B, each.Block + 1)),
                        ("length", 1000.0 * each.Way.Kilometres / GridDay.Blocks),
                        ("speed", each.Way.Limit / 3.6),
                        ("allow", "rail")
                    )
                )
            )
            .Save(Path.Join(folder, "edges.xml"));

        // Only straight on, so that crossing lines do not hold each other up, as at a station with many platforms.
        Element(
                "connections",
                ways.Select(way => (way, Beyond: new Station((2 * way.B.X) - way.A.X, (2 * way.B.Y) - way.A.Y)))
                    .Where(each => day.Contains(each.Beyond))
                    .Select(each =>
                        Element(
                            "connection",
                            ("from", Edge(each.way.A, each.way.B, GridDay.Blocks - 1)),
                            ("to", Edge(each.way.B, each.Beyond, 0))
                        )
                    )
            )
            .Save(Path.Join(folder, "connections.xml"));

        static double Metres(int from, int to, int block) =>
            1000.0 * GridDay.SpacingKm * double.Lerp(from, to, (double)block / GridDay.Blocks);
    }

    // No dawdling and no spread of speeds: the same constant rates as ours.
    private static XElement TrainType() =>
        Element(
            "vType",
            ("id", "train"),
            ("vClass", "rail"),
            ("carFollowModel", "Krauss"),
            ("sigma", 0),
            ("speedDev", 0),
            ("maxSpeed", 100),
            ("length", GridDay.TrainMetres),
            ("accel", (double)GridDay.TractionKn / GridDay.Tonnes),
            ("decel", (double)GridDay.BrakeKn / GridDay.Tonnes)
        );

    private static XElement Vehicle(Trip trip, int index)
    {
        List<(Station From, Station To)> legs = [.. trip.Stations.Zip(trip.Stations.Skip(1))];
        XElement vehicle = Element("vehicle", ("id", $"T{index}"), ("type", "train"), ("depart", 60 * trip.Minute));
        vehicle.Add(
            Element(
                "route",
                (
                    "edges",
                    string.Join(
                        ' ',
                        legs.SelectMany(leg => Enumerable.Range(0, GridDay.Blocks).Select(block => Edge(leg.From, leg.To, block)))
                    )
                )
            )
        );
        vehicle.Add(
            legs.Select(leg =>
                Element(
                    "stop",
                    ("lane", Edge(leg.From, leg.To, GridDay.Blocks - 1) + "_0"),
                    ("duration", leg == legs[^1] ? 0 : GridDay.DwellSeconds)
                )
            )
        );
        return vehicle;
    }
}
