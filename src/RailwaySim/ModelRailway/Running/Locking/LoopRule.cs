using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// A train joins no loop that it would fill solid. Trains wait only on the stretches between the pieces that they must clear,
/// and the loop keeps moving as long as one stretch can always take the longest of them. A dog-bone takes one train.
/// </summary>
internal static class LoopRule
{
    public static Refusal? Check(ModelTrain train, LockAttempt claim, Table table)
    {
        var loop = new Loop(claim.Legs[^1].Entry, train, table);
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
        long usualPiece = (long)loop.Entries.Average(entry => (double)entry.Piece.Span);
        long ahead = Math.Max(lockAhead.Span, (lockAhead.Pieces - 1) * usualPiece);

        // Either proof will do: a place for the longest train to spare, or more free track than all stretches could hide in
        // gaps too short for it.
        List<List<long>> stretches = StretchesOf(loop);
        long longest = trains.Max(train => train.Rake.Room) + ahead;
        long rounding = stretches.SelectMany(pieces => pieces).DefaultIfEmpty().Max();
        return trains.Count < stretches.Sum(pieces => PlacesOn(pieces, longest))
            || trains.Sum(train => (double)train.Rake.Room + ahead + rounding)
                <= stretches.Sum(pieces => Math.Max(0, pieces.Sum(piece => (double)piece) - longest - rounding));
    }

    /// <summary>The lengths of the pieces of each.</summary>
    private static List<List<long>> StretchesOf(Loop loop)
    {
        int first = Math.Max(0, loop.Entries.FindIndex(loop.MustBeCleared));
        List<List<long>> stretches =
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
    private static int PlacesOn(List<long> pieces, long room)
    {
        int places = 0;
        long run = 0;
        foreach (long piece in Enumerable.Reverse(pieces))
        {
            run += piece;
            if (run >= room)
            {
                places = places + 1;
                run = 0;
            }
        }

        return places;
    }
}
