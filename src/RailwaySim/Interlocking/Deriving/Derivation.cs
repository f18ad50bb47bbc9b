using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Deriving;

/// <summary>Works out a control table by the rules: each row, and then the rows that exclude each other.</summary>
internal static class Derivation
{
    private const int MostEntries = 5_000_000;

    public static ControlTable Derive(TrackPlan plan) => Derive(plan, Ways.All(plan));

    /// <summary>A table of these routes alone, numbered anew.</summary>
    public static ControlTable Derive(TrackPlan plan, IEnumerable<SignalRoute> routes) =>
        Derive(plan, [.. routes.Distinct().Select(route => new Way(route.Source, [.. route.Course.Passages]))]);

    private static ControlTable Derive(TrackPlan plan, List<Way> ways)
    {
        var lookout = new Lookout();
        List<SignalRoute> routes = [.. ways.Select((way, index) => new Protection($"r{index + 1}", way, plan, lookout).Route)];
        ILookup<Section, int> users = ControlTable.RowsBy(routes, route => route.Path);
        ILookup<Setting, int> setters = ControlTable.RowsBy(routes, route => route.Points);
        ILookup<Signal, int> holders = ControlTable.RowsBy(routes, route => route.Signals);
        ILookup<Signal, int> clearers = ControlTable.RowsBy(routes, route => route.SignalsCleared);
        if (users.Sum(rows => (long)rows.Count() * rows.Count()) > MostEntries)
        {
            throw new InputException(
                "The routes of this network share sections more than the limit of 5,000,000 times",
                plan.Name
            );
        }

        foreach ((int row, SignalRoute route) in routes.Index())
        {
            SortedSet<int> sharing = [.. route.Path.SelectMany(section => users[section])];
            SortedSet<int> contrary =
            [
                .. route.Points.SelectMany(setting => setters[setting.Opposite]),
                .. route.Signals.SelectMany(signal => clearers[signal]),
                .. route.SignalsCleared.SelectMany(signal => holders[signal]),
            ];
            route.Conflicts.AddRange(sharing.Where(other => other != row).Select(other => routes[other]));
            route.AlsoExcludes.AddRange(contrary.Except(sharing).Select(other => routes[other]));
        }

        return new ControlTable(plan, routes);
    }
}
