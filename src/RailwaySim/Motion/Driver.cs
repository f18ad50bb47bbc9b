using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Motion;

/// <summary>
/// The rule for each tick: take the highest speed that power, the limits under the train and the braking curves ahead allow.
/// The rule has no memory, so the driver can also say for how many ticks it will give the same rate, and sleep through them.
/// Waking early is always right; the tests hold the skipping against a driver that applies the rule at every tick.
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
    private long ceiling;
    private long steadyGain;
    private long tailClearsAt;
    private BrakingCurve curve;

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
        return !curve.Permits(ChooseForLimits(next, speed, Gain(speed), authority).Speed, speed, authority - next);
    }

    public Movement Drive(long position, long speed, long authority)
    {
        long next = position + speed;
        Locate(next, authority);
        long gain = Gain(speed);
        Choice choice = ChooseForLimits(next, speed, gain, authority);
        if (!curve.Permits(choice.Speed, speed, authority - next))
        {
            choice = new Choice(curve.NextSpeed(speed, authority - next), 0, authority);
        }

        if (speed == 0 && choice.Speed == 0)
        {
            return Movement.Standing(clock.Now, position);
        }

        Movement movement = choice.IsFree ? Run(position, speed, choice.Speed, gain, authority) : Brake(position, speed, choice, gain);
        long change = Math.Min(tailClearsAt, IsInAuthority(headLeg + 1, authority) ? route.Offsets[headLeg + 1] : long.MaxValue);
        return change == long.MaxValue ? movement : movement with { Until = Math.Min(movement.Until, movement.TickReaching(change) - 1) };
    }

    private bool IsInAuthority(int leg, long authority) => route.Offsets[leg] < authority;

    private long Gain(long speed) => speed <= steadyUpTo ? steadyGain : GainAt(speed);

    private long GainAt(long speed) =>
        clock.PerTick(dynamics.UnderPower(clock.SpeedOf(speed), route.GradientOf(headLeg), line.ExtraFrictionOn(route.Rails[headLeg])));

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
        curve = new BrakingCurve(clock.PerTick(dynamics.Braking(itinerary.WorstGradientFrom(headLeg))));
        ceiling = Math.Min(Math.Min(topSpeed, curve.HighestSpeed), line.LimitOn(route.Rails[headLeg]));
        tailClearsAt = long.MaxValue;
        for (int leg = headLeg - 1; leg >= tailLeg; leg--)
        {
            if (line.LimitOn(route.Rails[leg]) < ceiling)
            {
                (ceiling, tailClearsAt) = (line.LimitOn(route.Rails[leg]), PositionClearing(leg));
            }
        }
    }

    private Choice ChooseForLimits(long next, long speed, long gain, long authority)
    {
        long underPower = Math.Max(speed + gain, 0);
        long braked = curve.AfterOneTick(speed);

        // A limit that dropped under the train is one that it is already past the mark for.
        Choice choice = braked > ceiling ? new Choice(Math.Min(underPower, braked), ceiling, next) : Choice.Free(Math.Min(underPower, ceiling));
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

    private Movement Brake(long position, long speed, Choice choice, long gain)
    {
        var movement = new Movement(clock.Now, position, speed, choice.Speed, -curve.Rate, Math.Min(choice.Speed, choice.DownTo)) { IsBraking = true };
        if (gain < -curve.Rate || choice.Speed <= choice.DownTo || !curve.IsOn(choice.Speed, choice.Aim - position - speed))
        {
            return movement;
        }

        // The last step down to a limit is a partial one, and something else may call for a full one then.
        long lastFullStep = movement.EndOfRamp - 1;
        return movement with { Until = choice.DownTo == 0 && movement.SpeedAt(lastFullStep) > 0 ? lastFullStep + 1 : lastFullStep };
    }

    private Movement Run(long position, long speed, long nextSpeed, long gain, long authority)
    {
        long finalSpeed = gain > 0 ? ceiling : gain < 0 ? 0 : nextSpeed;
        var movement = new Movement(clock.Now, position, speed, nextSpeed, gain, finalSpeed) { IsBraking = nextSpeed < speed && nextSpeed == ceiling };
        bool gainVaries = speed > steadyUpTo && nextSpeed != speed;
        bool rampOverflows = (double)(movement.EndOfRamp - clock.Now) * finalSpeed > 2e18;
        if (gain < 0 || nextSpeed == 0 || gainVaries || rampOverflows)
        {
            return movement;
        }

        long until = TickOfOverrun(in movement, NearestAim(finalSpeed, authority) - BrakingCurve.Tolerance) - 1;
        if (finalSpeed > steadyUpTo && speed <= steadyUpTo)
        {
            long knee = nextSpeed > steadyUpTo ? 1 : ((steadyUpTo - nextSpeed) / gain) + 2;
            until = Math.Min(until, clock.Now + knee);
        }

        return movement with { Until = Math.Max(until, clock.Now + 1) };
    }

    private long NearestAim(long speed, long authority)
    {
        long nearest = authority;
        for (int leg = headLeg + 1; IsInAuthority(leg, nearest); leg++)
        {
            long limit = line.LimitOn(route.Rails[leg]);
            nearest = limit < speed ? Math.Min(nearest, curve.AimFor(limit, route.Offsets[leg])) : nearest;
        }

        return nearest;
    }

    /// <summary>The first tick at which a train that never slows could no longer stop by a point.</summary>
    private long TickOfOverrun(in Movement movement, long point)
    {
        long high = movement.EndOfRamp;
        long slack = point - movement.PositionAt(high) - curve.StoppingDistance(movement.FinalSpeed);
        if (slack >= 0)
        {
            return high + (slack / movement.FinalSpeed) + 1;
        }

        long low = movement.Start + 1;
        while (low < high)
        {
            long middle = (low + high) / 2;
            bool overruns = movement.PositionAt(middle) + curve.StoppingDistance(movement.SpeedAt(middle)) > point;
            (low, high) = overruns ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The speed for the next tick and, if a braking curve set it, the speed and the stopping point that it leads to.</summary>
    private readonly record struct Choice(long Speed, long DownTo, long Aim)
    {
        public bool IsFree => DownTo < 0;

        public static Choice Free(long speed) => new(speed, -1, 0);
    }
}
