using System.Globalization;

namespace RailwaySim.Units;

/// <summary>A distance in whole nanometres, so that sums of lengths are exact.</summary>
public readonly record struct Length : IComparable<Length>
{
    /// <summary>In nanometres.</summary>
    internal const long Inch = 25_400_000;

    internal Length(long nanometres) => Nanometres = nanometres;

    /// <summary>The distance in metres.</summary>
    public double Metres => Nanometres / 1e9;

    /// <summary>The distance in kilometres.</summary>
    public double Kilometres => Nanometres / 1e12;

    internal static Length Zero => default;

    internal static Length Unlimited => new(long.MaxValue);

    internal long Nanometres { get; }

    internal double Inches => (double)Nanometres / Inch;

    /// <summary>So many metres.</summary>
    public static Length FromMetres(double value) => new((long)Math.Round(value * 1e9));

    /// <summary>So many kilometres.</summary>
    public static Length FromKilometres(double value) => new((long)Math.Round(value * 1e12));

    /// <summary>The sum of two distances.</summary>
    public static Length operator +(Length one, Length other) => new(one.Nanometres + other.Nanometres);

    /// <summary>So many times a distance.</summary>
    public static Length operator *(int times, Length length) => new(times * length.Nanometres);

    /// <summary>One of so many equal parts of a distance, to the nanometre.</summary>
    public static Length operator /(Length length, int parts) => new(length.Nanometres / parts);

    /// <summary>The difference of two distances, which may be negative.</summary>
    public static Length operator -(Length one, Length other) => new(one.Nanometres - other.Nanometres);

    /// <summary>Whether the first is shorter.</summary>
    public static bool operator <(Length one, Length other) => one.Nanometres < other.Nanometres;

    /// <summary>Whether the first is longer.</summary>
    public static bool operator >(Length one, Length other) => one.Nanometres > other.Nanometres;

    /// <summary>Whether the first is no longer.</summary>
    public static bool operator <=(Length one, Length other) => one.Nanometres <= other.Nanometres;

    /// <summary>Whether the first is no shorter.</summary>
    public static bool operator >=(Length one, Length other) => one.Nanometres >= other.Nanometres;

    /// <inheritdoc/>
    public int CompareTo(Length other) => Nanometres.CompareTo(other.Nanometres);

    /// <summary>Such as <c>1200 m</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Metres} m");

    internal static Length FromInches(double value) => new((long)Math.Round(value * Inch));

    internal static Length Max(Length one, Length other) => one > other ? one : other;
}
