using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>The railway inferred from a feed. Its tracks, blocks and platforms can still be changed, and tried out.</summary>
internal sealed class InferredRailway(List<Station> stations, List<Link> rails, List<Trip> trips)
{
    private IReadOnlyList<Itinerary>? routed;

    public List<Station> Stations { get; } = stations;

    public List<Link> Rails { get; } = rails;

    public List<Trip> Trips { get; } = trips;

    public int[] Platforms { get; } = [.. stations.Select(_ => 1)];

    /// <summary>
    /// Just what reading the written files will give. Nodes, rails and trains have the indices of stations, links and trips.
    /// </summary>
    public Scenario ToScenario()
    {
        List<Node> nodes = Stations.ConvertAll(station => new Node(station.Index, station.Name)
        {
            Platforms = Platforms[station.Index],
        });
        Rail Build(Link link, int index)
        {
            (Length length, Speed limit) = (Length.FromKilometres(link.Kilometres), Speed.FromKilometresPerHour(link.LimitKmh));
            return new Rail(index, nodes[link.A.Index], nodes[link.B.Index], length, limit)
            {
                Tracks = link.Tracks,
                Blocks = link.Blocks,
            };
        }

        List<Rail> built = [.. Rails.Select(Build)];
        var network = new Network(nodes, built);

        // Routes do not depend on capacity, so they are found once and carried over.
        routed ??= Route(network);
        return new Scenario(
            network,
            [.. routed.Select(itinerary => itinerary.On(node => nodes[node.Index], rail => built[rail.Index]))],
            EventPlan.None
        );
    }

    private List<Itinerary> Route(Network network)
    {
        List<Service> services = Trips.ConvertAll(trip => new Service(
            trip.Name,
            trip.Mode.Consist,
            network.Nodes[trip.Calls[0].Station.Index],
            network.Nodes[trip.Calls[^1].Station.Index],
            trip.Departure,
            SimTime.Zero
        )
        {
            Stops = trip.Calls.ConvertAll(call => new Stop(network.Nodes[call.Station.Index], call.Arrival, call.Departure)),
        });
        var router = new Router(network, Pathfinding.Dijkstra);
        router.Prepare(services);
        try
        {
            return services.ConvertAll(router.Plan);
        }
        catch (NoRouteException fault)
        {
            throw new InputException(fault.Message);
        }
    }
}
