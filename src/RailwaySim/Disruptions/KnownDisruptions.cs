using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Disruptions;

/// <summary>The disruptions that the signaller knows of, each with what it means for the plan.</summary>
internal sealed class KnownDisruptions(Footprint footprint, ITrackModel model)
{
    private readonly Dictionary<Disruption, Restriction> known = [];

    public IEnumerable<Disruption> All => known.Keys;

    /// <returns>Null if it was known already, or is at a node. Those show only in the trains that they hold.</returns>
    public Restriction? Add(Disruption disruption)
    {
        if (disruption is not RailDisruption line || known.ContainsKey(line))
        {
            return null;
        }

        ZoneId[] zones = footprint.ZonesOf(line, model);
        known[line] = new Restriction(PlanTime.Of(line.Start), PlanTime.Of(line.End), zones, line.SpeedFactor);
        return known[line];
    }

    /// <returns>Null if it was not known.</returns>
    public Restriction? Remove(Disruption disruption) =>
        known.Remove(disruption, out Restriction? restriction) ? restriction : null;

    /// <summary>Adds disruptions of which no signaller needs to be told, as none exists yet.</summary>
    public Restrictions StartWith(IEnumerable<Disruption> disruptions)
    {
        var restrictions = new Restrictions();
        foreach (Disruption disruption in disruptions)
        {
            if (Add(disruption) is { } restriction)
            {
                restrictions.Add(restriction);
            }
        }

        return restrictions;
    }
}
