using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>Lists the stages through which one train can get from the start of a slice to its end, on any of its ways.</summary>
internal sealed class TrainStages
{
    /// <summary>A pool offers the planned platform and so many others.</summary>
    private const int MostOtherUnits = 3;

    /// <summary>A long train in a large station could hold very many combinations. The planned one is kept in any case.</summary>
    private const int MostStagesAnOption = 12;

    private readonly Forecast forecast;
    private readonly Plan plan;
    private readonly SliceResources resources;
    private readonly SliceLinks links;
    private readonly StepGraph graph;
    private readonly SlicePart part;
    private readonly TrainPath path;
    private readonly Dictionary<int, int> plannedStepOf = [];
    private readonly OptionTimes?[] times;
    private readonly List<Reached>?[] reached;

    // For each option, the first pinned option after it. No way may go past that one.
    private readonly int[] nextPinned;

    public TrainStages(Forecast forecast, StepGraph graph, SlicePart part, SliceResources resources, SliceLinks links)
    {
        this.forecast = forecast;
        this.graph = graph;
        this.part = part;
        this.resources = resources;
        this.links = links;
        plan = forecast.Plan;
        path = plan[part.Train].Path;
        times = new OptionTimes?[graph.Count];
        reached = new List<Reached>?[graph.Count];
        nextPinned = new int[graph.Count + 1];
        Array.Fill(nextPinned, int.MaxValue);
        int afterLastPinned = 0;
        for (int step = part.First; step < part.End; step++)
        {
            int option = graph.OptionOf(path, step);
            plannedStepOf[option] = step;
            if (IsPinned(step))
            {
                nextPinned.AsSpan(afterLastPinned..(option + 1)).Fill(option);
                afterLastPinned = option + 1;
            }
        }
    }

    private bool Arrives => part.End > path.LastStep;

    /// <returns>Null if the planned way does not come out as the plan has it.</returns>
    public Party? TryList()
    {
        List<Reached> all = [Start()];
        Expand(all[0]);
        foreach (List<Reached>? ofOption in reached)
        {
            all.AddRange(ofOption ?? []);
            ofOption?.ForEach(Expand);
        }

        if (all.FindLast(each => each.Stage.PlannedAt is not null) is not { } plannedLast || !IsLast(plannedLast))
        {
            return null;
        }

        // A train that goes on after the slice must then hold what the rest of the plan expects it to.
        var end = new Stage
        {
            Kept = plannedLast.Stage.Kept,
            Earliest = times[plannedLast.Stage.Option]!.EarliestOfNext,
            LastPinned = int.MaxValue,
            PlannedAt = plannedLast.Stage.PlannedAt,
        };
        foreach (Reached last in all.Where(each => IsLast(each) && each.Open.SequenceEqual(plannedLast.Open)))
        {
            last.Stage.Next.Add(end);
        }

        return new Party(part.Train, WithoutDeadEnds(all, end)) { Due = DueAtEnd(), Weight = plan[part.Train].Schedule.Weight };
    }

    private static List<Stage> WithoutDeadEnds(List<Reached> all, Stage end)
    {
        List<Stage> stages = [end];
        for (int index = all.Count - 1; index >= 0; index--)
        {
            Stage stage = all[index].Stage;
            stage.Next.RemoveAll(next => next != end && next.Next.Count == 0);
            if (stage.Next.Count > 0)
            {
                stages.Add(stage);
            }
        }

        stages.Reverse();
        return stages;
    }

    private static Occupation[] OccupationsOf(List<OpenHold> holds) => [.. holds.ConvertAll(hold => hold.Occupation)];

    private bool IsPinned(int step) =>
        links.IsPinned(part.Train, step) || plan[part.Train].IsBoundForClosure || (!Arrives && step == part.End - 1);

    private bool IsLast(Reached stage) =>
        Arrives
            ? graph.CountAfter(stage.Stage.Option) == 0 && nextPinned[stage.Stage.Option + 1] == int.MaxValue
            : stage.Stage.Option == graph.OptionOf(path, part.End - 1);

    private PlanTime DueAtEnd()
    {
        PlanTime due = plan[part.Train].Schedule.Due;
        for (int step = part.End; step <= path.LastStep; step++)
        {
            due -= path.Steps[step].Duration;
        }

        return forecast.ArrivalOf(part.Train).IsNever ? PlanTime.Never : due;
    }

    private Reached Start()
    {
        List<OpenHold> open = [];
        for (int index = path.Steps[part.First].OldestHold; index < path.HoldsBefore(part.First); index++)
        {
            ReservationId id = plan[part.Train].ReservationOf(index);
            Hold hold = path.Holds[index];
            if (hold.FreedAfter >= part.First && plan.IsQueued(id) && !links.IsOfBerth(id))
            {
                var occupation = new Occupation(plan.ResourceOf(id), PlannedReleaseOf(index));
                open.Add(OpenHold.Of(occupation, in hold, path, part.First));
            }
        }

        var stage = new Stage
        {
            Option = part.First == 0 ? -1 : graph.OptionOf(path, part.First - 1),
            Kept = OccupationsOf(open),
            PlannedAt = PlanTime.Past,
        };
        return new Reached(stage, open);
    }

    private void Expand(Reached from)
    {
        int before = from.Stage.Option;
        for (int choice = 0; choice < graph.CountAfter(before) && !IsLast(from); choice++)
        {
            int option = graph.After(before, choice);

            // Whether a passing track or the other direction's is open depends on the time, so the solver adds no use of one.
            bool isOpen = plannedStepOf.ContainsKey(option) || graph[option] is { Passes: null, InsteadOf: null };
            if (isOpen && option <= nextPinned[before + 1])
            {
                TakeEachUnit(from, option, times[option] ??= TimesOf(option, before));
            }
        }
    }

    private OptionTimes TimesOf(int option, int before)
    {
        if (plannedStepOf.TryGetValue(option, out int step))
        {
            var own = new StepOption(path, step, Next: []);
            return new OptionTimes(forecast, part.Train, own, plan.TimeOf(part.Train, step), isPlanned: true);
        }

        PlanTime around = TimesBefore(before)?.Ready ?? plan.TimeOf(part.Train, part.First);
        return new OptionTimes(forecast, part.Train, graph[option], around, isPlanned: false);
    }

    /// <summary>The times of the option that a train comes from. Null at the start of the slice.</summary>
    private OptionTimes? TimesBefore(int option) => option < 0 ? null : times[option];

    private void TakeEachUnit(Reached from, int option, OptionTimes taken)
    {
        Hold? pool = taken.Path.PoolOf(taken.Step);
        int firstUnit = taken.IsPlanned ? plan.UnitOf(part.Train, taken.Step) : pool?.PreferredUnit ?? 0;
        int units = pool?.Units ?? 1;
        int offered = taken.IsPlanned && IsPinned(taken.Step) ? 1 : Math.Min(units, 1 + MostOtherUnits);
        for (int tried = 0; tried < offered; tried++)
        {
            bool isAsPlanned = tried == 0 && taken.IsPlanned && IsPlannedBefore(from, taken.Step);
            if (Take(from, option, (firstUnit + tried) % units, isAsPlanned) is { } next)
            {
                from.Stage.Next.Add(next);
                next.PlannedAt = isAsPlanned ? plan.TimeOf(part.Train, taken.Step) : next.PlannedAt;
            }
        }
    }

    private bool IsPlannedBefore(Reached from, int step) =>
        from.Stage.PlannedAt is not null && from.Stage.Option == (step == 0 ? -1 : graph.OptionOf(path, step - 1));

    /// <returns>Null if the step cannot be had within the slice, or has enough stages already.</returns>
    private Stage? Take(Reached from, int option, int unit, bool isAsPlanned)
    {
        OptionTimes taken = times[option]!;
        List<OpenHold> added = HoldsOf(taken, unit);
        PlanTime earliest = EarliestOf(taken, from, added);
        bool IsFreed(OpenHold hold) => hold.IsFreedBy(taken.Path, taken.Step);
        List<OpenHold> held = [.. from.Open, .. added];
        List<OpenHold> open = held.FindAll(hold => !IsFreed(hold)).ConvertAll(hold => hold.CarriedOver(taken.Path, taken.Step));
        List<Reached> known = reached[option] ??= [];
        if (known.Find(other => other.Stage.Unit == unit && other.Open.SequenceEqual(open)) is { } same)
        {
            same.Stage.Earliest = PlanTime.Min(same.Stage.Earliest, earliest);
            return same.Stage;
        }

        if (!isAsPlanned && (earliest.IsNever || taken.Ready.IsNever || known.Count >= MostStagesAnOption))
        {
            return null;
        }

        bool isPinned = taken.IsPlanned && IsPinned(taken.Step);
        var stage = new Stage
        {
            Option = option,
            Unit = unit,
            Kept = OccupationsOf(open),
            Passed = OccupationsOf(added.FindAll(IsFreed)),
            Duration = taken.Duration,
            Earliest = earliest,
            IsPinned = isPinned,
            LastPinned = isPinned ? taken.Step : from.Stage.LastPinned,
        };
        known.Add(new Reached(stage, open));
        return stage;
    }

    private PlanTime EarliestOf(OptionTimes taken, Reached from, List<OpenHold> added)
    {
        PlanTime asked = TimesBefore(from.Stage.Option)?.EarliestOfNext
            ?? forecast.ReadyButForLinks(part.Train, part.First);
        PlanTime earliest = PlanTime.Max(asked, taken.Earliest);
        if (taken.IsPlanned && links.IsPinned(part.Train, taken.Step))
        {
            earliest = PlanTime.Max(earliest, links.EarliestOf(new Grant(part.Train, taken.Step)));
        }

        foreach (OpenHold hold in added)
        {
            earliest = PlanTime.Max(earliest, resources.FreeFor(part.Train, hold.Occupation.Resource));
        }

        return earliest;
    }

    private List<OpenHold> HoldsOf(OptionTimes taken, int unit)
    {
        List<OpenHold> holds = [];
        for (int index = taken.Path.HoldsBefore(taken.Step); index < taken.Path.HoldsBefore(taken.Step + 1); index++)
        {
            Hold hold = taken.Path.Holds[index];
            if (hold.Resource.Exists && !(taken.IsPlanned && links.IsOfBerth(plan[part.Train].ReservationOf(index))))
            {
                SimTime release = taken.IsPlanned ? PlannedReleaseOf(index) : hold.Clearing + plan.Separation;
                var occupation = new Occupation(hold.Resource.Unit(hold.IsPool ? unit : 0), release);
                holds.Add(OpenHold.Of(occupation, in hold, taken.Path, taken.Step));
            }
        }

        return holds;
    }

    private SimTime PlannedReleaseOf(int hold)
    {
        PlanTime lastGrant = plan.TimeOf(part.Train, path.Holds[hold].FreedAfter);
        return forecast.ClearingOf(in plan[part.Train], hold, lastGrant) - lastGrant + plan.Separation;
    }

    /// <summary>A stage, with the holds that its step does not free.</summary>
    private sealed record Reached(Stage Stage, List<OpenHold> Open);
}
