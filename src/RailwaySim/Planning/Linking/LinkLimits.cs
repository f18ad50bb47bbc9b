using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Linking;

/// <summary>What a train's links demand of the run that is being sought for it.</summary>
internal sealed class LinkLimits(ITrackModel model, Forecast forecast)
{
    private readonly Plan plan = forecast.Plan;
    private readonly PortionOrder portions = new(model, forecast.Plan);
    private int train;
    private LinksOfTrain? links;

    /// <summary>The first step's slot must come after the last steps of the trains that bring the vehicles.</summary>
    public PlanTime FirstSlot { get; private set; }

    /// <summary>The first step's slot must come before any other train takes what the vehicles stand on.</summary>
    public PlanTime LastSlotToStart { get; private set; }

    /// <summary>All slots must come before the next trains start.</summary>
    public PlanTime LastSlot { get; private set; }

    public void Reset(int train)
    {
        this.train = train;
        links = plan[train].Schedule.Links;
        FirstSlot = PlanTime.Past.After(SimTime.Zero);
        LastSlot = PlanTime.End;
        LastSlotToStart = PlanTime.End;
        if (links is null)
        {
            return;
        }

        foreach (VehicleLink link in links.Next)
        {
            LastSlot = plan[link.Train] is { IsPlanned: true, Granted: 0 }
                ? PlanTime.Min(LastSlot, plan.TimeOf(link.Train, 0))
                : LastSlot;
        }

        if (plan[train].Granted > 0)
        {
            return;
        }

        foreach (VehicleLink link in links.Vehicles)
        {
            ref readonly PlannedTrain vehicle = ref plan[link.Vehicle];
            if (vehicle.IsPlanned && vehicle.Granted <= vehicle.Path.LastStep)
            {
                FirstSlot = PlanTime.Max(FirstSlot, plan.TimeOf(link.Vehicle, vehicle.Path.LastStep).After(SimTime.Zero));
            }
        }

        LastSlotToStart = plan[train].TurnaroundAtOrigin is { } turnaround
            ? forecast.Berths.NeededFrom(turnaround)
            : PlanTime.End;
    }

    /// <summary>
    /// Whether the train may start or end with a step of a path, given where the other trains of its turnarounds stand.
    /// </summary>
    public bool Allows(TrainPath path, int step) =>
        links is null
        || (((step > 0 && step < path.LastStep) || AllowsAtAnEnd(path, step)) && portions.Allows(train, path, step));

    /// <summary>What it costs that the next trains start later, if the train arrives at a time.</summary>
    public double CostToNext(PlanTime arrival)
    {
        double cost = 0;
        foreach (VehicleLink link in links?.Next ?? Enumerable.Empty<VehicleLink>())
        {
            ref readonly PlannedTrain next = ref plan[link.Train];
            cost += next.Schedule.Weight * Math.Max(0, (arrival.After(link.Line.Turn) - next.Schedule.Departure).Seconds);
        }

        return cost;
    }

    /// <summary>This is a method of its own because its lambdas allocate on entry, and searches ask about every step.</summary>
    private bool AllowsAtAnEnd(TrainPath path, int step)
    {
        bool startsRight =
            step > 0
            || plan[train].TurnaroundAtOrigin is not { } start
            || start.Arriving.TrueForAll(vehicle => FollowsOn(vehicle, path));
        return startsRight
            && (
                step < path.LastStep
                || plan[train].TurnaroundAtDestination is not { } end
                || end.Leaving.TrueForAll(next => LeadsOn(path, next))
            );
    }

    private bool FollowsOn(int vehicle, TrainPath path) =>
        !plan[vehicle].IsPlanned || plan[vehicle].EndsStabled || model.CanFollowOn(plan[vehicle].Path, path);

    private bool LeadsOn(TrainPath path, int next)
    {
        ref readonly PlannedTrain leaving = ref plan[next];
        if (leaving.StartsStabled || leaving.LeftAt is not null || leaving.IsPlanned)
        {
            return !leaving.IsPlanned || leaving.StartsStabled || model.CanFollowOn(path, leaving.Path);
        }

        if (model.CanFollowOn(path, leaving.Schedule.Usual))
        {
            return true;
        }

        StepGraph ways = model.WaysOf(leaving.Schedule.Itinerary, leaving.Schedule.Usual);
        return Enumerable.Range(0, ways.CountAfter(-1)).Any(choice => model.CanFollowOn(path, ways[ways.After(-1, choice)].Path));
    }
}
