using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>One fault in an input. Every reader reports in this form.</summary>
public sealed record Diagnostic
{
    private const int LongestText = 400;

    /// <summary>A fault with as much as is known of its place.</summary>
    public Diagnostic(string message, string? file = null, int? line = null, string? content = null, string? hint = null)
    {
        Message = message;
        File = file;
        Line = line;
        Content = content;
        Hint = hint;
    }

    /// <summary>What is wrong. The wording may improve from release to release.</summary>
    public string Message { get; init; }

    /// <summary>The path or the name of the input; null if the fault is in none.</summary>
    public string? File { get; init; }

    /// <summary>The number of the line, from 1; null if the fault is in no one line.</summary>
    public int? Line { get; init; }

    /// <summary>The text of that line.</summary>
    public string? Content { get; init; }

    /// <summary>How the fault might be mended.</summary>
    public string? Hint { get; init; }

    /// <summary>The message and its hint on one line, for a page.</summary>
    internal string InBrief => Hint is null ? Message : $"{Message} ({Hint})";

    /// <summary>A labelled line for each part that is known, as the command prints them.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        ReadOnlySpan<(string, object?)> parts =
        [
            ("Error", Message),
            ("Line", Line),
            ("Content", Content),
            ("File", File),
            ("Hint", Hint),
        ];
        foreach ((string label, object? value) in parts)
        {
            if (value?.ToString() is { } shown)
            {
                text.Append(label)
                    .Append(": ")
                    .Append(Printable(shown.Length > LongestText ? shown[..LongestText] + "…" : shown))
                    .Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>Replaces control characters, so that a text from an input cannot steer a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\t' ? '\uFFFD' : letter));
}
