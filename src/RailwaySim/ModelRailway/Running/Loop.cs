using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// The round that a train would make from a piece, as the switches lie. It is empty if the way on does not come back.
/// </summary>
internal sealed class Loop
{
    private readonly Layout layout;
    private readonly HashSet<End> met = [];

    public Loop(End first, ModelTrain train, Table table)
    {
        layout = table.Layout;
        End? entry = first;
        for (; entry is not null && met.Add(entry); entry = table.Switches.Next(train, entry))
        {
            Entries.Add(entry);
        }

        if (entry != first)
        {
            Entries.Clear();
            met.Clear();
        }
    }

    public List<End> Entries { get; } = [];

    /// <summary>As a dog-bone does.</summary>
    public bool RunsBothWaysOverOneTrack => Entries.Exists(entry => met.Contains(entry.Opposite));

    /// <summary>
    /// As <see cref="MustBeCleared"/>, but it goes round only at a merge, where the answer depends on the loop.
    /// </summary>
    public static bool MustBeClearedBy(ModelTrain train, End entry, Table table) =>
        entry.Piece.Fouls.Count > 0
        && (table.Layout.IsRandom || entry.Crosses || (entry.Converges && new Loop(entry, train, table).MustBeCleared(entry)));

    public bool Contains(End entry) => met.Contains(entry);

    /// <summary>
    /// Whether a train may enter a piece only if it can also get clear of it. That is so at a crossing and at a merge, unless
    /// the train is going round this loop and would only keep others from joining it. Where routes are drawn by chance it is
    /// so at every switch, so that no train is bound to a branch that is shut.
    /// </summary>
    public bool MustBeCleared(End entry) =>
        layout.IsRandom
            ? entry.Piece.Fouls.Count > 0
            : entry.Crosses
                || (
                    entry.Converges
                    && (!Contains(entry) || entry.Piece.Fouls.Any(other => Contains(other.In) || Contains(other.Out)))
                );
}
