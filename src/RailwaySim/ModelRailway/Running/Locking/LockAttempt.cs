using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// The pieces that a train must lock at one go. That is the next one or, if that <see cref="Loop.MustBeCleared"/>,
/// all up to room for the whole train beyond it.
/// </summary>
/// <param name="Refusal">Why there are no pieces to lock, if there are none.</param>
internal sealed record LockAttempt(List<Leg> Legs, Refusal? Refusal = null)
{
    /// <summary>Car centres come no closer than this, in inches.</summary>
    private const double Touching = 2.5;

    /// <summary>The step in which a train is moved on in thought, to see whether it would touch its own cars.</summary>
    private static readonly Length TouchStep = Length.FromInches(0.5);

    /// <summary>Draws the train's routes as far as it needs them.</summary>
    public static LockAttempt Of(ModelTrain train, Table table)
    {
        List<Leg> legs = [];
        HashSet<LayoutPiece> wanted = [];
        Leg last = train.Legs[^1];
        Length toClear = Length.Zero;
        do
        {
            if (table.Switches.NextOrDrawn(train, last.Entry) is not { } entry)
            {
                return AsFarAs(legs, new Refusal(Reason.EndOfTrack));
            }

            if (ObstacleAt(train, last.Exit, entry, table) is { } refusal)
            {
                return new LockAttempt([], refusal);
            }

            last = new Leg(entry, last.End);
            if (!wanted.Add(entry.Piece) || IsBehindItself(train, legs, last, table.Locks))
            {
                return AsFarAs(legs, new Refusal(Reason.OwnTail, train));
            }

            legs.Add(last);
            bool mustClear =
                entry.Piece.Fouls.Count > 0
                && train.Orders.Mode != DrivingMode.Coupling
                && new Loop(entry, train, table).MustBeCleared(entry);
            toClear = mustClear ? train.Rake.Room : toClear - last.Piece.Span;
        } while (toClear > Length.Zero);

        return new LockAttempt(legs);
    }

    /// <summary>Coming out of a generator counts as passing one.</summary>
    public bool PassesASwitch(ModelTrain train) =>
        Legs.Count > 0
        && (
            train.Legs[^1] is { Piece.Kind: PieceKind.Generator } or { Exit.Turnout: not null }
            || Legs.Exists(leg => leg.Entry.Turnout is not null)
            || Legs.SkipLast(1).Any(leg => leg.Exit.Turnout is not null)
        );

    /// <summary>
    /// A train waits for a switch that would send it into a generator at work, which it would block. An order to the train
    /// overrules that. A train that is to couple moves on sight, so neither that nor a red semaphore holds it.
    /// </summary>
    private static Refusal? ObstacleAt(ModelTrain train, End exit, End entry, Table table)
    {
        if (train.Orders.Mode == DrivingMode.Coupling)
        {
            return null;
        }

        if (table.RedSemaphores.Contains(entry.Piece))
        {
            return new Refusal(Reason.RedSemaphore);
        }

        bool followsASwitch = exit.Turnout is not null && !train.Routes.ContainsKey(exit);
        if (!followsASwitch || table.Layout.GeneratorAtTheEndOf(entry) is not { } piece)
        {
            return null;
        }

        ModelTrain? comingOut = table.Layout
            .PlainTrackFrom(entry)
            .SelectMany(feeder => table.Locks.HoldersOf(feeder.Piece))
            .FirstOrDefault(other => other.WantsToMove);
        bool isAtWork =
            comingOut is not null
            || table.Generators.Exists(generator => generator.Piece == piece && generator.DueAt != Tick.Never);
        return isAtWork ? new Refusal(Reason.IntoAGenerator, comingOut) : null;
    }

    private static LockAttempt AsFarAs(List<Leg> legs, Refusal refusal) => new(legs, legs.Count == 0 ? refusal : null);

    /// <summary>
    /// Whether a train has come up behind its own tail. It locks a piece that it still holds a second time only when it must
    /// go on, and it locks no piece on which it would touch its own cars.
    /// </summary>
    private static bool IsBehindItself(ModelTrain train, List<Leg> wanted, Leg next, Locks locks)
    {
        bool holdsIt = locks.HoldersOf(next.Piece).Contains(train);
        if (holdsIt && (wanted.Count > 0 || train.Head < train.Legs[^1].Start))
        {
            return true;
        }

        return (holdsIt || next.Piece.Fouls.Count > 0)
            && train.Legs.Concat(wanted).Any(own => WouldTouch(next, own, train.Rake.Room));
    }

    private static bool WouldTouch(Leg next, Leg own, Length room)
    {
        if (own.Entry == next.Entry)
        {
            return next.Start - own.Start < room;
        }

        // Neighbours on the path are close without being in each other's way.
        bool isNeighbour = (next.Start - own.End).Inches < 2 * Fouling.Clearance;
        if (own.Piece != next.Piece && (isNeighbour || !next.Piece.Fouls.Contains(own.Piece)))
        {
            return false;
        }

        for (Position head = next.Start; head <= Position.Min(next.End, own.End + room); head += TouchStep)
        {
            Vector at = next.PoseAt(head).At;
            var along = Length.FromInches(own.Piece.Nearest(at));
            Position spot = own.Entry.IsIn ? own.Start + along : own.End - along;
            if (head - spot < room && own.Piece.DistanceTo(at) < Touching)
            {
                return true;
            }
        }

        return false;
    }
}
