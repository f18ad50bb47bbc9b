using RailwaySim.PlanTraffic.Holds;
using RailwaySim.PlanTraffic.Stations;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic;

/// <summary>A track plan under a control table, with all that follows from the two for running trains on it.</summary>
internal sealed class SignalledPlan
{
    /// <param name="usualBranchLimit">The limit on each branch that has none of its own.</param>
    public SignalledPlan(ControlTable table, Speed usualBranchLimit, SignallingSystem? signalling = null)
    {
        Signalling = signalling ?? SignallingSystem.Default;
        Table = table;
        Platforms = table.Plan.Platforms.ToLookup(platform => platform.Station);
        Overview = new Overview(table.Plan, usualBranchLimit);
        Roads = new Roads(table, Overview);
        Ways = new WayFinder(Overview.Graph, Roads, hasShortBlocks: Signalling.LongestBlock is not null);
        Resources = new PlanResources(table, Signalling.Overlap);
    }

    public TrackPlan Plan => Table.Plan;

    public ControlTable Table { get; }

    public SignallingSystem Signalling { get; }

    /// <summary>By the name of their station.</summary>
    public ILookup<string, Platform> Platforms { get; }

    public Overview Overview { get; }

    /// <summary>It remembers what it has found, so only one thread may use it.</summary>
    public Roads Roads { get; }

    /// <inheritdoc cref="Roads"/>
    public WayFinder Ways { get; }

    public PlanResources Resources { get; }

    /// <summary>The lines of its file that describe track. Two files with the same ones have the same plan.</summary>
    public string? TrackLines { get; private init; }

    /// <summary>Under the table that is derived for the plan.</summary>
    public static SignalledPlan Of(TrackPlan plan, string trackLines, SignallingSystem? signalling = null)
    {
        plan.Overlap = signalling is { Overlap.Nanometres: > 0 } ? signalling.Overlap : plan.Overlap;
        return new SignalledPlan(Derivation.Derive(plan), Speed.Unlimited, signalling) { TrackLines = trackLines };
    }
}
