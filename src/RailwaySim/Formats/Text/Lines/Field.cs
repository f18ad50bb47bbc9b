using System.Globalization;
using RailwaySim.Units;

namespace RailwaySim.Formats.Text.Lines;

/// <summary>
/// One word of a line, read as a name, a number or a time. Each reading reports its own fault, naming <c>what</c> the word is
/// for.
/// </summary>
/// <param name="isQuoted">Whether quotes in the word are still to be taken off.</param>
internal readonly struct Field(Line line, string word, bool isQuoted = true)
{
    public Line Line => line;

    public string Text => isQuoted ? Tokenizer.Unquote(word) : word;

    public string[] Items => Tokenizer.SplitList(word);

    public bool Is(string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>The two ends of <c>A-B</c> or <c>A..B</c>; of a single value, that value twice.</summary>
    public (Field Low, Field High) Range =>
        word.Split(["..", "–", "-"], StringSplitOptions.None) is [{ Length: > 0 } low, { Length: > 0 } high]
        && NumberText.Parse(word) is null
            ? (new(line, low), new(line, high))
            : (this, this);

    public string Name(string what)
    {
        string name = Text;
        if (name.AsSpan().IsWhiteSpace())
        {
            line.Fault($"{what} must not be empty");
        }
        else if (name.Any(char.IsControl))
        {
            line.Fault($"{what} must not hold a control character");
        }

        return name;
    }

    public double Positive(string what, double most = Limits.Number, string unit = "") =>
        Number(what) is not { } value ? 1
        : value <= 0 ? Refuse($"{what} must be positive", 1)
        : value < 1 / Limits.Number ? Refuse($"{what} is too small", 1)
        : value > most ? OverLimit(what, most, unit)
        : value;

    public double NotNegative(string what, double most = Limits.Number, string unit = "") =>
        Number(what) is not { } value ? 0
        : value < 0 ? Refuse($"{what} must not be negative", 0)
        : value > most ? OverLimit(what, most, unit)
        : value;

    public double Between(string what, double least, double most) =>
        Number(what) is not { } value ? least
        : value < least || value > most ? Refuse($"{what} must be between {Show(least)} and {Show(most)}, got '{Text}'", least)
        : value;

    public int Whole(string what, int least, int most) =>
        Number(what) is not { } value ? least
        : value > most ? (int)OverLimit(what, most, "")
        : value < least || !double.IsInteger(value)
            ? (int)Refuse($"{what} must be a whole number from {Show(least)} to {Show(most)}, got '{Text}'", least)
        : (int)value;

    public bool YesOrNo(string what)
    {
        bool yes = Is("yes") || Is("true");
        if (!yes && !Is("no") && !Is("false"))
        {
            line.Fault($"{what} must be yes or no, got '{Text}'");
        }

        return yes;
    }

    public SimTime TimeOfDay() =>
        (Is("now") ? line.Now : TimeText.ParseTimeOfDay(Text))
        ?? RefuseTime($"Expected time format HHhMM, got '{Text}'", "write 14h10, 14h10:30, or 01h15+1 for a later day");

    public SimTime Duration(string what) =>
        TimeText.ParseDuration(Text) is not { } duration
            ? RefuseTime(
                Text.StartsWith('-')
                    ? $"{what} must not be negative, got '{Text}'"
                    : $"{what}: expected time format HHhMM or a number with the unit s, m, h or d, got '{Text}'",
                "write 00h10, 00h00:30, 45s, 30m, 48h or 2d"
            )
        : duration > SimTime.FromDays(Limits.Days) ? RefuseTime($"{what} is over the limit of {Show(Limits.Days)} days", null)
        : duration;

    private static string Show(double value) => value.ToString("#,0.###", CultureInfo.InvariantCulture);

    private double? Number(string what)
    {
        string text = Text;
        if (NumberText.Parse(text) is { } value)
        {
            return value;
        }

        bool isAmbiguous = NumberText.IsAmbiguous(text);
        line.Fault(
            isAmbiguous ? $"{what} {NumberText.Ambiguity(text)}" : $"{what} must be a number, got '{text}'",
            isAmbiguous ? NumberText.WaysToWrite(text) : null
        );
        return null;
    }

    private double OverLimit(string what, double most, string unit) =>
        Refuse($"{what} is over the limit of {Show(most)} {unit}".TrimEnd(), most);

    private double Refuse(string message, double standIn)
    {
        line.Fault(message);
        return standIn;
    }

    private SimTime RefuseTime(string message, string? hint)
    {
        line.Fault(message, hint);
        return SimTime.Zero;
    }
}
