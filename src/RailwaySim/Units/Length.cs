namespace RailwaySim.Units;

/// <summary>A distance in whole nanometres, so that sums of lengths are exact.</summary>
internal readonly record struct Length(long Nanometres)
{
    public static Length Unlimited => new(long.MaxValue);

    public double Metres => Nanometres / 1e9;

    public double Kilometres => Nanometres / 1e12;

    public static Length FromMetres(double value) => new((long)Math.Round(value * 1e9));

    public static Length FromKilometres(double value) => new((long)Math.Round(value * 1e12));
}
