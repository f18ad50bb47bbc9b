using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.RunningTimes;

/// <summary>Draws speed against distance under the line's limits, with the gradient below.</summary>
internal sealed class SpeedChart
{
    private const double Left = 70;
    private const double Right = 1090;
    private const double PixelsBetweenMarks = 70;
    private const double LeastPermilleShown = 5;
    private const double RoomAboveTheLimits = 1.08;

    /// <summary>Limits above this multiple of the train's top speed are cut off, or they would flatten its curve.</summary>
    private const double HighestLimitShown = 2.5;

    private const string Style = """
        .speed { stroke: #1f5fa8; stroke-width: 2 }
        .limit { stroke: #d7191c; stroke-width: 1.3 }
        .vmax { stroke: #616e7c; stroke-dasharray: 5 4 }
        .slope { fill: #8c5a2b; fill-opacity: .45 }
        """;

    private readonly QuickestRun run;
    private readonly Route route;
    private readonly Scale distance;
    private readonly Scale speed;
    private readonly Scale gradient;

    public SpeedChart(QuickestRun run)
    {
        this.run = run;
        route = run.Path.Route;
        double steepest = Math.Max(LeastPermilleShown, route.Rails.Max(rail => Math.Abs(rail.Gradient.Permille)));
        distance = new Scale(KilometreOf(0), KilometreOf(route.Legs), Left, Right);
        double highestLimit = route.Rails.Max(rail => rail.Limit.KilometresPerHour);
        double highest = Math.Min(highestLimit, HighestLimitShown * run.Stock.TopSpeed.KilometresPerHour);
        speed = new Scale(0, RoomAboveTheLimits * highest, 400, 76);
        gradient = new Scale(-1.1 * steepest, 1.1 * steepest, 540, 420);
    }

    /// <summary>The axis holds the line's kilometres times this, so that the train always runs from left to right.</summary>
    private int Direction => run.Path.Direction;

    public void WriteTo(TextWriter writer)
    {
        using var svg = new Svg(writer, Right + 30, 615, $"Speed of {run.Stock.Name} on {run.Path.Name}", Style);
        svg.Text("title", new Point(Left, 28), Svg.Shorten(run.Stock.Name, 90));
        svg.Text(
            "note",
            new Point(Left, 48),
            $"{Svg.Shorten(run.Path.Name, 110)}; running time {NumberText.Show(run.RunningTime.Seconds, "0.0")} s"
        );
        DrawPanel(svg, speed, "km/h");
        DrawPanel(svg, gradient, "gradient, ‰");
        foreach (double kilometre in distance.Marks(Scale.RoundUp(distance.ValueOf(PixelsBetweenMarks))))
        {
            // Adding zero turns a negative zero into a plain one.
            string label = NumberText.Show((Direction * kilometre) + 0.0);
            svg.Text("middle", new Point(distance[kilometre], gradient.FromPixel + 18), label);
        }

        svg.Text("middle note", new Point((Left + Right) / 2, gradient.FromPixel + 36), "km");
        List<Point> limits = [];
        for (int leg = 0; leg < route.Legs; leg++)
        {
            double from = distance[KilometreOf(leg)];
            double to = distance[KilometreOf(leg + 1)];
            Rail rail = route.Rails[leg];
            double limit = speed[Math.Min(rail.Limit.KilometresPerHour, speed.High)];
            limits.AddRange([new Point(from, limit), new Point(to, limit)]);
            svg.Box(
                "slope",
                from,
                Math.Min(gradient[0], gradient[rail.Gradient.Permille]),
                to - from,
                Math.Abs(gradient[rail.Gradient.Permille] - gradient[0])
            );
        }

        double top = run.Stock.TopSpeed.KilometresPerHour;
        svg.Polyline("vmax", top < speed.High ? [new Point(Left, speed[top]), new Point(Right, speed[top])] : []);
        svg.Polyline("limit", limits);
        svg.Polyline(
            "speed",
            run
                .Points()
                .Select(point => new Point(distance[Direction * point.Metres / 1000], speed[point.Speed.KilometresPerHour]))
        );
        svg.Legend(new Point(Left, 596), [("speed", "speed"), ("limit", "line limit"), ("vmax", "train's top speed")]);
    }

    private double KilometreOf(int node) => (Direction * run.Path.StartMetres / 1000) + route.KilometreOf(node);

    private void DrawPanel(Svg svg, Scale scale, string unit)
    {
        foreach (double kilometre in distance.Marks(Scale.RoundUp(distance.ValueOf(PixelsBetweenMarks))))
        {
            svg.Line("grid", new Point(distance[kilometre], scale.FromPixel), new Point(distance[kilometre], scale.ToPixel));
        }

        svg.Axis(scale, Left, Right, unit);
    }
}
