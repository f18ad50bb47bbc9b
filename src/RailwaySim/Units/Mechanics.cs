namespace RailwaySim.Units;

internal readonly record struct Mass(double Kilograms)
{
    public static Mass FromTonnes(double value) => new(value * 1000);
}

internal readonly record struct Force(double Newtons)
{
    public static Force FromKilonewtons(double value) => new(value * 1000);
}

internal readonly record struct Power(double Watts)
{
    public static Power Unlimited => new(double.PositiveInfinity);

    public static Power FromKilowatts(double value) => new(value * 1000);
}

internal readonly record struct Acceleration(double MetresPerSecondSquared);

/// <summary>Rise over run, positive uphill.</summary>
internal readonly record struct Gradient(double Slope)
{
    public double Permille => Slope * 1000;

    public Gradient Reversed => new(-Slope);

    public static Gradient FromPermille(double value) => new(value / 1000);
}
