using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>
/// The work that the solver may do during a day, in its own units. It is earned evenly with the simulated time, up to a reserve.
/// It is apart from the <see cref="WorkBudget"/>, which look-ahead uses up just when a disturbance most needs the solver.
/// </summary>
internal sealed class SolverBudget
{
    /// <summary>It takes two or three seconds.</summary>
    private const long Reserve = 100_000_000;

    private static readonly SimTime TimeToFill = SimTime.FromMinutes(300);

    /// <summary>When the reserve will be full again. Null if it has never been used.</summary>
    public PlanTime? FullAt { get; set; }

    public long LeftAt(PlanTime now) => (long)(Reserve * (1 - ((FullAtOrAfter(now) - now).Seconds / TimeToFill.Seconds)));

    public void Spend(long work, PlanTime now) =>
        FullAt = FullAtOrAfter(now) + SimTime.FromSeconds(TimeToFill.Seconds * work / Reserve);

    private PlanTime FullAtOrAfter(PlanTime now) => PlanTime.Max(FullAt ?? now, now);
}
