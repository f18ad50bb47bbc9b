namespace RailwaySim.Solving;

/// <summary>
/// Logarithms and powers to about five digits, from plain arithmetic. Those of <see cref="Math"/> come from the operating system
/// and may differ in the last digit, which could send a search another way on another machine.
/// </summary>
internal static class PortableMath
{
    private const double LogOfTwo = 0.6931471805599453;

    /// <summary>The natural logarithm of a positive number.</summary>
    public static double Log(double value)
    {
        int exponent = Math.ILogB(value);
        double mantissa = Math.ScaleB(value, -exponent);

        // This is the series of twice the inverse hyperbolic tangent.
        double ratio = (mantissa - 1) / (mantissa + 1);
        double square = ratio * ratio;
        double series = 1 + (square * ((1.0 / 3) + (square * ((1.0 / 5) + (square * ((1.0 / 7) + (square * (1.0 / 9))))))));
        return (exponent * LogOfTwo) + (2 * ratio * series);
    }

    /// <summary>The number that lies a share of the way from one positive number to another, on a logarithmic scale.</summary>
    public static double Between(double from, double to, double share) => from * Exp(share * Log(to / from));

    private static double Exp(double value)
    {
        const int Terms = 7;
        double doublings = Math.Floor(value / LogOfTwo);
        double rest = value - (doublings * LogOfTwo);
        double series = 1;
        for (int term = Terms; term > 0; term--)
        {
            series = 1 + (series * (rest / term));
        }

        return Math.ScaleB(series, (int)doublings);
    }
}
