using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Planning.Fitting;

/// <summary>
/// Shares out like platforms. Each has a queue of its own, but it does not matter who stands at which. So reservations may change
/// queues wherever they do not overlap in time, which moves no time and therefore makes no cycle.
/// </summary>
internal sealed class PlatformPool(Forecast forecast)
{
    private readonly Plan plan = forecast.Plan;

    /// <summary>
    /// A platform that is free from one time to another. It succeeds whenever the station is never full meanwhile, if need be by
    /// moving later trains to other platforms.
    /// </summary>
    public ResourceId? Clear(in Hold pool, PlanTime from, PlanTime to)
    {
        if (LongestFree(in pool, from, to, except: ResourceId.None) is not { } chosen)
        {
            return null;
        }

        while (plan.FirstFrom(chosen, from) is { Exists: true } next && plan.StartOf(next) is var taken && taken < to)
        {
            if (LongestFree(in pool, taken, to, except: chosen) is not { } other || FreeUntil(other, taken) == taken)
            {
                return null;
            }

            plan.SwapRests(chosen, next, other, plan.FirstFrom(other, taken));
        }

        return chosen;
    }

    /// <summary>Gives a train that waits for its platform another that is empty, if no train planned there loses by it.</summary>
    /// <param name="isBeingSet">Tells a reservation whose route is being set. Its platform is no longer empty.</param>
    public bool TryEmptyPlatform(ReservationId own, Predicate<ReservationId> isBeingSet)
    {
        ref readonly Hold pool = ref plan.HoldOf(own);
        ReservationId before = plan.Before(own);

        // The trains of a turnaround change platform together or not at all.
        bool movesAlone = plan.TurnaroundOf(own) is null;
        for (int unit = 0; unit < pool.Units && !plan.AreInOneTurnaround(own, before); unit++)
        {
            ResourceId platform = pool.Resource.Unit(unit);
            ReservationId next = plan.FirstOn(platform);
            if (platform == plan.ResourceOf(own) || (next.Exists && (plan.IsGranted(next) || isBeingSet(next))))
            {
                continue;
            }

            if (movesAlone && (!next.Exists || forecast.EndOf(own) <= plan.StartOf(next)))
            {
                plan.Move(own, platform, next);
                return true;
            }

            if (!next.Exists || (plan.IsGranted(before) && forecast.EndOf(before) <= plan.StartOf(next)))
            {
                plan.SwapRests(plan.ResourceOf(own), own, platform, next);
                return true;
            }
        }

        return false;
    }

    /// <summary>Of the platforms that are free at a time, the first that stays so for long enough, or else for longest.</summary>
    private ResourceId? LongestFree(in Hold pool, PlanTime from, PlanTime enough, ResourceId except)
    {
        ResourceId? best = null;
        PlanTime longest = PlanTime.Past;
        for (int tried = 0; tried < pool.Units && longest < enough; tried++)
        {
            ResourceId platform = pool.Resource.Unit((pool.PreferredUnit + tried) % pool.Units);
            ReservationId before = plan.LastBefore(platform, from);
            PlanTime free = before.Exists ? forecast.EndOf(before) : plan.Releases?.FreeFor(train: -1, platform) ?? PlanTime.Past;
            if (platform != except && free <= from && FreeUntil(platform, from) > longest)
            {
                best = platform;
                longest = FreeUntil(platform, from);
            }
        }

        return best;
    }

    private PlanTime FreeUntil(ResourceId platform, PlanTime from) =>
        plan.FirstFrom(platform, from) is { Exists: true } next ? plan.StartOf(next) : PlanTime.End;
}
