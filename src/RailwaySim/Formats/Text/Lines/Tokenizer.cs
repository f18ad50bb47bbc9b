using System.Runtime.CompilerServices;
using System.Text;

namespace RailwaySim.Formats.Text.Lines;

/// <summary>Cuts a line into words. Quotes, straight or curly, hold blanks, commas and the comment sign.</summary>
internal static class Tokenizer
{
    /// <summary>
    /// Blanks include what editors do not show: a zero-width space, the byte-order mark of a joined file, and an old
    /// end-of-file mark.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(char letter) =>
        letter is not (> ' ' and <= '~') && (char.IsWhiteSpace(letter) || letter is '\u200B' or '\uFEFF' or '\u001A');

    public static int SkipBlanks(ReadOnlySpan<char> text, int from)
    {
        while (from < text.Length && IsBlank(text[from]))
        {
            from++;
        }

        return from;
    }

    /// <summary>The words of a line with their quotes, or null if a quote is not closed.</summary>
    public static List<string>? Split(ReadOnlySpan<char> text)
    {
        List<string> words = new(12);
        int start = SkipBlanks(text, 0);
        while (start < text.Length && text[start] != '#')
        {
            int end = start;
            bool isOption = false;
            while (end < text.Length && !IsBlank(text[end]) && text[end] != '#')
            {
                isOption |= text[end] == '=';
                end =
                    IsOpening(text[end]) ? AfterQuote(text, end)
                    : isOption && text[end] == ',' ? SkipBlanks(text, end + 1)
                    : end + 1;
                if (end < 0)
                {
                    return null;
                }
            }

            words.Add(text[start..end].ToString());
            start = SkipBlanks(text, end);
        }

        return words;
    }

    /// <summary>A non-breaking space within the quotes becomes a plain one, as nobody can see the difference.</summary>
    public static string Unquote(string word) => HasQuote(word) ? Items(word, separator: null)[0] : word;

    /// <summary>The items of a comma-separated list, without their quotes.</summary>
    public static string[] SplitList(string word) =>
        HasQuote(word) ? [.. Items(word, ',')] : word.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>A name as it must be written to be read back as one word.</summary>
    public static string Quote(string name) =>
        name.Length > 0 && !name.Any(letter => IsBlank(letter) || IsOpening(letter) || letter is '#' or ',' or '=')
            ? name
            : $"\"{name}\"";

    private static bool HasQuote(string word) => word.AsSpan().IndexOfAny('"', '“', '„') >= 0;

    private static bool IsOpening(char letter) => letter is '"' or '“' or '„';

    private static int AfterQuote(ReadOnlySpan<char> text, int opening)
    {
        ReadOnlySpan<char> rest = text[(opening + 1)..];
        int closing = text[opening] == '"' ? rest.IndexOf('"') : -1;
        closing = closing >= 0 ? closing : rest.IndexOfAny('”', '“', '"');
        return closing < 0 ? -1 : opening + closing + 2;
    }

    private static List<string> Items(string word, char? separator)
    {
        List<string> items = [];
        var item = new StringBuilder();
        int at = 0;
        while (at < word.Length)
        {
            int next = IsOpening(word[at]) ? AfterQuote(word, at) : -1;
            if (next > 0)
            {
                item.Append(word[(at + 1)..(next - 1)].Replace('\u00A0', ' ').Replace('\u202F', ' '));
                at = next;
            }
            else if (word[at] == separator)
            {
                items.Add(item.ToString());
                item.Clear();
                at = SkipBlanks(word, at + 1);
            }
            else
            {
                item.Append(word[at]);
                at++;
            }
        }

        items.Add(item.ToString());
        return items;
    }
}
