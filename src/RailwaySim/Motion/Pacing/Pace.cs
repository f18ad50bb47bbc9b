using RailwaySim.Units;

namespace RailwaySim.Motion.Pacing;

/// <summary>How fast a train means to run to its next stand or passing time.</summary>
/// <param name="Cruise">The speed that the train does not exceed.</param>
internal readonly record struct Pace(TickSpeed Cruise)
{
    public static Pace FlatOut => new(TickSpeed.Unlimited);

    /// <summary>From here on the train already takes up <see cref="NextCruise"/>, for the run beyond a passing time.</summary>
    public Position ChangesAt { get; init; } = Position.Nowhere;

    public TickSpeed NextCruise { get; init; } = TickSpeed.Unlimited;

    /// <summary>The passing point at which a new pace must be chosen. A pace that leads to a stand has none.</summary>
    public Position EndsAt { get; init; } = Position.Nowhere;

    public TickSpeed CruiseAt(Position position) => position < ChangesAt ? Cruise : NextCruise;

    /// <summary>Ends a movement where the pace changes or ends.</summary>
    public Movement Cut(in Movement movement)
    {
        Position change = movement.Position < ChangesAt ? Position.Min(ChangesAt, EndsAt) : EndsAt;
        return change == Position.Nowhere || movement.IsStanding
            ? movement
            : movement with { Until = Tick.Min(movement.Until, movement.TickReaching(change)) };
    }
}
