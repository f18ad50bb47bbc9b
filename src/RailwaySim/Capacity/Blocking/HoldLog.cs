using RailwaySim.Engine;
using RailwaySim.Signalling;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Blocking;

/// <summary>The ticks at which a hold was granted and freed. Both are never for one that was not taken.</summary>
internal readonly record struct HoldPeriod(Tick Granted, Tick Freed)
{
    public static HoldPeriod None => new(Tick.Never, Tick.Never);
}

/// <summary>Notes when each train of a run takes and frees each hold of its path.</summary>
internal sealed class HoldLog : IHoldObserver
{
    private readonly TrafficRun run;
    private readonly List<HoldPeriod>[] periods;

    public HoldLog(TrafficRun run)
    {
        this.run = run;
        periods = [.. run.Trains.Select(train => new List<HoldPeriod>(train.Authority.Path.Holds.Length))];
        run.ObserveHolds(this);
    }

    /// <summary>By the number of the hold. It ends with the last that the train has taken.</summary>
    public List<HoldPeriod> this[int train] => periods[train];

    void IHoldObserver.Taken(Authority train, int hold)
    {
        List<HoldPeriod> own = periods[train.TrainIndex];
        while (own.Count < hold)
        {
            own.Add(HoldPeriod.None);
        }

        own.Add(new HoldPeriod(run.Clock.Now, Tick.Never));
    }

    void IHoldObserver.Freed(Authority train, int hold) =>
        periods[train.TrainIndex][hold] = periods[train.TrainIndex][hold] with { Freed = run.Clock.Now };
}
