namespace RailwaySim.TrackPlans.Deriving;

/// <summary>
/// Knows what the routes before and after each route need. A route must not protect its flanks with a point or signal that one
/// of those needs otherwise, or it would stop its own train.
/// </summary>
internal sealed class AdjoiningRoutes
{
    private readonly HashSet<(Signal Source, Setting Setting)> neededFrom = [];
    private readonly HashSet<(Signal Destination, Setting Setting)> neededTo = [];
    private readonly HashSet<(Signal Source, Signal Destination)> linked = [];
    private readonly bool isEmpty;

    public AdjoiningRoutes(List<SignalRoute> routes)
    {
        isEmpty = routes.Count == 0;
        foreach (SignalRoute route in routes)
        {
            linked.Add((route.Source, route.Destination));
            route.Points.ForEach(setting => Record(route, setting));

            // The next route takes an overlap over, so only the route before must respect it.
            route.OverlapPoints.ForEach(setting => neededFrom.Add((route.Source, setting)));
        }
    }

    public void Record(SignalRoute route, Setting setting)
    {
        if (!isEmpty)
        {
            neededFrom.Add((route.Source, setting));
            neededTo.Add((route.Destination, setting));
        }
    }

    public bool IsNeededNextTo(SignalRoute route, Setting setting) =>
        neededFrom.Contains((route.Destination, setting)) || neededTo.Contains((route.Source, setting));

    public bool IsClearedBefore(SignalRoute route, Signal signal) => linked.Contains((signal, route.Source));
}
