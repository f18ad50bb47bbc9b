using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>The TrackMaintenance lines, as they bear on a new train.</summary>
internal sealed class KnownWorks(TrafficModel scenario, ITrackModel model, Clock clock)
{
    private List<Restriction> restrictions = [];
    private int zoneCount = -1;

    /// <summary>The end of the last closure that has one.</summary>
    public Tick End =>
        All.Where(works => works is { Closes: true, End.IsNever: false })
            .Select(works => TickAt(works.End))
            .DefaultIfEmpty()
            .Max();

    /// <summary>A track plan gets new zones with each new way of a train.</summary>
    private List<Restriction> All
    {
        get
        {
            if (zoneCount != model.ZoneCount)
            {
                var known = new KnownDisruptions(new Footprint(scenario.Network), model);
                restrictions = [.. scenario.Events.Announced.Select(known.Add).OfType<Restriction>()];
                zoneCount = model.ZoneCount;
            }

            return restrictions;
        }
    }

    /// <summary>The speed restrictions that are in force at a time.</summary>
    public IEnumerable<Restriction> SlowAt(SimTime time) => All.Where(works => !works.Closes && works.HoldsAt(PlanTime.Of(time)));

    /// <summary>Of some ticks, those at which no closure bars a step. A train that is inside a closure may run on.</summary>
    public TickSet OpenFor(TrainPath path, int step, TickSet grants)
    {
        foreach (Restriction works in All)
        {
            bool isInside = step > 0 && path.Steps[step].ContinuesLine && works.Zones.Contains(path.Steps[step - 1].Zone);
            if (works.Closes && !isInside && works.Zones.Contains(path.Steps[step].Zone))
            {
                grants = grants.Without([new TickRange(TickAt(works.Start), TickAt(works.End) - 1)]);
            }
        }

        return grants;
    }

    private Tick TickAt(PlanTime time) => clock.TickAt(new SimTime(time.Microseconds));
}
