using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>A way for trains to come onto the plan without a route.</summary>
internal sealed class TrainEntry
{
    /// <summary>A train appears at a signal, if these sections are free.</summary>
    public TrainEntry(TrainPlace standing, List<Section> sections)
    {
        First = standing;
        Signal = standing.StandsAt;
        Sections = sections;
    }

    /// <summary>A train comes in at an open end, and runs through these stages whatever is in its way.</summary>
    public TrainEntry(Signal openEnd, List<Stage> stages)
    {
        OpenEnd = openEnd;
        Signal = stages[^1].SignalAtEnd;
        Sections = stages.ConvertAll(stage => stage.Section);
        First = new TrainPlace(stages[^1]) { CameInBy = this };
        foreach (Stage stage in stages.SkipLast(1).Reverse())
        {
            First = new TrainPlace(stage, next: First) { CameInBy = this };
        }
    }

    public TrainPlace First { get; }

    /// <summary>Where its trains stop; null if they reach a point, or track that they may not use, before any signal.</summary>
    public Signal? Signal { get; }

    public Signal? OpenEnd { get; }

    public List<Section> Sections { get; }

    /// <summary>What must be free, and in no set route, for a train to come.</summary>
    public List<Section> SectionsNeeded => field ??= OpenEnd is null ? Sections : [Sections[0]];
}

/// <summary>Finds where trains come onto a plan.</summary>
internal static class Entries
{
    /// <summary>
    /// They come in at open ends, and appear at the first signal from any other end. A route that no train could reach would be
    /// safe for that reason alone, so trains also appear at its source.
    /// </summary>
    public static List<TrainEntry> Of(ControlTable table, Dictionary<Signal, TrainPlace> standing)
    {
        List<TrainEntry> entries =
        [
            .. table.Plan.Signals.Where(signal => signal.Kind == SignalKind.OpenEnd).Select(From).OfType<TrainEntry>(),
            .. table.Plan.Approaches
                .Where(approach => approach.End.Signal?.Kind != SignalKind.OpenEnd)
                .Select(approach => new TrainEntry(standing[approach.Signal], approach.Sections)),
        ];
        HashSet<Signal> reached = [.. table.ChainsFrom(SignalsOf(entries)).Keys];
        HashSet<Signal> destinations = [.. table.Routes.Select(route => route.Destination)];
        foreach (Signal source in table.Routes.Select(route => route.Source).OrderBy(destinations.Contains))
        {
            if (!reached.Contains(source))
            {
                entries.Add(new TrainEntry(standing[source], [source.Berth]));
                reached.UnionWith(table.ChainsFrom([source], route => !reached.Contains(route.Destination)).Keys);
            }
        }

        return entries;
    }

    public static IEnumerable<Signal> SignalsOf(IEnumerable<TrainEntry> entries) =>
        entries.Select(entry => entry.Signal).OfType<Signal>();

    /// <summary>The way ends at the first signal that faces it, or on the first point, which nothing has set for it.</summary>
    private static TrainEntry? From(Signal openEnd)
    {
        List<Passage> way = [];
        Port? ahead = openEnd.At;
        while (ahead is { Passages: [{ IsAllowed: true } passage, ..] })
        {
            way.Add(passage);
            ahead = passage.Piece.IsPoint || passage.Out.Signal is not null ? null : passage.Out.Beyond;
        }

        return way.Count > 0 ? new TrainEntry(openEnd, Stage.Along(way)) : null;
    }
}
