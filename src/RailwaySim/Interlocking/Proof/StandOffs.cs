using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>
/// Looks for a few trains at signals that block all of each other's routes, and that can really get there. A train goes by
/// its signal.
/// </summary>
internal sealed class StandOffs
{
    public const int MostTrains = 4;

    private readonly ProofRules rules;
    private readonly List<Signal> signals;
    private readonly ILookup<Section, Signal> standingIn;

    public StandOffs(ProofRules rules)
    {
        this.rules = rules;
        signals = rules.Table.Plan.Signals.FindAll(signal => !rules.IsExit(signal));
        standingIn = signals.ToLookup(signal => signal.Berth);
    }

    /// <returns>The signals at which the trains of a smallest stand-off wait; none if there is no stand-off.</returns>
    public List<Signal> Find()
    {
        IEnumerable<List<Signal>> candidates =
            from size in Enumerable.Range(2, MostTrains - 1)
            from signal in signals
            from trains in ShutIn([signal], size)
            select trains;
        return candidates.FirstOrDefault(trains => CanGather([], trains)) ?? [];
    }

    private static bool Blocks(List<Signal> trains, IEnumerable<Section> sections) =>
        sections.Any(section => trains.Exists(signal => signal.Berth == section));

    /// <summary>Adds a train in the way of some route that is still open, until none is.</summary>
    private IEnumerable<List<Signal>> ShutIn(List<Signal> trains, int mostTrains)
    {
        SignalRoute? open = trains
            .SelectMany(signal => rules.Table.From[signal])
            .FirstOrDefault(route => !Blocks(trains, route.SectionsNeeded));
        if (open is null)
        {
            return [trains];
        }

        IEnumerable<Signal> blockers =
            trains.Count < mostTrains ? open.SectionsNeeded.SelectMany(section => standingIn[section]) : [];
        return blockers.SelectMany(blocker => ShutIn([.. trains, blocker], mostTrains));
    }

    /// <summary>Whether the trains can come in one after another, in some order.</summary>
    private bool CanGather(List<Signal> there, List<Signal> toCome)
    {
        if (toCome.Count == 0)
        {
            return true;
        }

        IEnumerable<Signal> starts = Entries.SignalsOf(rules.Entries.Where(entry => !Blocks(there, entry.Sections)));
        Dictionary<Signal, SignalRoute?> reached = rules.Table.ChainsFrom(starts, route => !Blocks(there, route.SectionsNeeded));
        return toCome.Exists(next =>
            reached.ContainsKey(next) && CanGather([.. there, next], toCome.FindAll(other => other != next))
        );
    }
}
