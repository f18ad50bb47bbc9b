using System.Globalization;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;

namespace RailwaySim.Capacity.Blocking;

/// <summary>What results call the place of a blocking time.</summary>
/// <param name="Where">A node, or a rail with its track.</param>
/// <param name="Part">The block, section or route there. Null if there is only one.</param>
internal readonly record struct BlockName(string Where, string? Part)
{
    public static BlockName Of(BlockingTime time)
    {
        TrainPath path = time.Train.Path;
        Route route = path.Route;
        PathExtent extent = time.Extent;
        if (path is PlanPath onPlan)
        {
            return new BlockName(WhereOnPlan(route, extent), PartOfPlan(onPlan, time));
        }

        int leg = path.Steps[time.Hold.Step].Leg;
        if (time.Train.Day.FirstPlan.Model.ClaimOf(path, time.Number) is not { Kind: ClaimKind.Block } claim)
        {
            return new BlockName(route.Nodes[time.Hold.Kind == HoldKind.Platform ? leg + 1 : leg].Name, null);
        }

        Rail rail = route.Rails[leg];
        int block = route.RunsFromA(leg) ? claim.Block + 1 : rail.Blocks - claim.Block;
        return new BlockName(
            string.Create(CultureInfo.InvariantCulture, $"{rail}/{claim.Track + 1}"),
            rail.Blocks == 1 ? null : string.Create(CultureInfo.InvariantCulture, $"block {block}")
        );
    }

    /// <summary>The stretch from this place to another.</summary>
    public string Through(BlockName last) =>
        this == last ? ToString()
        : Where == last.Where ? $"{this} to {last.Part}"
        : $"{this} to {last}";

    public override string ToString() => Part is null ? Where : $"{Where} {Part}";

    /// <summary>A section in which a train's head is at a station goes by that station.</summary>
    private static string WhereOnPlan(Route route, PathExtent extent)
    {
        int leg = route.LegAt(extent.From.Nanometres);
        return extent.To.Nanometres == route.Offsets[leg] ? route.Nodes[leg].Name
            : extent.To.Nanometres >= route.Offsets[leg + 1] ? route.Nodes[leg + 1].Name
            : route.Rails[leg].ToString();
    }

    private static string? PartOfPlan(PlanPath path, BlockingTime time) =>
        time.Hold.Kind == HoldKind.Section ? $"section {path.Sections[time.Number].Section}"
        : path.StepAt(time.Hold.Step).Road.Route is { } route ? $"route {route.Source}>{route.Destination}"
        : null;
}
