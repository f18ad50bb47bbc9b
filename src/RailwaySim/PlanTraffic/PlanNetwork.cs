using RailwaySim.Paths;
using RailwaySim.PlanTraffic.Holds;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic;

/// <summary>
/// The network of a track plan. Its nodes and rails are the plan's overview, and its trains run on the plan itself.
/// </summary>
internal sealed class PlanNetwork : Network, IHasTrackModel
{
    public PlanNetwork(SignalledPlan plan, IEnumerable<Node> nodes, IEnumerable<Rail> rails)
        : base(nodes, rails)
    {
        Plan = plan;
        Signalling = plan.Signalling;
    }

    /// <summary>Changes only when a live run takes in an edited plan.</summary>
    public SignalledPlan Plan { get; set; }

    public static PlanNetwork Of(SignalledPlan plan)
    {
        (List<Node> nodes, List<Rail> rails) = plan.Overview.Lay();
        return new PlanNetwork(plan, nodes, rails);
    }

    /// <summary>The ids of the tracks that works on some rails would cover.</summary>
    public List<string> TracksOf(IEnumerable<Rail> rails) =>
        [
            .. PlanZones
                .EdgesOf(Plan.Overview, rails, track: null)
                .Where(edge => edge is { Span: not null, Length.Nanometres: > 0 })
                .Select(edge => edge.Span!.Value.Track.Id)
                .Distinct()
                .Order(TrackPlan.ByNumber),
        ];

    public List<string> PlatformsOf(Node station) => [.. Plan.Platforms[station.Name].Select(platform => platform.Id)];

    public ITrackModel Compile(SimTime? timestep) => new SectionModel(this, timestep);
}
