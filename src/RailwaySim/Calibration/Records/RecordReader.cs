using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Calibration.Records;

/// <summary>Reads a record of real running, lays it on the timetable, and counts what does not fit.</summary>
internal sealed class RecordReader
{
    private const string Form = "the columns are date,train,stop,due_arrival,arrival,due_departure,departure";
    private const string Row = "row";
    private const string Time = "time";
    private const int MostExamples = 3;

    // A time further from its due time is of another journey or from a wrong clock.
    private const double MostSecondsEarly = 30 * 60;
    private const double MostSecondsLate = 6 * 3600;

    // Each day takes four bytes for each timing point.
    private const long MostDelays = 50_000_000;

    private static readonly string[] KeyColumns = ["date", "train", "stop"];
    private static readonly string[] TimeColumns = ["due_arrival", "arrival", "due_departure", "departure"];

    private readonly SourceText source;
    private readonly TimingPoints points;
    private readonly CallFinder finder;
    private readonly RecordDates dates = new();
    private readonly RecordTimes times = new();
    private readonly List<RecordedTime> found = [];
    private readonly OrderedDictionary<string, Omission> omissions = [];
    private readonly List<string> warnings = [];
    private int rows;

    // The row before, if it was matched.
    private (int Date, string Train, TimedCall Call)? latest;

    private RecordReader(SourceText source, TimingPoints points)
    {
        this.source = source;
        this.points = points;
        finder = new CallFinder(points);
    }

    /// <exception cref="InputException">The file cannot be read, or says nothing of these trains.</exception>
    public static RunningRecord Read(SourceText source, TimingPoints points) => new RecordReader(source, points).Read();

    /// <summary>
    /// The most times that can be kept without any going back. Of two times that contradict each other, the first stays.
    /// </summary>
    private static List<RecordedTime> Forwards(List<RecordedTime> journey)
    {
        // From the end backwards: for each length, the time that starts the best run of that length, and for each time the next.
        List<int> starts = [];
        int[] next = new int[journey.Count];
        for (int index = journey.Count - 1; index >= 0; index--)
        {
            int actual = journey[index].Actual;
            int length = starts.FindLastIndex(start => journey[start].Actual >= actual) + 1;
            next[index] = length == 0 ? -1 : starts[length - 1];
            if (length == starts.Count)
            {
                starts.Add(index);
            }

            starts[length] = index;
        }

        List<RecordedTime> run = [];
        for (int index = starts[^1]; index >= 0; index = next[index])
        {
            run.Add(journey[index]);
        }

        return run;
    }

    private RunningRecord Read()
    {
        var faults = new FaultList();
        using (var table = new CsvTable(source, faults, KeyColumns))
        {
            CheckColumns(table);
            while (table.Next())
            {
                rows++;
                ReadRow(table);
            }
        }

        faults.ThrowIfAny();
        DateOnly[] dateOf = dates.Resolve();
        if ((long)dateOf.Distinct().Count() * points.Count > MostDelays)
        {
            string most = NumberText.Show(MostDelays / points.Count, "#,0");
            throw new InputException($"The record has more days than the limit of {most} for this timetable", source.Name);
        }

        List<RecordedDay> days = [.. found.GroupBy(time => dateOf[time.Date]).OrderBy(day => day.Key).Select(DayOf)];
        if (days.Count == 0)
        {
            string why = omissions.Count == 0 ? Form : $"left out were {string.Join("; ", omissions.Values)}";
            throw new InputException("The record has no actual time of any train in the timetable", source.Name, why);
        }

        return new RunningRecord(Path.GetFileName(source.Name), rows, days, [.. omissions.Values])
        {
            Warnings = [.. warnings, .. RecordDoubts.Of(days, points)],
        };
    }

    /// <summary>A column of times may be left out, but one that is only misspelt would change the fit without a word.</summary>
    private void CheckColumns(CsvTable table)
    {
        if (table.Columns.Count == 0)
        {
            throw new InputException("The record is empty", source.Name, Form);
        }

        string[] missing = [.. TimeColumns.Except(table.Columns, StringComparer.OrdinalIgnoreCase)];
        foreach (string unknown in table.Columns.Except([.. KeyColumns, .. TimeColumns], StringComparer.OrdinalIgnoreCase))
        {
            if (unknown.Length > 0 && Suggestion.For(unknown, missing) is { } suggestion)
            {
                throw new InputException([
                    new Diagnostic($"Unknown column '{unknown}'", source.Name, table.Line, hint: suggestion),
                ]);
            }
        }

        if (missing.Length > 0)
        {
            warnings.Add($"The record has no column {string.Join(" or ", missing)}; {Form}");
        }
    }

    private void ReadRow(CsvTable table)
    {
        string train = table["train"];
        string stop = table["stop"];
        if (table["date"].Length == 0 || train.Length == 0 || stop.Length == 0)
        {
            LeaveOut(Row, "without a date, a train or a stop", $"line {table.Line}");
            return;
        }

        // Records that were pasted together repeat their header.
        if (table["date"].Trim('\uFEFF').Equals("date", StringComparison.OrdinalIgnoreCase))
        {
            rows--;
            return;
        }

        int? date = dates.Read(table);
        int? dueArrival = times.Read(table, "due_arrival");
        int? arrival = times.Read(table, "arrival");
        int? dueDeparture = times.Read(table, "due_departure");
        int? departure = times.Read(table, "departure");
        int? about = (arrival ?? departure) is { } actual ? dueArrival ?? dueDeparture ?? actual : null;

        // Without a due time, a late train's first visit to a stop could be taken for its second. The order of the rows tells.
        bool goesByOrder = (dueArrival ?? dueDeparture) is null && latest?.Date == date && latest?.Train == train;
        TimedCall? before = goesByOrder ? latest?.Call : null;
        if (
            date is null
            || FindCall(train, stop, about, departs: departure is not null && arrival is null, before) is not { } call
        )
        {
            return;
        }

        latest = (date.Value, train, call);

        // A train that only passes has one time, which a record may give in either column.
        bool passes = call.Arrival == call.Departure;
        Add(table, date.Value, passes && departure is not null ? null : call.Arrival, dueArrival, arrival);
        Add(table, date.Value, call.Departure, dueDeparture, departure);
    }

    /// <param name="time">About when the call was; null if the row has no actual time.</param>
    private TimedCall? FindCall(string train, string stop, int? time, bool departs, TimedCall? before)
    {
        if (!finder.HasTrain(train))
        {
            LeaveOut(Row, "of a train that the timetable lacks", train);
        }
        else if (time is null)
        {
            LeaveOut(Row, "without an actual time", example: null);
        }
        else if (!finder.HasStop(stop))
        {
            LeaveOut(Row, "of a stop that the network lacks", stop);
        }
        else if (finder.Find(train, stop, time.Value, departs, before) is { } call)
        {
            return call;
        }
        else
        {
            LeaveOut(Row, "of a call that the timetable lacks", $"{train} at {stop}");
        }

        return null;
    }

    /// <param name="due">The record's own due time counts, because that day's timetable may have differed a little.</param>
    private void Add(CsvTable table, int date, int? point, int? due, int? actual)
    {
        if (point is null || actual is null)
        {
            return;
        }

        double booked = points[point.Value].Due;
        double delay = RecordTimes.Between(due ?? booked, actual.Value);
        if (delay is < -MostSecondsEarly or > MostSecondsLate)
        {
            LeaveOut(Time, "more than 30 minutes early or 6 hours late", $"line {table.Line}");
            return;
        }

        double nearBooked = booked + RecordTimes.Between(booked, actual.Value);
        found.Add(new RecordedTime(date, point.Value, (float)delay, (int)Math.Round(nearBooked), table.Line));
    }

    private RecordedDay DayOf(IGrouping<DateOnly, RecordedTime> day)
    {
        float[] delays = new float[points.Count];
        Array.Fill(delays, float.NaN);
        foreach (IGrouping<int, RecordedTime> train in day.GroupBy(time => points[time.Point].Train))
        {
            List<RecordedTime> journey = [.. train.DistinctBy(time => time.Point).OrderBy(time => time.Point)];
            List<RecordedTime> kept = Forwards(journey);
            LeaveOut("given twice", train.Except(journey));
            LeaveOut("going backwards", journey.Except(kept));
            kept.ForEach(time => delays[time.Point] = time.Delay);
        }

        return new RecordedDay(day.Key, delays);
    }

    private void LeaveOut(string reason, IEnumerable<RecordedTime> unused)
    {
        foreach (RecordedTime time in unused)
        {
            LeaveOut(Time, reason, $"line {time.Line}");
        }
    }

    private void LeaveOut(string noun, string reason, string? example)
    {
        Omission omission = omissions.GetValueOrDefault(reason) ?? new Omission(noun, reason, 0, []);
        omissions[reason] = omission with { Count = omission.Count + 1 };
        string? shown = example is null ? null : Diagnostic.Printable(example);
        if (shown is not null && omission.Examples.Count < MostExamples && !omission.Examples.Contains(shown))
        {
            omission.Examples.Add(shown);
        }
    }

    /// <param name="Date">The number of its spelling.</param>
    private readonly record struct RecordedTime(int Date, int Point, float Delay, int Actual, int Line);
}
