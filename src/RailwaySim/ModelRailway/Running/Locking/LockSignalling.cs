using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// The signalling of a model railway: locks on connection points. Requests are served by the longest wait.
/// One that is refused is weighed again when the train in its way frees track, after a command, or else after a while.
/// </summary>
internal sealed class LockSignalling(Table table)
{
    private const long ShortRetry = ModelDriver.TicksASecond / 4;
    private const long LongRetry = ModelDriver.TicksASecond;

    // Beyond a bin there is room for any train at any speed.
    private static readonly Length DepthOfABin = new(1L << 50);

    private readonly SortedSet<LockRequest> due = new(LockRequest.InOrder);
    private readonly Dictionary<ModelTrain, HashSet<LockRequest>> waitingFor = [];

    public bool HasDue => due.Count > 0;

    public bool IsDue(LockRequest request) => due.Contains(request);

    /// <summary>The request stands until it is granted or withdrawn.</summary>
    public void Ask(ModelTrain train)
    {
        if (!train.Request.IsOpen)
        {
            train.Request.IsOpen = true;
            train.Request.Since = table.Clock.Now;
        }

        due.Add(train.Request);
    }

    public void Remind(ModelTrain train)
    {
        if (train.Request.IsOpen)
        {
            due.Add(train.Request);
        }
    }

    public void Withdraw(ModelTrain train)
    {
        due.Remove(train.Request);
        SetRefusal(train.Request, null);
        train.Request.IsOpen = false;
    }

    public void Freed(ModelTrain train)
    {
        if (waitingFor.TryGetValue(train, out HashSet<LockRequest>? waiting))
        {
            due.UnionWith(waiting);
        }
    }

    public void SetRefusal(LockRequest request, Refusal? refusal)
    {
        if (request.Refusal?.Other is { } before)
        {
            waitingFor[before].Remove(request);
            if (waitingFor[before].Count == 0)
            {
                waitingFor.Remove(before);
            }
        }

        request.Refusal = refusal;
        if (refusal?.Other is { } other)
        {
            waitingFor.TryAdd(other, []);
            waitingFor[other].Add(request);
        }
    }

    /// <summary>Serves requests in order until one is granted.</summary>
    public bool GrantNext()
    {
        while (due.Min is { Train: var train } request)
        {
            due.Remove(request);
            if (Extend(train) is not { } refusal)
            {
                Withdraw(train);
                train.Granted();
                return true;
            }

            SetRefusal(request, refusal);
            if (refusal.Reason != Reason.InSight)
            {
                train.WaitAt(Position.Min(EndOfLocks(train), SpacingRule.WaitingPlace(train, refusal, table)));
            }

            train.Refused(ReminderFor(refusal, train));
        }

        return false;
    }

    /// <summary>When to weigh a request again whose obstacle may pass unnoticed; never if the signalling will be told.</summary>
    private Tick ReminderFor(Refusal refusal, ModelTrain train) =>
        refusal.Reason switch
        {
            Reason.InSight or Reason.TakingTurns or Reason.OwnTail => table.Clock.Now + ShortRetry,
            _ when train.Orders.Mode == DrivingMode.Coupling => table.Clock.Now + ShortRetry,
            _ when train.AuthorityEnd < EndOfLocks(train) => table.Clock.Now + LongRetry,
            Reason.LoopFull or Reason.IntoAGenerator => table.Clock.Now + LongRetry,
            _ => train.Routes.Values.Any(own => own.DrawnAt is not null) ? table.Clock.Now + LongRetry : Tick.Never,
        };

    /// <returns>Null if the train has more than it had.</returns>
    private Refusal? Extend(ModelTrain train)
    {
        Sight? sight = Sight.Ahead(train, table.Locks);

        // A train that is short of locks must get more before it may use the rest of those that it has.
        bool mustLockFirst = sight is null && train.Orders.Mode != DrivingMode.Coupling && train.Head >= train.LooksAheadAt();
        if (!mustLockFirst && MoveEndUp(train, sight))
        {
            return null;
        }

        if (sight is { } ahead)
        {
            return CoupleOrWait(train, ahead);
        }

        Switches.ForgetStaleDraws(train);
        var attempt = LockAttempt.Of(train, table);
        if ((attempt.Refusal ?? Check(train, attempt)) is { } refusal)
        {
            return refusal;
        }

        foreach (Leg leg in attempt.Legs.Prepend(train.Legs[^1]).SkipLast(1))
        {
            train.Routes.Remove(leg.Exit);
        }

        table.Locks.Take(train, attempt.Legs);
        MoveEndUp(train, Sight.Ahead(train, table.Locks));
        return null;
    }

    /// <summary>The furthest position of the head that a train's locks allow.</summary>
    private static Position EndOfLocks(ModelTrain train)
    {
        Leg last = train.Legs[^1];
        return (last.Piece.Kind == PieceKind.Bin ? last.Start + DepthOfABin : last.End) - Car.Gap;
    }

    /// <summary>Lets a train go as far as its locks, and any train that shares them, allow.</summary>
    private bool MoveEndUp(ModelTrain train, Sight? sight)
    {
        Length spacing = train.Orders.Mode == DrivingMode.Coupling ? Car.Gap : Length.Max(Car.Gap, table.Layout.LockAhead.Span);
        Position furthest = sight is { } ahead ? ahead.Position - spacing : EndOfLocks(train);
        bool moves = furthest > train.AuthorityEnd;
        train.AuthorityEnd = Position.Max(train.AuthorityEnd, furthest);
        return moves;
    }

    private Refusal? CoupleOrWait(ModelTrain train, Sight ahead)
    {
        if (train.Orders.Mode != DrivingMode.Coupling || !train.IsAtRest || !ahead.Other.IsAtRest)
        {
            return new Refusal(Reason.InSight, ahead.Other);
        }

        Shunting.Couple(table, train, ahead);
        return null;
    }

    private Refusal? Check(ModelTrain train, LockAttempt attempt)
    {
        // A train that is to couple creeps up on sight, under no rule but the locks.
        bool isRunning = train.Orders.Mode != DrivingMode.Coupling;
        bool passesASwitch = isRunning && attempt.PassesASwitch(train);
        bool competes = passesASwitch || (isRunning && attempt.Legs[0].Entry.Converges);
        return (passesASwitch ? HeadOnRule.Check(train, attempt, table) ?? LoopRule.Check(train, attempt, table) : null)
            ?? CheckLocks(train, attempt)
            ?? (competes ? TurnRule.Check(train, attempt, table) : null);
    }

    private Refusal? CheckLocks(ModelTrain train, LockAttempt attempt) =>
        attempt.Legs.Select(leg => InTheWayOf(train, leg)).FirstOrDefault(other => other is not null) is { } holder
            ? new Refusal(Reason.Locked, holder)
            : null;

    private ModelTrain? InTheWayOf(ModelTrain train, Leg leg)
    {
        // A train may share a piece with one that it is to couple to, unless that one came onto it from another line and
        // shows its side.
        bool MayShare(ModelTrain other) =>
            train.Orders.Mode == DrivingMode.Coupling
            && other.IsAtRest
            && !(Sight.Of(other, leg, train.Head)?.Position < leg.Start);

        return table.Locks.HoldersOf(leg.Piece).FirstOrDefault(other => other != train && !MayShare(other))
            ?? leg.Piece.Fouls.SelectMany(table.Locks.HoldersOf).FirstOrDefault(other => other != train);
    }
}
