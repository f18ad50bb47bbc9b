using RailwaySim.Collections;
using RailwaySim.Paths;

namespace RailwaySim.Planning;

// Hints to the processor's cache. They change nothing.
internal sealed partial class Plan
{
    /// <summary>So many reservations fill a cache line.</summary>
    private const int HoldsAhead = 3;

    private const int StepsAhead = 2;

    /// <summary>
    /// Has the cache fetch what a train's next grants will read. A large plan is far larger than the cache, and a day reads it
    /// once, so each grant would otherwise wait for memory several times over.
    /// </summary>
    public void PrefetchNextSteps(in PlannedTrain train)
    {
        TrainPath path = train.Path;
        int nextHold = path.HoldsBefore(train.Granted);
        Prefetch.Item(path.Steps, train.Granted + StepsAhead);
        Prefetch.Item(path.Holds, nextHold + HoldsAhead);
        times.Prefetch(train.FirstStep + train.Granted + StepsAhead);
        reservations.Prefetch(train.FirstReservation + nextHold + HoldsAhead);
        if (nextHold < path.Holds.Length)
        {
            reservations.Prefetch(After(train.ReservationOf(nextHold)).Index);
        }
    }

    /// <summary>An entry is longer than a cache line, so the start of the next is fetched too.</summary>
    public void PrefetchEntryOf(int train)
    {
        trains.Prefetch(train);
        trains.Prefetch(train + 1);
    }

    public void PrefetchTurns(int train, int firstHold)
    {
        if (train < TrainCount)
        {
            ref readonly PlannedTrain planned = ref trains[train];
            times.Prefetch(planned.FirstStep + planned.Granted);
            reservations.Prefetch(planned.FirstReservation + firstHold);
            reservations.Prefetch(planned.FirstReservation + firstHold + HoldsAhead);
        }
    }
}
