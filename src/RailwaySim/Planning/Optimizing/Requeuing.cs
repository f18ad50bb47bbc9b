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
            List<QueuedStep> way = WayOf(part, slice, solved, ranks[part.Train]);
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

    /// <summary>A train's way ahead: as planned before and after the slice, and as solved within it.</summary>
    /// <param name="ranks">Where the train's steps are among the solved ones.</param>
    private List<QueuedStep> WayOf(SlicePart part, PlanSlice slice, List<SolvedStep> solved, IEnumerable<int> ranks)
    {
        int train = part.Train;
        StepGraph graph = planner.Fitter.WaysOf(train);
        List<QueuedStep> way = [];
        void Add(int option, int unit, PlanTime slot) =>
            way.Add(new QueuedStep(train, plan[train].Granted + way.Count, option, unit, slot));
        void AddPlanned(int first, int end)
        {
            for (int step = first; step < end; step++)
            {
                Add(graph.OptionOf(plan[train].Path, step), plan.UnitOf(train, step), plan.TimeOf(train, step));
            }
        }

        AddPlanned(plan[train].Granted, part.First);
        foreach (int rank in ranks)
        {
            // The solved steps get slots a microsecond apart, so that they stay between the steps before and after the slice.
            Add(solved[rank].Option, solved[rank].Unit, new PlanTime(slice.Earliest.Microseconds + rank));
        }

        AddPlanned(part.End, plan[train].Path.Steps.Length);
        return way;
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
