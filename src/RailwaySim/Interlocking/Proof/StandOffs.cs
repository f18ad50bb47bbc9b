using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>Looks for a few trains at signals that block all of each other's routes, and that can really get there.</summary>
internal static class StandOffs
{
    public const int MostTrains = 4;

    /// <returns>The signals of a smallest one; none if there is none.</returns>
    public static List<Signal> Find(Rules rules)
    {
        List<Signal> signals = rules.Table.Plan.Signals.FindAll(signal => !rules.IsExit(signal));
        ILookup<Section, Signal> standingIn = signals.ToLookup(signal => signal.Berth);
        return Enumerable.Range(2, MostTrains - 1).SelectMany(size => signals.SelectMany(signal => Close([signal], size))).FirstOrDefault(trains => CanGather(rules, [], trains)) ?? [];

        // Adds a train in the way of some route that is still open, until none is.
        IEnumerable<List<Signal>> Close(List<Signal> trains, int size) =>
            trains.SelectMany(signal => rules.Table.From[signal]).FirstOrDefault(route => !Blocks(trains, route.PathAhead)) is not { } open ? [trains]
            : trains.Count == size ? []
            : open.PathAhead.SelectMany(section => standingIn[section]).SelectMany(blocker => Close([.. trains, blocker], size));
    }

    private static bool Blocks(List<Signal> trains, IEnumerable<Section> sections) => sections.Any(section => trains.Exists(signal => signal.Berth == section));

    /// <summary>Whether the trains can come in one after another, in some order.</summary>
    private static bool CanGather(Rules rules, List<Signal> there, List<Signal> toCome)
    {
        IEnumerable<Signal> starts = rules.Entries.Where(entry => !Blocks(there, entry.Sections)).Select(entry => entry.Signal);
        return toCome.Count == 0 || toCome.Where(rules.Table.ChainsFrom(starts, route => !Blocks(there, route.PathAhead)).ContainsKey)
            .Any(next => CanGather(rules, [.. there, next], toCome.FindAll(other => other != next)));
    }
}
