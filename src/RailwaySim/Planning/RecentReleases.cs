using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>The train that last freed a resource, and when its tail was clear.</summary>
/// <param name="Hold">The hold of that train's path.</param>
internal readonly record struct Release(int Train, int Hold, PlanTime At);

/// <summary>
/// A resource leaves its train when the tail is clear, but no other train can use it until it has been released, set again and
/// sighted. This remembers the last release of each resource for that while.
/// </summary>
internal sealed class RecentReleases(int resources, SimTime separation)
{
    private readonly Release?[] latest = new Release?[resources];

    public Release? this[ResourceId resource]
    {
        get => latest[resource.Index];
        set => latest[resource.Index] = value;
    }

    public void Clear() => Array.Clear(latest);

    /// <summary>When a train can have a resource without being hindered by the one that had it last.</summary>
    public PlanTime FreeFor(int train, ResourceId resource) =>
        this[resource] is { } last && last.Train != train ? last.At + separation : PlanTime.Past;

    /// <summary>The resources that are not free yet at a time.</summary>
    public IEnumerable<ResourceId> PendingAt(PlanTime time) =>
        Enumerable.Range(0, latest.Length).Select(index => new ResourceId(index)).Where(resource => FreeFor(-1, resource) > time);
}
