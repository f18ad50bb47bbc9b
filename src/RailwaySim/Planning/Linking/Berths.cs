using RailwaySim.Paths;
using RailwaySim.Trains;

namespace RailwaySim.Planning.Linking;

/// <summary>A place in the queue of a resource: between two reservations, either of which may be none.</summary>
internal readonly record struct QueuePlace(ResourceId Resource, ReservationId Before, ReservationId After);

/// <summary>
/// The platforms that vehicles keep between two trains. The reservations of a turnaround stand together in their queue, and for
/// every other train they last until the last portion leaves. So no train can come between them without a cycle.
/// </summary>
internal sealed class Berths(Plan plan)
{
    /// <summary>The turnaround in which a train keeps what a hold takes, if it does.</summary>
    public static Turnaround? TurnaroundOf(in PlannedTrain train, TrainPath path, in Hold hold) =>
        train.Schedule.Links is null ? null
        : path.IsKeptOnArrival(in hold) ? train.TurnaroundAtDestination
        : hold.Step == 0 && hold.Kind is HoldKind.OriginPlatform or HoldKind.Section or HoldKind.OverlapPart
            ? train.TurnaroundAtOrigin
        : null;

    /// <summary>Those that are in a queue, in the order of the turnaround's members.</summary>
    public IEnumerable<ReservationId> ReservationsOf(Turnaround turnaround)
    {
        for (int member = 0; member < turnaround.Arriving.Count + turnaround.Leaving.Count; member++)
        {
            bool arrives = member < turnaround.Arriving.Count;
            int train = arrives ? turnaround.Arriving[member] : turnaround.Leaving[member - turnaround.Arriving.Count];
            TrainPath path = plan[train].Path;
            int end = arrives ? path.Holds.Length : path.HoldsBefore(1);
            for (int hold = arrives ? path.Steps[^1].OldestHold : 0; hold < end; hold++)
            {
                if (plan[train].ReservationOf(hold) is var id && plan.IsQueued(id) && plan.TurnaroundOf(id) == turnaround)
                {
                    yield return id;
                }
            }
        }
    }

    /// <summary>The place that a hold must take, if the turnaround has its resource, or a unit of its pool, already.</summary>
    public QueuePlace? PlaceFor(int train, TrainPath path, in Hold hold)
    {
        if (!hold.Resource.Exists || TurnaroundOf(in plan[train], path, in hold) is not { } turnaround)
        {
            return null;
        }

        bool arrives = path.IsKeptOnArrival(in hold);
        QueuePlace? place = null;
        foreach (ReservationId id in ReservationsOf(turnaround))
        {
            if (plan.HoldOf(id).Resource == hold.Resource && place is null)
            {
                place = PlaceAmong(id, turnaround, RankOf(turnaround, train, arrives));
            }
        }

        return place;
    }

    /// <summary>
    /// The turnaround that a reservation joins. A train that leaves joins it only on what the vehicles stand on.
    /// </summary>
    public Turnaround? Joined(int train, int hold)
    {
        TrainPath path = plan[train].Path;
        ref readonly Hold held = ref path.Holds[hold];
        Turnaround? turnaround = TurnaroundOf(in plan[train], path, in held);
        return turnaround is not null && (path.IsKeptOnArrival(in held) || PlaceFor(train, path, in held) is not null)
            ? turnaround
            : null;
    }

    /// <summary>
    /// The first time at which a train that has no part in a turnaround is planned to take what its vehicles stand on.
    /// </summary>
    public PlanTime NeededFrom(Turnaround turnaround)
    {
        PlanTime needed = PlanTime.End;
        foreach (ReservationId id in ReservationsOf(turnaround))
        {
            if (plan.After(id) is { Exists: true } next && plan.TurnaroundOf(next) != turnaround)
            {
                needed = PlanTime.Min(needed, plan.StartOf(next));
            }
        }

        return needed;
    }

    /// <summary>The trains that are planned to take what the vehicles of a turnaround stand on, after them.</summary>
    public List<int> TrainsBehind(Turnaround turnaround)
    {
        HashSet<int> trains = [];
        foreach (ReservationId id in ReservationsOf(turnaround))
        {
            for (ReservationId next = plan.After(id); next.Exists; next = plan.After(next))
            {
                if (plan.TurnaroundOf(next) != turnaround)
                {
                    trains.Add(plan.TrainOf(next));
                }
            }
        }

        return [.. trains.Order()];
    }

    private static int RankOf(Turnaround turnaround, int train, bool arrives) =>
        arrives ? turnaround.Arriving.IndexOf(train) : turnaround.Arriving.Count + turnaround.Leaving.IndexOf(train);

    private QueuePlace PlaceAmong(ReservationId member, Turnaround turnaround, int rank)
    {
        ReservationId before = member;
        while (before.Exists && plan.TurnaroundOf(before) == turnaround)
        {
            before = plan.Before(before);
        }

        ResourceId resource = plan.ResourceOf(member);
        ReservationId after = before.Exists ? plan.After(before) : plan.FirstOn(resource);
        while (
            after.Exists && plan.TurnaroundOf(after) == turnaround && (plan.IsGranted(after) || RankOf(after, turnaround) < rank)
        )
        {
            before = after;
            after = plan.After(after);
        }

        return new QueuePlace(resource, before, after);
    }

    private int RankOf(ReservationId id, Turnaround turnaround) =>
        RankOf(turnaround, plan.TrainOf(id), plan[plan.TrainOf(id)].Path.IsKeptOnArrival(in plan.HoldOf(id)));
}
