namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>
/// A positive number that is being fitted. It moves by the rule of Adam (Kingma and Ba 2015) on its logarithm, so each step
/// changes it by about the same factor, whatever its unit and however many trains it concerns.
/// </summary>
internal sealed class Parameter(double value, double least, double most)
{
    // The weights of the past in the running means. They are lower than is usual, because a round has only some dozen steps.
    private const double MemoryOfSlope = 0.7;
    private const double MemoryOfSquare = 0.95;

    private double meanSlope;
    private double meanSquare;
    private int steps;

    public double Value { get; private set; } = Math.Clamp(value, least, most);

    /// <summary>The derivative of the misfit by the logarithm of the value, added up for the next step.</summary>
    public double Slope { get; set; }

    public void Set(double next) => Value = Math.Clamp(next, least, most);

    /// <param name="stride">The most by which the logarithm changes, roughly.</param>
    public void Step(double stride)
    {
        steps++;
        meanSlope = double.Lerp(Slope, meanSlope, MemoryOfSlope);
        meanSquare = double.Lerp(Slope * Slope, meanSquare, MemoryOfSquare);
        double slope = meanSlope / (1 - Math.Pow(MemoryOfSlope, steps));
        double size = Math.Sqrt(meanSquare / (1 - Math.Pow(MemoryOfSquare, steps)));
        Set(size == 0 ? Value : Value * Math.Exp(-stride * slope / size));
        Slope = 0;
    }
}
