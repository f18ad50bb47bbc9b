using RailwaySim.Capacity.Slots.Runs;
using RailwaySim.Motion.Forces;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>A stand of a new train, and when it goes on.</summary>
/// <param name="Node">Its index on the route.</param>
/// <param name="Leaves">At the destination, when it arrives.</param>
/// <param name="Platform">On a track plan, the id of its platform.</param>
internal sealed record SlotStop(int Node, SimTime? Leaves, string? Platform);

/// <summary>
/// A train for which a slot is sought. Its route and its stands are those of its lines. Their times are not kept, but for the
/// length of each stand.
/// </summary>
internal sealed class WantedTrain(Itinerary asked, Network network)
{
    private readonly PlanRouter? router = network is PlanNetwork plan ? new PlanRouter(plan) : null;

    public Itinerary Asked => asked;

    public Route Route => asked.Route;

    /// <summary>By how much its Stop line makes a stand longer than the train's dwell.</summary>
    public SimTime LongerStandAt(int node) =>
        node > 0 && node < Route.Legs && asked.StopAt(node) is { Arrival: { } arrives, Departure: { } leaves, IsPass: false }
            ? SimTime.Max(SimTime.Zero, leaves - arrives - asked.Service.Dwell)
            : SimTime.Zero;

    /// <summary>The train with its own stands and some more. Null if it cannot stop at those.</summary>
    public Itinerary? StoppingAt(IReadOnlyList<SlotStop> stops) => Between(0, Route.Legs, stops);

    /// <summary>
    /// The same train for one run. On a network file it has only as much of its route as that run depends on.
    /// </summary>
    /// <param name="firstNode">Where on the whole route the itinerary begins.</param>
    public Itinerary? ForRun(RunEnd from, RunEnd to, out int firstNode)
    {
        List<SlotStop> stands =
        [
            .. new[] { from, to }.Where(end => end.Stands).Select(end => new SlotStop(end.Node, null, null)),
        ];
        firstNode = 0;
        if (router is not null)
        {
            return StoppingAt(stands);
        }

        // The itinerary begins far enough back to hold the whole train at the run's first stand. It never begins where the
        // train turns back, because the train then stands on the leg before.
        long tail = asked.Service.Consist.Length.Nanometres + network.Signalling.Overlap.Nanometres + 1;
        long before = from.Stands ? tail : PiecedRuns.RunUp.Nanometres;
        firstNode = from.Node;
        while (firstNode > 0 && (Route.Offsets[from.Node] - Route.Offsets[firstNode] <= before || asked.TurnsBackAt(firstNode)))
        {
            firstNode--;
        }

        int lastNode = Math.Min(Route.Legs, to.Node + 1);
        while (
            !to.Stands && lastNode < Route.Legs && Route.Offsets[lastNode] - Route.Offsets[to.Node] < PiecedRuns.RunUp.Nanometres
        )
        {
            lastNode++;
        }

        // A train that began on a short ramp would stand on it with its whole length, where it might not start or be held.
        Itinerary part = Between(firstNode, lastNode, stands)!;
        while (firstNode > 0 && (asked.TurnsBackAt(firstNode) || Fitness.Fault(part) is not null))
        {
            firstNode--;
            part = Between(firstNode, lastNode, stands)!;
        }

        return part;
    }

    private Itinerary? Between(int first, int last, IReadOnlyList<SlotStop> stops)
    {
        var timetable = new Stop?[last - first + 1];
        for (int node = first; node <= last; node++)
        {
            SlotStop? given = stops.FirstOrDefault(stop => stop.Node == node);
            if (given is not null || asked.StandsAt(node) || node == first || node == last)
            {
                timetable[node - first] = new Stop(Route.Nodes[node], null, node == last ? null : given?.Leaves)
                {
                    Platform = given?.Platform ?? asked.StopAt(node)?.Platform,
                };
            }
            else if (router is not null)
            {
                // On a track plan, the stations that it passes keep it to its route.
                timetable[node - first] = new Stop(Route.Nodes[node], null, null) { IsPass = true };
            }
        }

        Service service = asked.Service with
        {
            From = Route.Nodes[first],
            To = Route.Nodes[last],
            Departure = timetable[0]!.Departure ?? asked.Service.Departure,
            Via = [],
            Stops = [.. timetable.OfType<Stop>()],
        };
        if (router is null)
        {
            return new Itinerary(service, new Route(service.From, Route.Rails[first..last]), timetable);
        }

        return router.TryPlan(service) is { } onPlan && onPlan.Route.Nodes.SequenceEqual(Route.Nodes) ? onPlan : null;
    }
}
