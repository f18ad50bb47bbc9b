using RailwaySim.Charts;
using RailwaySim.Collections;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Studies.Reports;

/// <summary>The charts of a study's delays.</summary>
internal static class StudyCharts
{
    private const double Left = 64;
    private const double Right = 490;
    private const double Top = 34;
    private const double Bottom = 230;

    private const string Style = """
        .bar { fill: #1f5fa8 }
        .mean { stroke: #1f5fa8; stroke-width: 2 }
        .bound { stroke: #1f5fa8; stroke-opacity: .45; stroke-dasharray: 4 3 }
        .heading { font-weight: bold; font-size: 14px }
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
        double[] shares = new double[bars];
        buckets.ForEach(bucket => shares[Math.Min(bars - 1, (int)(bucket.Seconds / width))] += 100.0 * bucket.Count / total);
        var across = new Scale(0, bars * width, Left, Right);
        var up = new Scale(0, Math.Max(1, 1.05 * shares.Max()), Bottom, Top);
        using Svg svg = Panel(writer, title, up, $"% of {counted}");
        foreach ((int bar, double share) in shares.Index())
        {
            string range =
                bar == bars - 1
                    ? $"{Figures.Time(bar * width)} or more"
                    : $"{Figures.Time(bar * width)} to {Figures.Time((bar + 1) * width)}";
            svg.Box(
                "bar",
                across[bar * width] + 0.5,
                up[share],
                across[width] - Left - 1,
                Bottom - up[share],
                $"{range}: {Figures.Percent(share / 100)}"
            );
        }

        svg.Text(
            "note end",
            new Point(Right - 6, Top + 16),
            shares[^1] > 0 ? $"The last bar is {Figures.Time((bars - 1) * width)} or more" : ""
        );
        foreach (double seconds in across.Marks(Math.Max(width, Scale.RoundUpTime(across.ValueOf(60)))))
        {
            svg.Text("middle", new Point(across[seconds], Bottom + 18), Figures.Time(seconds));
        }
    }

    public static void Convergence(TextWriter writer, Findings findings)
    {
        List<Moments> steps =
        [
            .. findings.Convergence.Append(findings.Lateness).Where(step => step.Count >= (findings.Days > 20 ? 5 : 1)),
        ];
        double highest = Math.Max(
            1,
            1.1 * steps.Max(step => Math.Min(step.Mean + (step.Margin ?? 0), Math.Max(step.Mean, 2 * findings.Lateness.Mean)))
        );
        var across = new Scale(0, findings.Days, Left, Right);
        var up = new Scale(0, highest, Bottom, Top);
        using Svg svg = Panel(writer, "Mean delay as days are added, with its 95 % interval", up, "seconds");
        foreach ((string style, int side) in (ReadOnlySpan<(string, int)>)[("bound", -1), ("bound", 1), ("mean", 0)])
        {
            svg.Polyline(
                style,
                steps.Select(step => new Point(
                    across[step.Count],
                    up[Math.Clamp(step.Mean + (side * (step.Margin ?? 0)), 0, highest)]
                ))
            );
        }

        foreach (double days in across.Marks(Scale.RoundUp(Math.Max(1, across.ValueOf(60)))))
        {
            svg.Text("middle", new Point(across[days], Bottom + 18), NumberText.Show(days, "#,0") + (days == 0 ? " days" : ""));
        }
    }

    private static Svg Panel(TextWriter writer, string title, Scale up, string unit)
    {
        var svg = new Svg(writer, Right + 22, Bottom + 34, title, Style);
        svg.Text("heading", new Point(Left, 20), title);
        svg.Axis(up, Left, Right, unit);
        return svg;
    }
}
