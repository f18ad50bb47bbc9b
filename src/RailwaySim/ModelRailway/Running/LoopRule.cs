using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// A train joins no loop that it would fill solid. Trains wait only on the stretches between a loop's merges and crossings,
/// and the loop keeps moving as long as one stretch can always take the longest of them.
/// </summary>
internal static class LoopRule
{
    public static Refusal? Check(ModelTrain train, Claim claim, Table table)
    {
        List<End> loop = LoopThrough(claim.Legs[^1].Entry, train, table.Switches);
        if (loop.Contains(train.Legs[^1].Entry))
        {
            return null;
        }

        List<ModelTrain> others = [.. loop.SelectMany(entry => table.Locks.HoldersOf(entry.Piece)).Where(other => other != train).Distinct()];
        return others.Count == 0 || HasRoom(loop, [.. others, train], table.Layout) ? null : new Refusal(Reason.LoopFull, others[0]);
    }

    /// <summary>Empty if the way on does not come back.</summary>
    private static List<End> LoopThrough(End first, ModelTrain train, Switches switches)
    {
        (List<End> way, HashSet<End> met, End? entry) = ([], [], first);
        for (; entry is not null && met.Add(entry); entry = switches.Next(train, entry))
        {
            way.Add(entry);
        }

        return entry == first ? way : [];
    }

    private static bool HasRoom(List<End> loop, List<ModelTrain> trains, Layout layout)
    {
        // A loop that runs both ways over one track, as a dog-bone does, takes one train.
        if (loop.DistinctBy(entry => entry.Piece).Count() < loop.Count)
        {
            return false;
        }

        // Either proof will do: a place for the longest train to spare, or more free track than all stretches could hide in gaps too short for it.
        List<List<long>> stretches = StretchesOf(loop, layout);
        long longest = trains.Max(train => train.Rake.Room);
        long rounding = stretches.SelectMany(pieces => pieces).DefaultIfEmpty().Max();
        return trains.Count < stretches.Sum(pieces => PlacesOn(pieces, longest))
            || trains.Sum(train => (double)train.Rake.Room + rounding) <= stretches.Sum(pieces => Math.Max(0, pieces.Sum(piece => (double)piece) - longest - rounding));
    }

    /// <summary>The lengths of the pieces of each.</summary>
    private static List<List<long>> StretchesOf(List<End> loop, Layout layout)
    {
        int first = Math.Max(0, loop.FindIndex(entry => Claim.MustBeCleared(entry, layout)));
        List<List<long>> stretches = [[]];
        foreach (End entry in loop.Skip(first).Concat(loop.Take(first)))
        {
            if (Claim.MustBeCleared(entry, layout))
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
        (int places, long run) = (0, 0);
        foreach (long piece in Enumerable.Reverse(pieces))
        {
            run += piece;
            if (run >= room)
            {
                (places, run) = (places + 1, 0);
            }
        }

        return places;
    }
}
