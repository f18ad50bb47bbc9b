using System.Globalization;
using System.Runtime.CompilerServices;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>
/// Writes typed values as the words of a file. What is built in code is read by the same readers as a file, so the two have one
/// set of checks and give one result.
/// </summary>
internal static class Words
{
    /// <exception cref="ArgumentException">
    /// No file could hold the name, and it could break out of its quotes or its line.
    /// </exception>
    public static string Name(string name, [CallerArgumentExpression(nameof(name))] string? parameter = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name, parameter);
        return name.Any(letter => letter == '"' || char.IsControl(letter))
            ? throw new ArgumentException("A name cannot hold a double quote or a control character.", parameter)
            : Tokenizer.Quote(Composed(name));
    }

    /// <exception cref="ArgumentException">The text has several lines.</exception>
    public static string OneLine(string line)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(line);
        return line.AsSpan().ContainsAny('\n', '\r')
            ? throw new ArgumentException("Give one line.", nameof(line))
            : Composed(line);
    }

    /// <summary>Fifteen digits drop the rounding that a change of unit leaves.</summary>
    public static string Number(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>Files have whole seconds, so a fraction is rounded up.</summary>
    public static string Time(ClockTime? time) =>
        time is { } known ? TimeText.TimeOfDay(SimTime.FromSeconds(Math.Ceiling(known.Time.Seconds))) : "-";

    public static string Duration(TimeSpan duration) => $"{Number(duration.TotalSeconds)}s";

    /// <summary>With the blank before it. Nothing without a value.</summary>
    public static string Option(string key, string? value) => value is null ? "" : $" {key}={value}";

    public static string Option(string key, double? value) => Option(key, value is { } known ? Number(known) : null);

    private static string Composed(string text) =>
        TextDecoding.Composed(OutputFile.Utf8.GetString(OutputFile.Utf8.GetBytes(text)));
}
