using RailwaySim.Capacity.Blocking;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>
/// Finds where blocking times overlap. It compares ticks as the signaller does, so two trains conflict exactly if one of them
/// would be refused.
/// </summary>
internal static class ConflictFinder
{
    /// <summary>In the order in which they begin.</summary>
    public static List<TimetableConflict> Find(BlockingTimes day)
    {
        var byResource = new List<BlockingTime>?[day.FirstPlan.Model.ResourceCount];
        foreach (BlockingTime time in day.Trains.SelectMany(train => train.TimesBetween(0, train.Path.LastStep)))
        {
            (byResource[time.Hold.Resource.Index] ??= []).Add(time);
        }

        List<Clash> clashes = [];
        foreach (List<BlockingTime> times in byResource.OfType<List<BlockingTime>>())
        {
            AddClashes(times, clashes);
        }

        return
        [
            .. clashes
                .GroupBy(PairOf)
                .SelectMany(pair => Stretches([.. pair]))
                .OrderBy(conflict => conflict.From.Microseconds)
                .ThenBy(conflict => conflict.First.Index)
                .ThenBy(conflict => conflict.Second.Index),
        ];
    }

    private static (int Lower, int Higher) PairOf(Clash clash)
    {
        int first = clash.First.Train.Index;
        int second = clash.Second.Train.Index;
        return (Math.Min(first, second), Math.Max(first, second));
    }

    private static int ByTime(BlockingTime one, BlockingTime other) =>
        one.Granted != other.Granted ? one.Granted.CompareTo(other.Granted)
        : one.FreeAgain != other.FreeAgain ? one.FreeAgain.CompareTo(other.FreeAgain)
        : one.Train.Index - other.Train.Index;

    /// <param name="times">All the blocking times of one resource, or of one pool.</param>
    private static void AddClashes(List<BlockingTime> times, List<Clash> clashes)
    {
        times.Sort(ByTime);
        List<BlockingTime> present = [];
        foreach (BlockingTime time in times)
        {
            present.RemoveAll(other => other.FreeAgain <= time.Granted);
            if (present.Count >= time.Hold.Units)
            {
                clashes.AddRange(InTheWayOf(time, present).Select(other => new Clash(other, time)));
            }

            present.Add(time);
        }
    }

    /// <summary>The trains that keep a train from its hold. In a full station, only the one whose leaving makes room.</summary>
    private static IEnumerable<BlockingTime> InTheWayOf(BlockingTime time, List<BlockingTime> present)
    {
        List<BlockingTime> others = present.FindAll(other => other.Train != time.Train && other.Party != time.Party);
        if (!time.Hold.IsPool)
        {
            return others;
        }

        bool hasPlatform = others.Count < present.Count;
        return hasPlatform
            ? []
            : others
                .OrderByDescending(other => other.FreeAgain)
                .DistinctBy(other => other.Party)
                .Skip(time.Hold.Units - 1)
                .Take(1);
    }

    /// <param name="clashes">All the clashes between one pair of trains.</param>
    private static IEnumerable<TimetableConflict> Stretches(List<Clash> clashes)
    {
        BlockingTrain along = clashes[0].First.Train;
        List<Clash> stretch = [];
        Position end = Position.Start;
        foreach (Clash clash in clashes.OrderBy(clash => clash.Of(along).Extent.From.Nanometres))
        {
            PathExtent extent = clash.Of(along).Extent;
            if (stretch.Count > 0 && extent.From > end)
            {
                yield return new TimetableConflict(stretch);
                stretch = [];
            }

            stretch.Add(clash);
            end = Position.Max(end, extent.To);
        }

        yield return new TimetableConflict(stretch);
    }
}
