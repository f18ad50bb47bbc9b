using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic;

/// <summary>
/// Traffic that needs no stations: each train appears at a signal, takes given routes, and leaves at the last signal.
/// </summary>
internal static class SignalJourneys
{
    /// <summary>The overview has the two ends of each journey, and the journey as the line between them.</summary>
    /// <param name="serviceOf">Makes the train of a journey, from the journey's index and its two ends.</param>
    public static TrafficModel ScenarioOf(
        SignalledPlan plan,
        List<List<SignalRoute>> journeys,
        Func<int, Node, Node, Service> serviceOf
    )
    {
        List<Node> nodes = [];
        List<Rail> rails = [];
        List<Itinerary> itineraries = [];
        foreach ((int index, List<SignalRoute> routes) in journeys.Index())
        {
            var from = new Node(nodes.Count, $"{routes[0].Source} (journey {index + 1})");
            var to = new Node(nodes.Count + 1, $"{routes[^1].Destination} (end of journey {index + 1})");
            Service service = serviceOf(index, from, to);
            TrainWays way = WayOver(plan, routes, service.Consist, to.Name);
            long[] offsets = way.OffsetsOn(way.Usual);
            nodes.AddRange(from, to);
            rails.Add(new Rail(index, from, to, new Length(offsets[^1]), Speed.Unlimited));
            itineraries.Add(
                new PlanItinerary(service, new Route(from, [rails[^1]]).OnPlan(offsets, new bool[2]), new Stop?[2], way)
            );
        }

        return new TrafficModel(new PlanNetwork(plan, nodes, rails), itineraries, EventPlan.None);
    }

    private static TrainWays WayOver(SignalledPlan plan, List<SignalRoute> routes, Consist consist, string destination)
    {
        Length train = WayFinder.LengthOf(consist);
        Port signal = routes[0].Source.At;
        TrackEdge head = plan.Overview.Graph.EdgesOf(new Passage(signal.Passages[0].Out, signal))[^1];
        List<Road> roads = [.. plan.Roads.Starting(head, train, platform: null), .. routes.Select(plan.Roads.Of)];
        List<Transition> moves = [];
        var situation = new Situation(nextTarget: 1);
        foreach (Road road in roads)
        {
            Move move =
                road == roads[^1]
                    ? new Move(
                        road,
                        [new Visit(new StationMark(destination, null), road.LastEdge, 1, Stands: true)],
                        MoveEnd.Arrives,
                        2,
                        0
                    )
                    : new Move(road, [], MoveEnd.AtSignal, 1, 0);
            moves.Add(new Transition(situation, move, new Situation(move.NextTarget), cost: 1));
            situation = moves[^1].To;
        }

        return new TrainWays(train, moves, moves, new WayGradients(moves, consist), hasShortBlocks: false);
    }
}
