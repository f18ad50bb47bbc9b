using RailwaySim.Collections;

namespace RailwaySim.Disruptions;

/// <summary>
/// Draws that are zero but for a share, which has a mean of 1 and a Weibull distribution: an exponential draw to the power of
/// the tail. Below a tail of 1 the draws lie close to the mean, and above it most are small and a few are very large.
/// A draw moves smoothly with both figures, which lets a calibration follow their gradient.
/// </summary>
internal readonly struct DelayDistribution(double share, double tail)
{
    public const double LightestTail = 0.05;
    public const double HeaviestTail = 3;

    private readonly double logOfShare = Math.Log(share);
    private readonly double logOfMean = LogGamma(1 + tail);

    /// <summary>All the chance in a draw: one in e to this power is rarer.</summary>
    public static double Rarity(Chance chance) => chance.NextExponential(1);

    /// <summary>The natural logarithm of the gamma function, by Stirling's series, for values from 1 on.</summary>
    public static double LogGamma(double value)
    {
        // The series is good to 1e-8 from 8 on, and each step up multiplies the function by its argument.
        double product = 1;
        for (; value < 8; value++)
        {
            product *= value;
        }

        double series = (1 / (12 * value)) - (1 / (360 * value * value * value)) + (1 / (1260 * Math.Pow(value, 5)));
        return ((value - 0.5) * Math.Log(value)) - value + (0.5 * Math.Log(2 * Math.PI)) + series - Math.Log(product);
    }

    /// <summary>The exponential draw that a rarity stands for. It is not above zero for the draws that are zero.</summary>
    public double Excess(double rarity) => rarity + logOfShare;

    public double At(double rarity) => Excess(rarity) is > 0 and double excess ? OfLogExcess(Math.Log(excess)) : 0;

    public double OfLogExcess(double logOfExcess) => Math.Exp((tail * logOfExcess) - logOfMean);
}
