using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Api;

/// <summary>
/// Reads values as RailwaySim's files have them, whatever the culture, for programs that take them from a user.
/// </summary>
public static class Notation
{
    /// <summary>Every kind of line in network, event and train files, with enough words to write a first railway.</summary>
    public static string Guide => FormatGuide.Text;

    /// <summary>A number with a decimal point or comma. Null if it is none, or if it is ambiguous as <c>1,200</c> is.</summary>
    public static double? ParseNumber(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return NumberText.Parse(text);
    }

    /// <summary>A duration such as <c>45s</c>, <c>30m</c>, <c>1.5h</c>, <c>2d</c> or <c>00h10</c>. Null if it is none.</summary>
    public static TimeSpan? ParseDuration(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return TimeText.ParseDuration(text)?.ToSpan();
    }

    /// <summary>The names in a list with commas between. A name in double quotes may hold commas.</summary>
    public static IReadOnlyList<string> ParseNames(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Tokenizer.SplitList(text.Normalize());
    }
}
