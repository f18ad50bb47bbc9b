using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.Gtfs;

/// <summary>
/// Measures trips along shapes.txt. It goes by the geometry, because a feed's own distances are in no stated unit.
/// </summary>
internal sealed class Shapes
{
    private const double FarthestFromShapeKm = 0.5;

    private readonly Dictionary<string, Location[]> shapes;
    private readonly Dictionary<string, double?[]> measured = [];

    public Shapes(FeedFiles feed, HashSet<string> wanted, FaultList faults)
    {
        List<(string Shape, double Sequence, Location Location)> points = [];
        using CsvTable? table =
            wanted.Count > 0
                ? feed.OpenIfThere("shapes.txt", faults, "shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence")
                : null;
        while (table?.Next() == true)
        {
            if (
                wanted.Contains(table["shape_id"])
                && (table.Number("shape_pt_sequence"), table.Degrees("shape_pt_lat"), table.Degrees("shape_pt_lon"))
                    is ({ } sequence, { } lat, { } lon)
            )
            {
                points.Add((table["shape_id"], sequence, Location.OnEarth(lat, lon)));
            }
        }

        shapes = points
            .GroupBy(point => point.Shape)
            .ToDictionary(
                shape => shape.Key,
                shape => shape.OrderBy(point => point.Sequence).Select(point => point.Location).ToArray()
            );
    }

    /// <summary>
    /// The calls with their distances, where the shape passes their stations and gives a distance that can be right.
    /// </summary>
    public List<Call> Measure(string shapeId, List<Call> calls)
    {
        if (!shapes.TryGetValue(shapeId, out Location[]? shape))
        {
            return calls;
        }

        string pattern = string.Join('\n', calls.Select(call => call.Station.Id).Prepend(shapeId));
        double?[] along = measured.TryGetValue(pattern, out double?[]? known) ? known : measured[pattern] = Project(shape, calls);
        return
        [
            calls[0],
            .. calls.Skip(1).Select((call, before) => Measured(call, calls[before], along[before + 1] - along[before])),
        ];
    }

    private static Call Measured(Call call, Call before, double? kilometres)
    {
        double? straight = before.Station.Location is { } from ? call.Station.Location?.KilometresTo(from) : null;
        return kilometres >= 0.8 * straight && kilometres <= (5 * straight) + 1 ? call with { ShapeKm = kilometres } : call;
    }

    /// <summary>
    /// Takes for each station the first near approach after the station before, so that a shape may pass a place twice.
    /// </summary>
    private static double?[] Project(Location[] shape, List<Call> calls)
    {
        double?[] along = new double?[calls.Count];
        (int first, double firstKm) = (0, 0);
        for (int index = 0; index < calls.Count; index++)
        {
            (double nearest, double travelled) = (FarthestFromShapeKm, firstKm);
            for (int segment = first; calls[index].Station.Location is { } station && segment + 1 < shape.Length; segment++)
            {
                (double share, double distance) = Nearest(shape[segment], shape[segment + 1], station);
                double length = shape[segment].KilometresTo(shape[segment + 1]);
                if (distance < nearest)
                {
                    (nearest, first, firstKm, along[index]) = (distance, segment, travelled, travelled + (share * length));
                }

                if (along[index] is not null && shape[segment + 1].KilometresTo(station) > nearest + FarthestFromShapeKm)
                {
                    break;
                }

                travelled += length;
            }
        }

        return along;
    }

    private static (double Share, double Kilometres) Nearest(Location from, Location to, Location point)
    {
        double squeeze = double.CosPi(point.North / 180);
        (double east, double north) = (squeeze * (to.East - from.East), to.North - from.North);
        double share = Math.Clamp(
            ((squeeze * (point.East - from.East) * east) + ((point.North - from.North) * north))
                / Math.Max(1e-18, (east * east) + (north * north)),
            0,
            1
        );
        return (
            share,
            point.KilometresTo(Location.OnEarth(double.Lerp(from.North, to.North, share), double.Lerp(from.East, to.East, share)))
        );
    }
}
