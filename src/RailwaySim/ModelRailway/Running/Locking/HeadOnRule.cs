using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// A train passes no switch while another is coming towards it on the line beyond. That line ends at a passing place: a track
/// that the train fits on, that it has to itself, and that oncoming trains are not sent into. Where there is none, it ends
/// with the track.
/// </summary>
internal static class HeadOnRule
{
    public static Refusal? Check(ModelTrain train, LockAttempt attempt, Table table)
    {
        foreach (End entry in LineOf(train, attempt, table))
        {
            if (Against(entry, train, table) is { } other)
            {
                return new Refusal(Reason.Oncoming, other);
            }
        }

        return null;
    }

    public static IEnumerable<End> LineOf(ModelTrain train, LockAttempt attempt, Table table)
    {
        HashSet<End> met = [];
        bool isAlone = true;
        Length clear = Length.Zero;
        Length waitingRoom = Length.Zero;
        End? entry = attempt.Legs[0].Entry;
        while (entry is not null && met.Add(entry))
        {
            yield return entry;
            IReadOnlyList<ModelTrain> holders = table.Locks.HoldersOf(entry.Piece);
            isAlone &= holders.Count == 0 || (holders.Count == 1 && holders[0] == train);

            // A train waits short of where its track begins to foul the next one.
            clear = entry.Piece.Fouls.Count > 0 ? Length.Zero : clear + entry.Piece.Span;
            waitingRoom = entry.Converges ? waitingRoom : clear;
            End? next = table.Switches.NextOrDrawn(train, entry);
            bool mayWait = isAlone && met.Count >= attempt.Legs.Count && waitingRoom >= train.Rake.Room;
            entry = mayWait && next?.Turnout is not null && !IsSentFrom(next, entry.Opposite, table) ? null : next;
        }
    }

    /// <summary>A train that comes the other way over a piece, or has turned off there and is not yet clear.</summary>
    private static ModelTrain? Against(End entry, ModelTrain? train, Table table)
    {
        if (HeadingOutOf(entry, train, table) is { } oncoming)
        {
            return oncoming;
        }

        for (int foul = 0; entry.Converges && foul < entry.Piece.Fouls.Count; foul++)
        {
            LayoutPiece branch = entry.Piece.Fouls[foul];
            End alongside = branch.In.Converges ? branch.In : branch.Out;
            if (
                !alongside.Opposite.Converges
                && HeadingOutOf(alongside, train, table) is { } turningOff
                && alongside.Pose.Direction.Dot(entry.Pose.Direction) > 0
            )
            {
                return turningOff;
            }
        }

        return null;
    }

    // Plain loops, because this is asked of every piece of the line ahead and a lambda would allocate each time.
    private static ModelTrain? HeadingOutOf(End exit, ModelTrain? train, Table table)
    {
        IReadOnlyList<ModelTrain> holders = table.Locks.HoldersOf(exit.Piece);
        for (int index = 0; index < holders.Count; index++)
        {
            if (holders[index] != train && holders[index].WantsToMove && LeavesBy(holders[index], exit))
            {
                return holders[index];
            }
        }

        return null;
    }

    private static bool LeavesBy(ModelTrain train, End exit)
    {
        foreach (Leg leg in train.Legs)
        {
            if (leg.Exit == exit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether a train that faces a switch would take one of its routes. Where routes are drawn by chance, it would have to
    /// if all the others are shut to it.
    /// </summary>
    private static bool IsSentFrom(End exit, End route, Table table) =>
        table.Trains.Exists(train => train.Routes.GetValueOrDefault(exit).Route == route)
        || (
            table.Layout.IsRandom
                ? exit.Links.All(other => other == route || IsShut(other, table))
                : table.Switches.AsSet(exit) == route
        );

    private static bool IsShut(End route, Table table) =>
        table.Layout.PlainTrackFrom(route).Any(entry => Against(entry, null, table) is not null);
}
