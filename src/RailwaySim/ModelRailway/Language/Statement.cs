using System.Globalization;
using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

internal enum TokenKind
{
    None,
    Label,
    Word,
    Range,
    Number,
    Text,
    Name,
    Symbol,
}

/// <param name="Text">Without its colon, quotes or dollar sign.</param>
internal readonly record struct Token(TokenKind Kind, string Text);

/// <summary>The tokens between two semicolons, taken one by one. Any character that is in no token is skipped.</summary>
internal sealed partial class Statement(string text, string file, int line, string content)
{
    private const double LargestNumber = 1e6;

    private readonly List<Token> tokens = [.. Tokens.Matches(text).Select(match => TokenOf(match.Groups.Values.Skip(1).First(group => group.Success)))];
    private int next;

    public int Line { get; } = line;

    public bool IsOver => next == tokens.Count;

    [GeneratedRegex("""(?<Label>(?>[A-Za-z_][A-Za-z0-9_]*))\s*:|(?<Word>[A-Za-z_][A-Za-z0-9_]*)|(?<Range>(?>[0-9]+(?:[.,][0-9]+)?)-[0-9]+(?:[.,][0-9]+)?)|(?<Number>-?[0-9]+(?:[.,][0-9]+)?)|["“](?<Text>[^"”]*)["”]?|['‘](?<Text>[^'’]*)['’]?|\$(?<Name>[A-Za-z0-9_]+)|(?<Symbol>[@.>+*×-])""")]
    private static partial Regex Tokens { get; }

    public Token Peek(int ahead = 0) => tokens.ElementAtOrDefault(next + ahead);

    public Token Take() => IsOver ? default : tokens[next++];

    public string? Take(TokenKind kind) => Peek().Kind == kind ? Take().Text : null;

    /// <returns>The one of these words or symbols that comes next, in lower case; null if none does.</returns>
    public string? Take(params string[] words) => Peek() is { Kind: TokenKind.Word or TokenKind.Symbol } token && words.Contains(token.Text, StringComparer.OrdinalIgnoreCase) ? Take().Text.ToLowerInvariant() : null;

    public double? TakeNumber() => Take(TokenKind.Number) is { } digits ? Parse(digits) : null;

    public double Number(string what) => TakeNumber() ?? throw Fault($"'{what}' needs a number after it");

    public string Word(string what) => Take(TokenKind.Word) ?? throw Fault($"Expected {what}");

    public Between Range(string what, double least, double most, bool isWhole)
    {
        double[] ends = Take(TokenKind.Range) is { } range ? Array.ConvertAll(range.Split('-'), Parse) : [Number(what)];
        var between = isWhole ? new Between(Math.Truncate(ends.Min()), Math.Truncate(ends.Max())) : new Between(ends.Min(), ends.Max());
        return between.Low >= least && between.High <= most ? between : throw Fault($"'{what}' must be from {NumberText.Show(least)} to {NumberText.Show(most)}");
    }

    /// <summary>Words with a number each, in any order.</summary>
    public Dictionary<string, double> Parameters(params string[] names)
    {
        Dictionary<string, double> given = [];
        while (Take(names) is { } name)
        {
            given[name] = Number(name);
        }

        return given;
    }

    public Recipe TakeRecipe(Recipe recipe)
    {
        while (Take("cabs", "cars", "speed", "every", "gray", "grey", "colorful", "colourful", "black") is { } key)
        {
            recipe = key switch
            {
                "cabs" => recipe with { Cabs = Range(key, 0, 1000, isWhole: true) },
                "cars" => recipe with { Cars = Range(key, 0, 1000, isWhole: true) },
                "speed" => recipe with { Speed = Range(key, 0, 1000, isWhole: false) },
                "every" => recipe with { Every = Range(key, 0, LargestNumber, isWhole: true) },
                _ => recipe with { Livery = key[0] == 'g' ? Livery.Gray : key[0] == 'c' ? Livery.Colorful : Livery.Black },
            };
        }

        return recipe;
    }

    public InputException Fault(string message, string? hint = null) => new([new Diagnostic(message, file.Length > 0 ? file : null, Line > 0 ? Line : null, content.Trim() is { Length: > 0 } shown ? shown : null, hint)]);

    private static Token TokenOf(Group group) => group is { Name: nameof(TokenKind.Word), Value: "x" or "X" } or { Name: nameof(TokenKind.Symbol), Value: "×" } ? new(TokenKind.Symbol, "*") : new(Enum.Parse<TokenKind>(group.Name), group.Value);

    private double Parse(string digits) => double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture) is var number && Math.Abs(number) <= LargestNumber ? number : throw Fault($"The number {digits} is over the limit of 1,000,000");
}
