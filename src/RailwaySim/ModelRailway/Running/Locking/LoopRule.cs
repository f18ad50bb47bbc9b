using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// A train joins no loop that it would fill solid. Trains wait only on the stretches between the pieces that they must clear,
/// and the loop keeps moving as long as one stretch can always take the longest of them. A dog-bone takes one train.
/// </summary>
internal static class LoopRule
{
    public static Refusal? Check(ModelTrain train, LockAttempt attempt, Table table)
    {
        var loop = new Loop(attempt.Legs[^1].Entry, train, table);
        if (loop.Contains(train.Legs[^1].Entry))
        {
            return null;
        }

        List<ModelTrain> others =
        [
            .. loop.Entries.SelectMany(entry => table.Locks.HoldersOf(entry.Piece)).Where(other => other != train).Distinct(),
        ];
        bool fits = others.Count == 0 || HasRoom(loop, [.. others, train], table.Layout.LockAhead);
        return fits ? null : new Refusal(Reason.LoopFull, others[0]);
    }

    private static bool HasRoom(Loop loop, List<ModelTrain> trains, LockAhead lockAhead)
    {
        if (loop.RunsBothWaysOverOneTrack)
        {
            return false;
        }

        // Each train also takes the track that it locks ahead. One that waits lacks the last of its pieces.
        var usualPiece = new Length((long)loop.Entries.Average(entry => (double)entry.Piece.Span.Nanometres));
        Length ahead = Length.Max(lockAhead.Span, (lockAhead.Pieces - 1) * usualPiece);
        Length longest = trains.MaxBy(train => train.Rake.Room.Nanometres)!.Rake.Room + ahead;

        // There is room if a place for the longest train is left over.
        List<List<Length>> stretches = StretchesOf(loop);
        if (trains.Count < stretches.Sum(pieces => PlacesOn(pieces, longest)))
        {
            return true;
        }

        // There is also room if more track is free than all stretches could hide in gaps too short for that train. A train keeps
        // whole pieces, so it may take up to one more. The sums are doubles, because a loop may be too long for a Length.
        Length rounding = stretches.SelectMany(pieces => pieces).Aggregate(Length.Zero, Length.Max);
        double needed = trains.Sum(train => (double)(train.Rake.Room + ahead + rounding).Nanometres);
        double UsableOf(List<Length> pieces) =>
            Math.Max(0, pieces.Sum(piece => (double)piece.Nanometres) - (longest + rounding).Nanometres);
        return needed <= stretches.Sum(UsableOf);
    }

    /// <summary>The stretches on which trains may wait, each as the lengths of its pieces.</summary>
    private static List<List<Length>> StretchesOf(Loop loop)
    {
        int first = Math.Max(0, loop.Entries.FindIndex(loop.MustBeCleared));
        List<List<Length>> stretches =
        [
            [],
        ];
        foreach (End entry in loop.Entries.Skip(first).Concat(loop.Entries.Take(first)))
        {
            if (loop.MustBeCleared(entry))
            {
                stretches.Add([]);
            }
            else
            {
                stretches[^1].Add(entry.Piece.Span);
            }
        }

        return stretches;
    }

    /// <summary>Trains close up to the end of a stretch, and each keeps whole pieces.</summary>
    private static int PlacesOn(List<Length> pieces, Length room)
    {
        int places = 0;
        Length run = Length.Zero;
        foreach (Length piece in Enumerable.Reverse(pieces))
        {
            run += piece;
            if (run >= room)
            {
                places++;
                run = Length.Zero;
            }
        }

        return places;
    }
}
