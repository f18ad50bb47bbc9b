using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>A blocking time on a line, with its two moments worked out.</summary>
internal sealed record LineBlock(BlockingTime Time)
{
    public int Resource { get; } = Time.Hold.Resource.Index;

    public SimTime Begin { get; } = Time.Begin;

    public SimTime End { get; } = Time.End;
}

/// <summary>The blocking times of two runs on one resource.</summary>
internal readonly record struct SharedBlock(LineBlock Own, LineBlock Other)
{
    /// <summary>How much later the other run would have to be, to come just after this one. Negative if it has room.</summary>
    public SimTime Push => Own.End - Other.Begin;

    public bool Overlaps => Own.Time.Granted < Other.Time.FreeAgain && Other.Time.Granted < Own.Time.FreeAgain;
}

/// <summary>One unbroken run of a train along a line, or along a part of it, in one direction.</summary>
internal sealed class LineRun
{
    private readonly DiagramLine line;

    private LineRun(BlockingTrain train, DiagramLine line, int firstNode, int lastNode)
    {
        this.line = line;
        Train = train;
        FirstNode = firstNode;
        LastNode = lastNode;
        Enters = train.Leaves(firstNode);
        Leaves = train.Reaches(lastNode);
    }

    public BlockingTrain Train { get; }

    /// <summary>Where on the train's route it enters the line.</summary>
    public int FirstNode { get; }

    public int LastNode { get; }

    public SimTime Enters { get; }

    public SimTime Leaves { get; }

    public double StartKilometre => line.KilometreOf(Route.Nodes[FirstNode])!.Value;

    public double EndKilometre => line.KilometreOf(Route.Nodes[LastNode])!.Value;

    /// <summary>Whether it runs from A towards B.</summary>
    public bool IsForward => StartKilometre < EndKilometre;

    public bool IsWhole => LastNode - FirstNode == line.Route.Legs;

    /// <summary>Whether it could cross an opposing train on the way. A track plan may have a loop at any of its nodes.</summary>
    public bool HasCrossingPlace =>
        Enumerable
            .Range(FirstNode + 1, LastNode - FirstNode - 1)
            .Any(node =>
                Route.IsOnPlan
                || Route.Nodes[node] is { IsStation: true, Platforms: > 1 }
                || Math.Max(Route.Rails[node - 1].Tracks, Route.Rails[node].Tracks) > 1
            );

    /// <summary>Its blocking times on the line, in the order of travel. A station with several platforms is no block.</summary>
    public IEnumerable<BlockingTime> Times =>
        Train
            .TimesBetween(Train.Path.StepTo(FirstNode) + 1, Train.Path.StepTo(LastNode))
            .Where(time => !time.Hold.IsPool && IsOnLine(time.Extent));

    /// <summary>Its blocking times that count for the direction from A to B, in the order of their resources.</summary>
    public List<LineBlock> Blocks =>
        field ??= [.. Times.Where(Counts).Select(time => new LineBlock(time)).OrderBy(block => block.Resource)];

    private Route Route => Train.Path.Route;

    /// <summary>In the order in which they enter.</summary>
    public static List<LineRun> On(DiagramLine line, IEnumerable<BlockingTrain> trains) =>
        [.. trains.SelectMany(train => RunsOf(train, line)).OrderBy(run => run.Enters.Microseconds)];

    /// <summary>Where a part of the train's path lies on the line, as far as it does.</summary>
    public double KilometreOf(Position position)
    {
        long along = Math.Clamp(position.Nanometres, Route.Offsets[FirstNode], Route.Offsets[LastNode]);
        return line.KilometreOf(Route, Math.Clamp(Route.LegAt(along), FirstNode, LastNode - 1), along)!.Value;
    }

    /// <summary>Whether the extent lies at least partly between the run's two ends.</summary>
    public bool IsOnLine(PathExtent extent) =>
        extent.To.Nanometres > Route.Offsets[FirstNode] && extent.From.Nanometres < Route.Offsets[LastNode];

    /// <summary>Whether the extent is on the line, or is a station or junction at one of the run's ends.</summary>
    public bool Touches(PathExtent extent) =>
        IsOnLine(extent)
        || (
            extent.From == extent.To
            && extent.To.Nanometres >= Route.Offsets[FirstNode]
            && extent.To.Nanometres <= Route.Offsets[LastNode]
        );

    /// <summary>What two runs both need, but for a platform at which one takes over the other's vehicles.</summary>
    public List<SharedBlock> SharedWith(LineRun other)
    {
        List<SharedBlock> shared = [];
        List<LineBlock> others = other.Blocks;
        int first = 0;
        foreach (LineBlock own in Blocks)
        {
            while (first < others.Count && others[first].Resource < own.Resource)
            {
                first++;
            }

            for (int index = first; index < others.Count && others[index].Resource == own.Resource; index++)
            {
                if (other == this || own.Time.Party != others[index].Time.Party || own.Time.Party < 0)
                {
                    shared.Add(new SharedBlock(own, others[index]));
                }
            }
        }

        return shared;
    }

    private static IEnumerable<LineRun> RunsOf(BlockingTrain train, DiagramLine line)
    {
        Route route = train.Path.Route;
        for (int leg = 0; leg < route.Legs; leg++)
        {
            if (!line.Has(route.Rails[leg]))
            {
                continue;
            }

            int first = leg;
            while (leg + 1 < route.Legs && line.Has(route.Rails[leg + 1]) && route.Rails[leg + 1] != route.Rails[leg])
            {
                leg++;
            }

            yield return new LineRun(train, line, first, leg + 1);
        }
    }

    /// <summary>A train from B to A counts only on single track.</summary>
    private bool Counts(BlockingTime time)
    {
        if (IsForward)
        {
            return true;
        }

        PathExtent extent = time.Extent;
        int leg = Route.LegAt((extent.From.Nanometres + extent.To.Nanometres) / 2);
        return Route.Rails[Math.Clamp(leg, FirstNode, LastNode - 1)].Tracks == 1;
    }
}
