using RailwaySim.Collections;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>What a Variation line varies. Its number keys the draws, so the order never changes.</summary>
internal enum Varied
{
    /// <summary>The seconds by which a train starts late from its origin.</summary>
    Departure,

    /// <summary>The seconds that a call takes beyond the train's least dwell.</summary>
    Dwell,

    /// <summary>The share by which a run from one stand to the next takes longer than the fastest.</summary>
    Running,

    /// <summary>The seconds for which a train is held at its origin or a call, on top of the above.</summary>
    Incident,

    /// <summary>A factor on all the draws above.</summary>
    Scale,

    /// <summary>The standard deviation of a factor on all draws, which is drawn once a day and is 1 on average.</summary>
    Days,
}

/// <summary>Hours of every day. They pass midnight if they end before they start.</summary>
internal readonly record struct Hours(SimTime From, SimTime To)
{
    private static readonly long Day = SimTime.FromDays(1).Microseconds;

    public bool Contain(SimTime time)
    {
        var ofDay = new SimTime(time.Microseconds % Day);
        return From < To ? ofDay >= From && ofDay < To : ofDay >= From || ofDay < To;
    }
}

/// <summary>The quickest way from one node to another. It has names, so that it also applies to an altered network.</summary>
internal sealed record LineStretch(string From, string To, bool IsBothWays);

/// <summary>Everyday lateness: one Variation line, at one of its places.</summary>
/// <param name="Size">The mean of the draws that are not zero, in the unit of what is varied.</param>
internal sealed record Variation(Varied Varied, double Size)
{
    /// <summary>The share of the draws that are not zero.</summary>
    public double Share { get; init; } = 1;

    /// <summary>See <see cref="DelayDistribution"/>. A line without it draws exponentially, as a tail of 1 does.</summary>
    public double? Tail { get; init; }

    public string? Station { get; init; }

    public LineStretch? Stretch { get; init; }

    /// <summary>The kind of service to which it applies; null for all.</summary>
    public string? Kind { get; init; }

    /// <summary>The mean kilometres between the calls of the trains to which it applies; null for all.</summary>
    public Spread? Spacing { get; init; }

    public Hours? Hours { get; init; }

    public bool IsNone => Size == 0 || Share == 0;

    /// <remarks>A line without a tail uses the stream just as release 1.0 did, so that its seeds give the same days.</remarks>
    public double Draw(Chance chance) =>
        Tail is { } tail ? Size * new DelayDistribution(Share, tail).At(DelayDistribution.Rarity(chance))
        : chance.NextDouble() < Share ? chance.NextExponential(Size)
        : 0;
}
