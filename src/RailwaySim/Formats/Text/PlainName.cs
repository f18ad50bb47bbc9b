using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Formats.Text;

/// <summary>Makes a text from a feed, a map or railML fit to be a name in our files.</summary>
internal static class PlainName
{
    private const int MostLetters = 200;

    /// <summary>The text on one line, and without double quotes. Null if nothing is left.</summary>
    public static string? Of(string? text)
    {
        // Cutting the text may split a letter, which the round trip through UTF-8 replaces.
        string whole = OutputFile.Utf8.GetString(OutputFile.Utf8.GetBytes([.. (text ?? "").Take(MostLetters).Select(Plain)]));
        string name = string.Join(' ', whole.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return name.Length > 0 ? TextDecoding.Composed(name) : null;
    }

    private static char Plain(char letter) =>
        letter is '"' or '“' or '”' or '„' ? '\''
        : char.IsControl(letter) || Tokenizer.IsBlank(letter) ? ' '
        : letter;
}
