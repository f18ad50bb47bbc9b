using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Planning.Optimizing;

/// <summary>What the steps before a slice leave of each resource to the steps within it.</summary>
internal sealed class SliceResources(Forecast forecast, PlanSlice slice, SliceLinks links)
{
    private readonly Plan plan = forecast.Plan;

    /// <summary>
    /// The time before which a train cannot have a resource. It sets no limit if the holder frees the resource by a step within
    /// the slice, because the solver then decides when.
    /// </summary>
    public PlanTime FreeFor(int train, ResourceId resource)
    {
        ReservationId last = plan.LastBefore(resource, slice.From);
        if (!last.Exists)
        {
            return plan.Releases?.FreeFor(train, resource) ?? PlanTime.Past;
        }

        if (plan.TrainOf(last) == train || links.IsOfBerth(last))
        {
            return PlanTime.Past;
        }

        return slice.SideOf(plan.TrainOf(last), plan.HoldOf(last).FreedAfter) switch
        {
            Side.Before => forecast.EndOf(last),
            Side.Within => PlanTime.Past,
            _ => PlanTime.Never,
        };
    }
}
