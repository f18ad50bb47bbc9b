using System.CommandLine;
using System.Globalization;
using RailwaySim.Api;

namespace RailwaySim.Cli.Arguments;

/// <summary>
/// Declares and reads options. Values are taken as text and read here, by the same rules as in files,
/// so that a decimal comma works and a fault names the flag.
/// </summary>
internal static class Flags
{
    /// <param name="valueName">Of <c>a|b</c>, the words in lower case are offered to the shell.</param>
    public static Option<string> Value(this Command command, string name, string valueName, string description)
    {
        var option = new Option<string>(name) { HelpName = valueName, Description = description };
        option.CompletionSources.Add(_ => valueName.Split('|').Where(word => !word.Any(char.IsUpper)));
        return Added(command, option);
    }

    public static Option<bool> Switch(this Command command, string name, string description) =>
        Added(command, new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<string> Seed(this Command command) =>
        command.Value("--seed", "N", "Repeat a run; without it a seed is drawn and printed");

    public static Option<string> Timestep(this Command command) =>
        command.Value("--timestep", "S", "Seconds a tick, 0.001 to 60 (1)");

    public static Argument<string> File(this Command command, string name, string description, bool isOptional = false)
    {
        var argument = new Argument<string>(name)
        {
            Description = description,
            Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        command.Add(argument);
        return argument;
    }

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static string? Text(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is "" ? throw new UsageException($"{option.Name} needs a value") : parsed.GetValue(option);

    public static double? Number(this ParseResult parsed, Option<string> option, double least, double most, string unit = "") =>
        parsed.Read(
            option,
            $"a number within the limit of {Show(least)} to {Show(most)} {unit}".TrimEnd(),
            text =>
                Notation.ParseNumber(text.EndsWith(unit, StringComparison.Ordinal) ? text[..^unit.Length] : text) is { } value
                && value >= least
                && value <= most
                    ? value
                    : (double?)null
        );

    public static ulong? Whole(this ParseResult parsed, Option<string> option, ulong least, ulong most) =>
        parsed.Read(option, $"a whole number from {least} to {most}", text =>
            ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value)
            && value >= least
            && value <= most
                ? value
                : (ulong?)null
        );

    public static ulong SeedOrAny(this ParseResult parsed, Option<string> option) =>
        parsed.Whole(option, 0, ulong.MaxValue) ?? (ulong)Random.Shared.Next();

    /// <returns>The word given, as it is spelt here; the first if none is.</returns>
    public static string Choice(this ParseResult parsed, Option<string> option, params string[] words) =>
        Array.Find(words, word => word.Equals(parsed.Text(option) ?? words[0], StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"{option.Name} must be {string.Join(" or ", words)}, got '{parsed.Text(option)}'");

    public static TimeSpan? Duration(this ParseResult parsed, Option<string> option)
    {
        if (parsed.Text(option) is not { } text)
        {
            return null;
        }

        return Notation.ParseDuration(text) is { Ticks: > 0 } duration
            ? duration
            : throw Wrong(option, "a duration above zero, such as 30s, 5m or 01h30", text);
    }

    public static TimeSpan Timestep(this ParseResult parsed, Option<string> option)
    {
        double least = RunOptions.ShortestTimestep.TotalSeconds;
        double seconds = parsed.Number(option, least, RunOptions.LongestTimestep.TotalSeconds, "s") ?? 1;
        return TimeSpan.FromMicroseconds((long)Math.Round(seconds * 1e6));
    }

    public static TimeWindow? Window(this ParseResult parsed, Option<string> option) =>
        parsed.ReadObject(option, "two times of day, the earlier first, such as 06h00,09h00", ParseWindow);

    public static IReadOnlyList<string>? Names(this ParseResult parsed, Option<string> option) =>
        parsed.Text(option) is { } text ? Notation.ParseNames(text) : null;

    /// <summary>The file of an output flag. One whose ending promises another format is refused.</summary>
    public static string? Output(this ParseResult parsed, Option<string> option, OutputFormat format) =>
        format.Mismatch(option.Name, parsed.Text(option)) is { } fault ? throw new UsageException(fault) : parsed.Text(option);

    public static string? CsvFile(this ParseResult parsed, Option<string> option) => parsed.Output(option, OutputFormat.Csv);

    public static string? SvgFile(this ParseResult parsed, Option<string> option) => parsed.Output(option, OutputFormat.Svg);

    /// <summary>A file that only RailwaySim reads opens under any name, so a wrong ending is no reason to stop.</summary>
    public static void WarnOfEnding(this ParseResult parsed, Option<string> option, OutputFormat format)
    {
        if (format.Mismatch(option.Name, parsed.Text(option)) is { } fault)
        {
            Terminal.Warn(fault);
        }
    }

    public static T? Read<T>(this ParseResult parsed, Option<string> option, string expected, Func<string, T?> parse)
        where T : struct =>
        parsed.Text(option) is not { } text ? null : parse(text) ?? throw Wrong(option, expected, text);

    public static T? ReadObject<T>(this ParseResult parsed, Option<string> option, string expected, Func<string, T?> parse)
        where T : class =>
        parsed.Text(option) is not { } text ? null : parse(text) ?? throw Wrong(option, expected, text);

    private static UsageException Wrong(Option option, string expected, string text) =>
        new($"{option.Name} must be {expected}, got '{text}'");

    private static string Show(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    private static TimeWindow? ParseWindow(string text) =>
        text.Split(',', '-') is [var first, var last]
        && ClockTime.TryParse(first, out ClockTime start)
        && ClockTime.TryParse(last, out ClockTime end)
        && start < end
            ? new TimeWindow(start, end)
            : null;

    private static T Added<T>(Command command, T option)
        where T : Option
    {
        command.Add(option);
        return option;
    }
}
