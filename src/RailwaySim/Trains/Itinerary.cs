using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Trains;

/// <summary>A service with its route and its calls. Nodes are named by their index on the route.</summary>
internal class Itinerary
{
    private readonly Gradient[]? worstGradients;
    private readonly Stop?[]? timetable;
    private readonly bool[] calls;
    private readonly SimTime dwell;

    /// <param name="timetable">The stop at each node of the route, if the service has stops.</param>
    public Itinerary(Service service, Route route, Stop?[]? timetable = null, int[]? extraStands = null)
    {
        Service = service;
        Route = route;
        this.timetable = timetable;
        ExtraStands = extraStands;
        calls = FindCalls();
        dwell = service.Dwell;
        worstGradients = FindWorstGradients();
    }

    public Service Service { get; }

    public Route Route { get; }

    /// <summary>Stations without a call at which the train must still come to a stand, to let others by. Null for none.</summary>
    public int[]? ExtraStands { get; }

    /// <summary>For a detour, the itinerary that the files give the train.</summary>
    public Itinerary? Booked { get; set; }

    /// <summary>An optimistic estimate: every rail at its limit, plus the dwells.</summary>
    public SimTime Estimate =>
        SimTime.FromSeconds(SecondsAtTheLimits + Enumerable.Range(0, Route.Legs).Sum(node => DwellAt(node).Seconds));

    /// <summary>The mean, which tells a metro from a main-line train.</summary>
    public double KilometresBetweenCalls =>
        field > 0 ? field : field = Route.Length.Kilometres / (1 + Enumerable.Range(0, Route.Legs).Count(CallsAt));

    protected virtual double SecondsAtTheLimits =>
        Route.Rails.Sum(rail => Speed.Min(rail.Limit, Service.Consist.TopSpeed).SecondsFor(rail.Length));

    /// <summary>Whether passengers or goods are served at a node between the two ends.</summary>
    public bool CallsAt(int node) => (uint)node < (uint)calls.Length && calls[node];

    /// <summary>Whether the train has a passing time at a node.</summary>
    public bool PassesAt(int node) => StopAt(node) is { IsPass: true };

    /// <summary>The same journey over the same way on another edition of the network.</summary>
    public virtual Itinerary On(Func<Node, Node> node, Func<Rail, Rail> rail) =>
        new(Service.On(node), Route.On(node, rail), timetable?.Select(stop => stop?.On(node)).ToArray(), ExtraStands);

    /// <summary>The same train on a detour; null if it cannot run that way.</summary>
    /// <param name="stops">For each node of the route.</param>
    /// <param name="stands">
    /// The nodes where it was booked to stand. It still does, because a connection may be made there.
    /// </param>
    public virtual Itinerary? Over(Route route, Stop?[] stops, List<int> stands, Network network)
    {
        List<Stop> kept = [.. stops.OfType<Stop>()];
        var plain = new Itinerary(Service with { Stops = kept }, route, kept.Count == 0 ? null : stops);
        int[] extra = [.. stands.Where(node => !plain.StandsAt(node))];
        return new Itinerary(plain.Service, route, plain.timetable, extra.Length == 0 ? null : extra) { Booked = Booked ?? this };
    }

    public Stop? StopAt(int node) => timetable?[node];

    /// <summary>When a train that comes to a stand at a node may leave, if nothing but the timetable holds it longer.</summary>
    public SimTime LeavesAt(int node, SimTime ready) =>
        StopAt(node)?.Departure is { } due && node < Route.Legs ? SimTime.Max(ready, due) : ready;

    public bool StandsAt(int node) =>
        node == 0 || node == Route.Legs || CallsAt(node) || Route.ReversesAt(node) || ExtraStands?.Contains(node) == true;

    /// <summary>Whether the train stands or has a passing time at a node.</summary>
    public bool IsPoint(int node) => StandsAt(node) || PassesAt(node);

    /// <summary>The last node before one at which the train stands or has a passing time.</summary>
    public int PointBefore(int node)
    {
        do
        {
            node--;
        } while (!IsPoint(node));

        return node;
    }

    /// <summary>Whether the train reverses at a node with its tail still on the rail.</summary>
    public bool TurnsBackAt(int node) => Route.ReversesAt(node) && !Route.Nodes[node].Fits(Service.Consist.Length);

    public SimTime DwellAt(int node) => CallsAt(node) ? dwell : SimTime.Zero;

    /// <summary>The steepest descent, or else the gentlest climb, from this leg to the next stand.</summary>
    public Gradient WorstGradientFrom(int leg) => worstGradients is null ? default : worstGradients[leg];

    private bool[] FindCalls()
    {
        bool callsAtStations = !Route.IsOnPlan && Service.CallsEverywhere;
        bool[] found = new bool[Route.Legs];
        for (int node = 1; node < found.Length; node++)
        {
            found[node] = StopAt(node) is { } stop ? !stop.IsPass : callsAtStations && Route.Nodes[node].IsStation;
        }

        return found;
    }

    private Gradient[]? FindWorstGradients()
    {
        if (Array.TrueForAll(Route.Rails, rail => rail.Gradient.Slope == 0))
        {
            return null;
        }

        var worst = new Gradient[Route.Legs];
        for (int leg = Route.Legs - 1; leg >= 0; leg--)
        {
            Gradient own = Route.GradientOf(leg);
            worst[leg] = StandsAt(leg + 1) || own.Slope < worst[leg + 1].Slope ? own : worst[leg + 1];
        }

        return worst;
    }
}
