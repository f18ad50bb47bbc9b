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
    private readonly EventPlan plan;
    private readonly IReadOnlyList<Itinerary> itineraries;
    private readonly Chance chance;
    private readonly bool varies;
    private readonly List<(Hazard Hazard, ulong Key)>?[] near;
    private readonly List<Chance> byTrain = [];
    private readonly Dictionary<string, int> namesakes = [];

    /// <param name="itineraries">The run's own list, which may grow.</param>
    public TrainDraws(EventPlan plan, Network network, IReadOnlyList<Itinerary> itineraries, Chance chance)
    {
        this.plan = plan;
        this.itineraries = itineraries;
        this.chance = chance;
        varies = !plan.Departure.IsNone || !plan.Dwell.IsNone;
        near = new List<(Hazard, ulong)>[plan.Hazards.Count == 0 ? 0 : network.Nodes.Count];
        Dictionary<(Node, string), int> alike = [];
        foreach (Hazard hazard in plan.Hazards)
        {
            foreach (Node node in hazard.Rail is { } rail ? (Node[])[rail.A, rail.B] : [hazard.Node])
            {
                int before = alike[(node, hazard.Name)] = alike.GetValueOrDefault((node, hazard.Name), -1) + 1;
                (near[node.Index] ??= []).Add((hazard, chance.For(hazard.Name).For(before).State));
            }
        }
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

    public SimTime ExtraStand(int train, int node) =>
        !varies ? SimTime.Zero
        : node == 0 ? plan.Departure.Draw(At(train, node))
        : itineraries[train].CallsAt(node) ? plan.Dwell.Draw(At(train, node))
        : SimTime.Zero;

    private Chance At(int train, int node)
    {
        while (byTrain.Count <= train)
        {
            string name = itineraries[byTrain.Count].Service.Name;
            byTrain.Add(chance.For(name).For(namesakes[name] = namesakes.GetValueOrDefault(name) + 1));
        }

        Route route = itineraries[train].Route;
        return byTrain[train].For(route.Nodes[node].Name).For(route.VisitsBefore(node));
    }
}
