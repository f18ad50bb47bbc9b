using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>
/// What chance does to single trains: hazards and everyday variation. Each draw depends only on the seed and on the names of
/// the train and the node, so other trains, a new departure time or a new loop on the way change none.
/// </summary>
internal sealed class TrainDraws
{
    // A heavy tail under several scales can draw any number, and no clock could hold it.
    private const double MostSeconds = 1e10;
    private const double MostSlowRunning = 10;

    private readonly IReadOnlyList<Itinerary> itineraries;
    private readonly Chance chance;
    private readonly VariationTable? variations;
    private readonly double factorOfTheDay;
    private readonly List<(Hazard Hazard, ulong Key)>?[] near;
    private readonly List<Chance> byTrain = [];
    private readonly Dictionary<string, int> namesakes = [];

    private TrainDraws(EventPlan plan, Network network, IReadOnlyList<Itinerary> itineraries, Chance chance)
    {
        this.itineraries = itineraries;
        this.chance = chance;
        variations = plan.Variations.Count == 0 ? null : new VariationTable(plan.Variations, network);
        factorOfTheDay = FactorOfADay(plan.Variations.LastOrDefault(line => line.Varied == Varied.Days)?.Size ?? 0, Badness);
        SlowsTrains = plan.Variations.Any(line => line is { Varied: Varied.Running, IsNone: false });
        near = new List<(Hazard, ulong)>[plan.Hazards.Count == 0 ? 0 : network.Nodes.Count];
        Dictionary<(Node, string), int> alike = [];
        foreach (Hazard hazard in plan.Hazards)
        {
            foreach (Node node in hazard.Rail is { } rail ? (Node[])[rail.A, rail.B] : [hazard.Node])
            {
                int before = alike.GetValueOrDefault((node, hazard.Name));
                alike[(node, hazard.Name)] = before + 1;
                (near[node.Index] ??= []).Add((hazard, chance.For(hazard.Name).For(before).State));
            }
        }
    }

    public bool SlowsTrains { get; }

    /// <summary>How much worse than usual the day is, as a standard normal draw.</summary>
    public double Badness => chance.For("day").NextNormal();

    /// <param name="itineraries">The run's own list, which may grow.</param>
    public static TrainDraws OfRun(EventPlan plan, Network network, IReadOnlyList<Itinerary> itineraries, ulong seed) =>
        new(plan, network, itineraries, new Chance(seed).For("trains"));

    /// <summary>A factor that is log-normal, with a mean of 1 and this standard deviation.</summary>
    public static double FactorOfADay(double spread, double badness)
    {
        double variance = Math.Log(1 + (spread * spread));
        return Math.Exp((Math.Sqrt(variance) * badness) - (variance / 2));
    }

    /// <summary>Adds the hazards that hold a train at a node of its route.</summary>
    public void AddStriking(int train, int node, List<Cause> causes)
    {
        if (near.Length == 0 || itineraries[train].Route is var route && route.Nodes[node].Index >= near.Length)
        {
            return;
        }

        foreach ((Hazard hazard, ulong key) in near[route.Nodes[node].Index] ?? [])
        {
            bool applies = hazard.Rail is null || (node < route.Legs && route.Rails[node] == hazard.Rail);
            if (applies && At(train, node).For((long)key).NextDouble() < hazard.Probability)
            {
                causes.Add(hazard);
            }
        }
    }

    public SimTime ExtraStand(int train, int node)
    {
        if (variations is null || (node > 0 && !itineraries[train].CallsAt(node)))
        {
            return SimTime.Zero;
        }

        Itinerary itinerary = itineraries[train];
        SimTime time = VariationTable.BookedTime(itinerary, node);
        double seconds = Draw(node == 0 ? Varied.Departure : Varied.Dwell) + Draw(Varied.Incident);
        seconds *= seconds == 0 ? 0 : factorOfTheDay * variations.Scale(itinerary, node, time);
        return SimTime.FromSeconds(Math.Round(Math.Min(seconds, MostSeconds)));

        double Draw(Varied varied) => variations.Find(varied, itinerary, node, time)?.Draw(ChanceOf(varied, train, node)) ?? 0;
    }

    /// <summary>
    /// The share by which a train's run to a stand or a passing point takes longer than the fastest. The run has one draw, and
    /// each of its rails counts by its length.
    /// </summary>
    public double SlowRunningTo(int train, int goal)
    {
        Itinerary itinerary = itineraries[train];
        int start = itinerary.PointBefore(goal);
        SimTime time = VariationTable.BookedTime(itinerary, start);
        Chance drawn = ChanceOf(Varied.Running, train, start);
        double sum = 0;
        for (int leg = start; leg < goal; leg++)
        {
            if (variations?.Find(Varied.Running, itinerary, leg, time) is { } line)
            {
                sum += itinerary.Route.LengthOf(leg).Metres * line.Draw(drawn) * variations.Scale(itinerary, leg, time);
            }
        }

        double metres = new Length(itinerary.Route.Offsets[goal] - itinerary.Route.Offsets[start]).Metres;

        // Rounding hides the last digit, in which processors' logarithms may differ.
        return sum == 0 ? 0 : Math.Round(Math.Min(factorOfTheDay * sum / metres, MostSlowRunning), 4);
    }

    /// <summary>The stream from which something is drawn for a train as it leaves a node.</summary>
    public Chance ChanceOf(Varied varied, int train, int node) =>
        varied is Varied.Departure or Varied.Dwell ? At(train, node) : At(train, node).For((long)varied);

    private Chance At(int train, int node)
    {
        while (byTrain.Count <= train)
        {
            string name = itineraries[byTrain.Count].Service.Name;
            namesakes[name] = namesakes.GetValueOrDefault(name) + 1;
            byTrain.Add(chance.For(name).For(namesakes[name]));
        }

        Route route = itineraries[train].Route;
        return byTrain[train].For(route.Nodes[node].Name).For(route.VisitsBefore(node));
    }
}
