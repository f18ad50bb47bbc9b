using RailwaySim.Charts;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Drawing;

/// <param name="Lie">For a leg of a point, the lie that opens it.</param>
internal sealed record Stroke(Piece Piece, Lie? Lie, Point From, Point To);

internal sealed record Post(Signal Signal, Point At, bool FacesRight);

/// <summary>The schematic in pixels, for the SVG file and the panel alike.</summary>
internal sealed class PlanChart(TrackPlan plan)
{
    private const double ColumnWidth = 9;
    private const double LaneHeight = 76;
    private const double Gap = 2.5;

    private const string Style = """
        .track { stroke: #323f4b; stroke-width: 4 } .section { fill: #616e7c; font-style: italic } .point { fill: #1f5fa8; font-weight: bold }
        .mast { stroke: #323f4b; stroke-width: 1.5 } .lamp { fill: #cf1124 }
        """;

    private readonly Schematic schematic = new(plan);

    public IEnumerable<Stroke> Strokes => schematic.Slots.SelectMany(slot => (Stroke[])(!slot.Piece.IsPoint ? [new(slot.Piece, null, EndOf(slot, Side.Back), EndOf(slot, Side.Front))] :
    [
        new(slot.Piece, null, EndOf(slot, Side.Back), HeelOf(slot)),
        new(slot.Piece, Lie.Plus, HeelOf(slot), EndOf(slot, Side.Front)),
        new(slot.Piece, Lie.Minus, HeelOf(slot), EndOf(slot, Side.Branch)),
    ])).Concat(Links);

    public IEnumerable<Post> Posts => plan.Signals.Select(signal => new Post(signal, EndOf(schematic[signal.At.Piece], signal.At.Side), schematic[signal.At.Piece].IsOnRight(signal.At.Side)));

    /// <summary>A point's name goes on the side away from its branch.</summary>
    public IEnumerable<(Piece Piece, string Text, Point At)> Labels => schematic.Slots.Where(slot => slot.Piece.IsPoint || slot.Label.Length > 0).Select(slot => slot.Piece.IsPoint
        ? (slot.Piece, slot.Piece.Name, HeelOf(slot) with { Y = HeelOf(slot).Y + (schematic.BranchLaneOf(slot.Piece) > slot.Lane ? -14 : 15) })
        : (slot.Piece, slot.Label, At((slot.Left + slot.Right) / 2.0, slot.Lane, slot.Piece.Signals.Any(signal => signal?.IsTrackEnd == true) ? 15 : -14)));

    /// <summary>Rings and reversing loops leave neighbours apart.</summary>
    private IEnumerable<Stroke> Links =>
        from slot in schematic.Slots
        from port in slot.Piece.Ports
        where port.Beyond is not null && !slot.Piece.IsPoint
        let ends = (Own: EndOf(slot, port.Side), Other: EndOf(schematic[port.Beyond!.Value.Piece], port.Beyond!.Value.Side))
        where Math.Abs(ends.Own.X - ends.Other.X) > 3 * Gap || ends.Own.Y != ends.Other.Y
        let bend = new Point((ends.Own.X + ends.Other.X) / 2, Math.Max(ends.Own.Y, ends.Other.Y) + (LaneHeight / 2))
        from stroke in (Stroke[])[new(slot.Piece, null, ends.Own, bend), new(slot.Piece, null, bend, ends.Other)]
        select stroke;

    public static void Write(TextWriter writer, TrackPlan plan)
    {
        var chart = new PlanChart(plan);
        Point corner = At(chart.schematic.Columns, chart.schematic.Lanes - 1, 0);
        using var svg = new Svg(writer, corner.X + 30, corner.Y + 56, $"Track plan of {Path.GetFileName(plan.Name)}", Style);
        chart.Strokes.ToList().ForEach(stroke => svg.Line("track", stroke.From, stroke.To));
        chart.Labels.ToList().ForEach(label => svg.Text(label.Piece.IsPoint ? "point middle" : "section middle", label.At with { Y = label.At.Y + 4 }, label.Text));
        foreach ((Signal signal, Point at, bool facesRight) in chart.Posts)
        {
            // A signal stands on the driver's right, with its lamp ahead of its foot.
            double way = facesRight ? 1 : -1;
            if (signal.IsTrackEnd)
            {
                svg.Line("track", at with { Y = at.Y - 6 }, at with { Y = at.Y + 6 });
                svg.Text(facesRight ? "note end" : "note", at with { Y = at.Y - 12 }, signal.Name);
                continue;
            }

            svg.Polyline("mast", [new(at.X - (way * 22), at.Y), new(at.X - (way * 22), at.Y + (way * 14)), new(at.X - (way * 10), at.Y + (way * 14))]);
            svg.Dot("lamp", new(at.X - (way * 7), at.Y + (way * 14)), 5);
            svg.Text("middle", new(at.X - (way * 16), at.Y + (way * 28) + 4), signal.Name);
        }
    }

    private static Point At(double column, int lane, double below) => new(30 + (column * ColumnWidth), 50 + (lane * LaneHeight) + below);

    private static Point HeelOf(Slot slot) => At(slot.IsFlipped ? slot.Right - 1.5 : slot.Left + 1.5, slot.Lane, 0);

    /// <summary>A gap shows where a section ends.</summary>
    private Point EndOf(Slot slot, Side side) => At(
        slot.ColumnOf(side) + (slot.Piece[side].Beyond?.Piece.Section == slot.Piece.Section ? 0 : (slot.IsOnRight(side) ? -Gap : Gap) / ColumnWidth),
        side == Side.Branch ? schematic.BranchLaneOf(slot.Piece) : slot.Lane,
        0);
}
