using RailwaySim.Motion.Forces;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Pacing;

/// <summary>A goal, and the ticks from now at which the train is due there.</summary>
internal readonly record struct TimedGoal(Goal Goal, double Ticks);

/// <summary>Finds, by trial runs, the pace at which a train reaches a goal when it is due.</summary>
internal sealed class PaceFinder(Consist consist, SpeedProfile profile, LineConditions line, Clock clock)
{
    /// <summary>Interpolation mostly hits within three trials. After so many, bisection takes over, which always ends.</summary>
    private const int InterpolatedTrials = 6;

    /// <summary>
    /// How near to its time a train must come. It may be this early at a stand, and this late at a passing point.
    /// </summary>
    private const double SecondsOfLeeway = 0.5;

    /// <summary>The goal after a passing point counts as kept if the train is within so many seconds of its time.</summary>
    private const double SecondsOfLeewayBeyond = 2;

    /// <summary>The shares of the way to a passing point over which a train may try out the speed that it needs beyond.</summary>
    private static readonly double[] SharesOfTheWay =
        [1 / 256.0, 1 / 64.0, 1 / 32.0, 1 / 16.0, 0.125, 0.25, 0.375, 0.5, 0.7, 0.9];

    private readonly TrialRun trial = new(consist, profile, line, clock);
    private readonly IDynamics dynamics = IDynamics.Of(consist);

    /// <summary>Infinity if the train never gets there.</summary>
    public double FastestTicks(RunningState from, Goal goal) => trial.Run(from, goal, Pace.FlatOut);

    /// <summary>A train that is late gets a pace that is flat out.</summary>
    public Pace Find(RunningState from, TimedGoal due) => Find(from, due, Pace.FlatOut);

    /// <summary>
    /// The same for a passing point with a timed goal beyond it. A train that passed at its cruising speed might be too slow or
    /// too fast to keep that time, so it then changes its speed before it passes.
    /// </summary>
    public Pace Find(RunningState from, TimedGoal pass, TimedGoal beyond)
    {
        Pace best = Find(from, pass);
        long distance = (pass.Goal.Position - from.Position).Nanometres;
        double meanSpeedBeyond = (beyond.Goal.Position - pass.Goal.Position).Nanometres / Math.Max(1, beyond.Ticks - pass.Ticks);
        var slow = new TickSpeed((long)Math.Max(1, meanSpeedBeyond / 2));
        double leastMiss = MissBeyond(from, best, pass, beyond, slow);
        TickSpeed nextCruise = leastMiss > 0 ? TickSpeed.Unlimited : slow;
        for (int index = 0; index < SharesOfTheWay.Length && Math.Abs(leastMiss) > TicksIn(SecondsOfLeewayBeyond); index++)
        {
            Position changesAt = pass.Goal.Position - new Length((long)(SharesOfTheWay[index] * distance));
            Pace pace = Find(from, pass, Pace.FlatOut with { ChangesAt = changesAt, NextCruise = nextCruise });
            if (Math.Abs(trial.Run(from, pass.Goal, pace) - pass.Ticks) > Math.Max(1, TicksIn(SecondsOfLeewayBeyond)))
            {
                break;
            }

            double miss = MissBeyond(from, pace, pass, beyond, slow);
            if (Math.Abs(miss) < Math.Abs(leastMiss))
            {
                best = pace;
                leastMiss = miss;
            }
        }

        return best;
    }

    private double TicksIn(double seconds) => seconds / clock.Timestep.Seconds;

    /// <summary>The ticks by which a pace to a passing point must leave the train late beyond it, or early if negative.</summary>
    private double MissBeyond(RunningState from, Pace pace, TimedGoal pass, TimedGoal beyond, TickSpeed slow)
    {
        double left = beyond.Ticks - trial.Run(from, pass.Goal, pace) - trial.Overshoot;
        if (double.IsInfinity(left))
        {
            return 0;
        }

        RunningState passed = trial.End;
        double late = trial.Run(passed, beyond.Goal, Pace.FlatOut) - left;
        return late >= 0 ? late : Math.Min(0, trial.Run(passed, beyond.Goal, new Pace(slow)) - left);
    }

    /// <param name="shape">The pace but for its cruising speed.</param>
    private Pace Find(RunningState from, TimedGoal due, Pace shape)
    {
        if (due.Ticks <= 0)
        {
            return shape;
        }

        // A stand is reached on a whole tick, so the range for one must hold a tick.
        double leeway = TicksIn(SecondsOfLeeway);
        double earliest = due.Goal.IsStand ? due.Ticks - Math.Max(0.5, leeway) : due.Ticks;
        double latest = due.Goal.IsStand ? due.Ticks + 0.5 : due.Ticks + leeway;
        double wanted = (earliest + latest) / 2;

        long distance = (due.Goal.Position - from.Position).Nanometres;
        long highest = trial.HighestSpeed(from, due.Goal).Nanometres;
        long tooSlow = 0;
        long tooFast = highest + 1;
        long cruise = (long)Math.Clamp(Estimate(from, due.Goal, wanted), 1, highest);
        Attempt? before = null;
        for (int trials = 1; tooFast - tooSlow > 1; trials++)
        {
            var attempt = new Attempt(cruise, trial.Run(from, due.Goal, shape with { Cruise = new TickSpeed(cruise) }));
            if (attempt.Ticks >= earliest && attempt.Ticks <= latest)
            {
                return shape with { Cruise = new TickSpeed(cruise) };
            }

            tooSlow = attempt.Ticks > latest ? cruise : tooSlow;
            tooFast = attempt.Ticks > latest ? tooFast : cruise;
            double next = attempt.SpeedFor(wanted, before, distance);
            cruise =
                trials < InterpolatedTrials && next >= tooSlow + 1 && next < tooFast ? (long)next
                : tooFast > highest ? highest
                : (tooSlow + tooFast) / 2;
            before = attempt;
        }

        // A train that is too near to lose the time brakes as it must, and is not left to crawl.
        bool isEarlyAnyway = tooSlow == 0;
        return tooFast > highest ? shape
            : isEarlyAnyway ? shape with { Cruise = new TickSpeed(Math.Max(1, (long)(distance / wanted))) }
            : shape with { Cruise = new TickSpeed(tooFast) };
    }

    /// <summary>The cruising speed on level track without limits, which is often right already.</summary>
    private double Estimate(RunningState from, Goal goal, double ticks)
    {
        double gain = Math.Max(1, clock.PerTick(dynamics.UnderPower(default, default, 0)).Nanometres);
        double braking = Math.Max(1, clock.PerTick(dynamics.Braking(default)).Nanometres);
        double speed = from.Speed.Nanometres;

        // The time at a speed v, from a speed u, is distance / v + (v − u)² / (2·gain·v) + v / (2·braking).
        double a = (0.5 / gain) + (goal.IsStand ? 0.5 / braking : 0);
        double b = ticks - 0.5 + (speed / gain);
        double c = (goal.Position - from.Position).Nanometres + (0.5 * speed * speed / gain);
        double discriminant = (b * b) - (4 * a * c);
        return discriminant < 0 || b <= 0 ? double.PositiveInfinity : 2 * c / (b + Math.Sqrt(discriminant));
    }

    private readonly record struct Attempt(long Cruise, double Ticks)
    {
        /// <summary>
        /// The time of a run is nearly linear in the inverse of its speed, with about its distance as the slope.
        /// </summary>
        public double SpeedFor(double ticks, Attempt? other, long distance)
        {
            double slope = other is { } known ? (Ticks - known.Ticks) / ((1.0 / Cruise) - (1.0 / known.Cruise)) : distance;
            return 1 / ((1.0 / Cruise) + ((ticks - Ticks) / slope));
        }
    }
}
