using RailwaySim.Collections;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Fitting;

/// <summary>
/// Brings trains that have not started into the plan, in the order of their departures and each after those that bring its
/// vehicles. A train whose vehicles keep their platform may not find a way out in time. The trains that need that platform next
/// then make room and are fitted again after it. If that does not help, its vehicles are stabled, which always does.
/// </summary>
internal sealed class Admission(Planner planner)
{
    /// <summary>
    /// How often a train may have others make room. Two that each need the other's platform would go on for ever.
    /// </summary>
    private const int MostTries = 3;

    /// <summary>
    /// So many trains may make room in any case, and one more for each that is fitted for the first time. Where platforms are
    /// too few for the timetable, each time would take out most of the day, and the work would grow with its square.
    /// </summary>
    private const int RefitsInAnyCase = 500;

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;

    /// <summary>Fits some trains, and all that their vehicles go on to work.</summary>
    /// <param name="fitted">Is told of each train, and whether it runs as it would alone.</param>
    /// <param name="leavesOutLater">Whether to leave out those later trains that can join the plan as they leave.</param>
    public void FitAll(IEnumerable<int> trains, Action<int, bool>? fitted = null, bool leavesOutLater = false)
    {
        var pending = new TrainQueue(ByWeight);
        Dictionary<int, int> tries = [];
        int refitsLeft = RefitsInAnyCase;
        foreach (int train in trains)
        {
            pending.Add(train, StartOf(train));
        }

        while (pending.First is not null)
        {
            int train = pending.TakeEarliest();
            if (!IsReadyToFit(train))
            {
                continue;
            }

            refitsLeft += tries.TryAdd(train, 0) ? 1 : 0;
            planner.Stranded.KeepIfStranded(train);
            StableIfStranded(train);
            FitResult result = planner.Fitter.Fit(train);
            while (result == FitResult.Failed)
            {
                tries[train]++;
                List<int> taken = MakeRoomOrStable(train, mayMakeRoom: tries[train] <= MostTries && refitsLeft > 0);
                taken.ForEach(other => pending.Add(other, StartOf(other)));
                refitsLeft -= taken.Count;
                result = planner.Fitter.Fit(train);
            }

            fitted?.Invoke(train, result == FitResult.AsAlone);
            foreach (VehicleLink link in plan[train].Schedule.Links?.Next ?? Enumerable.Empty<VehicleLink>())
            {
                if (!leavesOutLater || !plan[link.Train].Schedule.CanJoinLate)
                {
                    pending.Add(link.Train, StartOf(link.Train));
                }
            }
        }
    }

    /// <summary>Takes a train that has not started out of the plan, with all that its vehicles go on to work.</summary>
    /// <returns>The trains taken out, each before those that follow on from it.</returns>
    public List<int> Unfit(int train)
    {
        List<int> taken = [];
        Queue<int> open = new([train]);
        while (open.TryDequeue(out int next))
        {
            if (plan[next] is { IsPlanned: true, Granted: 0 })
            {
                planner.Fitter.TakeOut(next);
                plan.Change(next).IsPlanned = false;
                taken.Add(next);
                forecast.Links.MarkStaleBehind(plan[next].TurnaroundAtOrigin);
                plan[next].Schedule.Links?.Next.ForEach(link => open.Enqueue(link.Train));
            }
        }

        return taken;
    }

    /// <summary>A train stays out of the plan while one that brings its vehicles does, or can never arrive.</summary>
    public bool IsReadyToFit(int train) =>
        !plan[train].IsPlanned
        && plan[train].LeftAt is null
        && plan[train]
            .Schedule.Links?.Vehicles.TrueForAll(link =>
                plan[link.Vehicle] is { LeftAt: not null } or { IsPlanned: true, IsBoundForClosure: false }
            ) != false;

    /// <summary>
    /// A train that can never arrive keeps no platform, or the other portions there would wait for it for ever.
    /// </summary>
    private void StableIfStranded(int train)
    {
        ref PlannedTrain planned = ref plan.Change(train);
        planned.StartsStabled |= planned is { IsBoundForClosure: true, TurnaroundAtOrigin: not null };
        planned.EndsStabled |= planned is { IsBoundForClosure: true, TurnaroundAtDestination: not null };
    }

    private int ByWeight(int one, int other) => plan[other].Schedule.Weight.CompareTo(plan[one].Schedule.Weight);

    /// <returns>The trains that have made room.</returns>
    private List<int> MakeRoomOrStable(int train, bool mayMakeRoom)
    {
        Turnaround?[] turnarounds = [plan[train].TurnaroundAtOrigin, plan[train].TurnaroundAtDestination];
        List<int> behind =
        [
            .. turnarounds.OfType<Turnaround>().SelectMany(forecast.Berths.TrainsBehind).Where(other => plan[other].Granted == 0),
        ];
        List<int> taken = mayMakeRoom && !behind.Exists(other => LeadsTo(other, train)) ? [.. behind.SelectMany(Unfit)] : [];
        if (taken.Count == 0)
        {
            // The end is given up first if other portions are there, because then it is the likelier to be the trouble.
            bool givesUpEnd = turnarounds[1] is { } end && (turnarounds[0] is null || forecast.Berths.ReservationsOf(end).Any());
            plan.Change(train).EndsStabled |= givesUpEnd;
            plan.Change(train).StartsStabled |= !givesUpEnd;
            forecast.Links.MarkStaleBehind(turnarounds[0]);
        }

        forecast.Update();
        return taken;
    }

    /// <summary>Whether the vehicles of one train go on to work another, at once or later.</summary>
    private bool LeadsTo(int train, int later)
    {
        HashSet<int> met = [];
        return Reach.From(train, next => plan[next].Schedule.Links?.Next.Select(link => link.Train) ?? [], met).Contains(later);
    }

    /// <summary>
    /// A train that must wait for a closure is fitted that much later, so that it waits where it blocks nobody.
    /// </summary>
    private PlanTime StartOf(int train)
    {
        PlanTime start = plan[train].Schedule.Departure;
        if (forecast.Restrictions.Closures == 0 || !IsReadyToFit(train) || planner.ClosedTracks.HasWayRound(train))
        {
            return start;
        }

        planner.Fitter.TimeAsIfAlone(train);
        for (int step = 0; step <= plan[train].Path.LastStep; step++)
        {
            SimTime wait = forecast.TimingOf(train, step).Wait;
            start = wait > SimTime.Zero ? start.After(wait) : start;
        }

        return start;
    }
}
