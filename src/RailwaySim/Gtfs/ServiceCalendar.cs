using System.Globalization;
using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs;

/// <summary>Which services run on one date, by calendar.txt and the exceptions of calendar_dates.txt.</summary>
internal sealed class ServiceCalendar
{
    private readonly HashSet<string> running = [];
    private readonly HashSet<string> known = [];
    private DateOnly first = DateOnly.MaxValue;
    private DateOnly last = DateOnly.MinValue;

    public ServiceCalendar(FeedFiles feed, DateOnly date, FaultList faults)
    {
        if (!feed.Has("calendar.txt") && !feed.Has("calendar_dates.txt"))
        {
            throw new InputException("The feed has neither calendar.txt nor calendar_dates.txt", feed.Name);
        }

        string weekday = date.DayOfWeek.ToString().ToLowerInvariant();
        using CsvTable weeks = feed.OpenIfThere("calendar.txt", faults, "service_id", "start_date", "end_date", weekday);
        while (weeks.Next())
        {
            (DateOnly? start, DateOnly? end) = (Cover(ReadDate(weeks, "start_date")), Cover(ReadDate(weeks, "end_date")));
            known.Add(weeks["service_id"]);
            if (start <= date && date <= end && weeks.Number(weekday) == 1)
            {
                running.Add(weeks["service_id"]);
            }
        }

        using CsvTable exceptions = feed.OpenIfThere("calendar_dates.txt", faults, "service_id", "date", "exception_type");
        while (exceptions.Next())
        {
            (DateOnly? day, bool isAdded) = (ReadDate(exceptions, "date"), exceptions.Number("exception_type") == 1);
            known.Add(exceptions["service_id"]);
            if (isAdded && Cover(day) == date)
            {
                running.Add(exceptions["service_id"]);
            }
            else if (day == date)
            {
                running.Remove(exceptions["service_id"]);
                Cancelled.Add(exceptions["service_id"]);
            }
        }
    }

    /// <summary>The services that an exception takes away on the date.</summary>
    public HashSet<string> Cancelled { get; } = [];

    public string Range =>
        first > last ? "the feed has no service on any date" : $"the feed runs from {Show(first)} to {Show(last)}";

    public static string Show(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static DateOnly? Parse(string text) =>
        DateOnly.TryParseExact(
            text,
            ["yyyyMMdd", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date
            : null;

    public bool Knows(string service) => known.Contains(service);

    public bool Runs(string service) => running.Contains(service);

    private static DateOnly? ReadDate(CsvTable table, string column)
    {
        DateOnly? date = Parse(table[column]);
        if (date is null)
        {
            table.Fault($"{column} must be a date as YYYYMMDD, got '{table[column]}'");
        }

        return date;
    }

    private DateOnly? Cover(DateOnly? date)
    {
        (first, last) = (date < first ? date.Value : first, date > last ? date.Value : last);
        return date;
    }
}
