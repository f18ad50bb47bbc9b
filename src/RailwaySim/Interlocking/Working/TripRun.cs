using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Working;

/// <summary>One train over each journey, all ready at time 0, on the engine that runs all traffic.</summary>
internal sealed class TripRun
{
    private const double LineKmh = 80;
    private const double BranchKmh = 40;
    private const double UsualTrainMetres = 100;

    private readonly List<Trip> trips;
    private readonly Logbook logbook;
    private readonly List<Node> nodes = [];
    private readonly List<Rail> rails = [];
    private readonly Length trainLength;

    public TripRun(List<Trip> trips)
    {
        (this.trips, trainLength) = (trips, LengthThatFits(trips));
        List<Itinerary> itineraries = [.. trips.Select(ItineraryOf)];
        Strategies strategies = Strategies.Traffic with { Signalling = (_, _, observer) => new TableSignalling(trips, observer) };
        Simulation = new Simulation(
            new Scenario(new Network(nodes, rails), itineraries, EventPlan.None),
            new RunSettings(0, SimTime.FromSeconds(0.25)),
            strategies
        );
        logbook = Simulation.Attach(new Logbook(Simulation));
        Simulation.Run();
    }

    public Simulation Simulation { get; }

    public bool HaveAllArrived => Simulation.Trains.All(train => train.Status == TrainStatus.Arrived);

    public string Assumptions =>
        $"Trains are {NumberText.Show(trainLength.Metres, "0")} m long, and run at {LineKmh} km/h, or {BranchKmh} through a section with a point at minus.";

    public void WriteTrace(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Header(TraceCsv.Columns);
        foreach (Occupation row in Trace.Of(logbook))
        {
            csv.Text(row.Train.Name)
                .Text("section")
                .Text(trips[row.Train.Index].Sections[row.Claim.Index].Name)
                .Empty()
                .Empty()
                .Empty();
            csv.Number(row.Enter.Seconds, 3).Number(row.Leave.Seconds, 3).EndRow();
        }
    }

    /// <inheritdoc cref="TripStory"/>
    public List<Frame> Story(bool isBrief) => new TripStory(trips, logbook, isBrief).Tell();

    /// <summary>A train that did not fit a berth on its way would never release the route behind it.</summary>
    private static Length LengthThatFits(List<Trip> trips)
    {
        IEnumerable<Length> berths = trips
            .SelectMany(trip => trip.Routes.SkipLast(1))
            .Select(route => LengthOf(route.Course.Stages[^1].Passages));
        return Length.FromMetres(berths.Select(berth => Math.Floor(0.95 * berth.Metres)).Append(UsualTrainMetres).Min());
    }

    private static Length LengthOf(IEnumerable<Passage> passages) =>
        Length.FromMetres(Math.Max(2, passages.Sum(passage => passage.Piece.Length.Metres)));

    private Itinerary ItineraryOf(Trip trip, int index)
    {
        Signal start = trip.Routes[0].Source;
        List<Passage> berth = [.. TrackPlan.PlainTrackFrom(start.At).TakeWhile(passage => passage.Piece.Section == start.Berth)];
        List<List<Passage>> legs = [berth, .. trip.Stages.Select(stage => stage.Passages)];
        Node origin = NewNode();
        foreach (List<Passage> leg in legs)
        {
            double kmh = leg.Exists(passage => passage.Setting.Lie == Lie.Minus) ? BranchKmh : LineKmh;
            rails.Add(new Rail(rails.Count, nodes[^1], NewNode(), LengthOf(leg), Speed.FromKilometresPerHour(kmh)));
        }

        var consist = new PlainConsist(Mass.FromTonnes(200), 0.002, Force.FromKilonewtons(140), Force.FromKilonewtons(140))
        {
            Length = trainLength,
        };
        return new Itinerary(
            new Service($"T{index + 1}", consist, origin, nodes[^1], SimTime.Zero, SimTime.Zero),
            new Route(origin, [.. rails[^legs.Count..]])
        );
    }

    private Node NewNode()
    {
        nodes.Add(new Node(nodes.Count, $"{nodes.Count}") { IsJunction = true });
        return nodes[^1];
    }
}
