using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;

namespace RailwaySim.ModelRailway.Drawing;

/// <summary>A track plan to scale, with each joint marked, and the parts to buy for it.</summary>
internal sealed class LayoutChart
{
    private const double Width = 1100;
    private const double Margin = 50;
    private const double RowHeight = 18;
    private const int Columns = 3;
    private const double ColumnWidth = 330;
    private const double TallestPlan = 800;
    private const double MostPixelsAnInch = 14;

    private const string Style = """
        .track { stroke: #3e4c59; stroke-width: 3 }
        .hidden { stroke: #9aa5b1; stroke-width: 3; stroke-dasharray: 4 3 }
        .joint { stroke: #7b8794 }
        .switch { fill: #1f5fa8 }
        .working { fill: #d9480f }
        .heading { font-weight: bold; font-size: 14px }
        """;

    private readonly Layout layout;
    private readonly string title;
    private readonly Vector low;
    private readonly Vector size;
    private readonly double scale;
    private readonly double bottom;
    private readonly LabelSpace labels = new();

    public LayoutChart(Layout layout, string title)
    {
        this.layout = layout;
        this.title = title;
        (low, Vector high) = layout.Bounds();
        size = high - low;
        double fitting = Math.Min((Width - (2 * Margin)) / Math.Max(1, size.X), TallestPlan / Math.Max(1, size.Y));
        scale = Math.Min(MostPixelsAnInch, fitting);
        bottom = 100 + (scale * size.Y);
    }

    public void WriteTo(TextWriter writer)
    {
        List<KeyValuePair<string, int>> parts =
        [
            .. layout.Pieces
                .Where(piece => !piece.IsSecondPath && piece.Kind != PieceKind.Placeholder)
                .CountBy(PieceCatalogue.NameOf)
                .OrderByDescending(part => part.Value),
        ];
        int rows = (parts.Count + Columns - 1) / Columns;

        using var svg = new Svg(writer, Width, bottom + 125 + (RowHeight * rows), $"Track plan of {title}", Style);
        svg.Text("title", new Point(Margin, 32), Svg.Shorten(title, 90));
        svg.Text(
            "note",
            new Point(Margin, 52),
            $"{PlayText.Summary(layout)}; {NumberText.Show(size.X, "0")} by {NumberText.Show(size.Y, "0")} in"
        );
        DrawTrack(svg);
        MarkWorkingPieces(svg);
        svg.Text(
            "note",
            new Point(Margin, bottom + 50),
            "Blue dots are switches, by their numbers. Dashed track is in a tunnel."
        );
        svg.Text("heading", new Point(Margin, bottom + 84), "Parts");
        foreach ((int index, (string part, int count)) in parts.Index())
        {
            svg.Text(
                null,
                new Point(Margin + (index / rows * ColumnWidth), bottom + 106 + (RowHeight * (index % rows))),
                $"{count} × {part}"
            );
        }
    }

    private Point At(Vector at) => new((Width / 2) + (scale * (at.X - low.X - (size.X / 2))), bottom - (scale * (at.Y - low.Y)));

    private void DrawTrack(Svg svg)
    {
        foreach (LayoutPiece piece in layout.Pieces.Where(piece => piece.Kind != PieceKind.Generator))
        {
            svg.Polyline(
                piece.IsHidden ? "hidden" : "track",
                piece.Outline().Select(pose => At(pose.At)),
                $"{PieceCatalogue.NameOf(piece)}, line {piece.Line}"
            );
            foreach (Pose end in (ReadOnlySpan<Pose>)[piece.In.Pose, piece.Out.Pose])
            {
                Vector aside = 4 / scale * end.Direction.Right;
                svg.Line("joint", At(end.At + aside), At(end.At - aside));
            }
        }
    }

    /// <summary>A piece that a command can work is labelled with the number that the command takes.</summary>
    private void MarkWorkingPieces(Svg svg)
    {
        layout.Turnouts.ForEach(turnout => Mark(svg, "switch", turnout.Ends[0].Pose.At, $"{turnout.Index + 1}"));
        PieceKind[] unmarked = [PieceKind.Track, PieceKind.Crossing, PieceKind.Placeholder];
        foreach (PieceKind kind in Enum.GetValues<PieceKind>().Except(unmarked))
        {
            bool isNumbered = kind is PieceKind.Semaphore or PieceKind.Decoupler or PieceKind.Generator;
            foreach ((int index, LayoutPiece piece) in layout.All(kind).Index())
            {
                Mark(svg, "working", piece.Out.Pose.At, PieceCatalogue.NameOf(piece) + (isNumbered ? $" {index + 1}" : ""));
            }
        }
    }

    private void Mark(Svg svg, string style, Vector place, string text)
    {
        Point at = At(place);
        double width = Svg.WidthOf(text);
        svg.Dot(style, at, 4, text);
        if (labels.TakeFirstFree([at.Plus(5, -8), at.Plus(5, 18), at.Plus(-5 - width, -8)], width) is { } free)
        {
            svg.Text(style, free, text);
        }
    }
}
