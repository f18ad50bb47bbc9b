using RailwaySim.Paths;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Ordering;

namespace RailwaySim.Planning.Closures;

/// <summary>
/// Gets the trains that can never arrive out of the way of those that can. Such a train needs a line that is closed for good, or
/// stands in weather that never clears.
/// </summary>
internal sealed class StrandedTrains(Forecast forecast, Admission admission, Improver improver, ClosedTracks closedTracks)
{
    private readonly Plan plan = forecast.Plan;

    /// <summary>The first step that a train could never be granted, even if it were alone from now on; or null.</summary>
    public int? StepOutOfReach(int train)
    {
        PlannedTrain alone = plan[train] with { KeptAtNode = -1 };
        if (alone.Granted > alone.Path.LastStep)
        {
            return null;
        }

        PlanTime time = PlanTime.Max(
            forecast.Now,
            alone.ExpectedStep == alone.Granted ? alone.ExpectedAt : alone.Schedule.Departure
        );
        for (int step = alone.Granted; step <= alone.Path.LastStep; step++)
        {
            time = forecast.Restrictions.Opening(alone.Path, step, time);
            if (time.IsNever)
            {
                return closedTracks.HasWayRound(train) ? null : step;
            }

            time = forecast.ReadyAfter(in alone, alone.Path, step, time);
        }

        return null;
    }

    /// <summary>
    /// Keeps a train that is bound for a line closed for good at the last place before it where it holds nothing. That is off the
    /// network, or in a station without a limit on platforms.
    /// </summary>
    /// <returns>Whether that is news.</returns>
    public bool KeepIfStranded(int train)
    {
        int? outOfReach = forecast.Restrictions.ClosuresForGood > 0 ? StepOutOfReach(train) : null;
        int node = outOfReach is { } step ? LastPlaceClearOfOthers(train, step) : -1;
        bool isNews = node != plan[train].KeptAtNode;
        plan.Change(train).KeptAtNode = node;
        plan.Change(train).IsBoundForClosure = outOfReach is not null;
        return isNews;
    }

    /// <summary>Whether delay has just made a train too late for a line that closes for good.</summary>
    public bool HasJustMissedClosure(int train) =>
        forecast.Restrictions.ClosuresForGood > 0 && !plan[train].IsBoundForClosure && IsStranded(train);

    /// <summary>Plans again all the trains that would never arrive, whatever work that takes.</summary>
    public void Replan()
    {
        List<int> planned = [.. Enumerable.Range(0, plan.TrainCount).Where(train => plan[train].IsPlanned)];
        planned.FindAll(KeepIfStranded).ForEach(forecast.MarkStale);
        forecast.Update();

        List<int> stuck = planned.FindAll(train => forecast.ArrivalOf(train).IsNever);
        List<int> notStarted = [.. stuck.SelectMany(admission.Unfit)];
        forecast.Update();

        stuck.FindAll(train => plan[train].IsPlanned && closedTracks.HasWayRound(train)).ForEach(closedTracks.Divert);

        // A train can give way only once those behind it have, so the last go first.
        List<int> underWay = stuck.FindAll(train => plan[train].Granted > 0 && plan[train].Granted <= plan[train].Path.LastStep);
        foreach (
            int train in underWay.Where(IsStranded).OrderByDescending(train => forecast.ArrivalOf(train).Microseconds).ToList()
        )
        {
            improver.GiveWayToAll(train);
        }

        foreach (int train in underWay.Where(train => !IsStranded(train)))
        {
            forecast.Budget.Earn(WorkBudget.Reserve);
            improver.Reviews.Add(train, PlanTime.Past);
            improver.ReviewUntil(PlanTime.Past);
        }

        // Trains whose vehicles were stranded have been left out, and may now be able to run.
        admission.FitAll(
            notStarted.Concat(Enumerable.Range(0, plan.TrainCount).Where(train => plan[train].Schedule.Links?.Vehicles.Count > 0))
        );
    }

    private bool IsStranded(int train) => StepOutOfReach(train) is not null;

    private int LastPlaceClearOfOthers(int train, int outOfReach)
    {
        TrainPath path = plan[train].Path;
        for (int step = outOfReach - 1; step >= Math.Max(0, plan[train].Granted - 1); step--)
        {
            if (path.Steps[step].EndsAtNode && HoldsNothingAfter(path, step))
            {
                return path.Steps[step].Node;
            }
        }

        return plan[train].Granted == 0 ? 0 : -1;
    }

    private static bool HoldsNothingAfter(TrainPath path, int step)
    {
        foreach (Hold hold in path.Holds.AsSpan(path.Steps[step].OldestHold..path.HoldsBefore(step + 1)))
        {
            if (hold.FreedAfter > step && hold.Resource.Exists)
            {
                return false;
            }
        }

        return true;
    }
}
