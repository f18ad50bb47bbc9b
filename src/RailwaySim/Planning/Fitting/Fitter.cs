using System.Runtime.InteropServices;
using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;
using RailwaySim.Planning.Ordering;
using RailwaySim.Trains;

namespace RailwaySim.Planning.Fitting;

internal enum FitResult
{
    AsAlone,
    WithWaits,
    Failed,
}

/// <summary>Takes the way ahead of a train out of the plan, and fits it in again.</summary>
internal sealed class Fitter(ITrackModel model, Forecast forecast, Trials trials)
{
    /// <summary>How much a new train may add to the cost of the others without a second look, in weighted seconds.</summary>
    private const double SqueezeCost = 60;

    /// <summary>The work that may go into following that through, for each step of the new train.</summary>
    private const int SqueezeWork = 100;

    private static readonly HoldUpPrice SqueezePrice = new(2);

    private readonly Plan plan = forecast.Plan;
    private readonly LinkLimits limits = new(model, forecast);
    private readonly PlatformPool platforms = new(forecast);
    private readonly Fairness fairness = new(forecast, trials);
    private readonly List<int> way = [];
    private readonly List<PlaceFound> places = [];

    private RunSearch Search => field ??= new RunSearch(forecast, limits);

    /// <summary>The trains that have been put in, even if only on trial. Whoever reads this list clears it.</summary>
    public List<int> Refitted { get; } = [];

    /// <summary>
    /// Adds a train that has not started. That succeeds if it need keep no platform, because it can then wait off the network
    /// until all others have gone.
    /// </summary>
    public FitResult Fit(int train)
    {
        plan.SetPath(train, plan[train].Schedule.Usual);
        plan.Change(train).IsPlanned = true;
        Refitted.Add(train);
        bool mayGoRound = TimeAsIfAlone(train) && HasChoices(train);
        forecast.AddedCost += plan.IsInTrial ? forecast.CostOf(train) : 0;
        if (!mayGoRound && TryFitAsTimed(train))
        {
            forecast.MarkLinkedStale(train);
            return plan[train].Schedule.Links is null || forecast.Update() ? FitResult.AsAlone : FitResult.Failed;
        }

        bool keepsPlatform = plan[train].TurnaroundAtOrigin is not null || plan[train].TurnaroundAtDestination is not null;
        bool isFitted = forecast.Update() && (TrySqueezeIn(train) || (keepsPlatform ? TryForceIn(train) : PutInAGap(train)));
        plan.Change(train).IsPlanned = isFitted;
        return isFitted ? FitResult.WithWaits : FitResult.Failed;
    }

    /// <summary>Times a train's way ahead as if no other train were there. It must be in no queue for that way.</summary>
    /// <returns>Whether it has to wait for a closure.</returns>
    public bool TimeAsIfAlone(int train)
    {
        bool waits = false;
        TrainPath path = plan[train].Path;
        for (int step = plan[train].Granted; step <= path.LastStep; step++)
        {
            PlanTime ready = forecast.ReadyFor(train, step);
            plan.SetTime(train, step, forecast.Restrictions.Opening(path, step, ready));
            waits |= plan.TimeOf(train, step) > ready;
        }

        return waits;
    }

    public StepGraph WaysOf(int train) => model.WaysOf(plan[train].Schedule.Itinerary, plan[train].Schedule.Usual);

    public bool HasChoices(int train) => WaysOf(train).HasChoices;

    /// <summary>Whether a train could take another track or route with its next step.</summary>
    public bool HasChoiceOfNextStep(int train)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        StepGraph graph = WaysOf(train);
        return graph.CountAfter(planned.Granted == 0 ? -1 : graph.OptionOf(planned.Path, planned.Granted - 1)) > 1;
    }

    /// <summary>Takes a train out of the queues for all that it has not been granted.</summary>
    public void TakeOut(int train)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        for (int hold = planned.Path.HoldsBefore(planned.Granted); hold < planned.Path.Holds.Length; hold++)
        {
            if (plan.IsQueued(planned.ReservationOf(hold)))
            {
                plan.Dequeue(planned.ReservationOf(hold));
            }
        }
    }

    /// <summary>
    /// Takes trains out, and gives each in turn its cheapest run. The others first move up into the room that they leave, so that
    /// they see where the others would be without them. The forecast must be updated afterwards.
    /// </summary>
    public bool TryFitAnew(ReadOnlySpan<int> trains, HoldUpPrice price)
    {
        foreach (int train in trains)
        {
            TakeOut(train);
        }

        foreach (int train in trains)
        {
            forecast.MarkStale(train);
        }

        foreach (int train in trains)
        {
            if (!forecast.Update() || !TryPutIn(train, price))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives a train that has been taken out its cheapest run. The forecast must be updated afterwards.</summary>
    public bool TryPutIn(int train, HoldUpPrice price)
    {
        StepGraph graph = WaysOf(train);
        if (!Search.TryFind(train, graph, price))
        {
            return false;
        }

        PlanTime arrivalBefore = forecast.ArrivalOf(train);
        forecast.AddedCost -= forecast.CostOf(train);
        SetWay(train, graph, Search.Run.Select(found => found.Option));

        // All places are found first, because the train's own real times would confuse the search of a queue that it joins twice.
        places.Clear();
        TrainPath path = plan[train].Path;
        int step = plan[train].Granted;
        foreach (FoundStep found in Search.Run)
        {
            plan.SetTime(train, step, found.Time);
            for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
            {
                if (path.Holds[hold].Resource.Exists)
                {
                    ResourceId resource = path.Holds[hold].Resource.Unit(path.Holds[hold].IsPool ? found.Unit : 0);
                    places.Add(
                        new PlaceFound(
                            hold,
                            resource,
                            plan.Berths.PlaceFor(train, path, in path.Holds[hold]) is { } berth
                                ? berth.After
                                : plan.FirstFrom(resource, found.Slot)
                        )
                    );
                }
            }

            step++;
        }

        foreach (PlaceFound place in places)
        {
            plan.Enqueue(train, place.Hold, place.Resource, place.Before);
        }

        Refitted.Add(train);
        forecast.AddedCost += forecast.CostOf(train);
        forecast.NoteArrivalShift(train, forecast.ArrivalOf(train) - arrivalBefore);
        forecast.MarkStale(train);
        return true;
    }

    /// <summary>Gives a train that has been taken out a way, but no places in the queues.</summary>
    /// <returns>False if its links do not allow that way.</returns>
    public bool TrySetWay(int train, List<int> optionsAhead)
    {
        TrainPath before = plan[train].Path;
        SetWay(train, WaysOf(train), optionsAhead);
        Refitted.Add(train);
        TrainPath path = plan[train].Path;
        limits.Reset(train);
        return path == before || ((plan[train].Granted > 0 || limits.Allows(path, 0)) && limits.Allows(path, path.LastStep));
    }

    /// <summary>
    /// A timetable in whole minutes is full of conflicts of a few seconds. A train that had to avoid them all would lose its
    /// place in the pattern, so it may hold others up a little. It may hold them up more if waiting for gaps would cost still
    /// more, as on a busy line it can take an hour for gaps to line up.
    /// </summary>
    private bool TrySqueezeIn(int train)
    {
        double costAlone = forecast.CostOf(train);
        double? costOfSqueezing = null;
        bool HarmsLittle(double added)
        {
            costOfSqueezing = added;
            return added - (forecast.CostOf(train) - costAlone) <= SqueezeCost;
        }

        long work = SqueezeWork * plan[train].Path.Steps.Length;
        bool TryRun(HoldUpPrice price, Func<double, bool> isWanted) => trials.Try(() => TryPutIn(train, price), isWanted, work);

        if (TryRun(SqueezePrice, HarmsLittle))
        {
            return true;
        }

        return costOfSqueezing is { } cost
            && (
                TryRun(HoldUpPrice.OnlyIfForced, added => added <= cost)
                || TryRun(SqueezePrice, _ => fairness.Allows(counts: true))
            );
    }

    /// <summary>Only a trial can tell that a train which keeps a platform leaves no cycle.</summary>
    private bool TryForceIn(int train) => trials.Try(() => TryPutIn(train, HoldUpPrice.OnlyIfForced), _ => true, long.MaxValue);

    /// <returns>False only if a trial runs out of work.</returns>
    private bool PutInAGap(int train)
    {
        if (!TryPutIn(train, HoldUpPrice.Forbidden))
        {
            PutLast(train);
        }

        return forecast.Update();
    }

    private void SetWay(int train, StepGraph graph, IEnumerable<int> optionsAhead)
    {
        if (!graph.HasChoices)
        {
            return;
        }

        TrainPath path = plan[train].Path;
        way.Clear();
        for (int step = 0; step < plan[train].Granted; step++)
        {
            way.Add(graph.OptionOf(path, step));
        }

        way.AddRange(optionsAhead);
        ReadOnlySpan<int> options = CollectionsMarshal.AsSpan(way);
        if (!graph.IsWayOf(path, options))
        {
            plan.SetPath(train, graph.IsWayOf(graph.Usual, options) ? graph.Usual : model.Join(graph, options));
        }
    }

    /// <summary>Most trains fit as they would run alone, and need no search.</summary>
    private bool TryFitAsTimed(int train)
    {
        TrainPath path = plan[train].Path;
        limits.Reset(train);
        if (!limits.Allows(path, 0) || !limits.Allows(path, path.LastStep) || plan.TimeOf(train, 0) >= limits.LastSlotToStart)
        {
            return false;
        }

        for (int index = 0; index < path.Holds.Length; index++)
        {
            ref readonly Hold hold = ref path.Holds[index];
            if (!hold.Resource.Exists)
            {
                continue;
            }

            PlanTime from = plan.TimeOf(train, hold.Step);
            PlanTime to = forecast.ClearingOf(in plan[train], index, plan.TimeOf(train, hold.FreedAfter));
            if (!TryReserve(train, index, from, to))
            {
                TakeOut(train);
                return false;
            }
        }

        return true;
    }

    private bool TryReserve(int train, int index, PlanTime from, PlanTime to)
    {
        TrainPath path = plan[train].Path;
        ref readonly Hold hold = ref path.Holds[index];
        Turnaround? turnaround = Berths.TurnaroundOf(in plan[train], path, in hold);
        QueuePlace? berth = turnaround is null ? null : plan.Berths.PlaceFor(train, path, in hold);
        to = turnaround is not null && path.IsKeptOnArrival(in hold) ? forecast.Links.Handover(turnaround, to) : to;
        to += plan.Separation;
        if ((berth ?? PlaceAt(in hold, from, to)) is not (var resource, var before, var after))
        {
            return false;
        }

        bool isFree =
            (!before.Exists || forecast.EndFor(turnaround, before) <= from) && (!after.Exists || plan.StartOf(after) >= to);
        if (isFree)
        {
            plan.Enqueue(train, index, resource, after);
        }

        return isFree;
    }

    private QueuePlace? PlaceAt(in Hold hold, PlanTime from, PlanTime to)
    {
        if ((hold.IsPool ? platforms.Clear(in hold, from, to) : hold.Resource) is not { } resource)
        {
            return null;
        }

        ReservationId before = plan.LastBefore(resource, from);
        return new QueuePlace(resource, before, before.Exists ? plan.After(before) : plan.FirstOn(resource));
    }

    private void PutLast(int train)
    {
        TrainPath path = plan[train].Path;
        for (int hold = 0; hold < path.Holds.Length; hold++)
        {
            if (path.Holds[hold].Resource.Exists)
            {
                plan.Enqueue(train, hold, path.Holds[hold].Resource, ReservationId.None);
            }
        }

        forecast.MarkStale(train);
    }

    private readonly record struct PlaceFound(int Hold, ResourceId Resource, ReservationId Before);
}
