using RailwaySim.Dispatch.Displib;

namespace RailwaySim.Optimizer;

/// <summary>A run for every train, without overlaps.</summary>
internal sealed record Schedule(Run[] Runs)
{
    public long Cost { get; } = Runs.Sum(run => run.Cost);

    public List<Start> ToEvents(Model model) =>
        [
            .. InOrder()
                .Select(each => new Start(
                    each.Run.Times[each.Index] >> model.Shift,
                    each.Run.Train,
                    each.Run.Operations[each.Index]
                )),
        ];

    /// <summary>The same routes and the same order on every resource, with everything as early as it can be.</summary>
    public Schedule Compact(Model model)
    {
        long[][] times = Array.ConvertAll(Runs, run => new long[run.Times.Length]);
        var tenants = new (int Train, long FreeFrom)[model.Resources];
        foreach ((Run run, int index) in InOrder())
        {
            FineOperation[] steps = model.Trains[run.Train];
            long[] own = times[run.Train];
            FineOperation step = steps[run.Operations[index]];
            FineOperation? before = index == 0 ? null : steps[run.Operations[index - 1]];
            own[index] = Math.Max(step.Earliest, before is null ? 0 : own[index - 1] + before.Duration);
            foreach ((int resource, _) in step.Uses)
            {
                own[index] = Math.Max(own[index], tenants[resource].Train == run.Train ? 0 : tenants[resource].FreeFrom);
            }

            foreach ((int resource, long release) in before?.Uses ?? [])
            {
                tenants[resource] = (run.Train, Math.Max(tenants[resource].FreeFrom, own[index] + release));
            }
        }

        int[] places = new int[model.Resources];
        return new Schedule(
            Array.ConvertAll(Runs, run =>
                times[run.Train].SequenceEqual(run.Times)
                    ? run
                    : new Run(model, run.Train, run.Operations, times[run.Train], places)
            )
        );
    }

    private IEnumerable<(Run Run, int Index)> InOrder() =>
        Runs.SelectMany(run => Enumerable.Range(0, run.Times.Length), (run, index) => (Run: run, Index: index))
            .OrderBy(each => each.Run.Times[each.Index]);
}
