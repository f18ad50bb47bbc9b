using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// The vehicles of a train as a state file holds them. Each quantity is an object that names its unit.

internal sealed record StoredMass(double Kilograms);

internal sealed record StoredForce(double Newtons);

internal sealed record StoredPower(double Watts);

internal sealed record StoredSpeed(double MetresPerSecond);

internal sealed record StoredAcceleration(double MetresPerSecondSquared);

internal sealed record StoredGradient(double Slope);

internal sealed record StoredTraction(double[] Speeds, double[] Newtons);

internal sealed record StoredResistance(double A, double B, double C);

internal sealed record StoredPlainConsist(
    StoredMass Mass,
    double Friction,
    StoredForce Traction,
    StoredForce Brake,
    Length Length,
    StoredSpeed TopSpeed,
    StoredPower Power
)
{
    public static StoredPlainConsist Of(PlainConsist consist) =>
        new(
            new StoredMass(consist.Mass.Kilograms),
            consist.Friction,
            new StoredForce(consist.Traction.Newtons),
            new StoredForce(consist.Brake.Newtons),
            consist.Length,
            new StoredSpeed(consist.TopSpeed.MetresPerSecond),
            new StoredPower(consist.Power.Watts)
        );

    public Consist ToConsist() =>
        new PlainConsist(new Mass(Mass.Kilograms), Friction, new Force(Traction.Newtons), new Force(Brake.Newtons))
        {
            Length = Length,
            TopSpeed = new Speed(TopSpeed.MetresPerSecond),
            Power = new Power(Power.Watts),
        };
}

internal sealed record StoredStock(
    string Name,
    StoredMass Mass,
    double RotatingMassFactor,
    List<StoredTraction> Traction,
    StoredResistance Resistance,
    StoredAcceleration Braking,
    Length Length,
    StoredSpeed TopSpeed,
    StoredPower Power
)
{
    public static StoredStock Of(RollingStock stock) =>
        new(
            stock.Name,
            new StoredMass(stock.Mass.Kilograms),
            stock.RotatingMassFactor,
            [.. stock.Traction.Select(effort => new StoredTraction(effort.Speeds, effort.Newtons))],
            new StoredResistance(stock.Resistance.A, stock.Resistance.B, stock.Resistance.C),
            new StoredAcceleration(stock.Braking.MetresPerSecondSquared),
            stock.Length,
            new StoredSpeed(stock.TopSpeed.MetresPerSecond),
            new StoredPower(stock.Power.Watts)
        );

    public Consist ToConsist() =>
        new RollingStock(
            Name,
            new Mass(Mass.Kilograms),
            RotatingMassFactor,
            Traction.ConvertAll(effort => new TractiveEffort(effort.Speeds, effort.Newtons)),
            new RunningResistance(Resistance.A, Resistance.B, Resistance.C),
            new Acceleration(Braking.MetresPerSecondSquared)
        )
        {
            Length = Length,
            TopSpeed = new Speed(TopSpeed.MetresPerSecond),
            Power = new Power(Power.Watts),
        };
}
