using RailwaySim.Studies;

namespace RailwaySim.Api;

/// <summary>One train over the days of a study. All but its stalls are of the days on which it arrived.</summary>
public sealed class TrainSummary
{
    private readonly TrainFindings train;

    internal TrainSummary(TrainFindings train) => this.train = train;

    /// <inheritdoc cref="TrainRun.Name"/>
    public string Name => train.Train.Name;

    /// <summary>Its mean delay, in which an early arrival counts as none.</summary>
    public TimeSpan MeanDelay => TimeConversions.SpanOfSeconds(train.Totals.Lateness);

    /// <summary>The share of its arrivals that were within three minutes, from 0 to 1.</summary>
    public double Punctuality => train.Totals.Within3Minutes;

    /// <summary>The mean sum of its waits.</summary>
    public TimeSpan MeanWait => TimeConversions.SpanOfSeconds(train.Totals.Waited);

    /// <summary>On how many days it could never arrive.</summary>
    public long Stalls => train.Stalls;

    /// <summary>
    /// The delay that a share of its arrivals did not exceed, to within a second or 2 %. It is negative if early.
    /// </summary>
    /// <param name="share">From 0 to 1: 0.5 for the median.</param>
    public TimeSpan DelayQuantile(double share) =>
        share is >= 0 and <= 1
            ? TimeConversions.SpanOfSeconds(train.DelayQuantile(share))
            : throw new ArgumentOutOfRangeException(nameof(share), share, "A share is from 0 to 1.");
}

/// <summary>A node, a rail, or a junction or platform of a track plan, for which trains had to wait.</summary>
public sealed class Bottleneck
{
    internal Bottleneck(Findings findings, int place)
    {
        Place = findings.Outline.NameOf(place);
        WaitingPerDay = TimeConversions.SpanOfSeconds(findings.WaitingCausedBy(place));
    }

    /// <summary>Its name.</summary>
    public string Place { get; }

    /// <summary>The sum of all waits for it on a mean day.</summary>
    public TimeSpan WaitingPerDay { get; }
}

/// <summary>
/// The variant less the base, paired day by day so that their shared luck drops out. Only trains that arrive in both count.
/// </summary>
public sealed class VariantEffect
{
    internal VariantEffect(Comparison comparison)
    {
        TravelTime = Estimate.OfSeconds(comparison.TravelTime.Difference);
        Delay = Estimate.OfSeconds(comparison.Lateness.Difference);
        Paired weighted = comparison.WeightedLateness;
        WeightedDelay = weighted.Base.Count > 0 ? Estimate.OfSeconds(weighted.Difference) : null;
        Waiting = Estimate.OfSeconds(comparison.Waiting.Difference);
        Punctuality = Estimate.OfShare(comparison.Punctuality.Difference);
    }

    /// <summary>
    /// The change in the mean travel time. It is the fair measure, as a faster railway also shortens what delay is measured
    /// against.
    /// </summary>
    public Estimate<TimeSpan> TravelTime { get; }

    /// <summary>The change in the mean delay.</summary>
    public Estimate<TimeSpan> Delay { get; }

    /// <summary>
    /// The change in the mean delay with each train weighted by its priority, which is what an order tries to lower. It is null
    /// unless two orders are compared and the priorities differ.
    /// </summary>
    public Estimate<TimeSpan>? WeightedDelay { get; }

    /// <summary>The change in the mean sum of a train's waits.</summary>
    public Estimate<TimeSpan> Waiting { get; }

    /// <summary>The change in the share of the trains that arrive within three minutes.</summary>
    public Estimate<double> Punctuality { get; }
}
