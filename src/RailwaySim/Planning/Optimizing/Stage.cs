using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>A resource that is held, and for how long it stays taken after the grant that lets its train free it.</summary>
internal readonly record struct Occupation(ResourceId Resource, SimTime Release);

/// <summary>
/// One state in which a train can be between two grants. A hold can outlast several steps, so the same step has a stage for each
/// choice of tracks and platforms that the train may still be holding then.
/// </summary>
internal sealed class Stage
{
    /// <summary>The option of the train's <see cref="StepGraph"/> whose grant begins the stage.</summary>
    public int Option { get; init; }

    /// <summary>Which resource of its pool that step takes, if it has one.</summary>
    public int Unit { get; init; }

    /// <summary>What the train cannot free without a further grant.</summary>
    public Occupation[] Kept { get; init; } = [];

    /// <summary>What the step takes, and also lets the train free.</summary>
    public Occupation[] Passed { get; init; } = [];

    public SimTime Duration { get; init; }

    public PlanTime Earliest { get; set; } = PlanTime.Past;

    /// <summary>The latest step up to this stage that <see cref="SliceLinks"/> has pinned, or -1.</summary>
    public int LastPinned { get; init; } = -1;

    public bool IsPinned { get; init; }

    /// <summary>When the present plan has the train begin the stage. Null if it goes another way.</summary>
    public PlanTime? PlannedAt { get; set; }

    public List<Stage> Next { get; } = [];
}

/// <summary>A train or a berth, as the solver is to see it.</summary>
/// <param name="Number">A train's index, or a <see cref="SliceBerth"/>'s number.</param>
/// <param name="Stages">Each comes before those that can follow it. The first and the last are the edges of the slice.</param>
internal sealed record Party(int Number, List<Stage> Stages)
{
    /// <summary>The time after which reaching the last stage costs something.</summary>
    public PlanTime Due { get; init; } = PlanTime.Never;

    public double Weight { get; init; }
}
