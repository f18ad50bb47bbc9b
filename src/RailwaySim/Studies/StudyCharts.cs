using RailwaySim.Charts;
using RailwaySim.Formats.Text;

namespace RailwaySim.Studies;

/// <summary>The pictures of a study's report.</summary>
internal static class StudyCharts
{
    private const double Left = 64;
    private const double Right = 490;
    private const double Top = 34;
    private const double Bottom = 230;
    private const int Shades = 5;

    private const string Style = """
        .bar { fill: #1f5fa8 } .mean { stroke: #1f5fa8; stroke-width: 2 } .bound { stroke: #1f5fa8; stroke-opacity: .45; stroke-dasharray: 4 3 }
        .heading { font-weight: bold; font-size: 14px } .dot { fill: #7b8794 } .hot { fill: currentColor; stroke: #fff } .way { stroke: currentColor; stroke-linecap: round }
        .s0 { color: #c3ccd5; stroke-width: 1.5 } .s1 { color: #f7c948; stroke-width: 2.5 } .s2 { color: #f08c2e; stroke-width: 3.5 } .s3 { color: #d7191c; stroke-width: 5 } .s4 { color: #7a0c2e; stroke-width: 7 }
        .hot { stroke-width: 1 }
        """;

    public static void Distribution(TextWriter writer, Histogram histogram, string title, string counted)
    {
        List<(double Seconds, int Count)> buckets = [.. histogram.Buckets()];

        // Where nearly all are on time, the few that are not must still be seen.
        double reach = Math.Max(histogram.Quantile(0.99), Math.Clamp(histogram.Quantile(1), 10, 600));
        double width = Scale.RoundUpTime(Math.Max(2, reach / 30));
        int bars = (int)(reach / width) + 2;
        double total = Math.Max(1, buckets.Sum(bucket => (double)bucket.Count));

        // The last bar takes all that is beyond.
        double[] shares = [.. Enumerable.Range(0, bars).Select(bar => 100 * buckets.Where(bucket => Math.Min(bars - 1, (int)(bucket.Seconds / width)) == bar).Sum(bucket => (double)bucket.Count) / total)];
        (var across, var up) = (new Scale(0, bars * width, Left, Right), new Scale(0, Math.Max(1, 1.05 * shares.Max()), Bottom, Top));
        using Svg svg = Panel(writer, title, up, $"% of {counted}");
        foreach ((int bar, double share) in shares.Index())
        {
            string range = bar == bars - 1 ? $"{Digest.Time(bar * width)} or more" : $"{Digest.Time(bar * width)} to {Digest.Time((bar + 1) * width)}";
            svg.Box("bar", across[bar * width] + 0.5, up[share], across[width] - Left - 1, Bottom - up[share], $"{range}: {Digest.Percent(share / 100)}");
        }

        svg.Text("note end", new Point(Right - 6, Top + 16), shares[^1] > 0 ? $"The last bar is {Digest.Time((bars - 1) * width)} or more" : "");
        foreach (double seconds in across.Marks(Math.Max(width, Scale.RoundUpTime(across.ValueOf(60)))))
        {
            svg.Text("middle", new Point(across[seconds], Bottom + 18), Digest.Time(seconds));
        }
    }

    public static void Convergence(TextWriter writer, Findings findings)
    {
        List<Moments> steps = [.. findings.Convergence.Append(findings.Lateness).Where(step => step.Count >= (findings.Days > 20 ? 5 : 1))];
        double highest = Math.Max(1, 1.1 * steps.Max(step => Math.Min(step.Mean + (step.Margin ?? 0), Math.Max(step.Mean, 2 * findings.Lateness.Mean))));
        (var across, var up) = (new Scale(0, findings.Days, Left, Right), new Scale(0, highest, Bottom, Top));
        using Svg svg = Panel(writer, "Mean delay as days are added, with its 95 % interval", up, "seconds");
        foreach ((string style, int side) in (ReadOnlySpan<(string, int)>)[("bound", -1), ("bound", 1), ("mean", 0)])
        {
            svg.Polyline(style, steps.Select(step => new Point(across[step.Count], up[Math.Clamp(step.Mean + (side * (step.Margin ?? 0)), 0, highest)])));
        }

        foreach (double days in across.Marks(Scale.RoundUp(Math.Max(1, across.ValueOf(60)))))
        {
            svg.Text("middle", new Point(across[days], Bottom + 18), NumberText.Show(days, "#,0") + (days == 0 ? " days" : ""));
        }
    }

    public static void Map(TextWriter writer, Findings findings)
    {
        const double Width = 1000;
        Outline outline = findings.Outline;
        Point[] points = Fit(NetworkLayout.Of(outline.ToNetwork()), Width, out double height);
        double most = Math.Max(1, Enumerable.Range(0, outline.Places).Max(findings.WaitingCausedBy));
        int Shade(int place) => Math.Min(Shades - 1, (int)(Shades * Math.Sqrt(findings.WaitingCausedBy(place) / most)));
        Point Middle(int place) => place < points.Length ? points[place] : outline.Rails[place - points.Length] is var rail ? new((points[rail.A].X + points[rail.B].X) / 2, (points[rail.A].Y + points[rail.B].Y) / 2) : default;

        using var svg = new Svg(writer, Width, height + 30, "Map of the waiting that each place causes", Style);
        foreach (int place in Enumerable.Range(0, outline.Places).OrderBy(Shade).ThenByDescending(place => place))
        {
            string tip = $"{outline.NameOf(place)}: {Digest.Time(findings.WaitingCausedBy(place))} a day";
            if (place >= points.Length)
            {
                svg.Polyline($"way s{Shade(place)}", [points[outline.Rails[place - points.Length].A], points[outline.Rails[place - points.Length].B]], tip);
            }
            else if (Shade(place) > 0 || points.Length <= 150)
            {
                svg.Dot(Shade(place) > 0 ? $"hot s{Shade(place)}" : "dot", points[place], 3 + (1.5 * Shade(place)), tip);
            }
        }

        var labels = new LabelSpace();
        IEnumerable<(int Place, string Text, string Style)> ranked = findings.Bottlenecks().Take(5).Select((place, rank) => (place, points.Length <= 60 ? $"No. {rank + 1}" : $"{rank + 1}. {outline.NameOf(place)}", "heading"));
        foreach ((int place, string text, string style) in ranked.Concat(Enumerable.Range(0, points.Length <= 60 ? points.Length : 0).Select(node => (node, outline.NameOf(node), "note"))))
        {
            (string name, Point at) = (Svg.Shorten(text, 44), Middle(place));
            double room = Svg.WidthOf(name) * (style == "heading" ? 1.15 : 1);
            Point[] spots = [new(at.X + 10, at.Y - 8), new(at.X + 10, at.Y + 18), new(at.X - 10 - room, at.Y - 8), new(at.X - 10 - room, at.Y + 18)];
            foreach (Point spot in spots.Where(spot => spot.X > 0 && spot.X + room < Width && labels.TryTake(spot, 0, room)).Take(1))
            {
                svg.Text(style, spot, name);
            }
        }

        svg.Legend(new Point(20, height + 14), [.. Enumerable.Range(0, Shades).Select(shade => ($"way s{shade}", $"up to {Digest.Time(most * Math.Pow((shade + 1.0) / Shades, 2))}"))]);
    }

    private static Point[] Fit(Point[] points, double width, out double height)
    {
        const double Margin = 40;
        (double left, double top) = (points.Min(point => point.X), points.Min(point => point.Y));
        (double across, double down) = (points.Max(point => point.X) - left, points.Max(point => point.Y) - top);
        double scale = Math.Min((width - (4 * Margin)) / Math.Max(across, 1e-9), 560 / Math.Max(down, 1e-9));
        height = (scale * down) + (2 * Margin);
        return Array.ConvertAll(points, point => new Point((width / 2) + (scale * (point.X - left - (across / 2))), Margin + (scale * (point.Y - top))));
    }

    private static Svg Panel(TextWriter writer, string title, Scale up, string unit)
    {
        var svg = new Svg(writer, Right + 22, Bottom + 34, title, Style);
        svg.Text("heading", new Point(Left, 20), title);
        svg.Axis(up, Left, Right, unit);
        return svg;
    }
}
