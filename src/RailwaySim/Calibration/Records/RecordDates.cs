using System.Globalization;
using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Calibration.Records;

/// <summary>
/// Reads the dates of a record. Whether 03/10/2025 is in March or October can be told only from the other dates.
/// </summary>
internal sealed partial class RecordDates
{
    private const string Advice = "write dates as 2025-10-03";
    private const string AdviceOnDayNumbers = "it may be a spreadsheet's number for a day: format the column as dates there";

    private static readonly string[] PlainForms =
    [
        "yyyy M d",
        "yyyyMMdd",
        .. from month in (string[])["MMM", "MMMM"]
        from year in (string[])["yyyy", "yy"]
        from form in (string[])[$"d {month} {year}", $"{month} d {year}", $"d{month}{year}"]
        select form,
        "yyyy MMM d",
    ];

    private readonly OrderedDictionary<string, Spelling> spellings = [];

    /// <returns>A number for the spelling in this row of the table, or null after reporting that it is no date.</returns>
    public int? Read(CsvTable table)
    {
        string text = table["date"];
        if (spellings.IndexOf(text) is >= 0 and int known)
        {
            return known;
        }

        string date = Decoration().Replace(text, "").Trim();
        string words = Separators().Replace(date, " ").Trim().Replace("Sept ", "Sep ", StringComparison.OrdinalIgnoreCase);
        DateOnly? plain = Parse(words, PlainForms);

        // Nobody who writes dates with dots puts the month first.
        DateOnly? dayFirst = plain ?? Parse(words, "d M yyyy", "d M yy");
        DateOnly? monthFirst = plain
            ?? (date.Contains('.', StringComparison.Ordinal) ? dayFirst : Parse(words, "M d yyyy", "M d yy"));
        if (dayFirst is null && monthFirst is null)
        {
            bool isDayNumber = date.Length == 5 && date.All(char.IsAsciiDigit);
            table.Fault($"'{text}' is not a date", isDayNumber ? AdviceOnDayNumbers : Advice);
            return null;
        }

        // With hyphens, the year comes first as often as last.
        bool hasHyphens = plain is null && date.Contains('-', StringComparison.Ordinal);
        if (hasHyphens && Parse(words, "yy M d") is { } yearFirst && yearFirst != (dayFirst ?? monthFirst))
        {
            table.Fault($"The date is ambiguous: it could be {InWords(yearFirst)} or {InWords(dayFirst ?? monthFirst)}", Advice);
            return null;
        }

        spellings[text] = new Spelling(dayFirst, monthFirst, table.Describe(""));
        return spellings.Count - 1;
    }

    /// <summary>The date of each spelling, by its number.</summary>
    /// <exception cref="InputException">The dates can be read in two ways, or in no one way.</exception>
    public DateOnly[] Resolve()
    {
        Spelling? needsDayFirst = spellings.Values.FirstOrDefault(spelling => spelling.MonthFirst is null);
        Spelling? needsMonthFirst = spellings.Values.FirstOrDefault(spelling => spelling.DayFirst is null);
        if (needsDayFirst is not null && needsMonthFirst is not null)
        {
            throw Fault(needsMonthFirst, $"This date has the month first, but line {needsDayFirst.Row.Line} has the day first");
        }

        Spelling? open = spellings.Values.FirstOrDefault(spelling => spelling.DayFirst != spelling.MonthFirst);
        if (needsDayFirst is null && needsMonthFirst is null && open is not null)
        {
            throw Fault(
                open,
                $"The date is ambiguous: it could be {InWords(open.DayFirst)} or {InWords(open.MonthFirst)}, "
                    + "and no other date tells"
            );
        }

        return
        [
            .. spellings.Values.Select(spelling => (needsMonthFirst is null ? spelling.DayFirst : spelling.MonthFirst)!.Value),
        ];
    }

    private static string? InWords(DateOnly? date) => date?.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    private static InputException Fault(Spelling spelling, string message) =>
        new([spelling.Row with { Message = message, Hint = Advice }]);

    private static DateOnly? Parse(string words, params string[] forms) =>
        DateOnly.TryParseExact(words, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : null;

    /// <summary>A weekday before the date, a time after it, and the ending of an ordinal number.</summary>
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?|[ T]\d\d?:\d\d.*$|(?<=\d)(st|nd|rd|th)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Decoration();

    [GeneratedRegex(@"[-–/.,\s]+")]
    private static partial Regex Separators();

    /// <param name="Row">The first row that has it.</param>
    private sealed record Spelling(DateOnly? DayFirst, DateOnly? MonthFirst, Diagnostic Row);
}
