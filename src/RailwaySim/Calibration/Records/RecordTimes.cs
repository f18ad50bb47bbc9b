using System.Globalization;
using System.Text.RegularExpressions;
using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Calibration.Records;

/// <summary>Reads the times of a record, as seconds from the service day's midnight.</summary>
internal sealed partial class RecordTimes
{
    public const int Day = 86_400;

    // What people and programs write where they know no time.
    private static readonly HashSet<string> Gaps = new(
        [
            "",
            "-",
            "--",
            "–",
            "—",
            "--:--",
            "?",
            "na",
            "n/a",
            "#n/a",
            "nan",
            "nat",
            "null",
            "none",
            @"\N",
            "cancelled",
            "canceled",
            "canc",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<string, int?> known = [];

    /// <summary>The difference of two times of day, taken across midnight where that makes it smaller.</summary>
    public static double Between(double earlier, double later) => Math.IEEERemainder(later - earlier, Day);

    /// <returns>Null for a gap, and after reporting a cell that is no time.</returns>
    public int? Read(CsvTable table, string column)
    {
        string text = table[column];
        if (known.TryGetValue(text, out int? seconds))
        {
            return seconds;
        }

        seconds = Parse(text);
        if (seconds is null && !Gaps.Contains(text))
        {
            table.Fault($"The {column} '{text}' is not a time", "write 8:05 or 08:05:30, or leave the cell empty");
            return null;
        }

        known[text] = seconds;
        return seconds;
    }

    private static int? Parse(string text)
    {
        if (Time().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

        int hours = Number("hours");
        if (match.Groups["half"].Success)
        {
            hours = (hours % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        return (hours * 3600) + (Number("minutes") * 60) + Number("seconds");
    }

    /// <summary>
    /// A date before the time and a day after it are passed over, because delays are taken across midnight anyway. So is
    /// a time zone: the time is taken as it is written.
    /// </summary>
    [GeneratedRegex(
        @"^([0-9./-]{6,10}[ T])?((?<hours>[0-9]{1,3})[:h.]|(?<hours>[0-9]{2}))(?<minutes>[0-5][0-9])"
            + @"(:(?<seconds>[0-5][0-9])([.,][0-9]+)?)?"
            + @"\s*((?<half>[ap])\.?m\.?)?(\+[0-9]{1,2}|[+-][0-9]{2}:?[0-9]{2}|Z)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Time();
}
