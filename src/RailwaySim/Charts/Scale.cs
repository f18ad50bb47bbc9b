namespace RailwaySim.Charts;

/// <summary>Maps the values of an axis to pixels, and picks round values to mark.</summary>
internal readonly record struct Scale(double Low, double High, double FromPixel, double ToPixel)
{
    private static readonly double[] TimeSteps =
    [
        1,
        5,
        10,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10_800,
        21_600,
        43_200,
        86_400,
    ];

    public double this[double value] => FromPixel + ((value - Low) / (High - Low) * (ToPixel - FromPixel));

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no less than a value.</summary>
    public static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        int factor =
            value <= power ? 1
            : value <= 2 * power ? 2
            : value <= 5 * power ? 5
            : 10;
        return power * factor;
    }

    /// <summary>The least round time on a clock that is no less than some seconds.</summary>
    public static double RoundUpTime(double seconds) =>
        Array.Find(TimeSteps, step => step >= seconds) is > 0 and double found ? found : 86_400 * RoundUp(seconds / 86_400);

    /// <summary>The difference in value that so many pixels stand for.</summary>
    public double ValueOf(double pixels) => pixels * (High - Low) / Math.Abs(ToPixel - FromPixel);

    public IEnumerable<double> Marks(double step)
    {
        for (double count = Math.Ceiling((Low / step) - 1e-9); count <= (High / step) + 1e-9; count++)
        {
            // Adding zero turns a negative zero into a plain one.
            yield return (count * step) + 0.0;
        }
    }
}
