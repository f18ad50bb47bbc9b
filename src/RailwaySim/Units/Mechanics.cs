using System.Globalization;

namespace RailwaySim.Units;

/// <summary>The mass of a train or a vehicle.</summary>
public readonly record struct Mass
{
    internal Mass(double kilograms) => Kilograms = kilograms;

    /// <summary>The mass in kilograms.</summary>
    public double Kilograms { get; init; }

    /// <summary>The mass in tonnes.</summary>
    public double Tonnes => Kilograms / 1000;

    /// <summary>So many tonnes.</summary>
    public static Mass FromTonnes(double value) => new(value * 1000);

    /// <summary>Such as <c>400 t</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Tonnes:G15} t");
}

/// <summary>A force along the track.</summary>
public readonly record struct Force
{
    internal Force(double newtons) => Newtons = newtons;

    /// <summary>The force in newtons.</summary>
    public double Newtons { get; init; }

    /// <summary>The force in kilonewtons.</summary>
    public double Kilonewtons => Newtons / 1000;

    /// <summary>So many kilonewtons.</summary>
    public static Force FromKilonewtons(double value) => new(value * 1000);

    /// <summary>Such as <c>240 kN</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Kilonewtons:G15} kN");
}

/// <summary>The power at the wheels.</summary>
public readonly record struct Power
{
    internal Power(double watts) => Watts = watts;

    /// <summary>The power in watts.</summary>
    public double Watts { get; init; }

    /// <summary>The power in kilowatts.</summary>
    public double Kilowatts => Watts / 1000;

    internal static Power Unlimited => new(double.PositiveInfinity);

    /// <summary>So many kilowatts.</summary>
    public static Power FromKilowatts(double value) => new(value * 1000);

    /// <summary>Such as <c>700 kW</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Kilowatts:G15} kW");
}

internal readonly record struct Acceleration(double MetresPerSecondSquared);

/// <summary>Rise over run, positive uphill.</summary>
public readonly record struct Gradient
{
    internal Gradient(double slope) => Slope = slope;

    /// <summary>The metres of rise for each metre.</summary>
    public double Slope { get; init; }

    /// <summary>The gradient in metres for each kilometre.</summary>
    public double Permille => Slope * 1000;

    internal Gradient Reversed => new(-Slope);

    /// <summary>So many metres for each kilometre.</summary>
    public static Gradient FromPermille(double value) => new(value / 1000);

    /// <summary>Such as <c>12 ‰</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Permille:G15} ‰");
}
