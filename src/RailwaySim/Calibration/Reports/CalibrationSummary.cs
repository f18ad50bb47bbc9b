using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;

namespace RailwaySim.Calibration.Reports;

/// <summary>What a calibration found, in the words that the terminal, the events file and the report share.</summary>
internal sealed class CalibrationSummary(CalibrationResult result)
{
    public const string Meaning =
        "Punctuality is at the destination, recorded / forecast. The correlation is that of the trains' median delays there.";

    public static readonly double[] Minutes = [3, 5, 10];

    public static readonly string[] Headings =
    [
        "Trains",
        "Arrivals>",
        .. Minutes.Select(minutes => $"Within {NumberText.Show(minutes)} min>"),
        "Correlation>",
    ];

    private TimingPoints Points => result.Fitted.Points;

    /// <summary>The comparisons on which the headline figures rest.</summary>
    private List<RecordAndForecast> Judged => result.Halves.Count > 0 ? result.Halves : [result.Fitted];

    public string Method =>
        result.Halves.Count > 0
            ? "Cross-validated: each half of the days is judged by a fit to the other half."
            : $"Not cross-validated, which takes {Calibrator.FewestDaysToCrossValidate} days: other days will agree less.";

    /// <summary>How far the two halves of the record are from each other.</summary>
    public string? Noise
    {
        get
        {
            if (result.Halves is not [var one, var other])
            {
                return null;
            }

            // The other half of the record is taken as if it were a forecast.
            SimulatedDay[] days = [.. other.Recorded.Days.Select(day => new SimulatedDay(day.Delays, [], []))];
            var halves = new RecordAndForecast(Points, one.Recorded, days);
            SideBySide punctuality = halves.Punctuality(Points.Destinations, 5);
            return punctuality.Count == 0
                ? null
                : $"For scale, the two halves of the record itself have {Show(punctuality)} within 5 minutes, "
                    + $"and a correlation of {Show(halves.Correlation(Points.Destinations))}.";
        }
    }

    public string KnockOn
    {
        get
        {
            double MeanOf(Func<SimulatedDay, float[]> delays) =>
                result.Fitted.Forecast.Average(day =>
                    Points.Destinations.Average(point => delays(day)[point] > 0 ? delays(day)[point] : 0)
                );

            double all = MeanOf(day => day.Delays);
            double primary = Math.Min(all, MeanOf(day => day.Primary));
            string rest = result.HasOwnEvents
                ? "from other trains and the network file's own events"
                : "knock-on from other trains";
            return $"The forecast's mean delay is {Figures.Time(all)}: {Figures.Time(primary)} from the fitted lines, "
                + $"and {Figures.Time(all - primary)} {rest}.";
        }
    }

    public static string Show(SideBySide share) =>
        share.Count == 0
            ? "-"
            : $"{NumberText.Show(100 * share.Recorded, "0.0")} / {NumberText.Show(100 * share.Forecast, "0.0")} %";

    public static string Show(double? correlation) => correlation is { } known ? NumberText.Show(known, "0.00") : "-";

    public SideBySide Punctuality(double minutes) => Punctuality(Points.Destinations, minutes);

    public double? Correlation(IEnumerable<int> destinations) => Judged.Average(judged => judged.Correlation(destinations));

    /// <summary>A row for all trains, and one for each kind. Each punctuality is the record's, and then the forecast's.</summary>
    public IEnumerable<string[]> Rows() =>
        result
            .Kinds.Select(kind => RowOf(kind.Kind!, [.. Points.Destinations.Where(point => kind.IsOf(Points.TrainOf(point)))]))
            .Prepend(RowOf("All", [.. Points.Destinations]));

    public void WriteTo(TextWriter writer)
    {
        writer.WriteLine(Meaning);
        writer.WriteLine(Method);
        var table = new TextTable(Headings);
        foreach (string[] row in Rows())
        {
            table.Add(row);
        }

        table.WriteTo(writer);
        foreach (string sentence in new[] { Noise, KnockOn }.OfType<string>())
        {
            writer.WriteLine(sentence);
        }
    }

    public void WriteEventsFile(TextWriter writer)
    {
        writer.WriteLine($"# Fitted by railway_sim calibrate with seed {result.Seed}. Edit it freely.");
        writer.WriteLine($"# {result.Record.Summary}");
        writer.Write(result.Events);
    }

    private SideBySide Punctuality(IEnumerable<int> destinations, double minutes) =>
        SideBySide.Sum(Judged.Select(judged => judged.Punctuality(destinations, minutes)));

    private string[] RowOf(string name, List<int> destinations)
    {
        SideBySide[] shares = Array.ConvertAll(Minutes, minutes => Punctuality(destinations, minutes));
        return [name, NumberText.Show(shares[0].Count, "#,0"), .. shares.Select(Show), Show(Correlation(destinations))];
    }
}
