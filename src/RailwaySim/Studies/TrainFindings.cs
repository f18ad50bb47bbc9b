using RailwaySim.Collections;
using RailwaySim.Engine;

namespace RailwaySim.Studies;

/// <summary>One train over all days. Seconds; all but the count of stalls are over the days on which it arrived.</summary>
internal sealed class TrainFindings(TrainLine train)
{
    private Moments delay;
    private Histogram delays;

    public TrainLine Train { get; } = train;

    /// <summary>Negative if early. Travel time is this plus <see cref="Allowed"/>.</summary>
    public Moments Delay => delay;

    public double Allowed => (Train.Due - Train.Departure).Seconds;

    public long Stalls { get; private set; }

    public Totals Totals { get; } = new();

    public double DelayQuantile(double share) => Math.Clamp(delays.Quantile(share), delay.Min, delay.Max);

    public void Add(in Journey journey, double? late, long direct)
    {
        if (late is not { } seconds)
        {
            Stalls++;
            return;
        }

        delay.Add(seconds);
        delays.Add(seconds);
        Totals.Add(in journey, seconds, direct);
    }
}
