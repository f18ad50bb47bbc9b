using RailwaySim.Motion;
using RailwaySim.Motion.Forces;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>
/// The driver's rule applied afresh at every tick, with loops and bisection in place of closed forms and caches.
/// </summary>
internal sealed class PlainDriver(Consist consist, SpeedProfile profile, LineConditions line, Clock clock) : IDriver
{
    private readonly IDynamics dynamics = IDynamics.Of(consist);

    // For each segment that the train has drawn itself off, the position of the head at which the tail is off it.
    private readonly Dictionary<int, long> drawnOffAt = [];
    private SpeedProfile profile = profile;

    private enum Ending
    {
        None,
        Signal,
        Stand,
    }

    public DriverState State { get; set; }

    public TickSpeed Cruise { private get; set; } = TickSpeed.Unlimited;

    public void Follow(SpeedProfile profile) => this.profile = profile;

    public void DrawUp(Position station, Length overhang)
    {
        // A pace is chosen from the state, which must not put the tail back on track that it has left at an earlier station.
        int head = profile.CountBefore(station) - 1;
        int tail = Enumerable.Range(0, head).TakeWhile(segment => ClearedAt(segment) <= station.Nanometres).Count();
        for (int segment = 0; segment < profile.CountBefore(station); segment++)
        {
            if (ClearedAt(segment) > station.Nanometres)
            {
                drawnOffAt[segment] = StartOf(segment + 1) + overhang.Nanometres;
            }
        }

        State = new DriverState(head, tail, DrawnUpAt: head + 1, overhang);
    }

    public bool NeedsAuthority(Position position, TickSpeed speed, Position authority) =>
        NextSpeed(position, speed, authority, Ending.Signal) < NextSpeed(position, speed, authority, Ending.None);

    public Movement Drive(Position position, TickSpeed speed, Position authority, bool mustStand)
    {
        var next = new TickSpeed(NextSpeed(position, speed, authority, mustStand ? Ending.Stand : Ending.Signal));
        return new Movement(clock.Now, position, speed, next, default, next);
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
        if (wanted <= low || room - StoppingDistance(low, braking) < BrakingCurve.Tolerance.Nanometres)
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

    private long StartOf(int segment) => profile.StartOf(segment).Nanometres;

    private long ClearedAt(int segment) =>
        drawnOffAt.GetValueOrDefault(segment, StartOf(segment + 1) + consist.Length.Nanometres);

    private long NextSpeed(Position position, TickSpeed speed, Position authority, Ending ending) =>
        NextSpeed(position.Nanometres, speed.Nanometres, authority.Nanometres, ending);

    private long NextSpeed(long position, long speed, long authority, Ending ending)
    {
        long head = position + speed;
        int[] granted = [.. Enumerable.Range(0, profile.Count).Where(segment => StartOf(segment) < authority)];
        int atHead = granted.Last(segment => StartOf(segment) <= head);
        Segment under = profile[atHead];
        FeltGradient felt = new MeanGradient(profile, consist.Length).FeltAt(atHead, head);
        double worst = Math.Max(profile.LowestFelt.Slope, Math.Min(felt.Lowest.Slope, under.BrakingGradient.Slope));
        long braking = clock.PerTick(dynamics.Braking(new Gradient(worst))).Nanometres;
        long gain = clock
            .PerTick(dynamics.UnderPower(clock.SpeedOf(new TickSpeed(speed)), felt.Mean, line.ExtraFrictionOn(in under)))
            .Nanometres;
        long ceiling = granted
            .Where(segment => segment == atHead || (segment < atHead && head < ClearedAt(segment)))
            .Select(segment => line.LimitOn(in profile[segment]))
            .Append(clock.PerTick(consist.TopSpeed))
            .Append(Cruise)
            .Min(limit => limit.Nanometres);

        long next = Math.Clamp(speed + gain, 0, Math.Max(ceiling, speed - braking));
        foreach (int segment in granted.Where(segment => segment > atHead))
        {
            long limit = line.LimitOn(in profile[segment]).Nanometres;
            long aim = StartOf(segment) + StoppingDistance(limit - braking, braking);
            next = Math.Min(next, Math.Max(limit, ToStopWithin(aim - head, next, speed, braking)));
        }

        long forEnding = ending == Ending.Signal ? Math.Min(braking, clock.PerTick(new Acceleration(1)).Nanometres) : braking;
        return ending == Ending.None ? next : ToStopWithin(authority - head, next, speed, forEnding);
    }
}
