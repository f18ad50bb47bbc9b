using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Calibration.Reports;

/// <summary>The places and trains for which the forecast is furthest from the record. They point to wrong track.</summary>
internal sealed class Disagreements(RecordAndForecast comparison)
{
    public static readonly string[] PlaceHeadings =
    [
        "From",
        "To",
        "Trains>",
        "Lost in the record>",
        "Lost in the forecast>",
        "Of that, knock-on>",
        "Likely cause",
    ];

    public static readonly string[] TrainHeadings =
    [
        "Train",
        "From",
        "To",
        "Due>",
        "Record>",
        "Forecast>",
        "Of that, knock-on>",
        "Where it waits most in the forecast",
    ];

    // Records are seldom better than to the minute, so less than this is no finding.
    public const double Notable = 45;

    // One broken-down train must not decide a mean.
    private const double MostLoss = 900;

    private readonly TimingPoints points = comparison.Points;

    /// <summary>
    /// A run is taken from one departure to the next, because records differ in where they put the moment of arrival.
    /// </summary>
    public IEnumerable<string[]> Places(int most)
    {
        var places =
            from train in Enumerable.Range(0, points.Trains.Count)
            let calls = points.OneForEachCall(train).ToList()
            from run in calls.Zip(calls.Skip(1), MeasureRun)
            where run.Loss.Count > 0
            group run by (From: points.NodeOf(run.From).Name, To: points.NodeOf(run.To).Name) into place
            let loss = SideBySide.Sum(place.Select(run => run.Loss))
            where Math.Abs(loss.Forecast - loss.Recorded) >= Notable
            orderby Math.Abs(loss.Forecast - loss.Recorded) * Math.Sqrt(place.Count()) descending
            select (place.Key, Runs: place.ToList(), Loss: loss);
        foreach (((string from, string to), List<MeasuredRun> runs, SideBySide loss) in places.Take(most))
        {
            double knockOn = runs.Sum(run => run.KnockOn * run.Loss.Count) / loss.Count;
            string trains = NumberText.Show(runs.Count, "#,0");
            yield return [from, to, trains, Time(loss.Recorded), Time(loss.Forecast), Time(knockOn), Advice(runs, loss, knockOn)];
        }
    }

    /// <summary>By their median delays at the destination.</summary>
    public IEnumerable<string[]> Trains(int most) =>
        from medians in comparison
            .Medians(points.Destinations)
            .Where(pair => Math.Abs(pair.Forecast - pair.Recorded) >= Notable)
            .OrderByDescending(pair => Math.Abs(pair.Forecast - pair.Recorded))
            .Take(most)
        let train = points.TrainOf(medians.Point).Service
        let worst = points.Of(points[medians.Point].Train).MaxBy(MeanKnockOnAt)
        let alone = RecordAndForecast.Median(RecordedDelays.SortedAt(comparison.PrimaryDays!, medians.Point))
        select (string[])
            [
                train.Name,
                train.From.Name,
                train.To.Name,
                TimeText.TimeOfDay(SimTime.FromSeconds(points[medians.Point].Due)),
                Time(medians.Recorded),
                Time(medians.Forecast),
                Time(Math.Max(0, medians.Forecast - alone)),
                MeanKnockOnAt(worst) < Notable
                    ? ""
                    : $"{(points[worst].IsArrival ? "before" : "at")} {points.NodeOf(worst).Name}",
            ];

    private static string Time(double seconds) => Figures.Time(Math.Round(seconds));

    private static string Advice(List<MeasuredRun> runs, SideBySide loss, double knockOn)
    {
        float[] underFastest = [.. runs.SelectMany(run => run.UnderFastest).Order()];
        double tooQuick = underFastest.Length == 0 ? 0 : RecordAndForecast.Median(underFastest);
        return loss.Forecast < loss.Recorded ? "Real trains are slower"
            : knockOn >= Math.Min(Notable, loss.Forecast - loss.Recorded) ? "Simulated trains wait"
            : tooQuick >= Notable ? $"Real trains beat the track by {Time(tooQuick)}"
            : "The fitted lines are too large";
    }

    private double MeanKnockOnAt(int point) => comparison.Forecast.Average(day => day.KnockOn[point]);

    private MeasuredRun MeasureRun(int from, int to)
    {
        List<double> Losses(IEnumerable<float[]> days) =>
            [.. days.Select(day => Math.Min(MostLoss, Math.Max(0, day[to]) - Math.Max(0, day[from]))).Where(double.IsFinite)];

        List<double> recorded = Losses(comparison.Recorded.Days.Select(day => day.Delays));
        List<double> forecast = Losses(comparison.Forecast.Select(day => day.Delays));
        List<int> onTheWay = [.. Enumerable.Range(from + 1, to - from)];
        double slack = onTheWay.Sum(point => points[point].Slack);
        return new MeasuredRun(
            from,
            to,
            forecast.Count == 0 ? default : new SideBySide(recorded.Sum(), recorded.Count * forecast.Average(), recorded.Count),
            onTheWay.Sum(MeanKnockOnAt),
            [.. comparison.Recorded.Days.Select(day => (float)(day.Delays[from] - day.Delays[to] - slack)).Where(float.IsFinite)]
        );
    }

    /// <param name="Loss">The delay that the train gains on the run.</param>
    /// <param name="UnderFastest">On each recorded day, by how much the train beat the fastest run that the track allows.</param>
    private sealed record MeasuredRun(int From, int To, SideBySide Loss, double KnockOn, float[] UnderFastest);
}
