namespace RailwaySim.Solving;

/// <param name="Release">How long the resource stays taken after the operation has ended.</param>
internal readonly record struct Use(int Resource, long Release);

internal readonly record struct CostTerm(long Threshold, long Coefficient, long Increment)
{
    public Int128 At(long time) => time < Threshold ? 0 : Increment + ((Int128)Coefficient * (time - Threshold));
}

internal sealed record Operation(int[] Successors, long Duration, Use[] Uses)
{
    public long Earliest { get; init; }

    public long Latest { get; init; } = long.MaxValue;

    public List<CostTerm> Costs { get; } = [];
}

/// <summary>
/// A dispatching problem in the model of DISPLIB. A train's operations are in an order in which successors come later.
/// </summary>
internal sealed record Problem(Operation[][] Trains, List<string> Resources);

/// <summary>A train begins an operation. A solution is a list of these, in which the order among equal times matters.</summary>
internal readonly record struct Start(long Time, int Train, int Operation);
