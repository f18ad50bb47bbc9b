using RailwaySim.Track;

namespace RailwaySim.Routing;

/// <summary>Costs are whole numbers, so that two searches agree exactly in whatever order they add them.</summary>
internal static class RailCost
{
    // A million rails at this cost still add up inside 64 bits.
    private const double Most = 4e12;

    private const double UnitsInASecond = 1e4;

    /// <summary>Tenths of a millisecond at the rail's limit.</summary>
    public static long Time(Rail rail) =>
        (long)Math.Clamp(Math.Round(rail.Limit.SecondsFor(rail.Length) * UnitsInASecond), 1, Most);

    public static long Millimetres(Rail rail) => Math.Max(1, rail.Length.Nanometres / 1_000_000);
}
