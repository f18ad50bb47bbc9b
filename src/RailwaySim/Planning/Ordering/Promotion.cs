using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// Lets a train go ahead of the one before it in a queue, and so in every other queue where staying behind would make a cycle.
/// For two trains, that is the whole stretch that they share.
/// </summary>
/// <remarks>
/// Each step of another train gets a level: the latest step of the promoted train that it now waits for. A cycle is a step of the
/// promoted train that waits for something whose level is that step or a later one.
/// </remarks>
internal sealed class Promotion(Forecast forecast)
{
    private readonly Plan plan = forecast.Plan;
    private readonly Stack<Waiter> unvisited = [];
    private readonly StepLevels levels = new(forecast.Plan);
    private int train;

    /// <summary>The forecast must be updated afterwards. After a failure the plan must be put back.</summary>
    /// <returns>False if the train would have to go ahead of one that has been granted the resource already.</returns>
    public bool TryAdvance(ReservationId own)
    {
        train = plan.TrainOf(own);
        levels.Clear();
        unvisited.Clear();
        bool isPossible = TryMoveAhead(own);
        while (isPossible && unvisited.TryPop(out Waiter waiter))
        {
            isPossible = forecast.Budget.Spend(1) && TryVisit(waiter);
        }

        return isPossible;
    }

    private bool TryVisit(Waiter waiter)
    {
        // What was planned after a step of the promoted train cannot be among the things that the step waits for.
        if (
            levels.Of(waiter.Train, waiter.Step) >= waiter.Level
            || plan.TimeOf(waiter.Train, waiter.Step) > plan.TimeOf(train, waiter.Level)
        )
        {
            return true;
        }

        levels.Set(waiter.Train, waiter.Step, waiter.Level);
        ref readonly PlannedTrain other = ref plan[waiter.Train];
        if (waiter.Step < other.Path.LastStep)
        {
            unvisited.Push(waiter with { Step = waiter.Step + 1 });
        }

        for (int hold = other.Path.Steps[waiter.Step].OldestHold; hold < other.Path.HoldsBefore(waiter.Step + 1); hold++)
        {
            ReservationId freed = other.ReservationOf(hold);
            if (other.Path.Holds[hold].FreedAfter == waiter.Step && plan.IsQueued(freed) && !TryVisitNext(freed, waiter.Level))
            {
                return false;
            }
        }

        return other.Schedule.Links is not { } links || TryVisitLinked(waiter, links);
    }

    private bool TryVisitNext(ReservationId freed, int level)
    {
        ReservationId next = plan.After(freed);
        for (; next.Exists && plan.TrainOf(next) == train && plan.HoldOf(next).Step <= level; next = plan.After(freed))
        {
            if (!TryMoveAhead(next))
            {
                return false;
            }
        }

        if (next.Exists && plan.TrainOf(next) != train && !plan.IsGranted(next))
        {
            unvisited.Push(new Waiter(plan.TrainOf(next), plan.HoldOf(next).Step, level));
        }

        return true;
    }

    /// <summary>Moves a reservation ahead of the one before it, and of any further ones that are known to wait for it.</summary>
    private bool TryMoveAhead(ReservationId own)
    {
        Hold hold = plan.HoldOf(own);
        ReservationId passed = plan.Before(own);
        do
        {
            // The trains of a turnaround cannot be parted, and only one train is moved here.
            if (plan.IsGranted(passed) || plan.TurnaroundOf(own) is not null)
            {
                return false;
            }

            plan.Move(own, plan.ResourceOf(own), before: passed);
            unvisited.Push(new Waiter(plan.TrainOf(passed), plan.HoldOf(passed).Step, hold.FreedAfter));
            passed = plan.Before(own);
        } while (passed.Exists && plan.TrainOf(passed) != train && MustPass(passed, own));
        return true;
    }

    private bool MustPass(ReservationId before, ReservationId own) =>
        plan.AreInOneTurnaround(before, plan.After(own))
        || levels.Of(plan.TrainOf(before), plan.HoldOf(before).FreedAfter) >= plan.HoldOf(own).Step;

    private bool TryVisitLinked(Waiter waiter, LinksOfTrain links)
    {
        if (waiter.Step == plan[waiter.Train].Path.LastStep)
        {
            foreach (VehicleLink link in links.Next.Where(link => plan[link.Train] is { IsPlanned: true, Granted: 0 }))
            {
                if (link.Train == train)
                {
                    return false;
                }

                unvisited.Push(waiter with { Train = link.Train, Step = 0 });
            }
        }

        return waiter.Step > 0
            || plan[waiter.Train].TurnaroundAtOrigin is not { } turnaround
            || plan.Berths.ReservationsOf(turnaround)
                .ToList()
                .TrueForAll(id => plan.AreInOneTurnaround(id, plan.After(id)) || TryVisitNext(id, waiter.Level));
    }

    private readonly record struct Waiter(int Train, int Step, int Level);
}
