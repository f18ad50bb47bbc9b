using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// The nearest train ahead on a piece that two trains share. Each may use the piece from its own tail to the end of its own
/// authority, and neither is ever granted what the other has, so they cannot touch whatever they do.
/// </summary>
/// <param name="Leg">The shared piece, on the path of the train that looks.</param>
/// <param name="Position">Where the other's part of the track begins, on that path.</param>
internal readonly record struct Sight(ModelTrain Other, Leg Leg, Position Position)
{
    public static Sight? Ahead(ModelTrain train, Locks locks)
    {
        Sight? nearest = null;
        foreach (Leg mine in train.Legs)
        {
            IReadOnlyList<ModelTrain> holders = locks.HoldersOf(mine.Piece);
            for (int index = 0; index < holders.Count; index++)
            {
                if (
                    holders[index] != train
                    && Of(holders[index], mine, train.Head) is { } sight
                    && !(nearest?.Position <= sight.Position)
                )
                {
                    nearest = sight;
                }
            }
        }

        return nearest;
    }

    /// <summary>
    /// Another train as it is seen along a leg, if its part of the track begins before the leg's end and reaches beyond a
    /// head.
    /// </summary>
    public static Sight? Of(ModelTrain other, Leg mine, Position head)
    {
        foreach (Leg theirs in other.Legs.Where(leg => leg.Piece == mine.Piece))
        {
            // The other's part of the track is measured from where this train enters the piece.
            bool runsTheSameWay = theirs.Entry == mine.Entry;
            Length from = runsTheSameWay ? other.Tail - theirs.Start : theirs.End - other.AuthorityEnd;
            Length to = runsTheSameWay ? other.AuthorityEnd - theirs.Start : theirs.End - other.Tail;
            if (mine.Start + from <= mine.End && to >= Length.Zero && mine.Start + to > head)
            {
                return new Sight(other, mine, mine.Start + from);
            }
        }

        return null;
    }
}
