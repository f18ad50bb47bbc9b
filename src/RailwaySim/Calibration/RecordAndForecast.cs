namespace RailwaySim.Calibration;

/// <summary>The mean of some measure in a record and in a forecast, over the same calls.</summary>
/// <param name="Count">How many times the record has.</param>
internal readonly record struct SideBySide(double RecordedSum, double ForecastSum, int Count)
{
    public double Recorded => RecordedSum / Count;

    public double Forecast => ForecastSum / Count;

    public static SideBySide operator +(SideBySide one, SideBySide other) =>
        new(one.RecordedSum + other.RecordedSum, one.ForecastSum + other.ForecastSum, one.Count + other.Count);

    public static SideBySide Sum(IEnumerable<SideBySide> parts) =>
        parts.Aggregate(default(SideBySide), (sum, part) => sum + part);
}

/// <summary>Sets recorded days beside simulated ones. Each timing point counts as often as the record has it.</summary>
internal sealed class RecordAndForecast(TimingPoints points, RecordedDelays recorded, SimulatedDay[] forecast)
{
    private const int FewestTrainsForACorrelation = 5;

    private readonly Dictionary<int, float[]> sortedForecasts = [];

    public TimingPoints Points { get; } = points;

    public RecordedDelays Recorded { get; } = recorded;

    public SimulatedDay[] Forecast { get; } = forecast;

    /// <summary>The primary delays of many more days than were simulated; null if there are none.</summary>
    public float[][]? PrimaryDays { get; init; }

    public static double Median(IReadOnlyList<float> sorted) => (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2.0;

    /// <param name="measure">Gives the figure for a delay in seconds, which is never below zero.</param>
    public SideBySide Mean(IEnumerable<int> among, Func<float, double> measure) =>
        SideBySide.Sum(
            from point in among
            let seen = Recorded.At(point)
            let simulated = seen.Length == 0 ? [] : ForecastAt(point)
            where simulated.Length > 0
            select new SideBySide(seen.Sum(measure), seen.Length * simulated.Average(measure), seen.Length)
        );

    public SideBySide Punctuality(IEnumerable<int> among, double minutes) => Mean(among, delay => delay <= 60 * minutes ? 1 : 0);

    /// <summary>The simulated delays at a point, in rising order.</summary>
    public float[] ForecastAt(int point)
    {
        if (!sortedForecasts.TryGetValue(point, out float[]? sorted))
        {
            sorted = RecordedDelays.SortedAt(Forecast.Select(day => day.Delays), point);
            sortedForecasts.Add(point, sorted);
        }

        return sorted;
    }

    /// <summary>The median delays at those of some points that the record has on at least half of its days.</summary>
    public List<(int Point, double Recorded, double Forecast)> Medians(IEnumerable<int> among) =>
        [
            .. from point in among
            where 2 * Recorded.At(point).Length >= Recorded.Days.Count
            let simulated = ForecastAt(point)
            where simulated.Length > 0
            select (point, Median(Recorded.At(point)), Math.Max(0, Median(simulated) - LuckAt(point))),
        ];

    /// <summary>Pearson's correlation of the medians; null if there are too few, or all are the same.</summary>
    public double? Correlation(IEnumerable<int> among)
    {
        List<(int Point, double Recorded, double Forecast)> medians = Medians(among);
        if (medians.Count < FewestTrainsForACorrelation)
        {
            return null;
        }

        double recordedMean = medians.Average(pair => pair.Recorded);
        double forecastMean = medians.Average(pair => pair.Forecast);
        double together = medians.Sum(pair => (pair.Recorded - recordedMean) * (pair.Forecast - forecastMean));
        double apart = Math.Sqrt(
            medians.Sum(pair => Math.Pow(pair.Recorded - recordedMean, 2))
                * medians.Sum(pair => Math.Pow(pair.Forecast - forecastMean, 2))
        );
        return apart > 0 ? together / apart : null;
    }

    /// <summary>
    /// By how much the median primary delay at a point happens to be higher on the few simulated days than in the long run.
    /// Taking that off gives a train's median about as well as several times the days would.
    /// </summary>
    private double LuckAt(int point) =>
        PrimaryDays is null
            ? 0
            : Median(RecordedDelays.SortedAt(Forecast.Select(day => day.Primary), point))
                - Median(RecordedDelays.SortedAt(PrimaryDays, point));
}
