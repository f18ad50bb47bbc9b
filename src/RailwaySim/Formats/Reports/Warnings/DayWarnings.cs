using RailwaySim.Engine;

namespace RailwaySim.Formats.Reports.Warnings;

/// <summary>All that is said before a run about its plan and its events.</summary>
internal static class DayWarnings
{
    /// <summary>Null if there is nothing to warn of.</summary>
    public static string? Of(DayPlan plan, TrafficModel scenario)
    {
        string?[] warnings =
        [
            LinkWarnings.Of(plan, scenario.Itineraries),
            SignalSpacingWarning.Of(plan.Model, scenario.Itineraries),
            OfUnknownKinds(scenario),
        ];
        return string.Join(". ", warnings.OfType<string>()) is { Length: > 0 } all ? all : null;
    }

    /// <summary>A kind that no train has is no error, because an events file may serve several timetables.</summary>
    private static string? OfUnknownKinds(TrafficModel scenario)
    {
        IEnumerable<string?> known = scenario.Itineraries.Select(train => train.Service.Kind);
        IEnumerable<string?> named = scenario.Events.Variations.Select(line => line.Kind);
        return named.Any() && named.Except(known, StringComparer.OrdinalIgnoreCase).OfType<string>().FirstOrDefault() is { } kind
            ? $"No train is of the kind '{kind}', so the Variation lines for it do nothing"
            : null;
    }
}
