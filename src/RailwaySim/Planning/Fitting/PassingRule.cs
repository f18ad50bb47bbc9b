using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Fitting;

/// <summary>A passing track is only for getting by a slower train that runs the same way.</summary>
internal static class PassingRule
{
    // A smaller difference in running time is not worth the other track.
    private const double WorthwhileRatio = 1.05;

    /// <summary>Whether a train that takes an option at a time has a slower one ahead of it on the track beside.</summary>
    /// <param name="beside">The last block of that track.</param>
    public static bool HasTrainToPass(Forecast forecast, int train, in StepOption option, ResourceId beside, PlanTime time)
    {
        Plan plan = forecast.Plan;
        SimTime own = RunningTime(plan[train].Schedule, option.Path, option.Step);
        ReservationId id = plan.LastBefore(beside, time.After(own));
        id =
            id.Exists && plan.After(id).Exists ? plan.After(id)
            : id.Exists ? id
            : plan.FirstOn(beside);
        for (; id.Exists && forecast.EndOf(id) > time; id = plan.Before(id))
        {
            ref readonly PlannedTrain other = ref plan[plan.TrainOf(id)];
            int entry = EntryTo(other.Path, plan.HoldOf(id).Step);
            bool runsAlong =
                other.Path.Route.Nodes[other.Path.Steps[entry].Node]
                == option.Path.Route.Nodes[option.Path.Steps[option.Step].Node];
            bool isAhead = entry < other.Granted || plan.TimeOf(plan.TrainOf(id), entry) <= time;
            if (runsAlong && isAhead && RunningTime(other.Schedule, other.Path, entry).Seconds > WorthwhileRatio * own.Seconds)
            {
                return true;
            }
        }

        return false;
    }

    private static int EntryTo(TrainPath path, int step)
    {
        while (path.Steps[step].ContinuesLine)
        {
            step--;
        }

        return step;
    }

    /// <summary>Over the rail that a step enters, without the dwell at its end.</summary>
    private static SimTime RunningTime(TrainSchedule schedule, TrainPath path, int entry)
    {
        SimTime DurationOf(int step) => schedule.OnTime?.DurationOf(path, step) ?? path.Steps[step].Duration;

        SimTime time = DurationOf(entry);
        for (int step = entry + 1; step < path.Steps.Length && path.Steps[step].ContinuesLine; step++)
        {
            time += DurationOf(step);
        }

        return time - schedule.Itinerary.DwellAt(path.Steps[entry].Node);
    }
}
