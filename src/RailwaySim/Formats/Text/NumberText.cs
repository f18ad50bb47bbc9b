using System.Globalization;

namespace RailwaySim.Formats.Text;

/// <summary>Numbers as people write them, with a decimal point or a decimal comma, whatever the machine's locale.</summary>
internal static class NumberText
{
    private const NumberStyles Styles =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static double? Parse(string text) =>
        !IsAmbiguous(text)
        && double.TryParse(text.Replace(',', '.').Replace('−', '-'), Styles, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>One to three digits without a leading zero, a comma, and exactly three more: <c>1,200</c>.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text)
    {
        text = text is ['+' or '-' or '−', .. var digits] ? digits : text;
        int comma = text.IndexOf(',');
        return comma is >= 1 and <= 3
            && text[0] != '0'
            && text.Length == comma + 4
            && AreDigits(text[..comma])
            && AreDigits(text[(comma + 1)..]);
    }

    public static string Ambiguity(string text) => $"'{text}' is ambiguous: the comma could be a decimal point or mark thousands";

    public static string WaysToWrite(string ambiguous) =>
        $"write {ambiguous.Replace(',', '.')} or {ambiguous.Replace(",", "", StringComparison.Ordinal)}";

    public static string Show(double value, string format = "0.######") => value.ToString(format, CultureInfo.InvariantCulture);

    private static bool AreDigits(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);
}
