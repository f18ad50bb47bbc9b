using System.Globalization;
using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs.Reading;

/// <summary>The dates of one <c>service_id</c>.</summary>
internal sealed class ServiceDates
{
    private const int FirstDaysOfAPeriod = 28;

    public List<(DateOnly First, DateOnly Last, bool[] Weekdays)> Periods { get; } = [];

    /// <summary>True for a date that is added, and false for one that is taken away.</summary>
    public Dictionary<DateOnly, bool> Exceptions { get; } = [];

    public bool RunsOn(DateOnly date)
    {
        if (Exceptions.TryGetValue(date, out bool isAdded))
        {
            return isAdded;
        }

        foreach ((DateOnly first, DateOnly last, bool[] weekdays) in Periods)
        {
            if (first <= date && date <= last && weekdays[(int)date.DayOfWeek])
            {
                return true;
            }
        }

        return false;
    }

    public DaySet Around(DateOnly date)
    {
        IEnumerable<int> inPeriods = Periods.SelectMany(period =>
            Between(
                Math.Max(period.First.DayNumber, date.DayNumber - DaySet.Reach),
                Math.Min(period.Last.DayNumber, date.DayNumber + DaySet.Reach)
            )
        );
        return new DaySet(
            inPeriods
                .Concat(Exceptions.Keys.Select(day => day.DayNumber))
                .Where(day => RunsOn(DateOnly.FromDayNumber(day)))
                .Select(day => day - date.DayNumber)
        );
    }

    /// <summary>
    /// The dates on which this service can bring a feed to its busiest: those added, and each period's first weeks.
    /// </summary>
    public IEnumerable<DateOnly> FirstDates() =>
        Periods
            .SelectMany(period => Between(period.First.DayNumber, period.Last.DayNumber).Take(FirstDaysOfAPeriod))
            .Select(DateOnly.FromDayNumber)
            .Concat(Exceptions.Keys.SelectMany(WithAWeekLater));

    private static IEnumerable<int> Between(int first, int last) => Enumerable.Range(first, Math.Max(0, last - first + 1));

    // A weekday that is taken away for a while comes back a week after its last exception.
    private IEnumerable<DateOnly> WithAWeekLater(DateOnly date) =>
        Exceptions[date] || date.Year == DateOnly.MaxValue.Year ? [date] : [date.AddDays(7)];
}

/// <summary>Which services run when, by calendar.txt and the exceptions of calendar_dates.txt.</summary>
internal sealed class ServiceCalendar
{
    private static readonly string[] Weekdays = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

    private readonly Dictionary<string, ServiceDates> services = [];
    private readonly SortedSet<DateOnly> bounds = [];

    /// <param name="date">Its weekday must have a column. Without a date, every weekday must.</param>
    public ServiceCalendar(FeedFiles feed, DateOnly? date, Remarks remarks)
    {
        if (!feed.Has("calendar.txt") && !feed.Has("calendar_dates.txt"))
        {
            throw new InputException("The feed has neither calendar.txt nor calendar_dates.txt", feed.Name);
        }

        string[] weekdays = date is { } day ? [Weekdays[(int)day.DayOfWeek]] : Weekdays;
        using FeedTable weeks = feed.OpenIfThere("calendar.txt", remarks, ["service_id", "start_date", "end_date", .. weekdays]);
        while (weeks.Next())
        {
            if ((weeks.Date("start_date"), weeks.Date("end_date")) is ({ } first, { } last))
            {
                ServiceOf(weeks).Periods.Add((first, last, Array.ConvertAll(Weekdays, weekday => weeks.Number(weekday) == 1)));
                bounds.UnionWith([first, last]);
            }
        }

        using FeedTable exceptions = feed.OpenIfThere("calendar_dates.txt", remarks, "service_id", "date", "exception_type");
        while (exceptions.Next())
        {
            ReadException(exceptions);
        }
    }

    public string Range =>
        bounds.Count == 0
            ? "the feed has no service on any date"
            : $"the feed runs from {Show(bounds.Min)} to {Show(bounds.Max)}";

    public static string Show(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static DateOnly? Parse(string text) =>
        DateOnly.TryParseExact(text, ["yyyyMMdd", "yyyy-MM-dd"], CultureInfo.InvariantCulture, default, out DateOnly date)
            ? date
            : null;

    /// <summary>The first of the dates with most trains; null if no train ever runs.</summary>
    public static DateOnly? Busiest(List<KeyValuePair<ServiceDates, long>> trains)
    {
        DateOnly? busiest = null;
        long most = 0;
        foreach (DateOnly date in trains.SelectMany(service => service.Key.FirstDates()).Distinct().Order())
        {
            long count = trains.Sum(service => service.Key.RunsOn(date) ? service.Value : 0);
            if (count > most)
            {
                most = count;
                busiest = date;
            }
        }

        return busiest;
    }

    public ServiceDates? Find(string service) => services.GetValueOrDefault(service);

    /// <summary>The services that an exception takes away on a date.</summary>
    public IEnumerable<ServiceDates> CancelledOn(DateOnly date) =>
        services.Values.Where(service => !service.Exceptions.GetValueOrDefault(date, true));

    private void ReadException(FeedTable row)
    {
        double? type = row.Number("exception_type");
        if (type is not (1 or 2))
        {
            row.Fault($"exception_type must be 1 or 2, got '{row["exception_type"]}'");
        }
        else if (row.Date("date") is { } date)
        {
            ServiceOf(row).Exceptions[date] = type == 1;
            if (type == 1)
            {
                bounds.Add(date);
            }
        }
    }

    private ServiceDates ServiceOf(FeedTable row)
    {
        string id = row.Id("service_id");
        services.TryAdd(id, new ServiceDates());
        return services[id];
    }
}
