using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Tests.Support;

/// <summary>
/// The driver's rule applied afresh at every tick, with loops and bisection in place of closed forms and caches.
/// </summary>
internal sealed class PlainDriver(Itinerary itinerary, LineConditions line, Clock clock) : IDriver
{
    private readonly Route route = itinerary.Route;
    private readonly IDynamics dynamics = IDynamics.Of(itinerary.Service.Consist);

    // For each leg, the position of the head at which the tail is off it.
    private readonly long[] clearedAt =
    [
        .. itinerary.Route.Offsets.Skip(1).Select(end => end + itinerary.Service.Consist.Length.Nanometres),
    ];

    public DriverState State { get; set; }

    public void LookAgain() { }

    public void DrawUp(int node, long overhang)
    {
        for (int leg = 0; leg < node; leg++)
        {
            clearedAt[leg] = clearedAt[leg] <= route.Offsets[node] ? clearedAt[leg] : route.Offsets[leg + 1] + overhang;
        }
    }

    public bool NeedsAuthority(long position, long speed, long authority) =>
        NextSpeed(position, speed, authority, heedAuthority: true) < NextSpeed(position, speed, authority, heedAuthority: false);

    public Movement Drive(long position, long speed, long authority)
    {
        long next = NextSpeed(position, speed, authority, heedAuthority: true);
        return new Movement(clock.Now, position, speed, next, 0, next);
    }

    private static long StoppingDistance(long speed, long braking)
    {
        long distance = 0;
        for (; speed > 0; speed -= braking)
        {
            distance += speed;
        }

        return distance;
    }

    /// <summary>The highest speed, up to the one wanted, from which the train can stop within the room.</summary>
    private static long ToStopWithin(long room, long wanted, long speed, long braking)
    {
        long low = Math.Max(speed - braking, 0);
        if (wanted <= low || room - StoppingDistance(low, braking) < BrakingCurve.Tolerance)
        {
            return Math.Min(wanted, low);
        }

        for (long high = wanted; StoppingDistance(high, braking) > room;)
        {
            long middle = (low + high) / 2;
            if (middle == low)
            {
                return low;
            }

            (low, high) = StoppingDistance(middle, braking) <= room ? (middle, high) : (low, middle);
        }

        return wanted;
    }

    private long NextSpeed(long position, long speed, long authority, bool heedAuthority)
    {
        long head = position + speed;
        int[] granted = [.. Enumerable.Range(0, route.Legs).Where(leg => route.Offsets[leg] < authority)];
        int headLeg = granted.Last(leg => route.Offsets[leg] <= head);
        long braking = clock.PerTick(dynamics.Braking(itinerary.WorstGradientFrom(headLeg)));
        long gain = clock.PerTick(
            dynamics.UnderPower(clock.SpeedOf(speed), route.GradientOf(headLeg), line.ExtraFrictionOn(route.Rails[headLeg]))
        );
        long ceiling = granted
            .Where(leg => leg == headLeg || (leg < headLeg && head < clearedAt[leg]))
            .Select(leg => line.LimitOn(route.Rails[leg]))
            .Append(clock.PerTick(itinerary.Service.Consist.TopSpeed))
            .Min();

        long next = Math.Clamp(speed + gain, 0, Math.Max(ceiling, speed - braking));
        foreach (int leg in granted.Where(leg => leg > headLeg))
        {
            long limit = line.LimitOn(route.Rails[leg]);
            long aim = route.Offsets[leg] + StoppingDistance(limit - braking, braking);
            next = Math.Min(next, Math.Max(limit, ToStopWithin(aim - head, next, speed, braking)));
        }

        return heedAuthority ? ToStopWithin(authority - head, next, speed, braking) : next;
    }
}
