using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Calibration;

/// <summary>
/// One arrival or departure of one train. Alone on the railway, the train's delay here is its delay at the point before, plus
/// what is drawn on the way, less the slack, but never less than the least delay. All times are in seconds.
/// </summary>
/// <param name="Node">Its index on the train's route.</param>
/// <param name="Drawn">What chance varies on the way from the point before; null if nothing.</param>
/// <param name="Due">The timetable's time, or else that of the train alone and undisturbed.</param>
/// <param name="Fastest">The least time from the point before.</param>
/// <param name="LeastDelay">Minus infinity where the train may be as early as it can.</param>
internal sealed record TimingPoint(
    int Train,
    int Node,
    Varied? Drawn,
    double Due,
    double Fastest,
    double Slack,
    double LeastDelay
)
{
    public bool IsArrival => Drawn == Varied.Running;

    public double DelayAfter(double delayBefore, double drawn) => Math.Max(LeastDelay, delayBefore + drawn - Slack);
}

/// <summary>All the arrivals and departures of a day, numbered train by train in running order.</summary>
internal sealed class TimingPoints
{
    private readonly List<TimingPoint> points = [];
    private readonly List<int> firstOfTrain = [0];

    public TimingPoints(TrafficModel scenario, ITrackModel model, Clock clock)
    {
        Trains = scenario.Itineraries;
        Network = scenario.Network;
        foreach ((int index, Itinerary train) in Trains.Index())
        {
            AddTrain(index, train, model.UsualPath(train), clock);
            firstOfTrain.Add(points.Count);
        }
    }

    public IReadOnlyList<Itinerary> Trains { get; }

    public Network Network { get; }

    public int Count => points.Count;

    public IEnumerable<int> Destinations => Enumerable.Range(0, Trains.Count).Select(LastOf);

    public TimingPoint this[int point] => points[point];

    public int FirstOf(int train) => firstOfTrain[train];

    public int LastOf(int train) => firstOfTrain[train + 1] - 1;

    public IEnumerable<int> Of(int train) => Enumerable.Range(FirstOf(train), LastOf(train) - FirstOf(train) + 1);

    /// <summary>The train's departures, and its arrivals where it ends or passes.</summary>
    public IEnumerable<int> OneForEachCall(int train) =>
        Of(train).Where(point => point == LastOf(train) || points[point + 1].Node != points[point].Node);

    public Itinerary TrainOf(int point) => Trains[points[point].Train];

    public Node NodeOf(int point) => TrainOf(point).Route.Nodes[points[point].Node];

    /// <summary>The node of the route for which the draw on the way to a point is made.</summary>
    public int DrawnAt(int point) => points[point].IsArrival ? points[point - 1].Node : points[point].Node;

    private void AddTrain(int index, Itinerary train, TrainPath path, Clock clock)
    {
        var working = new WorkingTimes(train, path, clock);
        double[] flatOut = working.FlatOutTicks(path);
        double tick = clock.Timestep.Seconds;
        double undisturbed = train.Service.Departure.Seconds;
        double dueBefore = undisturbed;
        for (int node = 0; node <= train.Route.Legs; node++)
        {
            Stop? stop = train.StopAt(node);
            if (node > 0 && train.IsPoint(node))
            {
                double fastest = double.IsFinite(flatOut[node]) ? flatOut[node] * tick : 0;
                Add(node, Varied.Running, fastest, working.At(node) * tick, stop?.Arrival?.Seconds);
            }

            if (node < train.Route.Legs && train.StandsAt(node))
            {
                Varied? drawn =
                    node == 0 ? Varied.Departure
                    : train.CallsAt(node) ? Varied.Dwell
                    : null;
                Add(node, drawn, train.DwellAt(node).Seconds, stop?.Departure?.Seconds, stop?.Departure?.Seconds);
            }
        }

        void Add(int node, Varied? drawn, double fastest, double? notBefore, double? booked)
        {
            double earliest = notBefore ?? double.NegativeInfinity;
            undisturbed = Math.Max(earliest, undisturbed + fastest);
            double due = booked ?? undisturbed;
            points.Add(new TimingPoint(index, node, drawn, due, fastest, due - dueBefore - fastest, earliest - due));
            dueBefore = due;
        }
    }
}
