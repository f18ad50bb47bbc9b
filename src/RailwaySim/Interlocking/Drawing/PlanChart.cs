using RailwaySim.Charts;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Drawing;

/// <param name="Lie">For a leg of a point, the lie that opens it.</param>
internal sealed record Stroke(Piece Piece, Lie? Lie, Point From, Point To);

internal sealed record Post(Signal Signal, Point At, bool FacesRight);

internal sealed record PieceLabel(Piece Piece, string Text, Point At);

/// <summary>The schematic in pixels, for the SVG file and the panel alike.</summary>
internal sealed class PlanChart(TrackPlan plan)
{
    private const double ColumnWidth = 9;
    private const double LaneHeight = 76;
    private const double Gap = 2.5;
    private const double Above = -14;
    private const double Below = 15;

    private const string Style = """
        .track { stroke: #323f4b; stroke-width: 4 }
        .section { fill: #616e7c; font-style: italic } .point { fill: #1f5fa8; font-weight: bold }
        .mast { stroke: #323f4b; stroke-width: 1.5 } .lamp { fill: #cf1124 }
        .open-end { stroke: #323f4b; stroke-width: 2.5; fill: none }
        """;

    private readonly Schematic schematic = new(plan);

    public IEnumerable<Stroke> Strokes =>
        schematic.Pieces.SelectMany(StrokesOf)
            .Concat(schematic.Pieces.Where(placed => !placed.Piece.IsPoint).SelectMany(DetoursOf));

    public IEnumerable<Post> Posts =>
        from signal in plan.Signals
        let placed = schematic[signal.At.Piece]
        select new Post(signal, EndOf(placed, signal.At.Side), placed.IsOnRight(signal.At.Side));

    public IEnumerable<PieceLabel> Labels =>
        schematic.Pieces.Where(placed => placed.Piece.IsPoint || placed.Label.Length > 0).Select(LabelOf);

    public void WriteTo(TextWriter writer)
    {
        Point corner = At(schematic.Columns, schematic.Lanes - 1);
        using var svg = new Svg(writer, corner.X + 30, corner.Y + 56, $"Track plan of {Path.GetFileName(plan.Name)}", Style);
        foreach (Stroke stroke in Strokes)
        {
            svg.Line("track", stroke.From, stroke.To);
        }

        foreach (PieceLabel label in Labels)
        {
            svg.Text(label.Piece.IsPoint ? "point middle" : "section middle", label.At.Plus(0, 4), label.Text);
        }

        foreach (Post post in Posts)
        {
            Draw(svg, post);
        }
    }

    private static void Draw(Svg svg, Post post)
    {
        (Signal signal, Point at, bool facesRight) = post;
        if (signal.IsTrackEnd)
        {
            DrawEnd(svg, post);
            svg.Text(facesRight ? "note end" : "note", at.Plus(0, -12), signal.Name);
            return;
        }

        // A signal stands on the driver's right, with its lamp ahead of its foot.
        Point Behind(double back, double right) => facesRight ? at.Plus(-back, right) : at.Plus(back, -right);
        svg.Polyline("mast", [Behind(22, 0), Behind(22, 14), Behind(10, 14)]);
        svg.Dot("lamp", Behind(7, 14), 5);
        svg.Text("middle", Behind(16, 28).Plus(0, 4), signal.Name);
    }

    /// <summary>A bar closes the track, and an arrowhead shows that it goes on beyond the plan.</summary>
    private static void DrawEnd(Svg svg, Post post)
    {
        if (post.Signal.Kind == SignalKind.OpenEnd)
        {
            double outwards = post.FacesRight ? 1 : -1;
            Point tip = post.At.Plus(3 * outwards, 0);
            svg.Polyline("open-end", [tip.Plus(-9 * outwards, -7), tip, tip.Plus(-9 * outwards, 7)]);
        }
        else
        {
            svg.Line("track", post.At.Plus(0, -6), post.At.Plus(0, 6));
        }
    }

    private static Point At(double column, int lane) => new(30 + (column * ColumnWidth), 50 + (lane * LaneHeight));

    private static Point HeelOf(PlacedPiece placed) => At(placed.IsFlipped ? placed.Right - 1.5 : placed.Left + 1.5, placed.Lane);

    private Stroke[] StrokesOf(PlacedPiece placed)
    {
        if (!placed.Piece.IsPoint)
        {
            return [new(placed.Piece, null, EndOf(placed, Side.Back), EndOf(placed, Side.Front))];
        }

        return
        [
            new(placed.Piece, null, EndOf(placed, Side.Back), HeelOf(placed)),
            new(placed.Piece, Lie.Plus, HeelOf(placed), EndOf(placed, Side.Front)),
            new(placed.Piece, Lie.Minus, HeelOf(placed), EndOf(placed, Side.Branch)),
        ];
    }

    /// <summary>Joins neighbours that are drawn apart, as happens in rings and reversing loops.</summary>
    private IEnumerable<Stroke> DetoursOf(PlacedPiece placed)
    {
        foreach (Port port in placed.Piece.Ports)
        {
            Point own = EndOf(placed, port.Side);
            Point other = port.Beyond is { } beyond ? EndOf(schematic[beyond.Piece], beyond.Side) : own;
            if (Math.Abs(own.X - other.X) > 3 * Gap || own.Y != other.Y)
            {
                var bend = new Point((own.X + other.X) / 2, Math.Max(own.Y, other.Y) + (LaneHeight / 2));
                yield return new Stroke(placed.Piece, null, own, bend);
                yield return new Stroke(placed.Piece, null, bend, other);
            }
        }
    }

    /// <summary>
    /// A point's name goes on the side away from its branch, and a section's away from the name of a track's end.
    /// </summary>
    private PieceLabel LabelOf(PlacedPiece placed)
    {
        if (placed.Piece.IsPoint)
        {
            return new PieceLabel(
                placed.Piece,
                placed.Piece.Name,
                HeelOf(placed).Plus(0, schematic.BranchLaneOf(placed.Piece) > placed.Lane ? Above : Below)
            );
        }

        bool hasAnEnd = placed.Piece.Signals.Any(signal => signal?.IsTrackEnd == true);
        double middle = (placed.Left + placed.Right) / 2.0;
        return new PieceLabel(placed.Piece, placed.Label, At(middle, placed.Lane).Plus(0, hasAnEnd ? Below : Above));
    }

    /// <summary>A gap shows where a section ends.</summary>
    private Point EndOf(PlacedPiece placed, Side side)
    {
        double gap = placed.Piece[side].Beyond?.Piece.Section == placed.Piece.Section ? 0 : Gap;
        int lane = side == Side.Branch ? schematic.BranchLaneOf(placed.Piece) : placed.Lane;
        return At(placed.ColumnOf(side), lane).Plus(placed.IsOnRight(side) ? -gap : gap, 0);
    }
}
