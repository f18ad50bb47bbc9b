using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>A factor on one source at one place, or on all sources in some hours. It stays 1 until it is chosen.</summary>
internal sealed class Adjustment
{
    public Adjustment(DelaySource source, string? station, LineStretch? stretch)
    {
        Source = source;
        Station = station;
        Stretch = stretch;
        Factor = new Parameter(1, least: 0.01, most: 100);
    }

    public Adjustment(Hours hours, string? kind)
    {
        Hours = hours;
        Kind = kind;

        // Places differ a lot, but hours that seem to differ more than twofold are made so by a few bad days.
        Factor = new Parameter(1, least: 0.5, most: 2);
    }

    public DelaySource? Source { get; }

    public string? Station { get; }

    public LineStretch? Stretch { get; }

    public Hours? Hours { get; }

    /// <summary>With hours, the kind of service to which they apply; null for all.</summary>
    public string? Kind { get; }

    public bool IsChosen { get; set; }

    /// <summary>
    /// What the draws to which it applies come to for a train that meets it, on average and without any factor.
    /// </summary>
    public double UsualSeconds => Math.Max(1e-6, Draws.Sum(each => each.Key.Mean.Value * each.Value) / Trains.Count);

    public double SecondsAdded => (Factor.Value - 1) * UsualSeconds;

    /// <summary>For each source, how many of its draws it applies to, in the unit of the source's mean.</summary>
    public Dictionary<DelaySource, double> Draws { get; } = [];

    public HashSet<int> Trains { get; } = [];

    public Parameter Factor { get; }
}
