using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// The round that a train would make from a piece, as the switches lie. It is empty if the way on does not come back.
/// </summary>
internal sealed class Loop(End first, ModelTrain train, Table table)
{
    // Walked only when needed, as most pieces must be cleared or not whatever the loop.
    private (List<End> Entries, HashSet<End> Met)? round;

    public List<End> Entries => Round.Entries;

    /// <summary>Whether it is a dog-bone: two turning loops with one track between them.</summary>
    public bool RunsBothWaysOverOneTrack => Entries.Exists(entry => Contains(entry.Opposite));

    private (List<End> Entries, HashSet<End> Met) Round => round ??= Walk();

    public bool Contains(End entry) => Round.Met.Contains(entry);

    /// <summary>
    /// Whether a train may enter a piece only if it can also get clear of it. That is so at a crossing and at a merge, unless
    /// the train is going round this loop and would only keep others from joining it. Where routes are drawn by chance it is
    /// so at every switch, so that no train is bound to a branch that is shut.
    /// </summary>
    public bool MustBeCleared(End entry) =>
        table.Layout.IsRandom
            ? entry.Piece.Fouls.Count > 0
            : entry.Crosses
                || (
                    entry.Converges
                    && (!Contains(entry) || entry.Piece.Fouls.Any(other => Contains(other.In) || Contains(other.Out)))
                );

    private (List<End>, HashSet<End>) Walk()
    {
        List<End> entries = [];
        HashSet<End> met = [];
        End? entry = first;
        while (entry is not null && met.Add(entry))
        {
            entries.Add(entry);
            entry = table.Switches.Next(train, entry);
        }

        return entry == first ? (entries, met) : ([], []);
    }
}
