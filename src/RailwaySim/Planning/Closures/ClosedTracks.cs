using RailwaySim.Paths;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Planning.Closures;

/// <summary>
/// Finds the trains that are planned to wait for a closed track though another is open, and sends them over that.
/// </summary>
internal sealed class ClosedTracks(ITrackModel model, Forecast forecast, Fitter fitter, Trials trials)
{
    /// <summary>A way round a closure is taken only if it gains this much.</summary>
    public static readonly SimTime LeastGain = SimTime.FromSeconds(15);

    private readonly Plan plan = forecast.Plan;

    /// <summary>
    /// Whether a closure would hold a train up, even if it were alone, for longer than another of its ways takes.
    /// </summary>
    public bool HasWayRound(int train)
    {
        PlannedTrain alone = plan[train] with { KeptAtNode = -1 };
        if (forecast.Restrictions.Closures == 0 || alone.Granted > alone.Path.LastStep)
        {
            return false;
        }

        PlanTime time = ReadyOf(in alone);
        bool isHeldUp = false;
        for (int step = alone.Granted; step <= alone.Path.LastStep; step++)
        {
            PlanTime opening = forecast.Restrictions.Opening(alone.Path, step, time);
            isHeldUp |= opening > time;
            time = forecast.ReadyAfter(in alone, alone.Path, step, opening);
        }

        return isHeldUp && EarliestArrival(in alone) is { IsNever: false } earliest && earliest.After(LeastGain) < time;
    }

    /// <summary>The rails at which a train that is alone would wait for a closure.</summary>
    public List<Rail> RailsThatHoldUp(in PlannedTrain alone)
    {
        List<Rail> rails = [];
        PlanTime time = ReadyOf(in alone);
        for (int step = alone.Granted; step <= alone.Path.LastStep; step++)
        {
            // The wait itself is left out, because a train that goes round one closure meets the next that much sooner.
            if (forecast.Restrictions.Opening(alone.Path, step, time) > time)
            {
                rails.Add(alone.Path.Route.Rails[alone.Path.Steps[step].Leg]);
            }

            time = forecast.ReadyAfter(in alone, alone.Path, step, time);
        }

        return rails;
    }

    /// <summary>The forecast must be up to date. The train holds no other up if it can help it.</summary>
    public void Divert(int train)
    {
        PlanTime arrival = forecast.ArrivalOf(train);
        forecast.Budget.Earn(WorkBudget.Reserve);
        bool TryOtherWay()
        {
            fitter.TakeOut(train);
            return fitter.TryPutIn(train, HoldUpPrice.OnlyIfForced);
        }

        trials.Try(
            TryOtherWay,
            _ => forecast.ArrivalOf(train) < arrival || (arrival.IsNever && !HasWayRound(train)),
            long.MaxValue
        );
    }

    /// <summary>Over all the ways of a train that is alone.</summary>
    public PlanTime EarliestArrival(in PlannedTrain alone)
    {
        PlanTime ready = ReadyOf(in alone);
        StepGraph graph = model.WaysOf(alone.Schedule.Itinerary, alone.Schedule.Usual);
        int start = alone.Granted == 0 ? -1 : graph.OptionOf(alone.Path, alone.Granted - 1);
        var readyAfter = new PlanTime[graph.Count];
        Array.Fill(readyAfter, PlanTime.End);
        PlanTime arrival = PlanTime.End;
        for (int option = start; option < graph.Count; option++)
        {
            PlanTime time = option == start ? ready : readyAfter[option];
            if (time.IsNever)
            {
                continue;
            }

            arrival = graph.CountAfter(option) == 0 ? PlanTime.Min(arrival, time) : arrival;
            for (int choice = 0; choice < graph.CountAfter(option); choice++)
            {
                int next = graph.After(option, choice);
                StepOption taken = graph[next];
                PlanTime granted = forecast.Restrictions.Opening(taken.Path, taken.Step, time);
                readyAfter[next] = PlanTime.Min(readyAfter[next], forecast.ReadyAfter(in alone, taken.Path, taken.Step, granted));
            }
        }

        return arrival;
    }

    private PlanTime ReadyOf(in PlannedTrain train) =>
        PlanTime.Max(forecast.Now, train.ExpectedStep == train.Granted ? train.ExpectedAt : train.Schedule.Departure);
}
