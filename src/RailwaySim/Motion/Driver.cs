using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Motion;

/// <summary>
/// The rule for each tick: take the highest speed that power, the limits under the train and the braking curves ahead allow.
/// The rule has no memory, so the <see cref="Regulator"/> can say for how many ticks it will give the same rate.
/// The tests hold that skipping against a driver that applies the rule at every tick.
/// </summary>
internal sealed class Driver : IDriver
{
    private readonly Itinerary itinerary;
    private readonly Route route;
    private readonly IDynamics dynamics;
    private readonly LineConditions line;
    private readonly Clock clock;
    private readonly long length;
    private readonly long topSpeed;
    private readonly long steadyUpTo;

    private int headLeg;
    private int tailLeg;
    private int drawnUpAt;
    private long overhang;

    // What holds under the train, until its head or tail changes leg or the line changes.
    private bool mustLook = true;
    private Regulator regulator;
    private long steadyGain;
    private long tailClearsAt;

    public Driver(Itinerary itinerary, LineConditions line, Clock clock)
    {
        (this.itinerary, this.line, this.clock) = (itinerary, line, clock);
        route = itinerary.Route;
        dynamics = IDynamics.Of(itinerary.Service.Consist);
        length = itinerary.Service.Consist.Length.Nanometres;
        topSpeed = clock.PerTick(itinerary.Service.Consist.TopSpeed);
        steadyUpTo = clock.PerTick(dynamics.SteadyUpTo) - 1;
    }

    public DriverState State
    {
        get => new(headLeg, tailLeg, drawnUpAt, overhang);
        set => ((headLeg, tailLeg, drawnUpAt, overhang), mustLook) = (value, true);
    }

    public void DrawUp(int node, long overhang)
    {
        headLeg = node - 1;
        FollowTail(route.Offsets[node]);
        (drawnUpAt, this.overhang, mustLook) = (node, overhang, true);
    }

    public void LookAgain() => mustLook = true;

    public bool NeedsAuthority(long position, long speed, long authority)
    {
        long next = position + speed;
        Locate(next, authority);
        return !regulator.Permits(ChooseForLimits(next, speed, Gain(speed), authority), next, speed, authority);
    }

    public Movement Drive(long position, long speed, long authority)
    {
        long next = position + speed;
        Locate(next, authority);
        long gain = Gain(speed);
        Choice choice = regulator.Within(ChooseForLimits(next, speed, gain, authority), next, speed, authority);
        long nearestAim = choice.IsFree ? NearestAim(gain > 0 ? regulator.Ceiling : choice.Speed, authority) : authority;
        Movement movement = regulator.Follow(clock.Now, position, speed, choice, gain, nearestAim);
        long change = Math.Min(tailClearsAt, IsInAuthority(headLeg + 1, authority) ? route.Offsets[headLeg + 1] : long.MaxValue);
        return change == long.MaxValue || movement.IsStanding
            ? movement
            : movement with
            {
                Until = Math.Min(movement.Until, movement.TickReaching(change) - 1),
            };
    }

    private bool IsInAuthority(int leg, long authority) => route.Offsets[leg] < authority;

    private long Gain(long speed) => speed <= steadyUpTo ? steadyGain : GainAt(speed);

    private long GainAt(long speed) =>
        clock.PerTick(
            dynamics.UnderPower(clock.SpeedOf(speed), route.GradientOf(headLeg), line.ExtraFrictionOn(route.Rails[headLeg]))
        );

    private long PositionClearing(int leg) => route.Offsets[leg + 1] + (leg < drawnUpAt ? overhang : length);

    private void Locate(long head, long authority)
    {
        while (route.Offsets[headLeg + 1] <= head && IsInAuthority(headLeg + 1, authority))
        {
            headLeg++;
            mustLook = true;
        }

        if (mustLook || head >= tailClearsAt)
        {
            Look(head);
        }
    }

    private void FollowTail(long head)
    {
        while (tailLeg < headLeg && PositionClearing(tailLeg) <= head)
        {
            tailLeg++;
        }
    }

    private void Look(long head)
    {
        FollowTail(head);
        mustLook = false;
        steadyGain = GainAt(0);
        var curve = new BrakingCurve(clock.PerTick(dynamics.Braking(itinerary.WorstGradientFrom(headLeg))));
        long ceiling = Math.Min(Math.Min(topSpeed, curve.HighestSpeed), line.LimitOn(route.Rails[headLeg]));
        tailClearsAt = long.MaxValue;
        for (int leg = headLeg - 1; leg >= tailLeg; leg--)
        {
            if (line.LimitOn(route.Rails[leg]) < ceiling)
            {
                (ceiling, tailClearsAt) = (line.LimitOn(route.Rails[leg]), PositionClearing(leg));
            }
        }

        regulator = new Regulator(ceiling, curve, steadyUpTo);
    }

    private Choice ChooseForLimits(long next, long speed, long gain, long authority)
    {
        (long ceiling, BrakingCurve curve, _) = regulator;
        long underPower = Math.Max(speed + gain, 0);
        long braked = curve.AfterOneTick(speed);

        // A limit that dropped under the train is one that it is already past the mark for.
        Choice choice =
            braked > ceiling
                ? new Choice(Math.Min(underPower, braked), ceiling, next)
                : Choice.Free(Math.Min(underPower, ceiling));
        for (int leg = headLeg + 1; IsInAuthority(leg, authority); leg++)
        {
            long limit = line.LimitOn(route.Rails[leg]);
            if (limit < choice.Speed)
            {
                long aim = curve.AimFor(limit, route.Offsets[leg]);
                if (!curve.Permits(choice.Speed, speed, aim - next))
                {
                    choice = new Choice(Math.Max(limit, curve.NextSpeed(speed, aim - next)), limit, aim);
                }
            }
        }

        return choice;
    }

    private long NearestAim(long speed, long authority)
    {
        long nearest = authority;
        for (int leg = headLeg + 1; IsInAuthority(leg, nearest); leg++)
        {
            long limit = line.LimitOn(route.Rails[leg]);
            nearest = limit < speed ? Math.Min(nearest, regulator.Curve.AimFor(limit, route.Offsets[leg])) : nearest;
        }

        return nearest;
    }
}
