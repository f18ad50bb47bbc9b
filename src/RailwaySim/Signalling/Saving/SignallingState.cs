using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Linking;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Units;

namespace RailwaySim.Signalling.Saving;

// Mementos. They name trains by index and resources by the steps that hold them, so they can be put back into another run, and
// onto a network that has been altered elsewhere.

/// <param name="ReviewAt">When the order is next looked at; null for never.</param>
internal sealed record SignallingState(List<SignalledTrainState> Trains, BudgetState Budget, PlanTime? ReviewAt)
{
    /// <summary>When the solver's budget will be full again; null if it has never been used.</summary>
    public PlanTime? SolverBudgetFullAt { get; init; }
}

/// <summary>What the signaller knows of one train.</summary>
internal sealed record SignalledTrainState
{
    /// <summary>The options of its <see cref="StepGraph"/> that its path takes. Null for the usual way.</summary>
    public int[]? Way { get; init; }

    /// <summary>How many steps it has been granted.</summary>
    public required int Granted { get; init; }

    public required List<HeldState> Held { get; init; }

    /// <summary>Null if it has no open request.</summary>
    public PlanTime? AskedAt { get; init; }

    /// <inheritdoc cref="Authority.RouteSetAt"/>
    public PlanTime? RouteSetAt { get; init; }

    /// <summary>What it has freed so lately that no other train can have it yet.</summary>
    public List<ReleaseState> Releases { get; init; } = [];

    public bool IsDue { get; init; }

    public PlanTime GrantedAt { get; init; }

    public PlanTime? StandsUntil { get; init; }

    /// <inheritdoc cref="PlannedTrain.LeftAt"/>
    public PlanTime? LeftAt { get; init; }

    public bool StartsStabled { get; init; }

    public bool EndsStabled { get; init; }

    public ConnectionState[]? Connections { get; init; }

    /// <summary>Null if it is not in the plan: it has finished, or it is still to be fitted.</summary>
    public PlannedState? Planned { get; init; }
}

/// <summary>Stands for all the holds of a step that are of one kind and are clear at one position.</summary>
/// <param name="ClearAt">The hold's own position, <see cref="Hold.FreedAt"/>.</param>
/// <param name="FreedAt">The same with its overlap, less what the train has drawn up since.</param>
internal sealed record HeldState(int Step, HoldKind Kind, Position ClearAt, Position FreedAt);

/// <param name="Hold">Counted among those of its step.</param>
/// <param name="Unit">Which resource of its pool the train had.</param>
internal sealed record ReleaseState(int Step, int Hold, int Unit, PlanTime At);

/// <summary>One train's part of the plan. The order on each resource is that of the times.</summary>
/// <param name="Times">For each step, when it is or was expected to be granted.</param>
/// <param name="Units">For each step, which resource of its pool it takes; 0 if it has no pool.</param>
internal sealed record PlannedState(PlanTime[] Times, int[] Units)
{
    /// <summary>When it was last expected to ask for its next step.</summary>
    public PlanTime? ExpectedAt { get; init; }

    public bool IsBoundForClosure { get; init; }

    public int? KeptAtNode { get; init; }

    public int TimesPassedOver { get; init; }

    public Deviation Deviation { get; init; }

    /// <summary>When the first wait begins that is still to be looked at.</summary>
    public PlanTime? ReviewFrom { get; init; }

    /// <summary>Under first come, whether it was refused because going first was not safe.</summary>
    public bool IsHeldBack { get; init; }
}

internal sealed record ObstructionState(WaitReason Reason, Place Place, int? Other, string? Signal = null)
{
    public static ObstructionState? Of(Obstruction? obstruction) =>
        obstruction is var (reason, place, other) ? new(reason, place, other?.TrainIndex, obstruction.Value.Signal) : null;

    public Obstruction Among(IReadOnlyList<Authority> trains) =>
        new(Reason, Place, Other is { } index ? trains[index] : null) { Signal = Signal };
}
