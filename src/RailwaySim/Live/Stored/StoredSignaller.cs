using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Linking;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Saving;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// The signaller as a state file holds it. The names here are those in the file, so they never change. A field that is added
// later must be nullable. Times are in microseconds.

internal sealed record StoredSignaller(List<StoredAuthority> Trains, StoredBudget Budget, PlanTime? ReviewAt)
{
    public PlanTime? SolverBudgetFullAt { get; init; }

    public static StoredSignaller Of(SignallingState state) =>
        new(
            state.Trains.ConvertAll(StoredAuthority.Of),
            new StoredBudget(state.Budget.Left, state.Budget.PerSecond, state.Budget.RefilledAt),
            state.ReviewAt
        )
        {
            SolverBudgetFullAt = state.SolverBudgetFullAt,
        };

    public SignallingState ToState() =>
        new(
            Trains.ConvertAll(train => train.ToState()),
            new BudgetState(Budget.Left, Budget.PerSecond, Budget.RefilledAt),
            ReviewAt
        )
        {
            SolverBudgetFullAt = SolverBudgetFullAt,
        };
}

internal sealed record StoredBudget(double Left, double PerSecond, PlanTime RefilledAt);

/// <summary>The stored form of a <see cref="SignalledTrainState"/>.</summary>
internal sealed record StoredAuthority
{
    /// <summary>The options of its steps, as <see cref="DeltaCoding"/>. Null for the usual way.</summary>
    public long[]? Way { get; init; }

    public int Granted { get; init; }

    public List<StoredHold>? Held { get; init; }

    public PlanTime? AskedAt { get; init; }

    public PlanTime? RouteSetAt { get; init; }

    public List<StoredRelease>? Releases { get; init; }

    public bool? IsDue { get; init; }

    public PlanTime? GrantedAt { get; init; }

    public PlanTime? StandsUntil { get; init; }

    public StoredPlan? Plan { get; init; }

    public bool? StartsStabled { get; init; }

    public bool? EndsStabled { get; init; }

    /// <summary>One for each of its Connection lines. Null if nothing has happened to any.</summary>
    public List<StoredConnectionState>? Connections { get; init; }

    public static StoredAuthority Of(SignalledTrainState train) =>
        new()
        {
            Way = train.Way is null ? null : DeltaCoding.Of(train.Way.Select(option => (long)option)),
            Granted = train.Granted,
            Held = train.Held.Count == 0 ? null : train.Held.ConvertAll(StoredHold.Of),
            AskedAt = train.AskedAt,
            RouteSetAt = train.RouteSetAt,
            Releases = train.Releases.Count == 0 ? null : train.Releases.ConvertAll(StoredRelease.Of),
            IsDue = train.IsDue ? true : null,
            GrantedAt = train.GrantedAt == default ? null : train.GrantedAt,
            StandsUntil = train.StandsUntil,
            Plan = train.Planned is null ? null : StoredPlan.Of(train.Planned, OldestStepOf(train)),
            StartsStabled = train.StartsStabled ? true : null,
            EndsStabled = train.EndsStabled ? true : null,
            Connections = train
                .Connections?.Select(state => new StoredConnectionState(state.Status, state.FeederArrivedAt))
                .ToList(),
        };

    public SignalledTrainState ToState() =>
        new()
        {
            Way = Way is null ? null : [.. DeltaCoding.Sum(Way).Select(option => checked((int)option))],
            Granted = Granted,
            Held = Held?.ConvertAll(hold => hold.ToState()) ?? [],
            AskedAt = AskedAt,
            RouteSetAt = RouteSetAt,
            Releases = Releases?.ConvertAll(release => release.ToState()) ?? [],
            IsDue = IsDue ?? false,
            GrantedAt = GrantedAt ?? default,
            StandsUntil = StandsUntil,
            Planned = Plan?.ToState(),
            StartsStabled = StartsStabled ?? false,
            EndsStabled = EndsStabled ?? false,
            Connections = Connections?.Select(state => new ConnectionState(state.Status, state.FeederArrivedAt)).ToArray(),
        };

    /// <summary>Nothing waits any longer for the steps before this one, so their times and platforms are left out.</summary>
    private static int OldestStepOf(SignalledTrainState train) =>
        train.Held.Select(held => held.Step).Append(Math.Max(0, train.Granted - 1)).Min();
}

internal sealed record StoredRelease(int Step, int Hold, int Unit, PlanTime At)
{
    public static StoredRelease Of(ReleaseState release) => new(release.Step, release.Hold, release.Unit, release.At);

    public ReleaseState ToState() => new(Step, Hold, Unit, At);
}

internal sealed record StoredConnectionState(ConnectionStatus Status, PlanTime? FeederArrivedAt);

/// <param name="FreedAt">Null unless the hold has an overlap, or the train has drawn up.</param>
internal sealed record StoredHold(int Step, HoldKind Kind, Position ClearAt, Position? FreedAt)
{
    public static StoredHold Of(HeldState held) =>
        new(held.Step, held.Kind, held.ClearAt, held.FreedAt == held.ClearAt ? null : held.FreedAt);

    public HeldState ToState() => new(Step, Kind, ClearAt, FreedAt ?? ClearAt);
}

/// <summary>The stored form of a <see cref="PlannedState"/>.</summary>
internal sealed record StoredPlan
{
    private const int MostSteps = 100_000_000;

    /// <summary>The step with which the times and units begin.</summary>
    public int FirstStep { get; init; }

    /// <summary>As <see cref="DeltaCoding"/>.</summary>
    public required long[] Times { get; init; }

    /// <summary>Null if all are 0.</summary>
    public int[]? Units { get; init; }

    public PlanTime? ExpectedAt { get; init; }

    public bool? IsBoundForClosure { get; init; }

    public int? KeptAtNode { get; init; }

    public int? TimesPassedOver { get; init; }

    public bool? IsOffForecast { get; init; }

    public bool? HasLineChanged { get; init; }

    public PlanTime? ReviewFrom { get; init; }

    public bool? IsHeldBack { get; init; }

    public static StoredPlan Of(PlannedState plan, int firstStep) =>
        new()
        {
            FirstStep = firstStep,
            Times = DeltaCoding.Of(plan.Times.Skip(firstStep).Select(time => time.Microseconds)),
            Units = plan.Units.AsSpan(firstStep).ContainsAnyExcept(0) ? plan.Units[firstStep..] : null,
            ExpectedAt = plan.ExpectedAt,
            IsBoundForClosure = plan.IsBoundForClosure ? true : null,
            KeptAtNode = plan.KeptAtNode,
            TimesPassedOver = plan.TimesPassedOver == 0 ? null : plan.TimesPassedOver,
            IsOffForecast = plan.Deviation.HasFlag(Deviation.Timing) ? true : null,
            HasLineChanged = plan.Deviation.HasFlag(Deviation.Line) ? true : null,
            ReviewFrom = plan.ReviewFrom,
            IsHeldBack = plan.IsHeldBack ? true : null,
        };

    public PlannedState ToState()
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(FirstStep, MostSteps);
        PlanTime[] times = [.. new PlanTime[FirstStep], .. DeltaCoding.Sum(Times).Select(time => new PlanTime(time))];
        int[] units = Units is null ? new int[times.Length] : [.. new int[FirstStep], .. Units];
        return new PlannedState(times, units)
        {
            ExpectedAt = ExpectedAt,
            IsBoundForClosure = IsBoundForClosure ?? false,
            KeptAtNode = KeptAtNode,
            TimesPassedOver = TimesPassedOver ?? 0,
            Deviation =
                (IsOffForecast == true ? Deviation.Timing : Deviation.None)
                | (HasLineChanged == true ? Deviation.Line : Deviation.None),
            ReviewFrom = ReviewFrom,
            IsHeldBack = IsHeldBack ?? false,
        };
    }
}

/// <summary>A rising row of numbers is shorter as its first number, followed by what each adds to the one before.</summary>
internal static class DeltaCoding
{
    public static long[] Of(IEnumerable<long> numbers)
    {
        long[] row = [.. numbers];
        for (int index = row.Length - 1; index > 0; index--)
        {
            row[index] -= row[index - 1];
        }

        return row;
    }

    public static IEnumerable<long> Sum(long[] differences)
    {
        long sum = 0;
        foreach (long difference in differences)
        {
            sum = checked(sum + difference);
            yield return sum;
        }
    }
}
