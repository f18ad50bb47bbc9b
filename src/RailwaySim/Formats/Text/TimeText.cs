using System.Globalization;
using RailwaySim.Units;

namespace RailwaySim.Formats.Text;

/// <summary>Reads and writes times of day and durations.</summary>
internal static class TimeText
{
    private const int Day = 86_400;

    private static readonly (string Suffix, int Seconds)[] Units = [("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("d", Day)];

    /// <summary><c>14h10</c>, <c>9:05</c>, <c>14h10:30</c>, <c>01h15+1</c>.</summary>
    public static SimTime? ParseTimeOfDay(ReadOnlySpan<char> text)
    {
        int plus = text.IndexOf('+');
        int? days = plus < 0 ? 0 : Digits(text[(plus + 1)..], 1, 4);
        return ClockSeconds(plus < 0 ? text : text[..plus], hourDigits: 2) is < Day and long seconds && days <= Limits.Days
            ? SimTime.FromSeconds(seconds + ((double)days * Day))
            : null;
    }

    /// <summary><c>00h10</c>, <c>00h00:30</c>, <c>45s</c>, <c>30m</c>, <c>1.5h</c>, <c>2d</c>.</summary>
    public static SimTime? ParseDuration(string text)
    {
        // Result files write 00h32m, so that reads too.
        if (ClockSeconds(text.EndsWith('m') ? text.AsSpan(0, text.Length - 1) : text, hourDigits: 8) is { } seconds)
        {
            return SimTime.FromSeconds(seconds);
        }

        foreach ((string suffix, int unit) in Units)
        {
            if (
                text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
                && NumberText.Parse(text[..^suffix.Length]) is >= 0 and double count
            )
            {
                return SimTime.FromSeconds(count * unit);
            }
        }

        return text == "0" ? SimTime.Zero : null;
    }

    /// <summary>Writes a time as a train file has it. Seconds appear only where there are any.</summary>
    public static string TimeOfDay(SimTime time)
    {
        (long days, long seconds) = Math.DivRem(time.Microseconds / 1_000_000, Day);
        return Duration(SimTime.FromSeconds(seconds))
            + (days == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $"+{days}"));
    }

    /// <summary>Writes a duration as a train file has it, to the whole second.</summary>
    public static string Duration(SimTime time)
    {
        (long minutes, long seconds) = Math.DivRem(time.Microseconds / 1_000_000, 60);
        return HoursAndMinutes(minutes) + (seconds == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $":{seconds:D2}"));
    }

    /// <summary><c>00h32</c>, to the nearest minute.</summary>
    public static string NearestMinute(SimTime time) => HoursAndMinutes((time.Microseconds + 30_000_000) / 60_000_000);

    /// <summary>For people: <c>45s</c>, <c>12m05s</c>, <c>3h20m</c>.</summary>
    public static string Brief(SimTime time)
    {
        long seconds = (Math.Abs(time.Microseconds) + 500_000) / 1_000_000;
        return (time < SimTime.Zero && seconds > 0 ? "-" : "")
            + seconds switch
            {
                < 60 => string.Create(CultureInfo.InvariantCulture, $"{seconds}s"),
                < 3600 when seconds % 60 == 0 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 60}m"),
                < 3600 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 60}m{seconds % 60:D2}s"),
                _ => string.Create(CultureInfo.InvariantCulture, $"{(seconds + 30) / 3600}h{(seconds + 30) / 60 % 60:D2}m"),
            };
    }

    private static string HoursAndMinutes(long minutes) =>
        string.Create(CultureInfo.InvariantCulture, $"{minutes / 60:D2}h{minutes % 60:D2}");

    private static long? ClockSeconds(ReadOnlySpan<char> text, int hourDigits)
    {
        int mark = text.IndexOfAny('h', 'H', ':');
        if (mark < 0)
        {
            return null;
        }

        ReadOnlySpan<char> rest = text[(mark + 1)..];
        bool hasSeconds = rest.Length > 2 && rest[2] == ':';
        int? minutes = Digits(hasSeconds ? rest[..2] : rest, 2, 2);
        int? seconds = hasSeconds ? Digits(rest[3..], 2, 2) : 0;
        return minutes < 60 && seconds < 60 ? (Digits(text[..mark], 1, hourDigits) * 3600L) + (minutes * 60) + seconds : null;
    }

    private static int? Digits(ReadOnlySpan<char> text, int least, int most) =>
        text.Length >= least
        && text.Length <= most
        && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : null;
}
