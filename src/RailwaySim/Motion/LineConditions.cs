using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>What drivers find on each rail at present: its limit, and the friction that weather adds.</summary>
internal sealed class LineConditions
{
    private readonly Clock clock;
    private Table<long> limits;
    private Table<double> extraFriction;

    public LineConditions(Network network, Clock clock)
    {
        this.clock = clock;
        limits = new(network.Rails.Count);
        extraFriction = new(network.Rails.Count);
        foreach (Rail rail in network.Rails)
        {
            Set(rail, 1, 0);
        }
    }

    /// <summary>In nanometres a tick.</summary>
    public long LimitOn(Rail rail) => limits[rail.Index];

    public double ExtraFrictionOn(Rail rail) => extraFriction[rail.Index];

    public void Set(Rail rail, double speedFactor, double friction)
    {
        limits[rail.Index] = clock.PerTick(new Speed(rail.Limit.MetresPerSecond * speedFactor));
        extraFriction[rail.Index] = friction;
    }
}
