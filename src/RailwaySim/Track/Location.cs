namespace RailwaySim.Track;

/// <summary>Where a node lies: kilometres east and north on a plane, or degrees of longitude and latitude.</summary>
internal readonly record struct Location(double East, double North, bool IsGeographic)
{
    private const double EarthRadiusKm = 6371.0088;

    public static Location OnPlane(double xKm, double yKm) => new(xKm, yKm, false);

    public static Location OnEarth(double latitude, double longitude) => new(longitude, latitude, true);

    public double KilometresTo(Location other)
    {
        if (!IsGeographic)
        {
            return double.Hypot(East - other.East, North - other.North);
        }

        double haversine =
            Haversine(North - other.North)
            + (double.CosPi(North / 180) * double.CosPi(other.North / 180) * Haversine(East - other.East));
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }

    private static double Haversine(double degrees)
    {
        double sine = double.SinPi(degrees / 360);
        return sine * sine;
    }
}
