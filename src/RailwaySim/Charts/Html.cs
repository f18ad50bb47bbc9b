using System.Net;

namespace RailwaySim.Charts;

/// <summary>Writes a self-contained page without script. All text goes through one escape, so a user's names stay text.</summary>
internal sealed class Html : IDisposable
{
    private const string Style = """
        body {
          max-width: 1040px; margin: 0 auto; padding: 24px 20px 60px; color: #1f2933; background: #fff;
          font: 15px/1.5 'Helvetica Neue', Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums
        }
        h1 { margin: 0; font-size: 28px }
        h2 { margin: 34px 0 8px; font-size: 19px }
        p { margin: 6px 0; max-width: 52em }
        p.note { color: #616e7c; font-size: 14px }
        svg { max-width: 100%; height: auto }
        .wide { overflow-x: auto }
        .wide svg { max-width: none }
        .figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 18px 0 }
        .figures div {
          display: flex; flex: 1 1 150px; flex-direction: column; justify-content: space-between;
          padding: 12px 16px; border-radius: 8px; background: #f0f4f8
        }
        dt { color: #616e7c; font-size: 13px }
        dd { margin: 0; font-size: 24px; font-weight: bold; white-space: nowrap }
        .table { max-height: 520px; overflow: auto }
        table { border-collapse: collapse; font-size: 14px }
        th, td { padding: 4px 18px 4px 0; border-bottom: 1px solid #e4e7eb; text-align: left }
        th { position: sticky; top: 0; background: #fff; color: #616e7c }
        .right { text-align: right; white-space: nowrap }
        @media print { .table { max-height: none } }
        """;

    public Html(TextWriter writer, string title)
    {
        Writer = writer;
        writer.WriteLine("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">");
        writer.WriteLine("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        writer.WriteLine(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        );
        Element("title", title);
        writer.WriteLine($"<style>\n{Style}\n</style>");
        Element("h1", title);
    }

    /// <summary>For an <see cref="Svg"/> to write itself into.</summary>
    public TextWriter Writer { get; }

    public void Element(string tag, string text, string? style = null) =>
        Writer.WriteLine($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{WebUtility.HtmlEncode(text)}</{tag}>");

    public void Figures(params (string Label, string Value)[] figures)
    {
        Writer.WriteLine("<dl class=\"figures\">");
        foreach ((string label, string value) in figures)
        {
            Writer.WriteLine($"<div><dt>{WebUtility.HtmlEncode(label)}</dt><dd>{WebUtility.HtmlEncode(value)}</dd></div>");
        }

        Writer.WriteLine("</dl>");
    }

    /// <param name="headings">One that ends in <c>&gt;</c> is set to the right.</param>
    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        Writer.WriteLine("<div class=\"table\"><table>");
        foreach ((int row, string[] cells) in rows.Prepend(Array.ConvertAll(headings, heading => heading.TrimEnd('>'))).Index())
        {
            Writer.Write("<tr>");
            foreach ((string cell, string heading) in cells.Zip(headings))
            {
                Element(row == 0 ? "th" : "td", cell, heading.EndsWith('>') ? "right" : null);
            }

            Writer.Write("</tr>");
        }

        Writer.WriteLine("</table></div>");
    }

    public void Dispose() => Writer.WriteLine("</html>");
}
