using RailwaySim.Charts;
using RailwaySim.Formats.Reports;
using RailwaySim.Track;

namespace RailwaySim.Studies.Reports;

/// <summary>The network, with each rail, station, junction and platform shaded by the waiting that it causes.</summary>
internal sealed class WaitingMap
{
    private const int Shades = 5;
    private const int MostNamedNodes = 60;
    private const int MostDottedNodes = 150;

    private const string Style = """
        .heading { font-weight: bold; font-size: 14px }
        .dot { fill: #7b8794 }
        .way { stroke: currentColor; stroke-linecap: round }
        .s0 { color: #c3ccd5; stroke-width: 1.5 }
        .s1 { color: #f7c948; stroke-width: 2.5 }
        .s2 { color: #f08c2e; stroke-width: 3.5 }
        .s3 { color: #d7191c; stroke-width: 5 }
        .s4 { color: #7a0c2e; stroke-width: 7 }
        .hot { fill: currentColor; stroke: #fff; stroke-width: 1 }
        """;

    private readonly Findings findings;
    private readonly Outline outline;
    private readonly Point[] points;
    private readonly double height;
    private readonly double most;
    private readonly LabelSpace labels = new();

    public WaitingMap(Findings findings)
    {
        this.findings = findings;
        outline = findings.Outline;
        (Point[] Points, double Height) layout = NetworkLayout.Fit(PointsOfNodesAndSpots(outline));
        points = layout.Points;
        height = layout.Height;
        most = Math.Max(1, Enumerable.Range(0, outline.Places).Max(findings.WaitingCausedBy));
    }

    public void WriteTo(TextWriter writer)
    {
        using var svg = new Svg(writer, NetworkLayout.MapWidth, height + 30, "Map of the waiting that each place causes", Style);
        foreach (int place in Enumerable.Range(0, outline.Places).OrderBy(ShadeOf).ThenByDescending(place => place))
        {
            Draw(svg, place);
        }

        bool namesAllNodes = outline.Nodes.Count <= MostNamedNodes;
        foreach ((int rank, int place) in findings.Bottlenecks().Take(5).Index())
        {
            bool isNamed = namesAllNodes && outline.SpotAt(place) is null;
            Label(svg, place, isNamed ? $"No. {rank + 1}" : $"{rank + 1}. {outline.NameOf(place)}", isHeading: true);
        }

        for (int node = 0; namesAllNodes && node < outline.Nodes.Count; node++)
        {
            Label(svg, node, outline.NameOf(node), isHeading: false);
        }

        string TopOf(int shade) => Figures.Time(most * Math.Pow((shade + 1.0) / Shades, 2));
        svg.Legend(
            new Point(20, height + 14),
            [.. Enumerable.Range(0, Shades).Select(shade => ($"way s{shade}", $"up to {TopOf(shade)}"))]
        );
    }

    /// <summary>A spot is drawn where it is, if that is known of it and of all nodes, and else at its station.</summary>
    private static Point[] PointsOfNodesAndSpots(Outline outline)
    {
        List<SpotLine> spots = outline.Spots ?? [];
        List<Location?> all =
        [
            .. outline.Nodes.Select(node => node.Location),
            .. spots.Select(spot => spot.Location ?? outline.Nodes[spot.Node].Location),
        ];
        if (all.TrueForAll(location => location is not null))
        {
            return NetworkLayout.Of(all.ConvertAll(location => location!.Value));
        }

        Point[] nodes = NetworkLayout.Of(outline.ToNetwork());
        return [.. nodes, .. spots.Select(spot => nodes[spot.Node])];
    }

    /// <summary>By the root, so that the lesser bottlenecks still show.</summary>
    private int ShadeOf(int place) => Math.Min(Shades - 1, (int)(Shades * Math.Sqrt(findings.WaitingCausedBy(place) / most)));

    private Point[] PointsOf(int place) =>
        outline.RailAt(place) is { } rail
            ? [points[outline.Rails[rail].A], points[outline.Rails[rail].B]]
            : [points[outline.SpotAt(place) is null ? place : place - outline.Rails.Count]];

    private void Draw(Svg svg, int place)
    {
        string tip = $"{outline.NameOf(place)}: {Figures.Time(findings.WaitingCausedBy(place))} a day";
        int shade = ShadeOf(place);
        if (outline.RailAt(place) is not null)
        {
            svg.Polyline($"way s{shade}", PointsOf(place), tip);
            labels.Avoid(PointsOf(place)[0], PointsOf(place)[1]);
        }
        else if (shade > 0 || (outline.Nodes.Count <= MostDottedNodes && outline.SpotAt(place) is null))
        {
            svg.Dot(shade > 0 ? $"hot s{shade}" : "dot", PointsOf(place)[0], 3 + (1.5 * shade), tip);
        }
    }

    private void Label(Svg svg, int place, string text, bool isHeading)
    {
        var at = new Point(PointsOf(place).Average(point => point.X), PointsOf(place).Average(point => point.Y));
        svg.MapLabel(labels, at, text, isHeading);
    }
}
