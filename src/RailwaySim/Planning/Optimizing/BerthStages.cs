using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>The stages of a berth: it takes its resource, and gives it up. Either may lie outside the slice.</summary>
internal static class BerthStages
{
    public static Party Of(SliceBerth berth, SliceResources resources, SliceLinks links)
    {
        Occupation[] held = [new(berth.Resource, SimTime.Zero)];
        List<Stage> stages = [new() { Kept = berth.Start is null ? held : [], PlannedAt = PlanTime.Past }];
        if (berth.Start is not null)
        {
            stages.Add(
                new Stage
                {
                    Kept = held,
                    Earliest = resources.FreeFor(berth.Number, berth.Resource),
                    IsPinned = true,
                    LastPinned = SliceBerth.StartStep,
                    PlannedAt = berth.Start,
                }
            );
        }

        if (berth.End is not null)
        {
            stages.Add(
                new Stage
                {
                    Earliest = links.EarliestOf(new Grant(berth.Number, SliceBerth.EndStep)),
                    IsPinned = true,
                    LastPinned = SliceBerth.EndStep,
                    PlannedAt = berth.End,
                }
            );
        }

        stages.Add(
            new Stage
            {
                Kept = stages[^1].Kept,
                LastPinned = int.MaxValue,
                PlannedAt = stages[^1].PlannedAt,
            }
        );
        for (int index = 1; index < stages.Count; index++)
        {
            stages[index - 1].Next.Add(stages[index]);
        }

        return new Party(berth.Number, stages);
    }
}
