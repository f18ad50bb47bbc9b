using RailwaySim.Engine;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Reports.Warnings;

/// <summary>What is said before a run about Next lines that cannot be kept as they are written.</summary>
internal static class LinkWarnings
{
    private const int MostNamed = 5;

    /// <summary>Null if there is nothing to warn of.</summary>
    public static string? Of(DayPlan plan, IReadOnlyList<Itinerary> trains)
    {
        List<string> warnings = [];
        List<VehicleLink> stabled = [.. plan.StabledLinks];
        if (stabled.Count > 0)
        {
            string vehicles = Wording.Count(stabled.Count, "vehicle");
            warnings.Add(
                $"{vehicles} cannot keep a platform without locking trains up, and will be stabled: {List(stabled, trains)}"
            );
        }

        List<VehicleLink> backwards =
        [
            .. plan.VehicleLinks.Where(link => trains[link.Train].Service.Departure < trains[link.Vehicle].Service.Departure),
        ];
        if (backwards.Count > 0)
        {
            warnings.Add(
                $"{Wording.Count(backwards.Count, "vehicle")} must work a train that is due to leave "
                    + $"before the one that brings it: {List(backwards, trains)}; a time after midnight is written 00h10+1"
            );
        }

        return warnings.Count == 0 ? null : string.Join(". ", warnings);
    }

    private static string List(List<VehicleLink> links, IReadOnlyList<Itinerary> trains)
    {
        IEnumerable<string> named =
            from link in links.Take(MostNamed)
            let next = trains[link.Train].Service
            select $"from {trains[link.Vehicle].Service.Name} to {next.Name} at {next.From}";
        return string.Join(", ", named) + (links.Count > MostNamed ? $", and {links.Count - MostNamed} more" : "");
    }
}
