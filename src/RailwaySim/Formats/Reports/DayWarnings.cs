using RailwaySim.Engine;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Reports;

/// <summary>All that is said before a run about what its plan shows.</summary>
internal static class DayWarnings
{
    /// <summary>Null if there is nothing to warn of.</summary>
    public static string? Of(DayPlan plan, IReadOnlyList<Itinerary> trains)
    {
        string? links = LinkWarnings.Of(plan, trains);
        string? signals = SignalSpacingWarning.Of(plan.Model, trains);
        return links is null || signals is null ? links ?? signals : $"{links}. {signals}";
    }
}
