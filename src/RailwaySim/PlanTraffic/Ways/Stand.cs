using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>Where a train stands at its origin or its destination.</summary>
/// <param name="Setback">From its head to the far end of the platform.</param>
internal readonly record struct Stand(Platform Platform, bool IsUp, Length Setback, Length Train)
{
    private Length TailSetback => Setback + Train;

    /// <summary>Whether it faces the same way as another at the same platform, and stands clear behind it.</summary>
    public bool IsBehind(Stand other) => Platform == other.Platform && IsUp == other.IsUp && Setback >= other.TailSetback;

    /// <summary>Whether the two face away from each other at one platform, and do not overlap.</summary>
    public bool IsBackToBackWith(Stand other) =>
        Platform == other.Platform && IsUp != other.IsUp && TailSetback + other.TailSetback <= Platform.Length;
}
