using RailwaySim.Formats.Text;

namespace RailwaySim.Charts;

/// <summary>The parts that charts have in common.</summary>
internal static class ChartParts
{
    /// <summary>A framed panel with a scale up its left side, and a grid line for each mark.</summary>
    public static void Axis(this Svg svg, Scale scale, double left, double right, string unit)
    {
        foreach (double value in scale.Marks(Scale.RoundUp(scale.ValueOf(24))))
        {
            svg.Line(value == 0 ? "rule" : "grid", new Point(left, scale[value]), new Point(right, scale[value]));
            svg.Text("end", new Point(left - 7, scale[value] + 4), NumberText.Show(value));
        }

        svg.Box("frame", left, scale.ToPixel, right - left, scale.FromPixel - scale.ToPixel);
        svg.Text("middle note", new Point(left - 46, (scale.FromPixel + scale.ToPixel) / 2), unit, degrees: -90);
    }

    /// <summary>Writes a name beside a point of a map, if there is room on any side of it.</summary>
    public static void MapLabel(this Svg svg, LabelSpace labels, Point at, string text, bool isHeading)
    {
        string name = Svg.Shorten(text, 44);
        double room = Svg.WidthOf(name) * (isHeading ? 1.15 : 1);
        Point[] spots = [at.Plus(10, -8), at.Plus(10, 18), at.Plus(-10 - room, -8), at.Plus(-10 - room, 18)];
        if (labels.TakeFirstFree(spots.Where(spot => spot.X > 0 && spot.X + room < NetworkLayout.MapWidth), room) is { } free)
        {
            svg.Text(isHeading ? "heading" : "note", free, name);
        }
    }

    /// <summary>
    /// A row of samples and their meanings. A style with the class <c>box</c> is shown as an area, any other as a line.
    /// </summary>
    public static void Legend(this Svg svg, Point at, ReadOnlySpan<(string Style, string Meaning)> entries)
    {
        foreach ((string style, string meaning) in entries)
        {
            if (style.EndsWith(" box", StringComparison.Ordinal))
            {
                svg.Box(style, at.X, at.Y - 6, 28, 12);
            }
            else
            {
                svg.Line(style, at, at with { X = at.X + 28 });
            }

            svg.Text("note", new Point(at.X + 36, at.Y + 4), meaning);
            at = at with { X = at.X + 60 + Svg.WidthOf(meaning) };
        }
    }
}
