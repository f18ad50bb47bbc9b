using RailwaySim.Units;

namespace RailwaySim.Trains;

/// <summary>The vehicles of a train, taken as one body.</summary>
internal abstract record Consist
{
    public Length Length { get; init; }

    public Speed TopSpeed { get; init; } = Speed.Unlimited;

    /// <summary>Caps traction at power over speed.</summary>
    public Power Power { get; init; } = Power.Unlimited;
}

/// <summary>The four numbers of a train line.</summary>
internal sealed record PlainConsist(Mass Mass, double Friction, Force Traction, Force Brake) : Consist;

/// <summary>A real train, from its vehicles' data sheets.</summary>
/// <param name="RotatingMassFactor">How much heavier its turning parts make it to accelerate.</param>
internal sealed record RollingStock(
    string Name,
    Mass Mass,
    double RotatingMassFactor,
    IReadOnlyList<TractiveEffort> Traction,
    RunningResistance Resistance,
    Acceleration Braking
) : Consist;

/// <summary>A force for each speed: straight lines between the rows, and level beyond them. Speeds are in m/s and rise.</summary>
internal sealed record TractiveEffort(double[] Speeds, double[] Newtons)
{
    public Force At(Speed speed)
    {
        int found = Array.BinarySearch(Speeds, speed.MetresPerSecond);
        if (found >= 0)
        {
            return new Force(Newtons[found]);
        }

        int above = ~found;
        if (above == 0 || above == Speeds.Length)
        {
            return new Force(above == 0 ? Newtons[0] : Newtons[^1]);
        }

        return new Force(Between(above - 1, above, speed.MetresPerSecond));
    }

    /// <summary>The last digit of <see cref="double.Lerp"/> differs between processors, and a run must not.</summary>
    private double Between(int below, int above, double speed)
    {
        double share = (speed - Speeds[below]) / (Speeds[above] - Speeds[below]);
        return Newtons[below] + (share * (Newtons[above] - Newtons[below]));
    }
}

/// <summary>The Davis formula A + B·v + C·v², in newtons and m/s.</summary>
internal readonly record struct RunningResistance(double A, double B, double C)
{
    public Force At(Speed speed) => new(A + (speed.MetresPerSecond * (B + (speed.MetresPerSecond * C))));

    public static RunningResistance operator +(RunningResistance one, RunningResistance other) =>
        new(one.A + other.A, one.B + other.B, one.C + other.C);
}
