using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>The tokens between two semicolons, or of a command, taken one by one.</summary>
/// <param name="draft">Null for a command, which stands in no file.</param>
internal sealed class Statement(ReadOnlySpan<char> text, LayoutDraft? draft = null, int line = 0)
{
    private const double LargestNumber = 1e6;

    private readonly List<Token> tokens = Token.AllIn(text);
    private int next;

    public int Line { get; } = line;

    /// <summary>The warnings about a command. Those about a file go to the layout that is being built.</summary>
    public List<string> Warnings { get; } = [];

    public bool IsOver => next == tokens.Count;

    public Token Peek(int ahead = 0) => next + ahead < tokens.Count ? tokens[next + ahead] : default;

    public Token Take() => IsOver ? default : tokens[next++];

    public string? Take(TokenKind kind) => Peek().Kind == kind ? Take().Text : null;

    /// <returns>The one of these words or symbols that comes next, in any case; null if none does.</returns>
    public string? Take(params ReadOnlySpan<string> words)
    {
        if (Peek().Kind is not (TokenKind.Word or TokenKind.Symbol))
        {
            return null;
        }

        foreach (string word in words)
        {
            if (word.Equals(Peek().Text, StringComparison.OrdinalIgnoreCase))
            {
                next++;
                return word;
            }
        }

        return null;
    }

    /// <summary>The <c>in</c> of <c>in.crvl</c> or <c>in.$name</c>.</summary>
    public string? TakePointBeforeADot()
    {
        if (Peek().Kind != TokenKind.Word || Peek(1) is not (TokenKind.Symbol, "."))
        {
            return null;
        }

        next += 2;
        return tokens[next - 2].Text;
    }

    public double? TakeNumber(double largest = LargestNumber) =>
        Take(TokenKind.Number) is { } digits ? Parse(digits, largest) : null;

    public double Number(string what, double largest = LargestNumber) =>
        TakeNumber(largest) ?? throw Fault($"'{what}' needs a number after it");

    /// <summary>The language drops the fraction where it wants a whole number, which an author should be told.</summary>
    public double Whole(string what, double number, double least = double.MinValue, double most = double.MaxValue)
    {
        // Adding zero turns a negative zero into a plain one.
        double whole = Math.Clamp(Math.Truncate(number), least, most) + 0.0;
        if (whole != number)
        {
            string rule =
                number > most ? $"is at most {NumberText.Show(most, "#,0")}"
                : number < least && double.IsInteger(number) ? $"is at least {NumberText.Show(least)}"
                : "takes a whole number";
            Warn($"'{what}' {rule}, so {NumberText.Show(number, "0.##########")} counts as {NumberText.Show(whole)}");
        }

        return whole;
    }

    public string Word(string what) => Take(TokenKind.Word) ?? throw Fault($"Expected {what}");

    /// <summary>A number, or a range such as <c>2-6</c>, from zero up.</summary>
    public Between Range(string what, double most)
    {
        double[] ends = Take(TokenKind.Range) is { } range
            ? Array.ConvertAll(range.Split('-'), end => Parse(end, LargestNumber))
            : [Number(what)];
        var between = new Between(ends.Min(), ends.Max());
        return between.Low >= 0 && between.High <= most
            ? between
            : throw Fault($"'{what}' must be from 0 to the limit of {NumberText.Show(most, "#,0")}");
    }

    /// <summary>Words with a number each, in any order.</summary>
    public Dictionary<string, double?> Parameters(params ReadOnlySpan<string> names)
    {
        Dictionary<string, double?> given = [];
        while (Take(names) is { } name)
        {
            given[name] = Number(name);
        }

        return given;
    }

    /// <summary>Reads a generator's parameters. Those that are not given stay as the recipe has them.</summary>
    public Recipe TakeRecipe(Recipe recipe)
    {
        while (Take("cabs", "cars", "speed", "every", "gray", "grey", "colorful", "colourful", "black") is { } key)
        {
            recipe = key switch
            {
                "cabs" => recipe with { Cabs = WholeRange(key, Recipe.MostCabsOrCars) },
                "cars" => recipe with { Cars = WholeRange(key, Recipe.MostCabsOrCars) },
                "speed" => recipe with { Speed = Range(key, Recipe.HighestSpeed) },
                "every" => recipe with { Every = WholeRange(key, LargestNumber, leastAboveZero: 1) },
                "gray" or "grey" => recipe with { Livery = Livery.Gray },
                "black" => recipe with { Livery = Livery.Black },
                _ => recipe with { Livery = Livery.Colorful },
            };
        }

        return recipe;
    }

    public void WarnIfIdle(Recipe recipe)
    {
        if (recipe.HasNoCars)
        {
            Warn("With 0 cabs and 0 cars, the generator makes no trains");
        }
        else if (recipe.Speed.High == 0)
        {
            Warn("At a speed of 0, trains stand for good");
        }
    }

    public void Warn(string message)
    {
        if (draft is null)
        {
            Warnings.Add(message);
        }
        else
        {
            draft.Warn(Line, message);
        }
    }

    public InputException Fault(string message, string? hint = null) =>
        draft?.Fault(Line, message, hint) ?? new InputException(message, hint: hint);

    /// <param name="leastAboveZero">Keeps a fraction from becoming 0, where 0 has a meaning of its own.</param>
    private Between WholeRange(string what, double most, double leastAboveZero = 0)
    {
        Between range = Range(what, most);
        double WholeEnd(double end) => end == 0 ? 0 : Whole(what, end, leastAboveZero);

        double low = WholeEnd(range.Low);
        return new Between(low, range.High == range.Low ? low : WholeEnd(range.High));
    }

    private double Parse(string digits, double largest)
    {
        if (NumberText.IsAmbiguous(digits))
        {
            throw Fault(NumberText.Ambiguity(digits), NumberText.WaysToWrite(digits));
        }

        return NumberText.Parse(digits) is { } number && Math.Abs(number) <= largest
            ? number
            : throw Fault($"The number {digits} is over the limit of {NumberText.Show(Math.Min(largest, Limits.Number), "#,0")}");
    }
}
