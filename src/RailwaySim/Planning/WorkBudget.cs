using RailwaySim.Units;

namespace RailwaySim.Planning;

internal readonly record struct BudgetState(double Left, double PerSecond, PlanTime RefilledAt);

/// <summary>
/// Bounds the work that goes into a better plan, so that a run costs time in proportion to its size however crowded it is. A unit
/// is one step timed or tried. Work is counted and not timed, so a seed gives the same run on any machine.
/// </summary>
internal sealed class WorkBudget
{
    /// <summary>The most that can be saved up. It lets a small railway try all that it wants to, and takes about 50 ms.</summary>
    public const long Reserve = 1_000_000;

    /// <summary>What a day earns, as far as the two bounds for each step allow. It takes about half a second.</summary>
    public const double ForADay = 6_000_000;

    /// <summary>A small day finds no use for more.</summary>
    private const double MostPerStep = 200;

    /// <summary>On a city's trams, this gains three quarters of what ten times as much would.</summary>
    private const double LeastPerStep = 15;

    private double left = Reserve;
    private double perSecond = 1;
    private PlanTime refilledAt;

    // The work done so far, and the count at which the present trial must give up.
    private long done;
    private long limit = long.MaxValue;

    /// <summary>Whether no more may be tried: within a trial by its limit, and else by what has been earned.</summary>
    public bool IsSpent => limit == long.MaxValue ? left <= 0 : done >= limit;

    /// <summary>Whether there is enough for a costly try without starving the cheap ones.</summary>
    public bool IsAmple => left > Reserve / 2;

    /// <summary>1 while there is ample, and ever more as it runs out.</summary>
    public double Scarcity => IsAmple ? 1 : Math.Pow(Reserve / 2 / Math.Max(left, Reserve / 16), 2);

    /// <summary>Outside a trial there is no limit, because the forecast must be brought up to date whatever that takes.</summary>
    public long LeftForThisTrial => limit - done;

    /// <summary>A trial may use half of what is left, so that one which fails leaves some for the next.</summary>
    public long ForATrial => limit == long.MaxValue ? (long)(left / 2) : LeftForThisTrial / 2;

    /// <summary>The time at which some work can be done again.</summary>
    public PlanTime RecoversAt => refilledAt.After(SimTime.FromSeconds(Math.Max(0, 1 - left) / perSecond));

    public BudgetState State
    {
        get => new(left, perSecond, refilledAt);
        set
        {
            left = value.Left;
            perSecond = value.PerSecond;
            refilledAt = value.RefilledAt;
        }
    }

    /// <summary>The work earned for each step of a day that has so many.</summary>
    public static double PerStep(long steps) => Math.Clamp(ForADay / Math.Max(1, steps), LeastPerStep, MostPerStep);

    /// <returns>Whether the present trial may go on.</returns>
    public bool Spend(long work)
    {
        left -= work;
        done += work;
        return done < limit;
    }

    /// <summary>Limits the work of a trial that begins. An outer trial's limit still holds.</summary>
    /// <returns>What to give <see cref="Restore"/> when the trial ends.</returns>
    public long Limit(long mostWork)
    {
        long outer = limit;
        limit = mostWork < LeftForThisTrial ? done + mostWork : limit;
        return outer;
    }

    public void Restore(long outerLimit) => limit = outerLimit;

    public void Earn(double work) => left = Math.Min(Reserve, left + work);

    /// <summary>Has so much work earned evenly over a day of this length.</summary>
    public void Spread(double work, SimTime day) => perSecond = Math.Max(1, work / Math.Max(1, day.Seconds));

    public void Refill(PlanTime now)
    {
        Earn(perSecond * (now - refilledAt).Seconds);
        refilledAt = now;
    }
}
