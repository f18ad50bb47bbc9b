using RailwaySim.Paths;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Holds;

/// <summary>Something that a route holds so as to keep another route, or a standing train, out.</summary>
/// <param name="IsForOverlap">Whether it lasts until the train is at the route's last signal.</param>
internal readonly record struct RouteLock(ResourceId Resource, bool IsForOverlap);

/// <summary>
/// Numbers the sections of a plan as resources, and turns the rest of its control table into locks. Two routes that the table
/// excludes have a lock in common, unless a section that they share keeps them apart already.
/// </summary>
internal sealed class PlanResources
{
    private readonly Dictionary<Section, ResourceId> sections = [];
    private readonly Dictionary<SignalRoute, List<RouteLock>> locks = [];
    private readonly Dictionary<Setting, List<ResourceId>> flankLocks = [];

    /// <param name="overlap">That of the signalling system. The overlaps of any other table lock whole sections.</param>
    public PlanResources(ControlTable table, Length overlap)
    {
        table.Plan.Sections.ForEach(section => sections[section] = Take());
        OverlapParts = new OverlapParts(overlap == default ? [] : table.Routes, overlap, Take);
        Dictionary<SignalRoute, Needs> needs = table
            .Routes.Index()
            .ToDictionary(row => row.Item, row => new Needs(row.Item, row.Index));
        table.Routes.ForEach(route => locks[route] = []);
        foreach (SignalRoute route in table.Routes)
        {
            LockFlanks(needs[route]);
            foreach (SignalRoute other in route.Conflicts.Union(route.AlsoExcludes))
            {
                // A table of the user's own may list a pair on one side only.
                if (needs[route].Row < needs[other].Row || (other != route && !other.Lists(route)))
                {
                    LockPair(needs[route], needs[other]);
                }
            }
        }
    }

    public int Count { get; private set; }

    public OverlapParts OverlapParts { get; }

    public ResourceId Of(Section section) => sections[section];

    public List<RouteLock> LocksOf(SignalRoute route) => locks[route];

    /// <summary>
    /// What a train that stands over a point without a route must hold, to keep out those that would move the point.
    /// </summary>
    public List<ResourceId> LocksForStandingOver(Setting setting) => flankLocks.GetValueOrDefault(setting.Opposite, []);

    private ResourceId Take() => new(Count++);

    private void LockFlanks(Needs needs)
    {
        List<Setting> elsewhere = [.. needs.Route.Points.Where(setting => !needs.Sections.Contains(setting.Point.Section))];
        if (elsewhere.Count == 0)
        {
            return;
        }

        ResourceId resource = Take();
        locks[needs.Route].Add(new RouteLock(resource, IsForOverlap: false));
        foreach (Setting setting in elsewhere)
        {
            flankLocks.TryAdd(setting, []);
            flankLocks[setting].Add(resource);
        }
    }

    private void LockPair(Needs one, Needs other)
    {
        bool IsShared(Section section) => one.Sections.Contains(section) && other.Sections.Contains(section);

        // Sections are freed one by one, so a shared section says nothing of a point that lies in another.
        bool areKeptApart =
            one.Sections.Overlaps(other.Sections)
            && !one.Route.PointsWithOverlap.Any(setting =>
                other.Points.Contains(setting.Opposite) && !IsShared(setting.Point.Section)
            );
        if (!areKeptApart)
        {
            ResourceId resource = Take();
            locks[one.Route].Add(new RouteLock(resource, one.HasOverlapAgainst(other)));
            locks[other.Route].Add(new RouteLock(resource, other.HasOverlapAgainst(one)));
        }
    }

    private sealed class Needs(SignalRoute route, int row)
    {
        public SignalRoute Route { get; } = route;

        public int Row { get; } = row;

        public HashSet<Section> Sections { get; } = [.. route.Course.Stages.Select(stage => stage.Section)];

        public HashSet<Setting> Points { get; } = [.. route.PointsWithOverlap];

        public bool HasOverlapAgainst(Needs other) =>
            Route.Overlap.Exists(section => other.Sections.Contains(section) || other.Route.Overlap.Contains(section))
            || Route.OverlapPoints.Exists(setting => other.Points.Contains(setting.Opposite));
    }
}
