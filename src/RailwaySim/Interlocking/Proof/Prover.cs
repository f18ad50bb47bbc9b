using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Proof;

/// <summary>
/// Decides whether any number of trains can come to harm under a table.
/// <para>
/// Trains and set routes only ever forbid steps. So take a run up to its first accident, and delete all but the one or two
/// trains in it: that is still a run. Delete also all that they did before the routes that brought them there, and it is a
/// run of those two routes alone, with trains at hand. If no two routes that meet have such a run, the table is safe. If some
/// have, the whole railway is searched with two trains, because other routes may keep them from ever getting there.
/// </para>
/// </summary>
internal static class Prover
{
    public const int MostStates = 400_000;

    private const int MostSuspectsTried = 20;

    public static Verdict Verify(ControlTable table, int mostStates = MostStates)
    {
        var rules = new Rules(table);
        (List<SignalRoute[]> suspects, long states) = SearchPairs(rules, mostStates);
        Search whole =
            suspects.Count == 0
                ? new Search(null, 0, IsComplete: true)
                : Search.Run(rules, new Scope(table.Routes, table.Routes.ToHashSet(), rules.Entries), mostStates);
        List<Step>? accident = whole.IsComplete ? whole.Accident : AlongTheDirectWays(rules, suspects, mostStates);
        Finding finding =
            accident is not null ? Finding.Unsafe
            : whole.IsComplete ? Finding.Safe
            : Finding.NotProved;
        return new Verdict(finding, states + whole.States, [.. table.Routes.Intersect(ToBlame(suspects, accident))])
        {
            Counterexample = accident is null ? null : new Counterexample(accident, isShortest: whole.IsComplete),
            StandOff = finding == Finding.Safe ? new StandOffs(rules).Find() : [],
            Entries = [.. rules.Entries.Select(entry => entry.Signal)],
        };
    }

    /// <returns>The routes and pairs that are not shown to be safe by themselves.</returns>
    private static (List<SignalRoute[]> Suspects, long States) SearchPairs(Rules rules, int mostStates)
    {
        ILookup<Section, Approach> entries = rules.Entries.ToLookup(entry => entry.Signal.Berth);
        (List<SignalRoute[]> suspects, long states) = ([], 0);
        foreach (SignalRoute[] pair in PairsThatMeet(rules.Table.Routes))
        {
            Approach[] met = [.. pair.SelectMany(SectionsOf).SelectMany(section => entries[section]).Distinct()];
            Search search = Search.Run(rules, new Scope(pair, pair, met) { HasTrainsAtHand = true }, mostStates);
            states += search.States;
            if (search is not { Accident: null, IsComplete: true })
            {
                suspects.Add(pair);
            }
        }

        return (suspects, states);
    }

    private static IEnumerable<Section> SectionsOf(SignalRoute route) => route.Course.Stages.Select(stage => stage.Section);

    /// <summary>The routes that are unsafe alone or, if none is, those of the accident that are unsafe together.</summary>
    private static IEnumerable<SignalRoute> ToBlame(List<SignalRoute[]> suspects, List<Step>? accident)
    {
        bool IsInvolved(SignalRoute route) => accident?.Exists(step => step.Route == route) ?? true;

        List<SignalRoute[]> alone = suspects.FindAll(pair => pair.Length == 1);
        return (alone.Count > 0 ? alone : suspects.Where(pair => pair.All(IsInvolved))).SelectMany(pair => pair);
    }

    /// <summary>
    /// Each route alone, which lets one train follow another over it, and then each two that run through one section.
    /// </summary>
    private static IEnumerable<SignalRoute[]> PairsThatMeet(List<SignalRoute> routes)
    {
        ILookup<Section, int> users = ControlTable.RowsBy(routes, SectionsOf);
        IEnumerable<SignalRoute[]> pairs =
            from row in Enumerable.Range(0, routes.Count)
            from other in SectionsOf(routes[row]).SelectMany(section => users[section]).Distinct()
            where other > row
            select new[] { routes[row], routes[other] };
        return routes.Select(route => new[] { route }).Concat(pairs);
    }

    /// <summary>Where the whole railway is too large: only the suspects, and one chain of routes to each.</summary>
    private static List<Step>? AlongTheDirectWays(Rules rules, List<SignalRoute[]> suspects, int mostStates)
    {
        Dictionary<Signal, SignalRoute?> chains = rules.Table.ChainsFrom(rules.Entries.Select(entry => entry.Signal));
        return (
            from pair in suspects.Take(MostSuspectsTried)
            from trains in (int[])[1, 2]
            let routes = pair.SelectMany(route => ControlTable.ChainTo(route.Source, chains)).Union(pair).ToList()
            select Search.Run(rules, new Scope(routes, pair, rules.Entries, trains), mostStates).Accident
        ).FirstOrDefault(accident => accident is not null);
    }
}
