using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Disruptions;

/// <summary>
/// Decides which hazards strike which train. Each draw depends only on the seed, the hazard, the train's name and departure
/// and the place on its route, so other trains and the order of asking change nothing.
/// </summary>
internal sealed class HazardDraws
{
    private readonly List<(Hazard Hazard, Chance Chance)>?[] near;

    public HazardDraws(IReadOnlyList<Hazard> hazards, Network network, Chance chance)
    {
        near = new List<(Hazard, Chance)>[hazards.Count == 0 ? 0 : network.Nodes.Count];
        foreach (Hazard hazard in hazards)
        {
            foreach (Node node in hazard.Rail is { } rail ? (Node[])[rail.A, rail.B] : [hazard.Node])
            {
                List<(Hazard Hazard, Chance)> here = near[node.Index] ??= [];
                int twins = here.Count(other => other.Hazard.Name == hazard.Name);
                here.Add((hazard, chance.For(hazard.Name).For(node.Name).For(twins)));
            }
        }
    }

    /// <summary>Adds the hazards that hold a train at a node of its route.</summary>
    public void AddStriking(Itinerary itinerary, int node, List<Cause> causes)
    {
        Route route = itinerary.Route;
        if (route.Nodes[node].Index >= near.Length || near[route.Nodes[node].Index] is not { } hazards)
        {
            return;
        }

        foreach ((Hazard hazard, Chance chance) in hazards)
        {
            bool applies = hazard.Rail is null || (node < route.Legs && route.Rails[node] == hazard.Rail);
            if (applies && chance.For(itinerary.Service.Name).For(itinerary.Service.Departure.Microseconds).For(node).NextDouble() < hazard.Probability)
            {
                causes.Add(hazard);
            }
        }
    }
}
