using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Planning.Optimizing;

/// <summary>Gives the trains of a slice the ways and the order that the solver has found. It must run within a trial.</summary>
internal sealed class Requeuing(Planner planner)
{
    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;

    /// <summary>The forecast must be updated afterwards, which is the test for cycles.</summary>
    /// <returns>False if a train's links do not allow its new way.</returns>
    public bool TryApply(PlanSlice slice, List<SolvedStep> solved)
    {
        ILookup<int, int> ranks = Enumerable.Range(0, solved.Count).ToLookup(rank => solved[rank].Train);
        List<QueuedStep> steps = [];
        foreach (SlicePart part in slice.Parts)
        {
            List<QueuedStep> way = [];
            AddPlanned(way, part.Train, plan[part.Train].Granted, part.First);
            foreach (int rank in ranks[part.Train])
            {
                // The steps of the slice get places a microsecond apart, so that they stay between those before and after it.
                var slot = new PlanTime(slice.Earliest.Microseconds + rank);
                way.Add(
                    new QueuedStep(part.Train, plan[part.Train].Granted + way.Count, solved[rank].Option, solved[rank].Unit, slot)
                );
            }

            AddPlanned(way, part.Train, part.End, plan[part.Train].Path.Steps.Length);
            forecast.AddedCost -= forecast.CostOf(part.Train);
            planner.Fitter.TakeOut(part.Train);
            if (!planner.Fitter.TrySetWay(part.Train, way.ConvertAll(step => step.Option)))
            {
                return false;
            }

            steps.AddRange(way);
        }

        QueuedStep[] inOrder = [.. steps.OrderBy(step => step.Slot.Microseconds)];
        Array.ForEach(inOrder, Enqueue);
        Array.ForEach(inOrder, step => plan.SetTime(step.Train, step.Step, forecast.TimingOf(step.Train, step.Step).Granted));
        foreach (SlicePart part in slice.Parts)
        {
            forecast.AddedCost += forecast.CostOf(part.Train);
            forecast.MarkStale(part.Train);
        }

        return true;
    }

    private void AddPlanned(List<QueuedStep> way, int train, int first, int end)
    {
        StepGraph graph = planner.Fitter.WaysOf(train);
        for (int step = first; step < end; step++)
        {
            int option = graph.OptionOf(plan[train].Path, step);
            way.Add(
                new QueuedStep(train, plan[train].Granted + way.Count, option, plan.UnitOf(train, step), plan.TimeOf(train, step))
            );
        }
    }

    private void Enqueue(QueuedStep step)
    {
        TrainPath path = plan[step.Train].Path;
        plan.SetTime(step.Train, step.Step, step.Slot);
        for (int hold = path.HoldsBefore(step.Step); hold < path.HoldsBefore(step.Step + 1); hold++)
        {
            if (path.Holds[hold].Resource.Exists)
            {
                ResourceId resource = path.Holds[hold].Resource.Unit(path.Holds[hold].IsPool ? step.Unit : 0);
                plan.Enqueue(step.Train, hold, resource, plan.FirstFrom(resource, step.Slot.After(default)));
            }
        }
    }

    /// <param name="Step">Its number on the train's new way.</param>
    /// <param name="Slot">A time that gives its place among the steps of all trains.</param>
    private sealed record QueuedStep(int Train, int Step, int Option, int Unit, PlanTime Slot);
}
