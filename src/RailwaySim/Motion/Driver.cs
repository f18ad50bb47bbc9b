using RailwaySim.Motion.Forces;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// The rule for each tick: take the highest speed that power, the limits under the train and the braking curves ahead allow.
/// The rule has no memory, so the <see cref="Regulator"/> can say for how many ticks it will give the same rate.
/// The tests hold that skipping against a driver that applies the rule at every tick.
/// </summary>
internal sealed class Driver : IDriver
{
    /// <summary>The hardest that a train brakes for a signal at stop.</summary>
    public static readonly Acceleration GentleBraking = new(1);

    /// <summary>A table is not worth making for fewer ticks.</summary>
    private const int LeastTicksOfATable = 4;

    private readonly Consist consist;
    private readonly IDynamics dynamics;
    private readonly LineConditions line;
    private readonly Clock clock;
    private readonly Length length;
    private readonly TickSpeed topSpeed;
    private readonly TickSpeed steadyUpTo;
    private readonly TickRate gentleRate;

    private SpeedProfile profile;
    private int headSegment;
    private int tailSegment;
    private int drawnUpAt;
    private Length overhang;
    private TickSpeed cruise = TickSpeed.Unlimited;

    // What holds under the train, until its head or tail changes segment, it feels another gradient, or the line changes.
    private bool mustLook = true;
    private Regulator regulator;
    private Regulator atSignal;
    private FeltGradient felt;
    private TickRate steadyGain;
    private Position tailClearsAt;

    public Driver(Consist consist, SpeedProfile profile, LineConditions line, Clock clock)
    {
        this.consist = consist;
        this.profile = profile;
        this.line = line;
        this.clock = clock;
        dynamics = IDynamics.Of(consist);
        length = consist.Length;
        topSpeed = clock.PerTick(consist.TopSpeed);
        steadyUpTo = new TickSpeed(clock.PerTick(dynamics.SteadyUpTo).Nanometres - 1);
        gentleRate = clock.PerTick(GentleBraking);
    }

    /// <summary>Whether its movements may follow a <see cref="SpeedTable"/>. If not, those last one tick each.</summary>
    public bool UsesTables { get; set; } = true;

    public DriverState State
    {
        get => new(headSegment, tailSegment, drawnUpAt, overhang);
        set
        {
            headSegment = value.HeadSegment;
            tailSegment = value.TailSegment;
            drawnUpAt = value.DrawnUpAt;
            overhang = value.Overhang;
            mustLook = true;
        }
    }

    public TickSpeed Cruise
    {
        set
        {
            mustLook |= value != cruise;
            cruise = value;
        }
    }

    private Position LookAgainAt => Position.Min(tailClearsAt, felt.Until);

    public void DrawUp(Position station, Length overhang)
    {
        while (profile.StartOf(headSegment + 1) < station)
        {
            headSegment++;
        }

        FollowTail(station);
        drawnUpAt = headSegment + 1;
        this.overhang = overhang;
        mustLook = true;
    }

    public void Follow(SpeedProfile profile)
    {
        this.profile = profile;
        mustLook = true;
    }

    public bool NeedsAuthority(Position position, TickSpeed speed, Position authority)
    {
        Position next = position + speed;
        Locate(next, authority);
        return !atSignal.Permits(ChooseForLimits(next, speed, Gain(speed), authority), next, speed, authority);
    }

    public Movement Drive(Position position, TickSpeed speed, Position authority, bool mustStand)
    {
        Position next = position + speed;
        Locate(next, authority);
        TickRate gain = Gain(speed);
        Choice forLimits = ChooseForLimits(next, speed, gain, authority);
        Movement movement =
            !mustStand && BrakesGently(speed, authority - next)
                ? DriveToSignal(position, speed, forLimits, gain, authority)
                : DriveToStand(position, speed, forLimits, gain, authority);
        Position change = NextChange(authority);
        if (change == Position.Nowhere || movement.IsStanding)
        {
            return movement;
        }

        return movement with
        {
            Until = Tick.Min(movement.Until, movement.TickReaching(change) - 1),
        };
    }

    private Movement DriveToStand(Position position, TickSpeed speed, Choice forLimits, TickRate gain, Position authority)
    {
        Choice choice = regulator.Within(forLimits, position + speed, speed, authority);
        Position nearestAim = choice.IsFree ? NearestAim(gain.IsGain ? regulator.Ceiling : choice.Speed, authority) : authority;
        bool wantsTable = UsesTables && choice.IsFree && IsUnsteady(speed, choice.Speed, gain);
        return wantsTable && DriveByTable(position, speed, choice.Speed, nearestAim, authority) is { } movement
            ? movement
            : regulator.Follow(clock.Now, position, speed, choice, gain, nearestAim);
    }

    /// <summary>Null if the train must decide again so soon that a table saves nothing.</summary>
    private Movement? DriveByTable(Position position, TickSpeed speed, TickSpeed nextSpeed, Position aim, Position authority)
    {
        Length room = Position.Min(NextChange(authority), aim) - position;
        if (room.Nanometres <= LeastTicksOfATable * nextSpeed.Nanometres)
        {
            return null;
        }

        SpeedTable table = line.SpeedTables.Of(consist, speed, felt.Mean, line.ExtraFrictionOn(in profile[headSegment]));
        int ticks = table.TicksUntil(regulator.Ceiling, room);
        if (ticks <= 1)
        {
            return null;
        }

        bool holdsCeiling = !Gain(regulator.Ceiling).IsLoss;
        return regulator.FollowTable(clock.Now, position, table, ticks, holdsCeiling, aim);
    }

    /// <summary>Whether the train is under full power, with a gain that varies or a loss that is less than braking.</summary>
    private bool IsUnsteady(TickSpeed speed, TickSpeed nextSpeed, TickRate gain) =>
        gain.IsGain
            ? nextSpeed > steadyUpTo && nextSpeed < regulator.Ceiling
            : gain.IsLoss && speed <= regulator.Ceiling && -gain.Nanometres <= atSignal.Curve.Rate.Nanometres;

    /// <summary>Where what holds under the train next changes.</summary>
    private Position NextChange(Position authority)
    {
        Position nextSegment = StartOf(headSegment + 1);
        return Position.Min(LookAgainAt, nextSegment < authority ? nextSegment : Position.Nowhere);
    }

    /// <summary>The signal and the limits have braking curves of their own, and either may take over from the other.</summary>
    private Movement DriveToSignal(Position position, TickSpeed speed, Choice forLimits, TickRate gain, Position authority)
    {
        if (atSignal.Permits(forLimits, position + speed, speed, authority))
        {
            Movement movement = DriveToStand(position, speed, forLimits, gain, authority);
            return forLimits.IsFree ? atSignal.Heed(in movement, authority) : movement;
        }

        Choice choice = atSignal.Within(forLimits, position + speed, speed, authority);
        Movement braking = atSignal.Follow(clock.Now, position, speed, choice, gain, authority);
        Position nearestAim = NearestAim(choice.Speed, authority);
        return nearestAim < authority ? regulator.Heed(in braking, nearestAim) : braking;
    }

    /// <summary>A state saved by release 1.0 may have a train that is too near its signal to stop gently.</summary>
    private bool BrakesGently(TickSpeed speed, Length room) =>
        atSignal.Curve != regulator.Curve && atSignal.Curve.StoppingDistance(atSignal.Curve.AfterOneTick(speed)) <= room;

    private Position StartOf(int segment) => profile.StartOf(segment);

    private TickSpeed LimitOn(int segment) => line.LimitOn(in profile[segment]);

    private TickRate Gain(TickSpeed speed) => speed <= steadyUpTo ? steadyGain : GainAt(speed);

    private TickRate GainAt(TickSpeed speed) =>
        IDynamics.GainInATick(dynamics, clock, speed, felt.Mean, line.ExtraFrictionOn(in profile[headSegment]));

    private Position PositionClearing(int segment) => StartOf(segment + 1) + (segment < drawnUpAt ? overhang : length);

    private void Locate(Position head, Position authority)
    {
        while (StartOf(headSegment + 1) <= head && StartOf(headSegment + 1) < authority)
        {
            headSegment++;
            mustLook = true;
        }

        if (mustLook || head >= LookAgainAt)
        {
            Look(head);
        }
    }

    private void FollowTail(Position head)
    {
        while (tailSegment < headSegment && PositionClearing(tailSegment) <= head)
        {
            tailSegment++;
        }
    }

    private void Look(Position head)
    {
        FollowTail(head);
        mustLook = false;
        felt = new MeanGradient(profile, length).FeltAt(headSegment, head.Nanometres);
        steadyGain = GainAt(TickSpeed.Zero);
        double lowest = Math.Min(felt.Lowest.Slope, profile[headSegment].BrakingGradient.Slope);
        double worst = Math.Max(profile.LowestFelt.Slope, lowest);
        BrakingCurve curve = CurveOn(new Gradient(worst));
        BrakingCurve gentle = curve.Rate.Nanometres > gentleRate.Nanometres ? new BrakingCurve(gentleRate) : curve;
        TickSpeed ceiling = TickSpeed.Min(
            TickSpeed.Min(topSpeed, cruise),
            TickSpeed.Min(gentle.HighestSpeed, LimitOn(headSegment))
        );
        tailClearsAt = Position.Nowhere;
        for (int segment = headSegment - 1; segment >= tailSegment; segment--)
        {
            if (LimitOn(segment) < ceiling)
            {
                ceiling = LimitOn(segment);
                tailClearsAt = PositionClearing(segment);
            }
        }

        regulator = new Regulator(ceiling, curve, steadyUpTo);
        atSignal = regulator with { Curve = gentle };
    }

    /// <summary><see cref="Fitness"/> keeps trains off too steep track, where a search for a stop would not end.</summary>
    private BrakingCurve CurveOn(Gradient gradient) =>
        clock.PerTick(dynamics.Braking(gradient)) is { Nanometres: > 0 } rate
            ? new BrakingCurve(rate)
            : throw new InvalidOperationException("A train was sent onto a gradient on which its brakes cannot hold it");

    private Choice ChooseForLimits(Position next, TickSpeed speed, TickRate gain, Position authority)
    {
        TickSpeed ceiling = regulator.Ceiling;
        BrakingCurve curve = regulator.Curve;
        TickSpeed underPower = speed + gain;
        TickSpeed braked = curve.AfterOneTick(speed);

        // A limit that dropped under the train is one that it is already past the mark for.
        Choice choice =
            braked > ceiling
                ? new Choice(TickSpeed.Min(underPower, braked), ceiling, next)
                : Choice.Free(TickSpeed.Min(underPower, ceiling));

        // A limit that starts beyond the stopping distance cannot slow the train in this tick.
        Position inReach = Position.Min(authority, next + curve.StoppingDistance(choice.Speed) + BrakingCurve.Tolerance);
        for (int segment = headSegment + 1; StartOf(segment) < inReach; segment++)
        {
            TickSpeed limit = LimitOn(segment);
            if (limit < choice.Speed)
            {
                Position aim = curve.AimFor(limit, StartOf(segment));
                if (!curve.Permits(choice.Speed, speed, aim - next))
                {
                    choice = new Choice(TickSpeed.Max(limit, curve.NextSpeed(speed, aim - next)), limit, aim);
                }
            }
        }

        return choice;
    }

    private Position NearestAim(TickSpeed speed, Position authority)
    {
        Position nearest = authority;
        for (int segment = headSegment + 1; StartOf(segment) < nearest; segment++)
        {
            TickSpeed limit = LimitOn(segment);
            nearest = limit < speed ? Position.Min(nearest, regulator.Curve.AimFor(limit, StartOf(segment))) : nearest;
        }

        return nearest;
    }
}
