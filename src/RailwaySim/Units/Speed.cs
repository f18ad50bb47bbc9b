using System.Globalization;

namespace RailwaySim.Units;

/// <summary>A speed along the track. Never negative.</summary>
public readonly record struct Speed
{
    internal Speed(double metresPerSecond) => MetresPerSecond = metresPerSecond;

    /// <summary>The speed in metres a second.</summary>
    public double MetresPerSecond { get; init; }

    /// <summary>The speed in kilometres an hour.</summary>
    public double KilometresPerHour => MetresPerSecond * 3.6;

    internal static Speed Unlimited => new(double.PositiveInfinity);

    /// <summary>So many kilometres an hour.</summary>
    public static Speed FromKilometresPerHour(double value) => new(value / 3.6);

    /// <summary>Such as <c>120 km/h</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{KilometresPerHour:G15} km/h");

    internal static Speed Min(Speed one, Speed other) => new(Math.Min(one.MetresPerSecond, other.MetresPerSecond));

    internal double SecondsFor(Length distance) => distance.Metres / MetresPerSecond;
}
