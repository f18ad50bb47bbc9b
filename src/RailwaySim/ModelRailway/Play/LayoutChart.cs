using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A track plan to scale, with each joint marked, and the parts to buy for it.</summary>
internal static class LayoutChart
{
    private const double Width = 1100;
    private const double Margin = 50;
    private const int Columns = 3;

    private const string Style = """
        .track { stroke: #3e4c59; stroke-width: 3 } .hidden { stroke: #9aa5b1; stroke-width: 3; stroke-dasharray: 4 3 } .joint { stroke: #7b8794 }
        .switch { fill: #1f5fa8 } .working { fill: #d9480f } .heading { font-weight: bold; font-size: 14px }
        """;

    public static void Write(TextWriter writer, Layout layout, string name)
    {
        (Vector low, Vector high) = layout.Bounds();
        double scale = Math.Min(14, Math.Min((Width - (2 * Margin)) / Math.Max(1, high.X - low.X), 800 / Math.Max(1, high.Y - low.Y)));
        double bottom = 100 + (scale * (high.Y - low.Y));
        Point At(Vector at) => new((Width / 2) + (scale * (at.X - ((low.X + high.X) / 2))), bottom - (scale * (at.Y - low.Y)));
        List<KeyValuePair<string, int>> parts = [.. layout.Pieces.Where(piece => !piece.IsSecondPath && piece.Kind != PieceKind.Placeholder).CountBy(Catalogue.NameOf).OrderByDescending(part => part.Value)];
        int rows = (parts.Count + Columns - 1) / Columns;

        using var svg = new Svg(writer, Width, bottom + 125 + (18 * rows), $"Track plan of {layout.Title ?? name}", Style);
        svg.Text("title", new Point(Margin, 32), Svg.Shorten(layout.Title ?? name, 90));
        svg.Text("note", new Point(Margin, 52), $"{Reports.Summary(layout)}; {NumberText.Show(high.X - low.X, "0")} by {NumberText.Show(high.Y - low.Y, "0")} in");
        foreach (Piece piece in layout.Pieces.Where(piece => piece.Kind != PieceKind.Generator))
        {
            svg.Polyline(piece.IsHidden ? "hidden" : "track", Layout.Outline(piece).Select(pose => At(pose.At)), $"{Catalogue.NameOf(piece)}, line {piece.Line}");
            Array.ForEach([piece.In.Pose, piece.Out.Pose], end => svg.Line("joint", At(end.At + (4 / scale * end.Direction.Right)), At(end.At - (4 / scale * end.Direction.Right))));
        }

        var labels = new LabelSpace();
        layout.Turnouts.ForEach(turnout => Mark("switch", turnout.Ends[0].Pose.At, $"{turnout.Index + 1}"));
        foreach (IGrouping<PieceKind, Piece> kind in layout.Pieces.Where(piece => piece.Kind is not (PieceKind.Track or PieceKind.Crossing or PieceKind.Placeholder)).GroupBy(piece => piece.Kind))
        {
            kind.Index().ToList().ForEach(each => Mark("working", each.Item.Out.Pose.At, Catalogue.NameOf(each.Item) + (kind.Key is PieceKind.Semaphore or PieceKind.Decoupler or PieceKind.Generator ? $" {each.Index + 1}" : "")));
        }

        svg.Text("note", new Point(Margin, bottom + 50), "Blue dots are switches, by their numbers. Dashed track is in a tunnel.");
        svg.Text("heading", new Point(Margin, bottom + 84), "Parts");
        foreach ((int index, (string part, int count)) in parts.Index())
        {
            svg.Text(null, new Point(Margin + (index / rows * 330), bottom + 106 + (18 * (index % rows))), $"{count} × {part}");
        }

        void Mark(string style, Vector at, string text)
        {
            svg.Dot(style, At(at), 4, text);
            Point[] spots = [new(At(at).X + 5, At(at).Y - 8), new(At(at).X + 5, At(at).Y + 18), new(At(at).X - 5 - Svg.WidthOf(text), At(at).Y - 8)];
            spots.Where(spot => labels.TryTake(spot, 0, Svg.WidthOf(text))).Take(1).ToList().ForEach(spot => svg.Text(style, spot, text));
        }
    }
}
