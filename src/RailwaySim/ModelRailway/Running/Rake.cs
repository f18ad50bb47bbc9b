namespace RailwaySim.ModelRailway.Running;

/// <param name="Number">Its place among the cars that it was made with, from 1; 0 for a cab.</param>
/// <param name="IsTurned">Whether its nose points against the direction of travel.</param>
internal sealed record Car(int Number, string Colour, bool IsTurned = false)
{
    /// <summary>Between two cars. Trains also stand this far short of each other, and of the end of their locks.</summary>
    public const long Gap = Units.Length.Inch / 2;

    public bool IsCab => Number == 0;

    public long Length => (IsCab ? 4 : 3) * Units.Length.Inch;
}

/// <summary>The cars of a train, the leading one first. Lengths are in nanometres.</summary>
internal sealed class Rake(IReadOnlyList<Car> cars)
{
    public IReadOnlyList<Car> Cars { get; } = cars;

    public long Length { get; } = cars.Sum(car => car.Length + Car.Gap) - Car.Gap;

    /// <summary>What it needs to stand clear at both ends.</summary>
    public long Room => Length + (2 * Car.Gap);

    public bool HasCab => Cars.Any(car => car.IsCab);

    public Rake Reversed => new([.. Cars.Reverse().Select(car => car with { IsTurned = !car.IsTurned })]);

    public Rake Front(int cars) => new([.. Cars.Take(cars)]);

    public Rake Without(int leading) => new([.. Cars.Skip(leading)]);

    /// <summary>Where the middle of each car is, when the nose is at a position.</summary>
    public IEnumerable<(Car Car, long Middle)> Places(long nose)
    {
        foreach (Car car in Cars)
        {
            yield return (car, nose - (car.Length / 2));
            nose -= car.Length + Car.Gap;
        }
    }
}
