namespace RailwaySim.TrackPlans.Deriving;

/// <summary>Works out a control table by the rules: each row, and then the rows that exclude each other.</summary>
internal static class Derivation
{
    public static ControlTable Derive(TrackPlan plan) => Exclusions.Complete(plan, RoutesOf(plan));

    /// <summary>A table of these routes alone, numbered anew.</summary>
    public static ControlTable Derive(TrackPlan plan, IEnumerable<SignalRoute> routes) =>
        Exclusions.Complete(plan, [.. routes.Distinct().Select((route, row) => route.WithoutExclusions(IdOf(row)))]);

    /// <summary>
    /// The rows without their lists of excluded routes. Those lists grow with the square of the routes through a section,
    /// while the cost of the rest grows only with the routes' length.
    /// </summary>
    public static List<SignalRoute> RoutesOf(TrackPlan plan)
    {
        List<Way> ways = Ways.All(plan);
        List<SignalRoute> routes = [.. ways.Select((way, row) => RowOf(IdOf(row), way, plan))];
        var search = new PlainTrackSearch();
        var adjoining = new AdjoiningRoutes(plan.IsBlockAndPoint ? [] : routes);
        foreach ((Way way, SignalRoute route) in ways.Zip(routes))
        {
            new Protection(route, way, search, adjoining).Add(plan.IsBlockAndPoint);
        }

        return routes;
    }

    private static string IdOf(int row) => $"r{row + 1}";

    /// <summary>A row with the route's own track and its overlap, but no protection yet.</summary>
    private static SignalRoute RowOf(string id, Way way, TrackPlan plan)
    {
        List<Setting> points = way.Points.ConvertAll(point => point.Setting);
        List<Section> path = [.. way.Covered(plan.IsBlockAndPoint).Select(passage => passage.Piece.Section).Distinct()];
        List<Passage> overlap = Overlaps.Beyond(way.Destination, plan.OverlapAt(way.Destination), points);
        return new SignalRoute(id, way.Source, way.Destination, points, [], path)
        {
            Overlap = [.. overlap.Select(passage => passage.Piece.Section).Except(path)],
            OverlapPoints = [.. overlap.Where(each => each.Piece.IsPoint).Select(point => point.Setting).Except(points)],
            OverlapPassages = overlap,
        };
    }
}
