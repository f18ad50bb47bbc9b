namespace RailwaySim.Collections;

/// <summary>Count, mean, spread and extremes of values seen one at a time (Welford's method).</summary>
internal struct Moments
{
    // Student's t at 97.5 % for 1 to 10 degrees of freedom.
    private static readonly double[] SmallT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

    private double squares;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    public double Min { get; private set; }

    public double Max { get; private set; }

    public readonly double StandardDeviation => Count < 2 ? 0 : Math.Sqrt(squares / (Count - 1));

    /// <summary>Half the width of the 95 % confidence interval of the mean; unknown with fewer than two values.</summary>
    public readonly double? Margin => Count < 2 ? null : StudentT(Count - 1) * StandardDeviation / Math.Sqrt(Count);

    public void Add(double value)
    {
        Min = Count == 0 ? value : Math.Min(Min, value);
        Max = Count == 0 ? value : Math.Max(Max, value);
        Count++;
        double before = value - Mean;
        Mean += before / Count;
        squares += before * (value - Mean);
    }

    // Beyond the table, the series in 1/ν is right to three decimals.
    private static double StudentT(long freedom) =>
        freedom <= SmallT.Length
            ? SmallT[freedom - 1]
            : 1.959964 + ((2.372272 + ((2.8225 + (2.556 / freedom)) / freedom)) / freedom);
}
