using RailwaySim.Motion.Forces;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>Sums vehicles into one train, by the model of TrainRuns.jl.</summary>
internal static class Formation
{
    // Air resistance is given at 100 km/h, and is reckoned with a head wind of 15 km/h.
    private const double ReferenceSpeed = 100 / 3.6;
    private const double HeadWind = 15 / 3.6;
    private const double NewtonsPerTonneAndPermille = StockDynamics.Gravity;

    // The braking rates in m/s² of a train whose file gives none.
    private const double PassengerBraking = 0.375;
    private const double FreightBraking = 0.225;

    public static RollingStock Assemble(string name, List<(Vehicle Vehicle, int Count)> vehicles)
    {
        double Sum(Func<Vehicle, double> value) => vehicles.Sum(kind => kind.Count * value(kind.Vehicle));
        double OfWagons(Func<Vehicle, double> value) => Sum(vehicle => vehicle.IsPowered ? 0 : value(vehicle));
        bool isPassenger = vehicles.Exists(kind => kind.Vehicle.CarriesPassengers);
        List<(Vehicle Vehicle, int Count)> powered = vehicles.FindAll(kind => kind.Vehicle.IsPowered);

        // Wagons' coefficients are plain means. A freight train has no rolling term and meets no wind.
        double weightOfEach = OfWagons(wagon => wagon.LoadedTonnes) * NewtonsPerTonneAndPermille / Math.Max(1, OfWagons(_ => 1));
        RunningResistance resistance =
            Air(weightOfEach * OfWagons(wagon => wagon.Air), isPassenger ? HeadWind : 0)
            + new RunningResistance(
                weightOfEach * OfWagons(wagon => wagon.Base),
                isPassenger ? weightOfEach * OfWagons(wagon => wagon.Rolling) / ReferenceSpeed : 0,
                0
            );
        foreach ((Vehicle unit, int count) in powered)
        {
            double weight = count * NewtonsPerTonneAndPermille;
            resistance +=
                Air(weight * unit.Air * unit.Tonnes, HeadWind)
                + new RunningResistance(
                    weight * ((unit.Base * unit.DrivenTonnes) + (unit.Rolling * (unit.Tonnes - unit.DrivenTonnes))),
                    0,
                    0
                );
        }

        return new RollingStock(
            name,
            Mass.FromTonnes(Sum(vehicle => vehicle.LoadedTonnes)),
            Sum(vehicle => vehicle.RotatingMass * vehicle.Tonnes) / Sum(vehicle => vehicle.Tonnes),
            powered.ConvertAll(kind => Times(kind.Count, kind.Vehicle.Effort)),
            resistance,
            new Acceleration(powered[0].Vehicle.Braking ?? (isPassenger ? PassengerBraking : FreightBraking))
        )
        {
            Length = Length.FromMetres(Sum(vehicle => vehicle.Metres)),
            TopSpeed = new Speed(vehicles.Min(kind => kind.Vehicle.TopSpeed)),
        };
    }

    private static TractiveEffort Times(int count, TractiveEffort effort) =>
        effort with
        {
            Newtons = Array.ConvertAll(effort.Newtons, force => force * count),
        };

    /// <summary>newtons · ((v + wind) / reference speed)², multiplied out.</summary>
    private static RunningResistance Air(double newtons, double wind)
    {
        double factor = newtons / (ReferenceSpeed * ReferenceSpeed);
        return new RunningResistance(factor * wind * wind, 2 * factor * wind, factor);
    }
}
