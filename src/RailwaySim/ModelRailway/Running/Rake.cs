using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <param name="Number">Its place among the cars that it was made with, from 1; 0 for a cab.</param>
/// <param name="IsTurned">Whether its nose points against the direction of travel.</param>
/// <param name="IsPrimary">Set for the cab that drove when its train last coupled, as the train may have others since.</param>
internal sealed record Car(int Number, string Colour, bool IsTurned = false, bool IsPrimary = false)
{
    /// <summary>The gap between two cars. Trains also stop this far short of each other and of their locks' end.</summary>
    public static Length Gap => new(Length.Inch / 2);

    public bool IsCab => Number == 0;

    public Length Length => new((IsCab ? 4 : 3) * Length.Inch);
}

/// <summary>The cars of a train, the leading one first.</summary>
internal sealed class Rake(IReadOnlyList<Car> cars)
{
    public IReadOnlyList<Car> Cars { get; } = cars;

    public Length Length { get; } = cars.Aggregate(Length.Zero, (sum, car) => sum + car.Length + Car.Gap) - Car.Gap;

    /// <summary>What it needs to stand clear at both ends.</summary>
    public Length Room => Length + (2 * Car.Gap);

    public bool HasCab => Cars.Any(car => car.IsCab);

    /// <summary>
    /// The index of the car that the train's number goes with. That is its primary cab: the first one as the train was made,
    /// whichever way it now runs. Without a cab it is the first car.
    /// </summary>
    public int PrimaryCar
    {
        get
        {
            List<Car> all = [.. Cars];
            if (all.FindIndex(car => car.IsPrimary) is >= 0 and int marked)
            {
                return marked;
            }

            Predicate<Car> qualifies = HasCab ? car => car.IsCab : _ => true;
            int first = all.FindIndex(qualifies);
            return all[first].IsTurned ? all.FindLastIndex(qualifies) : first;
        }
    }

    public Rake Reversed => new([.. Cars.Reverse().Select(car => car with { IsTurned = !car.IsTurned })]);

    /// <summary>This rake, coupled on behind another. Its primary cab becomes that of the whole.</summary>
    public Rake Behind(Rake ahead)
    {
        int primary = ahead.Cars.Count + PrimaryCar;
        return new([.. ahead.Cars.Concat(Cars).Select((car, index) => car with { IsPrimary = car.IsCab && index == primary })]);
    }

    public Rake Front(int cars) => new([.. Cars.Take(cars)]);

    public Rake Without(int leading) => new([.. Cars.Skip(leading)]);

    /// <summary>Where the middle of each car is, when the nose is at a position.</summary>
    public IEnumerable<(Car Car, Position Middle)> Places(Position nose)
    {
        foreach (Car car in Cars)
        {
            yield return (car, nose - (car.Length / 2));
            nose -= car.Length + Car.Gap;
        }
    }
}
