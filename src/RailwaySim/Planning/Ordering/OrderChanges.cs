using RailwaySim.Collections;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Ordering;

/// <summary>A train's wait for another, as the forecast shows it.</summary>
internal readonly record struct WaitFor(int Train, int Blocker, ReservationId Own);

/// <summary>Random changes of order around a wait, whatever they cost. Each must be made within a trial.</summary>
internal sealed class OrderChanges(Planner planner)
{
    private const int MostTakenOut = 4;

    private static readonly SimTime LeastWait = SimTime.FromSeconds(1);

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;
    private Chance chance;

    private enum Change
    {
        /// <summary>The waiting train goes ahead. All other orders are kept, so later trains are pushed back.</summary>
        GoAhead,
        BlockerGivesWay,
        BlockerGivesWayToAll,
        FitSeveralAnew,
    }

    public ref Chance Chance => ref chance;

    public bool CanMove(int train) =>
        plan[train] is { IsPlanned: true, IsBoundForClosure: false } planned
        && planned.Granted <= planned.Path.LastStep
        && !forecast.ArrivalOf(train).IsNever;

    /// <summary>One of a train's waits for another train, drawn with a chance in proportion to its length.</summary>
    public WaitFor? AnyWaitOf(int train)
    {
        planner.Budget.Spend(1 + plan[train].Path.Steps.Length - plan[train].Granted);
        if (!CanMove(train))
        {
            return null;
        }

        WaitFor? drawn = null;
        double seconds = 0;
        for (int step = plan[train].Granted; step <= plan[train].Path.LastStep; step++)
        {
            if (forecast.TimingOf(train, step) is { Blocker.Exists: true } timing && timing.Wait >= LeastWait)
            {
                seconds += timing.Wait.Seconds;
                bool isDrawn = chance.NextDouble() * seconds <= timing.Wait.Seconds;
                drawn = isDrawn ? new WaitFor(train, plan.TrainOf(timing.Blocker), timing.Own) : drawn;
            }
        }

        return drawn;
    }

    public bool TryAny(WaitFor wait) =>
        (Change)chance.NextBelow((int)Change.FitSeveralAnew + 1) switch
        {
            Change.GoAhead => planner.Promotion.TryAdvance(wait.Own),
            Change.BlockerGivesWay => TryFitAnew([wait.Blocker], new HoldUpPrice(1, Favoured: wait.Train)),
            Change.BlockerGivesWayToAll => TryFitAnew([wait.Blocker], HoldUpPrice.OnlyIfForced),
            _ => TryFitAnew(TrainsAround(wait), chance.NextBelow(2) == 0 ? new HoldUpPrice(1) : HoldUpPrice.OnlyIfForced),
        };

    /// <summary>The two trains, and a few that hold them up, in a random order.</summary>
    private List<int> TrainsAround(WaitFor wait)
    {
        List<int> trains = [wait.Train];
        int? next = wait.Blocker;
        for (int tries = 1 + chance.NextBelow(MostTakenOut - 1); tries > 0; tries--)
        {
            if (next is { } other && !trains.Contains(other))
            {
                trains.Insert(chance.NextBelow(trains.Count + 1), other);
            }

            next = AnyWaitOf(trains[chance.NextBelow(trains.Count)])?.Blocker;
        }

        return trains;
    }

    private bool TryFitAnew(List<int> trains, HoldUpPrice price) =>
        trains.TrueForAll(CanMove) && planner.Fitter.TryFitAnew([.. trains], price);
}
