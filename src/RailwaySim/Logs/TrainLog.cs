using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Logs;

internal enum Activity : byte
{
    SpeedUp,
    Maintain,
    Braking,
    Stopped,
    Waiting,
}

/// <summary>A claim and the ticks of its grant and release.</summary>
internal readonly record struct Tenure(Claim Claim, Tick From, Tick To);

internal readonly record struct Wait(Obstruction Obstruction, Tick From, Tick To);

internal readonly record struct Strike(Cause Cause, Tick Tick);

/// <summary>The history of one train. It is asked about ticks; what is still going on ends never.</summary>
internal sealed class TrainLog(Train train, Clock clock)
{
    // A movement that stays within a centimetre, and a centimetre a second, of the one before adds nothing.
    // Without this, a train whose pull changes at every tick would fill memory at a short timestep.
    public const long NearEnough = 10_000_000;

    private readonly long nearSpeed = clock.PerTick(new Speed(0.01)).Nanometres;
    private readonly List<Movement> movements = [];
    private readonly List<Tenure> tenures = [];
    private readonly List<Wait> waits = [];
    private readonly List<Strike> strikes = [];
    private int oldestHeld;

    public Train Train { get; } = train;

    public Route Route => Train.Route;

    /// <summary>Each holds from its start to the start of the next. The first starts when the train is due to leave.</summary>
    public IReadOnlyList<Movement> Movements => movements;

    public IReadOnlyList<Tenure> Tenures => tenures;

    public IReadOnlyList<Wait> Waits => waits;

    public IReadOnlyList<Strike> Strikes => strikes;

    /// <summary>The tick at which the train finished, or else the present one.</summary>
    public Tick End => Tick.Min(Train.FinishedAt, clock.Now);

    public long PositionAt(Tick tick)
    {
        int index = IndexAt(tick);
        return index < 0
            ? 0
            : Math.Min(
                movements[index].PositionAt(tick).Nanometres,
                index + 1 < movements.Count ? movements[index + 1].Position.Nanometres : Route.Length.Nanometres
            );
    }

    public Speed SpeedAt(Tick tick) =>
        clock.SpeedOf(IndexAt(tick) is >= 0 and int index ? movements[index].SpeedAt(tick) : TickSpeed.Zero);

    public Obstruction? WaitAt(Tick tick) =>
        LastIndex(waits, tick, static (wait, tick) => wait.From <= tick) is >= 0 and int found && tick < waits[found].To
            ? waits[found].Obstruction
            : null;

    public TrainStatus StatusAt(Tick tick) =>
        tick >= Train.FinishedAt ? Train.Status
        : movements is [var first, ..] && first.Start <= tick ? TrainStatus.UnderWay
        : TrainStatus.Scheduled;

    public Activity ActivityAt(Tick tick)
    {
        int index = IndexAt(tick);
        if (WaitAt(tick) is not null)
        {
            return Activity.Waiting;
        }

        if (index < 0 || movements[index].IsStanding)
        {
            return Activity.Stopped;
        }

        Movement movement = movements[index];
        long change = movement.SpeedAt(tick + 1).Nanometres - movement.SpeedAt(tick).Nanometres;
        return change > 0 ? Activity.SpeedUp
            : change < 0 && movement.IsBraking ? Activity.Braking
            : Activity.Maintain;
    }

    /// <summary>The moment at which the head gets to a position, between ticks if need be; null if it has not.</summary>
    public SimTime? TimeReaching(long position)
    {
        int index = LastMovementBefore(position);
        if (index < 0)
        {
            return movements.Count > 0 ? clock.TimeAt(movements[0].Start) : null;
        }

        bool isLast = index + 1 == movements.Count;
        Movement movement = movements[index] with
        {
            Until = isLast ? Tick.Max(End, movements[index].Start) : movements[index + 1].Start,
        };
        Tick tick = movement.TickReaching(new Position(position));
        if (tick == Tick.Never)
        {
            return isLast ? null : clock.TimeAt(movement.Until);
        }

        double overshoot = (double)(movement.PositionAt(tick).Nanometres - position) / movement.SpeedAt(tick - 1).Nanometres;
        return clock.TimeAt(tick) - new SimTime((long)(overshoot * clock.Timestep.Microseconds));
    }

    /// <summary>
    /// When it stood at a node at which it had to stand, with its platform if that is a station; null if it has not yet.
    /// </summary>
    public SimTime? TimeAtRest(int node)
    {
        int first = FirstMovementFrom(node);
        Tick platform = Route.Nodes[node].IsJunction || Route.IsOnPlan ? Tick.Zero : GrantOf(ClaimKind.Platform, node);
        return first < movements.Count && platform != Tick.Never
            ? clock.TimeAt(Tick.Max(movements[first].Start, platform))
            : null;
    }

    /// <summary>When it came to a stand or a passing point after its origin; null if it has not yet.</summary>
    public SimTime? ArrivalAt(int node)
    {
        if (node == Route.Legs)
        {
            return Train.Status == TrainStatus.Arrived ? clock.TimeAt(End) : null;
        }

        if (Train.Itinerary.StandsAt(node))
        {
            return TimeAtRest(node);
        }

        // A train that is held at a node has not passed it until it goes on.
        SimTime? reached = TimeReaching(Route.Offsets[node]);
        SimTime? left = HasStoppedAt(node) ? TimeLeaving(node) : reached;
        return left < reached ? reached : left;
    }

    public bool HasStoppedAt(int node) =>
        FirstMovementFrom(node) is var first
        && first < movements.Count
        && movements[first].Position.Nanometres - Route.Offsets[node] < NearEnough
        && movements[first].Speed.IsZero;

    /// <summary>When it set off from a node at which it stood; null if it has not yet.</summary>
    public SimTime? TimeLeaving(int node)
    {
        // On a track plan a train may have the track ahead long before it leaves.
        Tick tick = Route.IsOnPlan
            ? movements
                .Skip(FirstMovementFrom(node))
                .Where(movement => !movement.IsStanding)
                .Select(movement => movement.Start)
                .FirstOrDefault(Tick.Never)
            : GrantOf(ClaimKind.Block, node);
        return tick == Tick.Never ? null : clock.TimeAt(tick);
    }

    /// <summary>When the head got to the position at which the tail is clear of some track; null if it has not.</summary>
    /// <param name="freedAt">The tick at which that track was freed.</param>
    public SimTime? TimeClearing(long position, Tick freedAt)
    {
        // The log rounds positions, so a tail that it shows within that rounding of the end when the track was freed had left.
        SimTime? cleared = TimeReaching(position);
        bool wasAtTheEnd = freedAt <= End && PositionAt(freedAt) + NearEnough >= position;
        return wasAtTheEnd && !(cleared < clock.TimeAt(freedAt)) ? clock.TimeAt(freedAt) : cleared;
    }

    public void Add(in Movement movement)
    {
        if (movements is [.., var last] && last.Start == movement.Start)
        {
            movements.RemoveAt(movements.Count - 1);
        }

        if (movements is not [.., var before] || !Foretells(in before, in movement))
        {
            movements.Add(movement);
        }
    }

    public void Add(Claim claim) => tenures.Add(new Tenure(claim, clock.Now, Tick.Never));

    public void Add(Cause cause) => strikes.Add(new Strike(cause, clock.Now));

    public void Free(Claim claim)
    {
        while (tenures[oldestHeld].To != Tick.Never)
        {
            oldestHeld++;
        }

        int index = oldestHeld;
        while (tenures[index].Claim != claim)
        {
            index++;
        }

        tenures[index] = tenures[index] with { To = clock.Now };
    }

    public void WaitFor(Obstruction? obstruction)
    {
        if (waits is [.., { To.IsNever: true } open])
        {
            waits.RemoveAt(waits.Count - 1);
            if (open.From < clock.Now)
            {
                waits.Add(open with { To = clock.Now });
            }
        }

        if (obstruction is { } cause)
        {
            waits.Add(new Wait(cause, clock.Now, Tick.Never));
        }
    }

    public TrainHistory Save() =>
        new(
            [.. movements],
            [.. tenures],
            waits.ConvertAll(wait => new PastWait(ObstructionState.Of(wait.Obstruction)!, wait.From, wait.To)),
            [.. strikes]
        );

    public void Restore(TrainHistory past, IReadOnlyList<Authority> trains)
    {
        movements.AddRange(past.Movements);
        tenures.AddRange(past.Tenures);
        waits.AddRange(past.Waits.Select(wait => new Wait(wait.Obstruction.Among(trains), wait.From, wait.To)));
        strikes.AddRange(past.Strikes);
    }

    /// <summary>The last index at which a condition holds that holds for a first part of a list; -1 if for none.</summary>
    private static int LastIndex<TItem, TValue>(List<TItem> items, TValue value, Func<TItem, TValue, bool> holds) =>
        SortedSpans.CountBefore(CollectionsMarshal.AsSpan(items), value, holds) - 1;

    private Tick GrantOf(ClaimKind kind, int index)
    {
        // Claims come in the order of the route, a node's before those of the leg that leaves it.
        bool IsEarlier(Claim claim) =>
            claim.Index < index || (claim.Index == index && kind == ClaimKind.Block && claim.Kind != kind);

        int first = LastIndex(tenures, index, (tenure, _) => IsEarlier(tenure.Claim)) + 1;
        return first < tenures.Count ? tenures[first].From : Tick.Never;
    }

    private int FirstMovementFrom(int node) => LastMovementBefore(Route.Offsets[node]) + 1;

    private int LastMovementBefore(long position) =>
        LastIndex(movements, position, static (movement, position) => movement.Position.Nanometres < position);

    private int IndexAt(Tick tick) => LastIndex(movements, tick, static (movement, tick) => movement.Start <= tick);

    private bool Foretells(in Movement before, in Movement movement)
    {
        Position position = before.PositionAt(movement.Start);
        TickSpeed speed = before.SpeedAt(movement.Start + 1);
        if (before.IsStanding || movement.IsStanding || movement.IsBraking || before.IsBraking)
        {
            return before.IsStanding && movement.IsStanding && position == movement.Position;
        }

        // Only a movement of one tick may differ at all: a longer one would carry the difference on.
        return movement.Until == movement.Start + 1
            ? Math.Abs((position - movement.Position).Nanometres) < NearEnough
                && Math.Abs(speed.Nanometres - movement.NextSpeed.Nanometres) < nearSpeed
                && Math.Sign(before.Rate.Nanometres) == Math.Sign(movement.Rate.Nanometres)
            : !before.FollowsTable
                && !movement.FollowsTable
                && position == movement.Position
                && before.SpeedAt(movement.Start) == movement.Speed
                && speed == movement.NextSpeed
                && before.FinalSpeed == movement.FinalSpeed
                && before.Rate == movement.Rate;
    }
}
