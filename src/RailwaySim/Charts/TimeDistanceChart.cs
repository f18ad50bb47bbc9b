using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Charts;

/// <summary>
/// Draws a time-distance diagram: time to the right, the line down the side. The sheet grows with the stations and trains.
/// </summary>
internal sealed class TimeDistanceChart
{
    private const double Top = 84;
    private const double RightMargin = 64;
    private const double BottomMargin = 70;
    private const double LabelHeight = 14;
    private const double LayoverHeight = 7;
    private const double LeftMargin = 44;

    // These widths of the plot were chosen by eye. Blocking times need more room for each train than its line alone.
    private const double LeastWidth = 280;
    private const double UsualWidth = 1000;
    private const double MostWidth = 4800;
    private const double WidthForATrain = 30;
    private const double WidthForAStairway = 50;

    // The time axis is widened to round times, by up to about this share at each end.
    private const double Rounding = 1.0 / 40;
    private const int Colours = 8;

    private const string Style = """
        .junction { fill: #7b8794; font-size: 11px; font-style: italic }
        .dotted { stroke: #cbd2d9; stroke-dasharray: 2 3 }
        .track { stroke: #3e4c59; stroke-width: 1.5 }
        .train { stroke: currentColor; stroke-width: 1.5 }
        .planned { stroke: currentColor; stroke-opacity: .55; stroke-dasharray: 5 4 }
        .name { fill: currentColor; font-size: 11px }
        .wait { stroke: #d7191c; stroke-width: 5; stroke-opacity: .75; stroke-linecap: round }
        .linked { stroke: #00a3c4; stroke-width: 6; stroke-opacity: .7; stroke-linecap: round }
        .layover { stroke: currentColor; stroke-width: 1.2 }
        .stabled { stroke-dasharray: 2 2 }
        .held { stroke: #f0a202; stroke-width: 7; stroke-opacity: .9; stroke-dasharray: 3 1.5 }
        .event { fill: #f0a202; fill-opacity: .16; stroke: #d99000; stroke-opacity: .6; stroke-dasharray: 4 2 }
        .cause { fill: #8a5a00; font-size: 11px }
        .c0 { color: #1f5fa8 } .c1 { color: #1b7f5c } .c2 { color: #7a3e9d } .c3 { color: #3e4c59 }
        .c4 { color: #0b8599 } .c5 { color: #8c5a2b } .c6 { color: #b0347f } .c7 { color: #5b7a12 }
        """;

    private const string StyleOfBlocks = """

        .block { fill: currentColor; fill-opacity: .16; stroke: currentColor; stroke-opacity: .45; stroke-width: .6 }
        .conflict { fill: #d7191c; fill-opacity: .85; stroke: #d7191c; stroke-width: 1.5 }
        .name { paint-order: stroke; stroke: #fff; stroke-width: 3.5px; stroke-linejoin: round }
        """;

    private static readonly (string, string)[] KeyOfBlocks =
    [
        ("train c0", "train"),
        ("block c0 box", "blocking time"),
        ("conflict box", "conflict"),
    ];

    private static readonly (string, string)[] KeyOfRun =
    [
        ("train c0", "train"),
        ("wait", "waiting for track"),
        ("held", "held by an event"),
        ("event box", "event in force"),
    ];

    private static readonly (string, string)[] KeyOfLinks =
    [
        ("layover c3", "same vehicle"),
        ("linked", "waiting for a vehicle or connection"),
    ];

    private static readonly (string, string)[] KeyOfPlan =
    [
        ("train c0", "resolved"),
        ("planned c0", "planned"),
        ("wait", "waiting at a crossing"),
    ];

    private readonly TimeDistance diagram;
    private readonly Route route;
    private readonly Scale time;
    private readonly Scale distance;
    private readonly LabelSpace labels = new();

    public TimeDistanceChart(TimeDistance diagram)
        : this(diagram, leftEdge: 0, _ => WidthForTrains(diagram)) { }

    /// <param name="widthFor">Gives the width of the plot for the seconds that it spans.</param>
    private TimeDistanceChart(TimeDistance diagram, double leftEdge, Func<double, double> widthFor)
    {
        this.diagram = diagram;
        route = diagram.Line.Route;
        List<BlockArea> areas = [.. diagram.Blocks ?? [], .. diagram.Conflicts];
        IEnumerable<double> starts = diagram.Paths.Concat(diagram.Planned ?? []).Select(path => path.Points[0].X);
        IEnumerable<double> ends = diagram.Paths.Select(path => path.Points[^1].X);
        double first = Math.Max(0, starts.Concat(areas.Select(area => area.From.X)).DefaultIfEmpty(0).Min());
        double last = Math.Max(first + 60, ends.Concat(areas.Select(area => area.To.X)).DefaultIfEmpty(86_400).Max());
        double left = leftEdge + LeftMargin + route.Nodes.Max(node => Svg.WidthOf(NameOf(node)));
        double round = Scale.RoundUpTime((last - first) * Rounding);
        first = Math.Floor(first / round) * round;
        last = Math.Ceiling(last / round) * round;
        time = new Scale(first, last, left, left + widthFor(last - first));
        distance = new Scale(0, route.Length.Kilometres, Top, Top + HeightFor(route));
    }

    /// <summary>The right edge of its sheet, in pixels.</summary>
    public double Right => time.ToPixel + RightMargin;

    private string Title => diagram.Title ?? $"{NameOf(route.Nodes[0])} – {NameOf(route.Nodes[^1])}";

    /// <summary>Draws charts of one line side by side.</summary>
    public static void Write(TextWriter writer, params TimeDistanceChart[] charts)
    {
        TimeDistanceChart first = charts[0];
        string style = first.diagram.Blocks is null ? Style : Style + StyleOfBlocks;
        double height = first.distance.ToPixel + BottomMargin;
        using var svg = new Svg(writer, charts[^1].Right, height, $"Time-distance diagram, {first.Title}", style);
        Array.ForEach(charts, chart => chart.Draw(svg));
        svg.Legend(new Point(first.time.FromPixel, first.distance.ToPixel + 48), first.Key());
    }

    public void WriteTo(TextWriter writer) => Write(writer, this);

    /// <summary>A chart for the same sheet, to the right of this one and on the same scale.</summary>
    public TimeDistanceChart Beside(TimeDistance other) =>
        new(other, Right, seconds => Math.Clamp(seconds / time.ValueOf(1), LeastWidth, MostWidth));

    /// <summary>A chart for a sheet of its own. It has this one's scale, unless it would then be wider than usual.</summary>
    public TimeDistanceChart Below(TimeDistance other) =>
        new(other, leftEdge: 0, seconds => Math.Clamp(seconds / time.ValueOf(1), LeastWidth, UsualWidth));

    private static double WidthForTrains(TimeDistance diagram) =>
        Math.Clamp((diagram.Blocks is null ? WidthForATrain : WidthForAStairway) * diagram.Paths.Count, UsualWidth, MostWidth);

    private void Draw(Svg svg)
    {
        int trains = diagram.Paths.DistinctBy(path => path.TrainIndex).Count();
        svg.Text("title", new Point(time.FromPixel, 28), Title);
        svg.Text(
            "note",
            new Point(time.FromPixel, 47),
            $"{NumberText.Show(route.Length.Kilometres, "#,0.#")} km, {Wording.Count(trains, "train")}, {diagram.Note}"
        );
        DrawTimeAxis(svg);
        DrawLine(svg);
        diagram.Blocks?.ForEach(area => DrawArea(svg, $"block {ColourOf(area.TrainIndex)}", area));
        diagram.Conflicts.ForEach(area => DrawConflict(svg, area));
        diagram.Events.ForEach(area => DrawEvent(svg, area));
        diagram.Stands.ForEach(stand => DrawStand(svg, stand));
        diagram.Layovers.ForEach(layover => DrawLayover(svg, layover));
        diagram.Planned?.ForEach(path =>
            svg.Polyline($"planned {ColourOf(path)}", path.Points.Select(ToPixels), $"{path.Name} as planned")
        );
        diagram.Paths.ForEach(path => svg.Polyline($"train {ColourOf(path)}", path.Points.Select(ToPixels), path.Name));
        diagram.Paths.ForEach(path => Label(svg, path));
    }

    private static string NameOf(Node node) => Svg.Shorten(node.Name, 32);

    private static string ColourOf(TrainCurve path) => ColourOf(path.TrainIndex);

    private static string ColourOf(int train) => $"c{train % Colours}";

    /// <summary>A height that has room for the closest stations' names, within reason.</summary>
    private static double HeightFor(Route route)
    {
        double needed = LabelHeight * route.Length.Kilometres / route.Rails.Min(rail => rail.Length.Kilometres);
        return Math.Clamp(needed, Math.Max(460, 20.0 * route.Legs), Math.Max(560, 30.0 * route.Legs));
    }

    private (string, string)[] Key()
    {
        bool hasLinks = diagram.Layovers.Count > 0 || diagram.Stands.Exists(stand => stand.IsForLink);
        return diagram.Planned is not null ? KeyOfPlan
            : diagram.Blocks is not null ? KeyOfBlocks
            : hasLinks ? [.. KeyOfRun, .. KeyOfLinks]
            : KeyOfRun;
    }

    private Point ToPixels(Point point) => new(time[point.X], distance[point.Y]);

    private void DrawTimeAxis(Svg svg)
    {
        double step = Scale.RoundUpTime(time.ValueOf(64));
        foreach (double seconds in time.Marks(step))
        {
            string label = TimeText.TimeOfDay(SimTime.FromSeconds(seconds));
            svg.Line(
                seconds % 3600 == 0 && step < 3600 ? "rule" : "grid",
                new Point(time[seconds], Top),
                new Point(time[seconds], distance.ToPixel)
            );
            svg.Text("middle", new Point(time[seconds], Top - 12), label);
            svg.Text("middle", new Point(time[seconds], distance.ToPixel + 22), label);
        }

        svg.Box("frame", time.FromPixel, Top, time.ToPixel - time.FromPixel, distance.ToPixel - Top);
    }

    private void DrawLine(Svg svg)
    {
        double[] rows = [.. Enumerable.Range(0, route.Legs + 1).Select(node => distance[route.KilometreOf(node)])];
        double[] labelRows = SpreadOut(rows);
        for (int index = 0; index < rows.Length; index++)
        {
            Node node = route.Nodes[index];
            double y = rows[index];
            svg.Line(node.IsStation ? "rule" : "dotted", new Point(time.FromPixel, y), new Point(time.ToPixel, y));
            svg.Line("rule", new Point(time.FromPixel - 24, labelRows[index]), new Point(time.FromPixel - 14, y));
            svg.Text(node.IsStation ? "end" : "end junction", new Point(time.FromPixel - 27, labelRows[index] + 4), NameOf(node));
            svg.Text(
                "note",
                new Point(time.ToPixel + 8, labelRows[index] + 4),
                NumberText.Show(route.KilometreOf(index), "0.0") + (index == 0 ? " km" : "")
            );

            // The margin shows single track as one stroke and more tracks as two.
            for (int stroke = 0; index < route.Legs && stroke < Math.Min(2, route.Rails[index].Tracks); stroke++)
            {
                double x = time.FromPixel - (route.Rails[index].Tracks == 1 ? 10 : 8 + (4 * stroke));
                svg.Line("track", new Point(x, y), new Point(x, rows[index + 1]));
            }
        }
    }

    /// <summary>Moves names apart just enough not to overlap, keeping the first and last in place.</summary>
    private static double[] SpreadOut(double[] rows)
    {
        double[] down = [.. rows];
        double[] up = [.. rows];
        for (int index = 1; index < rows.Length; index++)
        {
            down[index] = Math.Max(down[index], down[index - 1] + LabelHeight);
            up[^(index + 1)] = Math.Min(up[^(index + 1)], up[^index] - LabelHeight);
        }

        return
        [
            .. rows.Select(
                (_, index) =>
                    Math.Clamp(
                        (down[index] + up[index]) / 2,
                        rows[0] + (index * LabelHeight),
                        rows[^1] - ((rows.Length - 1 - index) * LabelHeight)
                    )
            ),
        ];
    }

    private void DrawArea(Svg svg, string style, BlockArea area)
    {
        double halo = area.From.Y == area.To.Y ? 3 : 0;
        double left = time[Math.Max(area.From.X, time.Low)];
        double top = distance[Math.Min(area.From.Y, area.To.Y)] - halo;
        double bottom = distance[Math.Max(area.From.Y, area.To.Y)] + halo;
        svg.Box(style, left, top, Math.Max(0.2, time[area.To.X] - left), bottom - top, area.Description);
    }

    private void DrawConflict(Svg svg, BlockArea area)
    {
        DrawArea(svg, "conflict", area);
        labels.KeepClear(
            ToPixels(new Point(Math.Max(area.From.X, time.Low), Math.Min(area.From.Y, area.To.Y))),
            ToPixels(new Point(area.To.X, Math.Max(area.From.Y, area.To.Y)))
        );
    }

    private void DrawEvent(Svg svg, EventArea area)
    {
        double left = time[Math.Max(area.From.X, time.Low)];
        double right = time[Math.Min(area.To.X, time.High)];
        if (right <= left)
        {
            return;
        }

        double halo = area.From.Y == area.To.Y ? 6 : 0;
        double top = distance[area.From.Y] - halo;
        double bottom = distance[area.To.Y] + halo;
        svg.Box("event", left, top, right - left, bottom - top, $"{area.Title}, {area.Detail}");
        LabelCause(svg, area.Title, left, halo > 0 ? [top - 3, bottom + 12] : [top + 13, bottom - 4]);
    }

    /// <summary>Draws a bracket, as the station's own line would hide a flat one. An end off the sheet is left open.</summary>
    private void DrawLayover(Svg svg, Layover layover)
    {
        if (layover.To < time.Low || layover.From > time.High)
        {
            return;
        }

        double platform = distance[layover.Kilometre];
        double beside = platform + (2 * layover.Kilometre < route.Length.Kilometres ? -LayoverHeight : LayoverHeight);
        double left = time[Math.Max(layover.From, time.Low)];
        double right = time[Math.Min(layover.To, time.High)];
        Point[] bracket =
        [
            new(left, layover.From < time.Low ? beside : platform),
            new(left, beside),
            new(right, beside),
            new(right, layover.To > time.High ? beside : platform),
        ];
        string style = layover.IsStabled ? "layover stabled" : "layover";
        svg.Polyline($"{style} {ColourOf(layover.TrainIndex)}", bracket, layover.Description);
    }

    private void DrawStand(Svg svg, DrawnStand stand)
    {
        string style =
            stand.IsForLink ? "linked"
            : stand.IsWait ? "wait"
            : "held";
        svg.Polyline(style, stand.Points.Select(ToPixels), stand.Reason);
        if (stand.Label is not null)
        {
            Point start = ToPixels(stand.Points[0]);
            LabelCause(svg, stand.Label, start.X, [start.Y - 7, start.Y + 16]);
        }
    }

    private void LabelCause(Svg svg, string text, double left, ReadOnlySpan<double> rows)
    {
        string title = Svg.Shorten(text, 48);
        double x = Math.Min(left + 3, time.ToPixel - Svg.WidthOf(title));
        foreach (double y in rows)
        {
            if (y > Top + 8 && y < distance.ToPixel && labels.TryTake(new Point(x, y), 0, Svg.WidthOf(title)))
            {
                svg.Text("cause", new Point(x, y), title);
                return;
            }
        }
    }

    /// <summary>Writes the name along the longest straight piece of the path that has room for it.</summary>
    private void Label(Svg svg, TrainCurve path)
    {
        string name = Svg.Shorten(path.Name, 28);
        double width = 0.9 * Svg.WidthOf(name);
        List<Point> points = [.. path.Points.Select(ToPixels)];
        (Point, double)? fallback = null;
        IEnumerable<(Point, Point)> longest = points
            .Zip(points.Skip(1))
            .OrderByDescending(piece => Math.Abs(piece.Second.Y - piece.First.Y))
            .Take(16);
        foreach ((Point from, Point to) in longest)
        {
            double angle = Math.Atan2(to.Y - from.Y, to.X - from.X);
            (double sine, double cosine) = Math.SinCos(angle);
            foreach (double share in (ReadOnlySpan<double>)[0.5, 0.25, 0.75])
            {
                var start = new Point(
                    double.Lerp(from.X, to.X, share) - (width / 2 * cosine) + (4 * sine),
                    double.Lerp(from.Y, to.Y, share) - (width / 2 * sine) - (4 * cosine)
                );
                bool isInside =
                    Math.Min(start.Y, start.Y + (width * sine)) > Top
                    && Math.Max(start.Y, start.Y + (width * sine)) < distance.ToPixel;
                fallback ??= (start, double.RadiansToDegrees(angle));
                if (isInside && labels.TryTake(start, double.RadiansToDegrees(angle), width))
                {
                    svg.Text($"name {ColourOf(path)}", start, name, double.RadiansToDegrees(angle));
                    return;
                }
            }
        }

        if (fallback is var (at, degrees))
        {
            svg.Text($"name {ColourOf(path)}", at, name, degrees);
        }
    }
}
