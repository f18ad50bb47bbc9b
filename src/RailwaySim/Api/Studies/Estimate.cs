using RailwaySim.Collections;

namespace RailwaySim.Api;

/// <summary>A mean over the days of a study, and how far it can be trusted.</summary>
/// <typeparam name="T">A duration, or a share from 0 to 1.</typeparam>
public sealed class Estimate<T>
    where T : struct
{
    internal Estimate(T mean, T? margin)
    {
        Mean = mean;
        Margin = margin;
    }

    /// <summary>The mean.</summary>
    public T Mean { get; }

    /// <summary>Half the width of the 95 % confidence interval of the mean. Null with fewer than two days.</summary>
    public T? Margin { get; }

    /// <summary>The mean and its margin, such as <c>00:01:30 ± 00:00:05</c>, in the invariant culture.</summary>
    public override string ToString() =>
        Margin is { } margin ? FormattableString.Invariant($"{Mean} ± {margin}") : FormattableString.Invariant($"{Mean}");
}

internal static class Estimate
{
    public static Estimate<TimeSpan> OfSeconds(Moments seconds) =>
        new(
            TimeConversions.SpanOfSeconds(seconds.Mean),
            seconds.Margin is { } margin ? TimeConversions.SpanOfSeconds(margin) : null
        );

    public static Estimate<double> OfShare(Moments share) => new(share.Mean, share.Margin);
}
