using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>
/// Decides whether any number of trains can come to harm under a table.
/// <para>
/// Trains and set routes only ever forbid steps. So take a run up to its first accident, and delete all but the one or two
/// trains in it: that is still a run. Delete also all that they did before the routes that brought them there, and it is a
/// run of those two routes alone, with trains at hand. If no two routes that meet have such a run, the table is safe. If some
/// have, the whole railway is searched with two trains, because other routes may keep them from ever getting there. The way in
/// from an open end counts as a route that nothing sets.
/// </para>
/// </summary>
internal static class Prover
{
    public const int MostStates = 400_000;

    private const int MostSuspectsTried = 20;

    public static Verdict Verify(ControlTable table, int mostStates = MostStates)
    {
        var rules = new ProofRules(table);
        (List<SignalRoute[]> suspects, long states) = SearchPairs(rules, mostStates);
        AccidentSearch whole =
            suspects.Count == 0
                ? new AccidentSearch(null, 0, IsComplete: true)
                : AccidentSearch.Run(rules, new Scope(table.Routes, table.Routes.ToHashSet(), rules.Entries), mostStates);
        List<ProofMove>? accident = whole.IsComplete ? whole.Accident : AlongTheDirectWays(rules, suspects, mostStates);
        Finding finding =
            accident is not null ? Finding.Unsafe
            : whole.IsComplete ? Finding.Safe
            : Finding.NotProved;
        return new Verdict(finding, states + whole.States, [.. table.Routes.Intersect(ToBlame(suspects, accident))])
        {
            Counterexample = accident is null ? null : new Counterexample(accident, isShortest: whole.IsComplete),
            StandOff = finding == Finding.Safe ? new StandOffs(rules).Find() : [],
            OpenFlanks = finding == Finding.Safe ? Flanks.OpenIn(table) : [],
            Entries = rules.Entries,
            LongestOverrun = table.Routes.Select(route => table.Plan.OverlapAt(route.Destination).Metres).DefaultIfEmpty().Max(),
        };
    }

    /// <returns>
    /// The routes and pairs that are not shown to be safe by themselves. Unsafe open ends count as an empty pair.
    /// </returns>
    private static (List<SignalRoute[]> Suspects, long States) SearchPairs(ProofRules rules, int mostStates)
    {
        ILookup<Section, TrainEntry> entries = rules.Entries
            .SelectMany(entry => entry.Sections, (entry, section) => (Entry: entry, Section: section))
            .ToLookup(each => each.Section, each => each.Entry);
        Scope ScopeOf(SignalRoute[] routes, IEnumerable<Section> sections) =>
            new(routes, routes, [.. sections.SelectMany(section => entries[section]).Distinct()]) { HasTrainsAtHand = true };

        IEnumerable<Scope> scopes = rules.Entries
            .Where(entry => entry.OpenEnd is not null)
            .Select(entry => ScopeOf([], entry.Sections))
            .Concat(PairsThatMeet(rules).Select(pair => ScopeOf(pair, pair.SelectMany(rules.ReachOf))));
        List<SignalRoute[]> suspects = [];
        long states = 0;
        foreach (Scope scope in scopes)
        {
            AccidentSearch search = AccidentSearch.Run(rules, scope, mostStates);
            states += search.States;
            if (search is not { Accident: null, IsComplete: true })
            {
                suspects.Add([.. scope.Routes]);
            }
        }

        return (suspects, states);
    }

    /// <summary>The routes that are unsafe alone or, if none is, those of the accident that are unsafe together.</summary>
    private static IEnumerable<SignalRoute> ToBlame(List<SignalRoute[]> suspects, List<ProofMove>? accident)
    {
        bool IsInvolved(SignalRoute route) => accident?.Exists(step => step.Route == route) ?? true;

        List<SignalRoute[]> alone = suspects.FindAll(pair => pair.Length == 1);
        return (alone.Count > 0 ? alone : suspects.Where(pair => pair.All(IsInvolved))).SelectMany(pair => pair);
    }

    /// <summary>
    /// Each route alone, which lets one train follow another over it, and then each two that run through one section.
    /// </summary>
    private static IEnumerable<SignalRoute[]> PairsThatMeet(ProofRules rules)
    {
        List<SignalRoute> routes = rules.Table.Routes;
        ILookup<Section, int> users = ControlTable.RowsBy(routes, rules.ReachOf);
        IEnumerable<SignalRoute[]> pairs =
            from row in Enumerable.Range(0, routes.Count)
            from other in rules.ReachOf(routes[row]).SelectMany(section => users[section]).Distinct()
            where other > row
            select new[] { routes[row], routes[other] };
        return routes.Select(route => new[] { route }).Concat(pairs);
    }

    /// <summary>Where the whole railway is too large, this searches only the suspects and one chain of routes to each.</summary>
    private static List<ProofMove>? AlongTheDirectWays(ProofRules rules, List<SignalRoute[]> suspects, int mostStates)
    {
        Dictionary<Signal, SignalRoute?> chains = rules.Table.ChainsFrom(Entries.SignalsOf(rules.Entries));
        return (
            from pair in suspects.Take(MostSuspectsTried)
            from trains in (int[])[1, 2]
            let routes = pair.SelectMany(route => ControlTable.ChainTo(route.Source, chains)).Union(pair).ToList()
            select AccidentSearch.Run(rules, new Scope(routes, pair, rules.Entries, trains), mostStates).Accident
        ).FirstOrDefault(accident => accident is not null);
    }
}
