using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.Capacity.Reports;

/// <summary>The network, with each rail shaded by the occupancy of its fuller direction.</summary>
internal static class OccupancyMap
{
    private const int MostNamedNodes = 60;
    private const int Ranked = 5;

    private const string Style = """
        .heading { font-weight: bold; font-size: 14px }
        .dot { fill: #7b8794 }
        .way { stroke: currentColor; stroke-linecap: round }
        .o0 { color: #c3ccd5; stroke-width: 1.5 }
        .o1 { color: #5fa8d3; stroke-width: 2.5 }
        .o2 { color: #f7c948; stroke-width: 3.5 }
        .o3 { color: #f08c2e; stroke-width: 5 }
        .o4 { color: #b3122e; stroke-width: 6.5 }
        """;

    /// <summary>The percentage up to which each shade but the last goes.</summary>
    private static readonly double[] Tops = [20, 40, CapacityWording.MixedDay, CapacityWording.MixedPeak];

    /// <param name="stretches">Fullest first.</param>
    public static void Write(TextWriter writer, Network network, List<LineCapacity> stretches)
    {
        (Point[] points, double height) = NetworkLayout.Fit(NetworkLayout.Of(network));
        List<LineCapacity> fullest = [.. stretches.DistinctBy(RailOf)];
        using var svg = new Svg(writer, NetworkLayout.MapWidth, height + 30, "Map of the occupancy of each stretch", Style);
        Point[] EndsOf(Rail rail) => [points[rail.A.Index], points[rail.B.Index]];

        foreach (Rail rail in network.Rails.Except(fullest.Select(RailOf)))
        {
            svg.Polyline("way o0", EndsOf(rail), $"{rail}: no trains");
        }

        foreach (LineCapacity stretch in Enumerable.Reverse(fullest))
        {
            double percent = stretch.Occupancy.Percent;
            string tip = $"{stretch.Name}: {CapacityWording.Percent(percent)}";
            svg.Polyline($"way o{Tops.Count(top => percent > top)}", EndsOf(RailOf(stretch)), tip);
        }

        var labels = new LabelSpace();
        foreach (Rail rail in network.Rails)
        {
            labels.Avoid(points[rail.A.Index], points[rail.B.Index]);
        }

        bool namesNodes = network.Nodes.Count <= MostNamedNodes;
        foreach ((int rank, LineCapacity stretch) in fullest.Take(Ranked).Index())
        {
            Point[] ends = EndsOf(RailOf(stretch));
            var middle = new Point(ends.Average(end => end.X), ends.Average(end => end.Y));
            string text = namesNodes ? CapacityWording.Percent(stretch.Occupancy.Percent) : $"{rank + 1}. {RailOf(stretch)}";
            svg.MapLabel(labels, middle, text, isHeading: true);
        }

        if (namesNodes)
        {
            foreach (Node node in network.Nodes)
            {
                svg.Dot("dot", points[node.Index], 3, node.Name);
                svg.MapLabel(labels, points[node.Index], node.Name, isHeading: false);
            }
        }

        svg.Legend(
            new Point(20, height + 14),
            [
                .. Tops.Select((top, shade) => ($"way o{shade}", $"up to {NumberText.Show(top)} %")),
                ($"way o{Tops.Length}", $"over {NumberText.Show(Tops[^1])} %"),
            ]
        );
    }

    private static Rail RailOf(LineCapacity stretch) => stretch.Line.Route.Rails[0];
}
