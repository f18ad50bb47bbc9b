using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;

namespace RailwaySim.Planning.Fitting;

/// <summary>A time in which no other train has any of the resources of a step. It may be a single moment.</summary>
internal readonly record struct Gap(PlanTime From, PlanTime To)
{
    public static Gap Always => new(PlanTime.Past, PlanTime.End);

    public bool IsLast => To == PlanTime.End;
}

/// <summary>Finds the gaps that the other trains leave for one step of one train.</summary>
internal sealed class GapFinder(Forecast forecast)
{
    private readonly Plan plan = forecast.Plan;
    private ReservationId[] successors = new ReservationId[8];
    private bool[] hasFixedPlace = new bool[8];
    private int train;
    private TrainPath path = null!;
    private int step;
    private int unit;

    // What the holds that have a fixed place in a turnaround leave of all time.
    private Gap bounds;

    /// <summary>How many more reservations may be passed over before a search gives up.</summary>
    public int Patience { get; set; }

    /// <summary>Says what the next gaps are sought for. What the train holds already is not in its way.</summary>
    /// <param name="unit">Which resource of its pool the step takes, if it has one.</param>
    /// <returns>False if the step cannot have that unit, because the train's vehicles stand at another.</returns>
    public bool TrySeek(int train, TrainPath path, int step, int unit)
    {
        this.train = train;
        this.path = path;
        this.step = step;
        this.unit = unit;
        ReadOnlySpan<Hold> holds = path.HoldsOf(step);
        if (successors.Length < holds.Length)
        {
            successors = new ReservationId[2 * holds.Length];
            hasFixedPlace = new bool[2 * holds.Length];
        }

        bounds = Gap.Always;
        for (int index = 0; index < holds.Length; index++)
        {
            successors[index] = ReservationId.None;
            hasFixedPlace[index] = !holds[index].Resource.Exists;
            if (plan[train].HasLinks && !TryKeepToBerth(index, in holds[index]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The reservation that ends the gap last found, on the resource of one of the step's holds; or none.</summary>
    public ReservationId SuccessorOn(int hold) => successors[hold];

    /// <summary>The last gap that starts by a time, if it lasts until <paramref name="notBefore"/>.</summary>
    public Gap? LastBy(PlanTime time, PlanTime notBefore)
    {
        time = PlanTime.Min(time, bounds.To);
        while (time >= notBefore && time >= bounds.From && Patience > 0)
        {
            if (TryGapAt(time, out Gap gap, out ReservationId inTheWay))
            {
                return gap;
            }

            time = plan.StartOf(inTheWay);
        }

        return null;
    }

    /// <summary>
    /// The first gap that lasts until a time or longer. Once patience has run out, the gap after all other trains. There is
    /// always one, unless the step has a fixed place.
    /// </summary>
    public Gap? FirstFrom(PlanTime time)
    {
        time = PlanTime.Max(time, bounds.From);
        while (time <= bounds.To)
        {
            if (TryGapAt(Patience > 0 || !bounds.IsLast ? time : PlanTime.End, out Gap gap, out ReservationId inTheWay))
            {
                return gap;
            }

            time = forecast.EndOf(inTheWay);
        }

        return null;
    }

    private bool TryKeepToBerth(int index, in Hold hold)
    {
        if (forecast.Berths.PlaceFor(train, path, in hold) is not { } place)
        {
            return true;
        }

        // The trains that take over from this one wait for it in any case, so they are not held up by its stay.
        bool isFollowedByOwn =
            place.After.Exists && plan.TurnaroundOf(place.After) == Berths.TurnaroundOf(in plan[train], path, in hold);
        successors[index] = isFollowedByOwn ? ReservationId.None : place.After;
        hasFixedPlace[index] = true;
        bounds = new Gap(
            PlanTime.Max(
                bounds.From,
                place.Before.Exists
                    ? forecast.EndFor(Berths.TurnaroundOf(in plan[train], path, in hold), place.Before)
                    : PlanTime.Past
            ),
            PlanTime.Min(bounds.To, place.After.Exists ? plan.StartOf(place.After) : PlanTime.End)
        );
        return place.Resource == ResourceOf(in hold);
    }

    private ResourceId ResourceOf(in Hold hold) => hold.Resource.Unit(hold.IsPool ? unit : 0);

    private bool TryGapAt(PlanTime time, out Gap gap, out ReservationId inTheWay)
    {
        ReadOnlySpan<Hold> holds = path.HoldsOf(step);
        Patience--;
        gap = bounds;
        for (int index = 0; index < holds.Length; index++)
        {
            if (hasFixedPlace[index])
            {
                continue;
            }

            ResourceId resource = ResourceOf(in holds[index]);
            inTheWay = plan.LastBefore(resource, time);
            PlanTime free = inTheWay.Exists && plan.TrainOf(inTheWay) != train ? forecast.EndOf(inTheWay) : PlanTime.Past;
            if (free > time)
            {
                return false;
            }

            ReservationId next = inTheWay.Exists ? plan.After(inTheWay) : plan.FirstOn(resource);
            successors[index] = next;
            gap = new Gap(PlanTime.Max(gap.From, free), next.Exists ? PlanTime.Min(gap.To, plan.StartOf(next)) : gap.To);
        }

        inTheWay = ReservationId.None;
        return true;
    }
}
