using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>The grant of a step to a train, or the start or the end of a <see cref="SliceBerth"/>.</summary>
internal sealed record Grant(int Party, int Step);

/// <summary>One grant must come at least so long after another.</summary>
internal sealed record Precedence(Grant Leader, Grant Follower, SimTime Lag);

/// <summary>
/// The time for which the vehicles of a turnaround keep one resource. To the solver it is a train of its own, which stands on
/// the resource from before the first portion comes until the last has gone. So no other train can come between them.
/// </summary>
/// <param name="Number">It follows the indexes of the trains.</param>
/// <param name="Start">When the plan has it begin; null if that is before the slice.</param>
/// <param name="End">When the plan makes the last grant that it waits for; null if that is after the slice.</param>
internal sealed record SliceBerth(int Number, ResourceId Resource, PlanTime? Start, PlanTime? End)
{
    public const int StartStep = 0;
    public const int EndStep = 1;
}

/// <summary>
/// What the links between trains demand within a slice. A step that a link names is pinned: the solver may move it in time, but
/// not to another track. So vehicles keep the platforms that the plan has given them.
/// </summary>
internal sealed class SliceLinks
{
    private readonly Forecast forecast;
    private readonly Plan plan;
    private readonly PlanSlice slice;
    private readonly HashSet<Grant> pinned = [];
    private readonly Dictionary<Grant, long> earliest = [];
    private readonly HashSet<int> reservationsOfBerths = [];

    public SliceLinks(Forecast forecast, PlanSlice slice)
    {
        this.forecast = forecast;
        this.slice = slice;
        plan = forecast.Plan;
        foreach (SlicePart part in slice.Parts)
        {
            if (plan[part.Train].Schedule.Links is { } links)
            {
                AddVehicles(part.Train, links);
                links.Awaited.ForEach(AddConnection);
            }
        }

        for (int resource = 0; resource < plan.ResourceCount; resource++)
        {
            AddBerthsOn(new ResourceId(resource));
        }
    }

    public List<Precedence> Precedences { get; } = [];

    public List<SliceBerth> Berths { get; } = [];

    public bool IsPinned(int train, int step) => plan[train].HasLinks && pinned.Contains(new Grant(train, step));

    /// <summary>Whether one of <see cref="Berths"/> stands for a reservation.</summary>
    public bool IsOfBerth(ReservationId id) => reservationsOfBerths.Contains(id.Index);

    /// <summary>What links to steps before the slice demand of a pinned step.</summary>
    public PlanTime EarliestOf(Grant grant) => earliest.TryGetValue(grant, out long time) ? new PlanTime(time) : PlanTime.Past;

    private void AddVehicles(int train, LinksOfTrain links)
    {
        var start = new Grant(train, 0);
        pinned.Add(start);
        if (links.AtDestination is not null)
        {
            pinned.Add(new Grant(train, plan[train].Path.LastStep));
        }

        foreach (VehicleLink link in slice.SideOf(train, 0) == Side.Within ? links.Vehicles : [])
        {
            var arrival = new Grant(link.Vehicle, plan[link.Vehicle].Path.LastStep);
            Follow(start, arrival, forecast.Links.ReadyBy(in plan[train], link));
        }
    }

    /// <summary>A connection that the plan makes is kept. A train that waits in vain keeps the time that it has.</summary>
    private void AddConnection(ConnectionLink link)
    {
        ref readonly PlannedTrain planned = ref plan[link.Train];
        var departure = new Grant(link.Train, planned.Path.StepTo(link.Node) + 1);
        if (
            departure.Step > planned.Path.LastStep
            || slice.SideOf(link.Train, departure.Step) != Side.Within
            || forecast.Links.ChangedBy(in planned, link) is not { } changed
        )
        {
            return;
        }

        if (changed <= plan.TimeOf(link.Train, departure.Step))
        {
            Follow(departure, new Grant(link.Feeder, plan[link.Feeder].Path.StepTo(link.FeederNode)), changed);
        }
        else
        {
            Hold(departure, forecast.ReadyFor(link.Train, departure.Step));
        }
    }

    private void AddBerthsOn(ResourceId resource)
    {
        ReservationId id = plan.LastBefore(resource, slice.From);
        while (id.Exists && plan.Before(id).Exists && plan.AreInOneTurnaround(id, plan.Before(id)))
        {
            id = plan.Before(id);
        }

        id = id.Exists ? id : plan.FirstOn(resource);
        while (id.Exists && plan.StartOf(id) < slice.To)
        {
            if (plan.TurnaroundOf(id) is not { } turnaround)
            {
                id = plan.After(id);
                continue;
            }

            List<ReservationId> members = [];
            for (; id.Exists && plan.TurnaroundOf(id) == turnaround; id = plan.After(id))
            {
                members.Add(id);
            }

            AddOverlappingHolds(members);
            AddBerth(resource, turnaround, members);
        }
    }

    /// <summary>A train may take a resource again while it still holds it. The berth must then stand for both holds.</summary>
    private void AddOverlappingHolds(List<ReservationId> members)
    {
        while (Overlap(plan.Before(members[0]), members[0]) && plan.TurnaroundOf(plan.Before(members[0])) is null)
        {
            members.Insert(0, plan.Before(members[0]));
        }

        while (Overlap(members[^1], plan.After(members[^1])) && plan.TurnaroundOf(plan.After(members[^1])) is null)
        {
            members.Add(plan.After(members[^1]));
        }
    }

    private bool Overlap(ReservationId first, ReservationId second) =>
        first.Exists
        && second.Exists
        && plan.TrainOf(first) == plan.TrainOf(second)
        && plan.HoldOf(first).FreedAfter >= plan.HoldOf(second).Step;

    private void AddBerth(ResourceId resource, Turnaround turnaround, List<ReservationId> members)
    {
        List<int> toLeave = turnaround.Leaving.FindAll(train =>
            plan[train] is { StartsStabled: false, Granted: 0, LeftAt: null }
        );
        List<Grant> awaited =
        [
            .. members.Select(FreeingOf),
            .. toLeave.Where(train => plan[train].IsPlanned).Select(train => new Grant(train, 0)),
        ];
        if (awaited.TrueForAll(grant => SideOf(grant) == Side.Before))
        {
            return;
        }

        bool startsWithin = SideOf(TakingOf(members[0])) == Side.Within;
        bool endsWithin = !awaited.Exists(grant => SideOf(grant) == Side.After);
        var berth = new SliceBerth(
            plan.TrainCount + Berths.Count,
            resource,
            startsWithin ? plan.StartOf(members[0]) : null,
            endsWithin ? new PlanTime(awaited.Where(IsWithin).Max(grant => TimeOf(grant).Microseconds)) : null
        );
        Berths.Add(berth);
        AddMembers(berth, turnaround, members);
        if (endsWithin)
        {
            AddEnd(new Grant(berth.Number, SliceBerth.EndStep), turnaround, members, toLeave);
        }
    }

    private void AddMembers(SliceBerth berth, Turnaround turnaround, List<ReservationId> members)
    {
        if (berth.Start is not null)
        {
            Precedences.Add(new Precedence(new Grant(berth.Number, SliceBerth.StartStep), TakingOf(members[0]), SimTime.Zero));
        }

        for (int index = 0; index < members.Count; index++)
        {
            ReservationId member = members[index];
            reservationsOfBerths.Add(member.Index);
            for (int step = plan.HoldOf(member).Step; step <= plan.HoldOf(member).FreedAfter; step++)
            {
                pinned.Add(new Grant(plan.TrainOf(member), step));
            }

            if (index > 0 && IsWithin(TakingOf(member)))
            {
                Follow(TakingOf(member), FreeingOf(members[index - 1]), forecast.EndFor(turnaround, members[index - 1]));
            }
        }
    }

    private void AddEnd(Grant end, Turnaround turnaround, List<ReservationId> members, List<int> toLeave)
    {
        foreach (ReservationId member in members)
        {
            Follow(end, FreeingOf(member), forecast.EndFor(turnaround, member) + plan.Separation);
        }

        foreach (int train in toLeave)
        {
            if (plan[train].IsPlanned)
            {
                Follow(end, new Grant(train, 0), plan.TimeOf(train, 0) + plan.Separation);
            }
            else
            {
                Hold(end, forecast.EndOf(members[^1]));
            }
        }
    }

    /// <param name="allowedFrom">From when the leader allows the follower, as the forecast has it now.</param>
    private void Follow(Grant follower, Grant leader, PlanTime allowedFrom)
    {
        if (!IsWithin(leader))
        {
            Hold(follower, allowedFrom);
        }
        else if (leader.Party != follower.Party)
        {
            pinned.Add(leader);
            pinned.Add(follower);
            Precedences.Add(new Precedence(leader, follower, allowedFrom - TimeOf(leader)));
        }
    }

    private void Hold(Grant grant, PlanTime until)
    {
        pinned.Add(grant);
        earliest[grant] = PlanTime.Max(EarliestOf(grant), until).Microseconds;
    }

    private Grant TakingOf(ReservationId id) => new(plan.TrainOf(id), plan.HoldOf(id).Step);

    private Grant FreeingOf(ReservationId id) => new(plan.TrainOf(id), plan.HoldOf(id).FreedAfter);

    private Side SideOf(Grant grant) => slice.SideOf(grant.Party, grant.Step);

    private bool IsWithin(Grant grant) => plan[grant.Party].IsPlanned && SideOf(grant) == Side.Within;

    private PlanTime TimeOf(Grant grant) => plan.TimeOf(grant.Party, grant.Step);
}
