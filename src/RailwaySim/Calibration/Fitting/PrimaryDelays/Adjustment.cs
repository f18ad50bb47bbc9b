using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>A factor on one source at one place, or on all sources in some hours. It stays 1 until it is chosen.</summary>
internal sealed class Adjustment
{
    private readonly Parameter ofPlace = new(1, 0.01, 100);
    private readonly Parameter ofHours = new(1, 0.5, 2);

    public DelaySource? Source { get; init; }

    public string? Station { get; init; }

    public LineStretch? Stretch { get; init; }

    public Hours? Hours { get; init; }

    /// <summary>With hours, the kind of service to which they apply; null for all.</summary>
    public string? Kind { get; init; }

    public bool IsChosen { get; set; }

    /// <summary>
    /// What the draws to which it applies come to for a train that meets it, on average and without any factor.
    /// </summary>
    public double UsualSeconds => Math.Max(1e-6, Draws.Sum(each => each.Key.Mean.Value * each.Value) / Trains.Count);

    public double SecondsAdded => (Factor.Value - 1) * UsualSeconds;

    /// <summary>For each source, how many of its draws it applies to, in the unit of the source's mean.</summary>
    public Dictionary<DelaySource, double> Draws { get; } = [];

    public HashSet<int> Trains { get; } = [];

    /// <summary>Places differ a lot, but hours that seem to differ more than twofold are made so by a few bad days.</summary>
    public Parameter Factor => Hours is null ? ofPlace : ofHours;
}
