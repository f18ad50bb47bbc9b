using System.Globalization;
using System.Text;
using System.Xml;

namespace RailwaySim.Charts;

internal readonly record struct Point(double X, double Y)
{
    public Point Plus(double right, double down) => new(X + right, Y + down);
}

/// <summary>
/// Writes SVG through an XML writer, so that a user's text is always text. Looks come from classes in a style sheet.
/// </summary>
internal sealed class Svg : IDisposable
{
    private const string Namespace = "http://www.w3.org/2000/svg";

    private const string BaseStyle = """
        text { font: 12px 'Helvetica Neue', Helvetica, Arial, sans-serif; fill: #1f2933 }
        .title { font-size: 18px; font-weight: bold }
        .note { fill: #616e7c }
        .middle { text-anchor: middle }
        .end { text-anchor: end }
        .paper { fill: #fff }
        .frame { fill: none; stroke: #7b8794 }
        .grid { stroke: #e4e7eb }
        .rule { stroke: #b8c1cb }
        polyline { fill: none; stroke-linejoin: round }

        """;

    private readonly XmlWriter xml;

    public Svg(TextWriter writer, double width, double height, string title, string style)
    {
        xml = XmlWriter.Create(
            writer,
            new XmlWriterSettings
            {
                OmitXmlDeclaration = true,
                Indent = true,
                IndentChars = "",
                NewLineChars = "\n",
            }
        );
        Open("svg", null, ("width", width), ("height", height));
        xml.WriteAttributeString("viewBox", $"0 0 {Show(width)} {Show(height)}");
        xml.WriteAttributeString("role", "img");
        Tip(title);
        xml.WriteElementString("style", Namespace, BaseStyle + style);
        Box("paper", 0, 0, width, height);
    }

    /// <summary>A guess at the width of text at 12 px, on the wide side.</summary>
    public static double WidthOf(string text) => 6.8 * text.Length;

    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    public void Line(string style, Point from, Point to)
    {
        Open("line", style, ("x1", from.X), ("y1", from.Y), ("x2", to.X), ("y2", to.Y));
        Close(null);
    }

    public void Box(string style, double x, double y, double width, double height, string? tip = null)
    {
        Open("rect", style, ("x", x), ("y", y), ("width", width), ("height", height));
        Close(tip);
    }

    public void Dot(string style, Point centre, double radius, string? tip = null)
    {
        Open("circle", style, ("cx", centre.X), ("cy", centre.Y), ("r", radius));
        Close(tip);
    }

    public void Polyline(string style, IEnumerable<Point> points, string? tip = null)
    {
        Open("polyline", style);
        xml.WriteAttributeString("points", string.Join(' ', points.Select(point => $"{Show(point.X)},{Show(point.Y)}")));
        Close(tip);
    }

    public void Text(string? style, Point at, string text, double degrees = 0)
    {
        Open("text", style, ("x", at.X), ("y", at.Y));
        if (degrees != 0)
        {
            xml.WriteAttributeString("transform", $"rotate({Show(degrees)} {Show(at.X)} {Show(at.Y)})");
        }

        xml.WriteString(Legal(text));
        Close(null);
    }

    public void Dispose() => xml.Dispose();

    private static string Show(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter => letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? Rune.ReplacementChar : letter)
        );

    private void Open(string element, string? style, params ReadOnlySpan<(string Name, double Value)> attributes)
    {
        xml.WriteStartElement(element, Namespace);
        if (style is not null)
        {
            xml.WriteAttributeString("class", style);
        }

        foreach ((string name, double value) in attributes)
        {
            xml.WriteAttributeString(name, Show(value));
        }
    }

    private void Close(string? tip)
    {
        if (tip is not null)
        {
            Tip(tip);
        }

        xml.WriteEndElement();
    }

    private void Tip(string text) => xml.WriteElementString("title", Namespace, Legal(text));
}
