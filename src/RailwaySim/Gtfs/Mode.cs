using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>A kind of rail-borne service, and what is assumed of its trains and track, of which GTFS says nothing.</summary>
/// <param name="UsualTopKmh">No limit is set higher for a hop so short that its rounded times mean little.</param>
internal sealed record Mode(
    string Name,
    double Tonnes,
    double Kilonewtons,
    double Metres,
    double UsualTopKmh,
    double ShortestBlockKm
)
{
    public const double Friction = 0.002;

    public static readonly Mode Rail = new("rail", 300, 300, 150, 160, 0.8);
    public static readonly Mode Metro = new("metro", 200, 240, 100, 100, 0.2);
    public static readonly Mode Tram = new("tram", 50, 65, 30, 80, 0.06);

    public PlainConsist Consist { get; } =
        new(Mass.FromTonnes(Tonnes), Friction, Force.FromKilonewtons(Kilonewtons), Force.FromKilonewtons(Kilonewtons))
        {
            Length = Length.FromMetres(Metres),
        };

    /// <summary>
    /// In m/s². Friction takes from one as much as it adds to the other, so this serves for starting and for braking.
    /// </summary>
    public double Rate => Kilonewtons / Tonnes;

    /// <summary>By the basic and the extended route types; null for what does not run on rails.</summary>
    public static Mode? Of(int routeType) =>
        routeType switch
        {
            2 or (>= 100 and < 200) or (>= 300 and < 400) => Rail,
            1 or 12 or (>= 400 and < 700) => Metro,
            0 or 5 or 7 or (>= 900 and < 1000) or (>= 1400 and < 1500) => Tram,
            _ => null,
        };

    public static string NameOfOther(int routeType) =>
        routeType switch
        {
            3 or 11 or (>= 700 and < 900) => "bus",
            >= 200 and < 300 => "coach",
            4 or (>= 1000 and < 1100) or (>= 1200 and < 1300) => "ferry",
            _ => $"route type {routeType}",
        };
}
