using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Blocking;

/// <summary>One train as it runs alone, with the ticks at which it takes and frees each hold of its path.</summary>
internal sealed class BlockingTrain(BlockingTimes day, TrainLog log, List<HoldPeriod> periods)
{
    public BlockingTimes Day => day;

    public TrainLog Log => log;

    public List<HoldPeriod> Periods => periods;

    public int Index => log.Train.Index;

    public string Name => log.Train.Name;

    public TrainPath Path { get; } = log.Train.Authority.Path;

    /// <summary>Those of its holds between two steps that another train could need too.</summary>
    public IEnumerable<BlockingTime> TimesBetween(int firstStep, int lastStep)
    {
        for (int hold = Path.Steps[firstStep].OldestHold; hold < Path.HoldsBefore(lastStep + 1); hold++)
        {
            if (Path.Holds[hold].Resource.Exists)
            {
                yield return new BlockingTime(this, hold);
            }
        }
    }

    /// <summary>When it leaves a node of its route, or passes it.</summary>
    public SimTime Leaves(int node) =>
        (log.Train.Itinerary.StandsAt(node) && node < Path.Route.Legs ? log.TimeLeaving(node) : null) ?? Reaches(node);

    /// <summary>When it comes to a stand at a node of its route, or passes it.</summary>
    public SimTime Reaches(int node) =>
        (log.Train.Itinerary.StandsAt(node) ? log.TimeAtRest(node) : log.TimeReaching(Path.Route.Offsets[node]))
        ?? day.Logbook.Clock.TimeAt(log.End);
}
