using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Units;

namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>Writes a model as the lines of an events file.</summary>
internal static class EventsText
{
    // The figures of places are rounded to steps of this factor, so that many stations share a line.
    private const double StepBetweenPlaces = 1.2;

    // What makes less of a difference than this gets no line of its own.
    private const double LeastChangeOfHours = 0.02;
    private const double LeastSpreadOfDays = 0.01;

    // A source with a smaller mean is written as zero. That of running is a share, and the others are seconds.
    private const double LeastMeanOfRunning = 0.002;
    private const double LeastMeanOfIncidents = 0.05;
    private const double LeastMeanOfStands = 0.5;

    // A greater share would be rounded to 1, which needs no option.
    private const double GreatestShareShown = 0.995;

    private const string Key = """
        # These lines are primary delay only. Knock-on delay comes out of the simulation, so they fit a changed timetable too.
        # Where several lines vary one thing, the last holds.
        #   departure  a late start from the origin
        #   dwell      the time that a call takes beyond the train's least dwell; a longer booked stop absorbs it
        #   running    the time that a run takes beyond the fastest; the timetable's slack absorbs it
        #   incident   a rare hold at the origin or a call
        # The size is the mean for the share that is affected.
        # A tail below 1 keeps the draws near that mean. Above 1, a few of them are very large.
        """;

    public static string Lines(DelayModel model)
    {
        List<string> lines = [Key];
        foreach (TrainGroup group in model.Groups)
        {
            List<DelaySource> sources = [.. model.Sources.Where(source => source.Group == group)];
            lines.Add($"\n# {TitleOf(group, model.Groups.Count)}");
            lines.AddRange(sources.Select(source => LineOf(source, factor: 1, place: "")));
            lines.AddRange(sources.SelectMany(source => LinesOfPlaces(source, model)));
        }

        List<string> hours = [.. LinesOfHours(model)];
        if (hours.Count > 0)
        {
            lines.Add("\n# Better and worse hours. These factors multiply all of the above.");
            lines.AddRange(hours);
        }

        double spread = model.SpreadOfDays.Value < LeastSpreadOfDays ? 0 : model.SpreadOfDays.Value;
        lines.Add("\n# Good and bad days: all draws of a day share a factor with this standard deviation.");
        lines.Add($"Variation days {Percent(spread)}");
        lines.Add(
            "\n# The record's failures, works and weather are in the lines above, so the usual random events would count twice."
        );
        lines.AddRange(Enum.GetNames<DisruptionKind>().Select(kind => $"Rate {kind} 0"));
        return string.Join('\n', lines) + "\n";
    }

    private static string TitleOf(TrainGroup group, int groups) =>
        groups == 1 ? "All trains"
        : group.Kind is null ? "Trains of any kind that has no lines below"
        : group.IsDefault ? $"{group.Kind}, and any kind of service that has no lines below"
        : group.Kind;

    /// <summary>Stations with the same figure share a line.</summary>
    private static IEnumerable<string> LinesOfPlaces(DelaySource source, DelayModel model)
    {
        var levels =
            from place in model.Adjustments
            where place.Source == source
            group place by Math.Pow(StepBetweenPlaces, Math.Round(Math.Log(place.Factor.Value, StepBetweenPlaces))) into level
            where SizeOf(source, level.Key) != SizeOf(source, 1)
            orderby level.Key descending
            select level;
        foreach (IGrouping<double, Adjustment> level in levels)
        {
            string[] stations = [.. level.Select(place => place.Station).OfType<string>().Order(StringComparer.Ordinal)];
            if (stations.Length > 0)
            {
                yield return LineOf(source, level.Key, $" at={string.Join(',', stations.Select(Tokenizer.Quote))}");
            }

            foreach (LineStretch stretch in level.Select(place => place.Stretch).OfType<LineStretch>())
            {
                yield return LineOf(source, level.Key, $" from={Tokenizer.Quote(stretch.From)} to={Tokenizer.Quote(stretch.To)}");
            }
        }
    }

    private static IEnumerable<string> LinesOfHours(DelayModel model) =>
        from adjustment in model.Adjustments
        where adjustment.Hours is not null && Math.Abs(adjustment.Factor.Value - 1) >= LeastChangeOfHours
        let hours = adjustment.Hours!.Value
        orderby adjustment.Kind, hours.From
        select $"Variation scale {NumberText.Show(adjustment.Factor.Value, "0.00")} "
            + $"hours={TimeText.TimeOfDay(hours.From)}-{TimeText.TimeOfDay(hours.To)}{KindOption(adjustment.Kind)}";

    private static string KindOption(string? kind) => kind is null ? "" : $" kind={Tokenizer.Quote(kind)}";

    private static string LineOf(DelaySource source, double factor, string place)
    {
        string size = SizeOf(source, factor);
        string share = source.Share.Value > GreatestShareShown ? "" : $" share={NumberText.Show(TwoDigits(source.Share.Value))}";
        string shape = size is "0s" or "0%" ? "" : $"{share} tail={NumberText.Show(source.Tail.Value, "0.0#")}";
        string kind = KindOption(source.Group.IsDefault ? null : source.Group.Kind);
        return $"Variation {source.Varied.ToString().ToLowerInvariant(),-9} {size,5}{shape}{kind}{place}";
    }

    private static string SizeOf(DelaySource source, double factor)
    {
        double size = factor * source.Size;
        double mean = factor * source.Mean.Value;
        return source.Varied switch
        {
            Varied.Running => Percent(mean < LeastMeanOfRunning ? 0 : Math.Min(size, VariationReader.MostPercent / 100)),
            Varied.Incident => Duration(mean < LeastMeanOfIncidents ? 0 : size),
            _ => Duration(mean < LeastMeanOfStands ? 0 : size),
        };
    }

    private static string Percent(double share) => $"{NumberText.Show(TwoDigits(100 * share))}%";

    private static string Duration(double seconds) =>
        seconds < SimTime.FromMinutes(5).Seconds
            ? $"{NumberText.Show(Math.Round(TwoDigits(seconds)))}s"
            : $"{NumberText.Show(TwoDigits(seconds / 60))}m";

    private static double TwoDigits(double value)
    {
        double unit = value == 0 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(value / unit) * unit;
    }
}
