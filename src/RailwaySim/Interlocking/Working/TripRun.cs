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
        // A train that did not fit its berth would never release the route behind it.
        this.trips = trips;
        trainLength = Length.FromMetres(trips.SelectMany(trip => trip.Routes.SkipLast(1)).Select(route => Math.Floor(0.95 * LengthOf(route.Course.Stages[^1].Passages).Metres)).Append(UsualTrainMetres).Min());
        List<Itinerary> itineraries = [.. trips.Select(ItineraryOf)];
        Strategies strategies = Strategies.Traffic with { Signalling = (_, _, observer) => new TableSignalling(trips, observer) };
        Simulation = new Simulation(new Scenario(new Network(nodes, rails), itineraries, EventPlan.None), new RunSettings(0, SimTime.FromSeconds(0.25)), strategies);
        logbook = Simulation.Attach(new Logbook(Simulation));
        Simulation.Run();
    }

    public Simulation Simulation { get; }

    public bool HaveAllArrived => Simulation.Trains.All(train => train.Status == TrainStatus.Arrived);

    public string Assumptions => $"Trains are {NumberText.Show(trainLength.Metres, "0")} m long, and run at {LineKmh} km/h, or {BranchKmh} through a section with a point at minus.";

    public void WriteTrace(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        List<List<Section>> sections = trips.ConvertAll(TableSignalling.SectionsOf);
        csv.Header(TraceCsv.Columns);
        foreach (Occupation row in Trace.Of(logbook))
        {
            csv.Text(row.Train.Name).Text("section").Text(sections[row.Train.Index][row.Claim.Index].Name).Empty().Empty().Empty().Number(row.Enter.Seconds, 3).Number(row.Leave.Seconds, 3).EndRow();
        }
    }

    /// <summary>All that happened, as a signaller would have seen it.</summary>
    /// <param name="isBrief">Leaves out the steps that change neither a route nor a signal.</param>
    public List<Frame> Story(bool isBrief)
    {
        var box = new SignalBox();
        List<(SimTime Time, int Rank, Func<string?> Happen)> events = [];
        ILookup<Train, Occupation> trace = Trace.Of(logbook).ToLookup(row => row.Train);
        foreach (TrainLog log in logbook.Trains)
        {
            (Trip trip, string name, int leg) = (trips[log.Train.Index], log.Train.Name, 1);
            (List<Section> sections, List<Signal?> passed) = (TableSignalling.SectionsOf(trip), [null, trip.Routes[0].Source, .. trip.Routes.SelectMany(route => route.Course.Stages).Select(stage => stage.SignalAtEnd)]);
            foreach (SignalRoute route in trip.Routes.TakeWhile(_ => leg < log.Tenures.Count))
            {
                events.Add((logbook.Clock.TimeAt(log.Tenures[leg].From), 2, () => Set(route, name)));
                leg += route.Course.Stages.Count;
            }

            foreach (Occupation row in trace[log.Train])
            {
                (int at, Section section) = (row.Claim.Index, sections[row.Claim.Index]);
                events.Add((at == 0 ? logbook.Clock.TimeAt(log.Tenures[0].From) : row.Enter, at == 0 ? 1 : 3, () => Enter(section, name, passed[at], at == 0)));
                events.Add((row.Leave, 0, () => box.Vacate(section) is { } released ? $"{name} clears {section}, which releases {released.Id}."
                    : at == sections.Count - 1 ? $"{name} has arrived at {trip.Routes[^1].Destination}, and leaves." : isBrief ? null : $"{name} clears {section}."));
            }
        }

        return [.. events.OrderBy(each => each.Time.Microseconds).ThenBy(each => each.Rank).Select(each => (each.Time, Caption: each.Happen())).Where(each => each.Caption is not null)
            .Select(each => new Frame($"{(int)each.Time.Seconds / 60}:{(int)each.Time.Seconds % 60:00}  {each.Caption}", box.Picture))];

        string Set(SignalRoute route, string train)
        {
            box.Set(route);
            return $"{route} is set for {train}{(route.Points.Count > 0 ? $", with {string.Join(' ', route.Points)} locked" : "")}.";
        }

        string? Enter(Section section, string train, Signal? signal, bool isFirst)
        {
            box.Occupy(section, train, signal);
            return isFirst ? $"{train} appears in {section}." : signal is not null ? $"{train} passes {signal}, which goes back to stop." : isBrief ? null : $"{train} enters {section}.";
        }
    }

    private static Length LengthOf(IEnumerable<Passage> passages) => Length.FromMetres(Math.Max(2, passages.Sum(passage => passage.Piece.Length.Metres)));

    private Itinerary ItineraryOf(Trip trip, int index)
    {
        Signal start = trip.Routes[0].Source;
        List<List<Passage>> legs = [[.. TrackPlan.PlainTrackFrom(start.At).TakeWhile(passage => passage.Piece.Section == start.Berth)], .. trip.Routes.SelectMany(route => route.Course.Stages).Select(stage => stage.Passages)];
        Node origin = NewNode();
        foreach (List<Passage> leg in legs)
        {
            rails.Add(new Rail(rails.Count, nodes[^1], NewNode(), LengthOf(leg), Speed.FromKilometresPerHour(leg.Exists(passage => passage.Setting.Lie == Lie.Minus) ? BranchKmh : LineKmh)));
        }

        var consist = new PlainConsist(Mass.FromTonnes(200), 0.002, Force.FromKilonewtons(140), Force.FromKilonewtons(140)) { Length = trainLength };
        return new Itinerary(new Service($"T{index + 1}", consist, origin, nodes[^1], SimTime.Zero, SimTime.Zero), new Route(origin, [.. rails[^legs.Count..]]));
    }

    private Node NewNode()
    {
        nodes.Add(new Node(nodes.Count, $"{nodes.Count}") { IsJunction = true });
        return nodes[^1];
    }
}
