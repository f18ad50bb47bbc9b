using RailwaySim.Capacity.Blocking;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>The least interval at which one train can follow another onto a line, and run along it unhindered.</summary>
/// <param name="Place">The block that decides it. Null for two trains that share none.</param>
internal sealed record Headway(LineRun Leader, LineRun Follower, SimTime Least, BlockName? Place)
{
    /// <summary>The interval that the timetable gives them.</summary>
    public SimTime Timetabled => Follower.Enters - Leader.Enters;

    /// <summary>What the timetable has to spare. It is negative for a conflict.</summary>
    public SimTime Buffer => Timetabled - Least;

    /// <summary>For each two trains that follow each other over the whole line, from A to B.</summary>
    /// <param name="runs">In the order in which they enter.</param>
    public static List<Headway> Of(IEnumerable<LineRun> runs)
    {
        List<LineRun> through = [.. runs.Where(run => run.IsForward && run.IsWhole)];
        return [.. through.Zip(through.Skip(1), Between)];
    }

    private static Headway Between(LineRun leader, LineRun follower)
    {
        List<SharedBlock> shared = leader.SharedWith(follower);
        if (!shared.Exists(block => block.Overlaps))
        {
            // Beyond the place where the timetable has the follower overtake, it follows no longer.
            shared.RemoveAll(block => block.Other.Time.Granted < block.Own.Time.Granted);
        }

        if (shared.Count == 0)
        {
            return new Headway(leader, follower, SimTime.Zero, null);
        }

        // Of blocks that are as good as alike, the first is named.
        SimTime push = shared.Max(block => block.Push);
        SimTime alike = push - SimTime.FromSeconds(0.001);
        SharedBlock deciding = shared.Where(block => block.Push >= alike).MinBy(block => block.Other.Time.Number);
        SimTime least = SimTime.Max(SimTime.Zero, follower.Enters - leader.Enters + push);
        return new Headway(leader, follower, least, BlockName.Of(deciding.Other.Time));
    }
}
