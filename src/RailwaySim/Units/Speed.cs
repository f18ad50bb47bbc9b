namespace RailwaySim.Units;

/// <summary>A speed along the track. Never negative.</summary>
internal readonly record struct Speed(double MetresPerSecond)
{
    public static Speed Unlimited => new(double.PositiveInfinity);

    public double KilometresPerHour => MetresPerSecond * 3.6;

    public static Speed FromKilometresPerHour(double value) => new(value / 3.6);

    public static Speed Min(Speed one, Speed other) => new(Math.Min(one.MetresPerSecond, other.MetresPerSecond));

    public double SecondsFor(Length distance) => distance.Metres / MetresPerSecond;
}
