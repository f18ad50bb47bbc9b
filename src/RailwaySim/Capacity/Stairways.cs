using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>Projects blocking times and conflicts onto a line, as the areas of a time-distance diagram.</summary>
internal static class Stairways
{
    /// <summary>
    /// Blocks so short that a line has more of them than this are drawn together, as they could not be told apart.
    /// </summary>
    private const int MostSteps = 250;

    /// <param name="times">Some of the run's blocking times on the line.</param>
    public static List<BlockArea> Of(LineRun run, IEnumerable<BlockingTime> times, DiagramLine line)
    {
        double shortest = line.Route.Length.Kilometres / MostSteps;
        List<BlockArea> steps = [];
        IEnumerable<BlockingTime> ofTrack = times.Where(time => time.Hold.Kind is HoldKind.Block or HoldKind.Section);
        foreach (BlockingTime time in ofTrack.OrderBy(time => time.Number))
        {
            BlockArea step = AreaOf(run, time.Extent, time.Begin, time.End, run.Train.Name);
            if (steps is [.., var last] && last.To.Y == step.From.Y && Math.Abs(step.To.Y - last.From.Y) < shortest)
            {
                steps[^1] = last with { To = new Point(Math.Max(last.To.X, step.To.X), step.To.Y) };
            }
            else
            {
                steps.Add(step);
            }
        }

        return steps;
    }

    /// <summary>The overlaps of some conflicts that lie on the line. One at a station or junction has no height.</summary>
    public static List<BlockArea> Of(IEnumerable<TimetableConflict> conflicts, IEnumerable<LineRun> runs)
    {
        ILookup<BlockingTrain, LineRun> runsOf = runs.ToLookup(run => run.Train);
        List<BlockArea> areas = [];
        bool IsOnTheLine(TimetableConflict conflict) => runsOf.Contains(conflict.First) || runsOf.Contains(conflict.Second);
        foreach (TimetableConflict conflict in conflicts.Where(IsOnTheLine))
        {
            string description = $"{conflict.First.Name} and {conflict.Second.Name} conflict: {conflict.Place}";
            BlockingTrain train = runsOf.Contains(conflict.First) ? conflict.First : conflict.Second;
            areas.AddRange(
                from clash in conflict.Clashes
                let extent = clash.Of(train).Extent
                from run in runsOf[train].Where(run => run.Touches(extent)).Take(1)
                select AreaOf(run, extent, clash.From, clash.To, description)
            );
        }

        return [.. areas.Distinct()];
    }

    private static BlockArea AreaOf(LineRun run, PathExtent extent, SimTime from, SimTime to, string description) =>
        new(
            run.Train.Index,
            description,
            new Point(from.Seconds, run.KilometreOf(extent.From)),
            new Point(to.Seconds, run.KilometreOf(extent.To))
        );
}
