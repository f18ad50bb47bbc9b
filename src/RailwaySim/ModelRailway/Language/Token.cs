using System.Text.RegularExpressions;

namespace RailwaySim.ModelRailway.Language;

internal enum TokenKind
{
    None,
    Label,
    Word,
    Range,
    Number,
    Quoted,

    /// <summary>A mention of a label: <c>$name</c>.</summary>
    Name,
    Symbol,
}

/// <param name="Text">Without its colon, quotes or dollar sign.</param>
internal readonly partial record struct Token(TokenKind Kind, string Text)
{
    private const string Number = "[0-9]+(?:[.,][0-9]+)?";

    // People type an ordinal sign for degrees, and word processors make dashes of hyphens.
    private const string Letter = @"[_\p{L}-[ºª]]";
    private const string Dash = "[-−–‑]";
    private const string Word = $"(?>{Letter}(?:{Letter}|[0-9])*)";
    private const string Quoted = """["“„][^"”“]*["”“]?|['‘][^'’]*['’]?""";

    [GeneratedRegex($@"{Word}(?:\s*:)?|(?>{Number}){Dash}{Number}|{Dash}?{Number}|{Quoted}|\$(?:{Letter}|[0-9])+|[@.>+*×-]")]
    private static partial Regex Pattern { get; }

    /// <summary>Any character that is in no token is skipped, as real files hold stray colons and box-drawing lines.</summary>
    public static List<Token> AllIn(ReadOnlySpan<char> text)
    {
        List<Token> tokens = [];
        foreach (ValueMatch match in Pattern.EnumerateMatches(text))
        {
            tokens.Add(Of(text.Slice(match.Index, match.Length)));
        }

        return tokens;
    }

    private static Token Of(ReadOnlySpan<char> text) =>
        text switch
        {
            "x" or "X" or "×" => new(TokenKind.Symbol, "*"),
            ['"' or '“' or '„', .. var inside] => new(TokenKind.Quoted, inside.TrimEnd("\"”“").ToString()),
            ['\'' or '‘', .. var inside] => new(TokenKind.Quoted, inside.TrimEnd("'’").ToString()),
            ['$', .. var name] => new(TokenKind.Name, name.ToString()),
            [.. var label, ':'] => new(TokenKind.Label, label.TrimEnd().ToString()),
            ['-' or '−' or '–' or '‑', _, ..] => new(TokenKind.Number, $"-{text[1..]}"),
            [>= '0' and <= '9', ..] when text.IndexOfAny("-−–‑") is > 0 and int dash => new(
                TokenKind.Range,
                $"{text[..dash]}-{text[(dash + 1)..]}"
            ),
            [>= '0' and <= '9', ..] => new(TokenKind.Number, text.ToString()),
            ['@' or '.' or '>' or '+' or '*' or '-'] => new(TokenKind.Symbol, text.ToString()),
            _ => new(TokenKind.Word, text.ToString()),
        };
}
