using RailwaySim.Collections;
using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Charts;

/// <summary>
/// Where to draw each node, with north up: at its coordinates if all have them, else so that distances are near those along
/// the track.
/// </summary>
internal static class NetworkLayout
{
    public const double MapWidth = 1000;

    private const double MostHeight = 560;
    private const double Margin = 40;
    private const int Pivots = 60;
    private const int Rounds = 40;

    // In the last round, even the shortest spring moves its nodes by only this share of its error.
    private const double LastStep = 0.1;

    public static Point[] Of(Network network) =>
        network.Nodes.Any(node => node.Location is null)
            ? ByStress(network)
            : Of([.. network.Nodes.Select(node => node.Location!.Value)]);

    public static Point[] Of(List<Location> places)
    {
        double squeeze = places[0].IsGeographic ? double.CosPi(places.Average(place => place.North) / 180) : 1;
        return [.. places.Select(place => new Point(squeeze * place.East, -place.North))];
    }

    /// <summary>The same points in the pixels of a map, and the height of that map.</summary>
    public static (Point[] Points, double Height) Fit(Point[] points)
    {
        double left = points.Min(point => point.X);
        double top = points.Min(point => point.Y);
        double across = points.Max(point => point.X) - left;
        double down = points.Max(point => point.Y) - top;
        double scale = Math.Min((MapWidth - (4 * Margin)) / Math.Max(across, 1e-9), MostHeight / Math.Max(down, 1e-9));
        Point Fitted(Point point) =>
            new((MapWidth / 2) + (scale * (point.X - left - (across / 2))), Margin + (scale * (point.Y - top)));
        return (Array.ConvertAll(points, Fitted), (scale * down) + (2 * Margin));
    }

    /// <summary>
    /// Stochastic gradient descent on the rails and on the distances to a few pivots, with steps that shrink round by round.
    /// </summary>
    private static Point[] ByStress(Network network)
    {
        // The square root evens out rails of very different lengths.
        static long Cost(Rail rail) => 1 + (long)Math.Sqrt(RailCost.Millimetres(rail));
        List<(int A, int B, double Distance)> springs =
        [
            .. network.Rails.Select(rail => (rail.A.Index, rail.B.Index, (double)Cost(rail))),
        ];
        var search = new GraphSearch(network, Cost);
        for (int pivot = 0; pivot < network.Nodes.Count; pivot += 1 + (network.Nodes.Count / Pivots))
        {
            search.Start(network.Nodes[pivot]);

            // The pivot itself is settled first.
            search.SettleNext();
            while (search.SettleNext() is { } node)
            {
                springs.Add((pivot, node.Index, search.CostTo(node)));
            }
        }

        var chance = new Chance(1);
        double widest = springs.Max(spring => spring.Distance);
        double shortest = springs.Min(spring => spring.Distance);
        Point[] points = [.. network.Nodes.Select(_ => new Point(widest * chance.NextDouble(), widest * chance.NextDouble()))];
        double shrinking = LastStep * shortest * shortest / (widest * widest);
        for (int round = 0; round < Rounds; round++)
        {
            double step = widest * widest * Math.Pow(shrinking, (double)round / (Rounds - 1));
            for (int pull = 0; pull < springs.Count; pull++)
            {
                (int a, int b, double distance) = springs[chance.NextBelow(springs.Count)];
                double dx = points[a].X - points[b].X;
                double dy = points[a].Y - points[b].Y;
                double share =
                    Math.Min(1, step / (distance * distance)) * (1 - (distance / Math.Max(1e-9, double.Hypot(dx, dy)))) / 2;
                points[a] = new Point(points[a].X - (share * dx), points[a].Y - (share * dy));
                points[b] = new Point(points[b].X + (share * dx), points[b].Y + (share * dy));
            }
        }

        return points;
    }
}
