using System.Text;

namespace RailwaySim.Formats.Text;

/// <summary>One fault in what a user gave us. Every reader reports in this form.</summary>
internal sealed record Diagnostic(
    string Message,
    string? File = null,
    int? Line = null,
    string? Content = null,
    string? Hint = null
)
{
    private const int LongestText = 400;

    /// <summary>The message and its hint on one line, for a page.</summary>
    public string InBrief => Hint is null ? Message : $"{Message} ({Hint})";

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

    /// <summary>Keeps a user's text from steering the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\t' ? '\uFFFD' : letter));
}

/// <summary>Bad input, or an output that cannot be written: the user's to mend, and never shown as a stack trace.</summary>
internal sealed class InputException(IReadOnlyList<Diagnostic> faults) : Exception(string.Join('\n', faults))
{
    public InputException(string message, string? file = null, string? hint = null)
        : this([new Diagnostic(message, file, Hint: hint)]) { }

    public IReadOnlyList<Diagnostic> Faults { get; } = faults;

    /// <summary>For the library's callers, who cannot name this type.</summary>
    public static T AsFormatException<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new FormatException(fault.Message, fault);
        }
    }
}
