using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// Which trains hold which piece. A train locks a piece with all its points. Two hold one piece only by coupling or
/// decoupling.
/// </summary>
/// <param name="freed">Told of a train that has given track up.</param>
internal sealed class Locks(Layout layout, Action<ModelTrain> freed)
{
    private readonly List<ModelTrain>?[] holders = new List<ModelTrain>?[layout.Pieces.Count];

    public IReadOnlyList<ModelTrain> HoldersOf(LayoutPiece piece) => holders[piece.Index] ?? (IReadOnlyList<ModelTrain>)[];

    /// <summary>A train that is on a piece at one of its switches, or whose locks lead through one in either direction.</summary>
    public ModelTrain? LockerOf(Turnout turnout) =>
        turnout.Ends
            .SelectMany(end => end.Links.Prepend(end))
            .SelectMany(end => HoldersOf(end.Piece).Where(train => LeadsThrough(train, end) || IsOnPieceAt(train, end)))
            .FirstOrDefault();

    public void Take(ModelTrain train, IEnumerable<Leg> legs)
    {
        foreach (Leg leg in legs)
        {
            train.Legs.Add(leg);

            // The holders are kept in the order of their numbers, so that a resumed run finds the same one first.
            holders[leg.Piece.Index] ??= [];
            List<ModelTrain> others = holders[leg.Piece.Index]!;
            others.Insert(others.FindLastIndex(other => other.Id < train.Id) + 1, train);
        }
    }

    public void Free(ModelTrain train, int first, int count)
    {
        if (count > 0)
        {
            for (int leg = first; leg < first + count; leg++)
            {
                holders[train.Legs[leg].Piece.Index]!.Remove(train);
            }

            train.Legs.RemoveRange(first, count);
            freed(train);
        }
    }

    /// <summary>Gives a train another path in place of the one that it has.</summary>
    public void Exchange(ModelTrain train, List<Leg> legs)
    {
        Free(train, 0, train.Legs.Count);
        Take(train, legs);
    }

    private static bool LeadsThrough(ModelTrain train, End end) =>
        train.Legs.Zip(train.Legs.Skip(1)).Any(pair => pair.First.Exit == end || pair.Second.Entry == end);

    private static bool IsOnPieceAt(ModelTrain train, End end)
    {
        // A train that waits for this very switch to be thrown must not prevent that.
        bool awaitsTheSwitch = train.Request.Refusal?.Reason == Reason.IntoAGenerator && train.Legs[^1].Exit == end;
        return !awaitsTheSwitch && train.Legs.Exists(leg => leg.Piece == end.Piece && leg.Start < train.Head);
    }
}
