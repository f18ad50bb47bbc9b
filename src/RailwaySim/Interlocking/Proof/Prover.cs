using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Proof;

/// <summary>
/// Decides whether any number of trains can come to harm under a table.
/// <para>
/// Trains and set routes only ever forbid steps. So take a run up to its first accident, and delete all but the one or two trains in it:
/// that is still a run. Delete also all that they did before the routes that brought them there, and it is a run of those two routes alone,
/// with trains at hand. If no two routes that meet have such a run, the table is safe. If some have, the whole railway is searched
/// with two trains, because other routes may keep them from ever getting there.
/// </para>
/// </summary>
internal static class Prover
{
    public const int MostStates = 400_000;

    public static Verdict Verify(ControlTable table, int mostStates = MostStates)
    {
        var rules = new Rules(table);
        ILookup<Section, Approach> entries = rules.Entries.ToLookup(entry => entry.Signal.Berth);
        (long states, List<SignalRoute[]> suspects) = (0, []);
        foreach (SignalRoute[] pair in PairsThatMeet(table))
        {
            Approach[] met = [.. pair.SelectMany(route => route.Course.Stages).SelectMany(stage => entries[stage.Section]).Distinct()];
            Search local = Search.Run(rules, new Scope(pair, pair, met) { HasTrainsAtHand = true }, mostStates);
            states += local.States;
            suspects.AddRange(local is { Accident: null, IsComplete: true } ? [] : [pair]);
        }

        Search whole = suspects.Count == 0 ? new Search(null, 0, IsComplete: true) : Search.Run(rules, new Scope(table.Routes, table.Routes.ToHashSet(), rules.Entries), mostStates);
        List<Step>? accident = whole.IsComplete ? whole.Accident : AlongTheDirectWays(rules, suspects, mostStates);
        var verdict = new Verdict(
            accident is not null ? Finding.Unsafe : whole.IsComplete ? Finding.Safe : Finding.NotProved,
            states + whole.States,
            [.. table.Routes.Intersect(suspects.Where(pair => pair.Length == 1 || (suspects[0].Length > 1 && pair.All(route => accident?.Exists(step => step.Route == route) != false))).SelectMany(pair => pair))]);
        return verdict with
        {
            Counterexample = accident is null ? null : new Counterexample(accident, isShortest: whole.IsComplete),
            StandOff = verdict.Finding == Finding.Safe ? StandOffs.Find(rules) : [],
            Entries = [.. rules.Entries.Select(entry => entry.Signal)],
        };
    }

    /// <summary>Each route alone, which lets one train follow another over it, and then each two that run through one section.</summary>
    private static IEnumerable<SignalRoute[]> PairsThatMeet(ControlTable table)
    {
        ILookup<Section, int> users = table.Routes.Index().SelectMany(each => each.Item.Course.Stages, (each, stage) => (stage.Section, each.Index)).ToLookup(use => use.Section, use => use.Index);
        return table.Routes.Select(route => (SignalRoute[])[route]).Concat(table.Routes.SelectMany((route, index) =>
            route.Course.Stages.SelectMany(stage => users[stage.Section]).Where(other => other > index).Distinct().Select(other => (SignalRoute[])[route, table.Routes[other]])));
    }

    /// <summary>Where the whole railway is too large: only the suspects, and one chain of routes to each.</summary>
    private static List<Step>? AlongTheDirectWays(Rules rules, List<SignalRoute[]> suspects, int mostStates)
    {
        Dictionary<Signal, SignalRoute?> chains = rules.Table.ChainsFrom(rules.Entries.Select(entry => entry.Signal));
        return (from pair in suspects.Take(20)
                from trains in (int[])[1, 2]
                let routes = pair.SelectMany(route => ControlTable.ChainTo(route.Source, chains)).Union(pair).ToList()
                select Search.Run(rules, new Scope(routes, pair, rules.Entries, trains), mostStates).Accident).FirstOrDefault(accident => accident is not null);
    }
}
