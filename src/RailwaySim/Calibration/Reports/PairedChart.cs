using RailwaySim.Charts;

namespace RailwaySim.Calibration.Reports;

/// <summary>One place along a chart's axis, with the record's figure and the forecast's, if it has one.</summary>
internal sealed record PairedValue(string Label, double Recorded, double? Forecast);

/// <summary>Draws the record beside the forecast, always in the same two colours.</summary>
internal sealed class PairedChart(string title, string unit, IReadOnlyList<PairedValue> values, Func<double, string> show)
{
    private const double Left = 64;
    private const double Top = 58;
    private const double Bottom = 250;
    private const int LongestLabel = 22;

    private const string Style = """
        .recorded { fill: #1f2933 }
        .forecast { fill: #e8710a }
        polyline.recorded, line.recorded { fill: none; stroke: #1f2933; stroke-width: 2 }
        polyline.forecast, line.forecast { fill: none; stroke: #e8710a; stroke-width: 2 }
        .range { fill: #e8710a; fill-opacity: .16 }
        .heading { font-weight: bold; font-size: 14px }
        """;

    public double Width { get; init; } = 512;

    /// <summary>The top of the scale, where the values do not decide it.</summary>
    public double? Highest { get; init; }

    private double Right => Width - 22;

    private double Pitch => (Right - Left) / Math.Max(1, values.Count);

    private double WidestLabel =>
        values.Select(value => Svg.WidthOf(Svg.Shorten(value.Label, LongestLabel))).DefaultIfEmpty().Max();

    private bool SlantsLabels => WidestLabel > Pitch && WidestLabel > 30;

    private Scale Up =>
        new(
            0,
            Highest
                ?? Math.Max(1, 1.08 * values.Select(value => Math.Max(value.Recorded, value.Forecast ?? 0))
                    .DefaultIfEmpty().Max()),
            Bottom,
            Top
        );

    public void WriteBars(TextWriter writer)
    {
        using Svg svg = Panel(writer, [("recorded box", "Record"), ("forecast box", "Forecast")]);
        Scale up = Up;
        double width = Math.Min(24, 0.4 * Pitch);
        foreach ((int index, PairedValue value) in values.Index())
        {
            svg.Box("recorded", XOf(index) - width, up[value.Recorded], width, Bottom - up[value.Recorded], TipOf(value));
            svg.Box("forecast", XOf(index), up[value.Forecast ?? 0], width, Bottom - up[value.Forecast ?? 0], TipOf(value));
        }
    }

    public void WriteLines(TextWriter writer)
    {
        using Svg svg = Panel(writer, [("recorded", "Record"), ("forecast", "Forecast")]);
        WriteLine(svg, "forecast", value => value.Forecast ?? 0);
        WriteLine(svg, "recorded", value => value.Recorded);
    }

    /// <summary>For recorded values that the forecast has no single counterpart of, but only a range.</summary>
    public void WriteAgainstRange(TextWriter writer, double low, double high, string meaning)
    {
        using Svg svg = Panel(writer, [("recorded", "Record"), ("range box", meaning)]);
        svg.Box("range", Left, Up[high], Right - Left, Up[low] - Up[high], $"{show(low)} to {show(high)}");
        WriteLine(svg, "recorded", value => value.Recorded);
    }

    private void WriteLine(Svg svg, string style, Func<PairedValue, double> height)
    {
        Scale up = Up;
        List<Point> points = [.. values.Select((value, index) => new Point(XOf(index), up[height(value)]))];
        svg.Polyline(style, points);
        foreach ((Point point, PairedValue value) in points.Zip(values))
        {
            svg.Dot(style, point, 3, TipOf(value));
        }
    }

    private string TipOf(PairedValue value) =>
        $"{value.Label}: {show(value.Recorded)} recorded"
        + (value.Forecast is { } forecast ? $", {show(forecast)} forecast" : "");

    private double XOf(int index) => Left + ((index + 0.5) * Pitch);

    private Svg Panel(TextWriter writer, ReadOnlySpan<(string Style, string Meaning)> legend)
    {
        var svg = new Svg(writer, Width, Bottom + 34 + (SlantsLabels ? 0.82 * WidestLabel : 0), title, Style);
        svg.Text("heading", new Point(Left, 20), Svg.Shorten(title, (int)((Width - Left) / 7.6)));
        svg.Legend(new Point(Left, 40), legend);
        svg.Axis(Up, Left, Right, unit);
        int every = (int)Math.Ceiling((SlantsLabels ? 15 : WidestLabel + 4) / Pitch);
        foreach ((int index, PairedValue value) in values.Index().Where(each => each.Index % every == 0))
        {
            string label = Svg.Shorten(value.Label, LongestLabel);
            Point at = SlantsLabels ? new Point(XOf(index) + 4, Bottom + 12) : new Point(XOf(index), Bottom + 18);
            svg.Text(SlantsLabels ? "end" : "middle", at, label, degrees: SlantsLabels ? -55 : 0);
        }

        return svg;
    }
}
