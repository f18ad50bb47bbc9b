using RailwaySim.Collections;
using RailwaySim.Motion.Forces;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// What drivers find in each zone at present: the share of its limit that holds, and the friction that weather adds.
/// </summary>
internal sealed class LineConditions(Clock clock)
{
    // An undisturbed zone has no entry, so most runs never fill the table.
    private GrowingArray<Condition> conditions = new(0);

    /// <summary>Shared by all who drive on this line.</summary>
    public SpeedTables SpeedTables => field ??= new SpeedTables(clock);

    public TickSpeed LimitOn(in Segment segment) =>
        clock.PerTick(new Speed(segment.Limit.MetresPerSecond * (In(segment.Zone).SpeedFactor ?? 1)));

    public double ExtraFrictionOn(in Segment segment) => In(segment.Zone).ExtraFriction;

    public void Set(ZoneId zone, double speedFactor, double extraFriction) =>
        conditions[zone.Index] = new Condition(speedFactor, extraFriction);

    public void Clear() => conditions = new(0);

    private Condition In(ZoneId zone) => zone.Index < conditions.Capacity ? conditions[zone.Index] : default;

    private readonly record struct Condition(double? SpeedFactor, double ExtraFriction);
}
