using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <param name="IsTurned">Whether its nose points against the direction of travel.</param>
internal sealed record Car(bool IsCab, string Colour, bool IsTurned = false)
{
    public const double Gap = 0.5;

    public double Length => IsCab ? 4 : 3;
}

/// <summary>A piece on a train's path, and how far along that path it begins.</summary>
internal readonly record struct Leg(End Entry, double Start)
{
    public Piece Piece => Entry.Piece;

    public double End => Start + Entry.Piece.Length;
}

/// <summary>
/// A consist as an interval on a path. Its legs are the pieces that it has locked, from under its tail to the end of its authority.
/// All its cars are on that one path, so it can neither tear nor take two ways.
/// </summary>
internal sealed class ModelTrain
{
    private List<Car> cars = [];

    public required int Id { get; init; }

    /// <summary>The leading one first.</summary>
    public required List<Car> Cars
    {
        get => cars;
        set => (cars, Length, HasCab) = (value, value.Sum(car => car.Length + Car.Gap) - Car.Gap, value.Exists(car => car.IsCab));
    }

    public double Length { get; private set; }

    public bool HasCab { get; private set; }

    /// <summary>To a bin. The others keep their numbers.</summary>
    public int CarsLost { get; private set; }

    public List<Leg> Legs { get; set; } = [];

    public double Head { get; set; }

    public double Tail => Head - Length;

    public double Speed { get; set; }

    public double DesiredSpeed { get; set; }

    public double Limit { get; set; }

    /// <summary>Stopped by hand. It keeps its desired speed for later.</summary>
    public bool IsHeld { get; set; }

    public bool IsCoupling { get; set; }

    /// <summary>The switches for which it has a route of its own, by hand or by chance.</summary>
    public Dictionary<End, (End Route, bool IsByHand)> Choices { get; } = [];

    public ModelTrain? WaitsFor { get; set; }

    /// <summary>The tick before which a refused request is not worth making again.</summary>
    public long AsksAgainAt { get; set; }

    public long StandingSince { get; set; }

    public double BrakingDistance => Speed * Speed / (2 * Table.EmergencyBraking);

    /// <summary>How far along the path the middle of each car is.</summary>
    public IEnumerable<(Car Car, double Middle)> Places()
    {
        double nose = Head;
        foreach (Car car in cars)
        {
            yield return (car, nose - (car.Length / 2));
            nose -= car.Length + Car.Gap;
        }
    }

    /// <summary>A long train starts with its tail beyond the generator's hidden track, on the same line.</summary>
    public Leg LegAt(double position) => Legs[Math.Max(0, Legs.FindLastIndex(leg => leg.Start <= position))];

    /// <summary>Into a bin, where a cab goes on pulling the rest.</summary>
    public void LoseLeadingCar() => (Head, Length, cars, CarsLost) = (Head - cars[0].Length - Car.Gap, Length - cars[0].Length - Car.Gap, cars[1..], CarsLost + 1);

    public void Reverse()
    {
        (Head, Legs) = (-Tail, [.. Enumerable.Reverse(Legs).Select(leg => new Leg(leg.Entry.Opposite, -leg.End))]);
        Cars = [.. Enumerable.Reverse(cars).Select(car => car with { IsTurned = !car.IsTurned })];
        Choices.Clear();
    }
}
