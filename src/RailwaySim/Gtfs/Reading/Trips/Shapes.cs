using RailwaySim.Track;

namespace RailwaySim.Gtfs.Reading.Trips;

/// <summary>Measures trips along shapes.txt, by its geometry.</summary>
internal sealed class Shapes
{
    // Coordinates are inexact, so a line may seem a little shorter than the straight one. A bend may make it far longer.
    private const double LeastShareOfStraight = 0.8;
    private const double LeastUsualShareOfStraight = 0.85;
    private const double MostTimesStraight = 5;
    private const double KilometresForALoop = 1;

    // Feet, metres, kilometres and miles.
    private static readonly double[] UnitsInKilometres = [0.0003048, 0.001, 1, 1.609344];

    private readonly Dictionary<string, Shape> shapes;
    private readonly Dictionary<string, double?[]> measured = [];

    public Shapes(FeedFiles feed, HashSet<string> wanted, Remarks remarks)
    {
        List<(string Shape, double Sequence, Location Location)> points = [];
        using FeedTable? table =
            wanted.Count > 0
                ? feed.OpenIfThere("shapes.txt", remarks, "shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence")
                : null;
        while (table?.Next() == true)
        {
            if (
                wanted.TryGetValue(table.Id("shape_id"), out string? id)
                && table.Place("shape_pt_lat", "shape_pt_lon") is { } location
                && table.Number("shape_pt_sequence") is { } sequence
            )
            {
                points.Add((id, sequence, location));
            }
        }

        shapes = points
            .GroupBy(point => point.Shape)
            .ToDictionary(
                shape => shape.Key,
                shape => new Shape([.. shape.OrderBy(point => point.Sequence).Select(point => point.Location)])
            );
    }

    /// <summary>Whether a line between two stations can be so long.</summary>
    public static bool CanBeRight(double? kilometres, Station from, Station to) =>
        from.KilometresTo(to) is { } straight
            ? kilometres >= LeastShareOfStraight * straight && kilometres <= (MostTimesStraight * straight) + KilometresForALoop
            : kilometres > 0;

    /// <summary>
    /// GTFS does not say in what <c>shape_dist_traveled</c> is measured. It is the smallest usual unit by which most hops
    /// are no shorter than the straight line. Null if the feed gives no such distances.
    /// </summary>
    public static double? KilometresPerUnit(List<FeedTrip> trips)
    {
        List<double> least =
        [
            .. trips
                .SelectMany(trip => trip.Rows.Zip(trip.Rows.Skip(1)))
                .Where(hop =>
                    hop.Second.Distance > hop.First.Distance && (hop.First.Stop.Location, hop.Second.Stop.Location) is ({ }, { })
                )
                .DistinctBy(hop => (hop.First.Stop, hop.Second.Stop))
                .Select(hop =>
                    hop.First.Stop.Location!.Value.KilometresTo(hop.Second.Stop.Location!.Value)
                    / (hop.Second.Distance - hop.First.Distance)!.Value
                )
                .Order(),
        ];
        return least.Count == 0
            ? null
            : UnitsInKilometres.Cast<double?>()
                .FirstOrDefault(unit => unit >= LeastUsualShareOfStraight * least[least.Count / 2]);
    }

    /// <summary>Gives the calls their distances, where the shape passes their stations and the result can be right.</summary>
    public void Measure(string shapeId, List<Call> calls)
    {
        if (!shapes.TryGetValue(shapeId, out Shape? shape))
        {
            return;
        }

        string pattern = $"{string.Join(' ', calls.Select(call => call.Station.Index))}\n{shapeId}";
        if (!measured.TryGetValue(pattern, out double?[]? along))
        {
            along = shape.Locate(calls.ConvertAll(call => call.Station));
            measured[pattern] = along;
        }

        for (int index = 1; index < calls.Count; index++)
        {
            double? kilometres = along[index] - along[index - 1];
            if (CanBeRight(kilometres, calls[index - 1].Station, calls[index].Station))
            {
                calls[index] = calls[index] with { ShapeKm = kilometres };
            }
        }
    }
}
