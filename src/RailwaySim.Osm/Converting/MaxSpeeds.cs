using RailwaySim.Formats.Text;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Osm.Converting;

/// <summary>Reads the <c>maxspeed</c> tags of a way.</summary>
internal static class MaxSpeeds
{
    private const double HighestKmh = 600;

    private static readonly (string Name, double Kmh)[] Units =
    [
        ("mph", 1.609344),
        ("knots", 1.852),
        ("km/h", 1),
        ("kmh", 1),
        ("kph", 1),
    ];

    /// <summary>Of several speeds the lowest. Words such as "none" and "signals" give none.</summary>
    public static double? KmhOf(string? text) => text?.Split(';').Min(KmhOfOne);

    /// <summary>Lists the way if one of its values is not used as it stands.</summary>
    public static void Note(MapWay way, PlanNotes notes)
    {
        foreach (string key in (string[])["maxspeed", "maxspeed:forward", "maxspeed:backward"])
        {
            if (way.Tags.Text(key) is not { } text)
            {
                continue;
            }

            string item = $"{way.Name} ({key}={PlainName.Of(text)})";
            if (KmhOf(text) is null)
            {
                notes.Add("Not used: limits that are no speed from 1 to 600 km/h", item);
            }
            else if (text.Contains(';'))
            {
                notes.Add("Assumed: the lowest speed, where a way has several", item);
            }
        }
    }

    private static double? KmhOfOne(string text)
    {
        string speed = text.Trim();
        (string name, double factor) = Units.FirstOrDefault(
            unit => speed.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase),
            ("", 1)
        );
        double? kmh = NumberText.Parse(speed[..^name.Length].Trim()) * factor;
        return kmh is >= 1 and <= HighestKmh ? kmh : null;
    }
}
