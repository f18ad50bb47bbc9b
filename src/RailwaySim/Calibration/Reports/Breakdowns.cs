using System.Globalization;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Calibration.Reports;

/// <summary>Cuts a comparison up by size of delay, station, hour, day and line. Shares are in per cent.</summary>
internal sealed class Breakdowns(RecordAndForecast comparison)
{
    /// <summary>The minutes within which a train counts as punctual here.</summary>
    public const double Punctual = 5;

    private const int BusiestLines = 4;

    private static readonly int[] EndsOfBins = [1, 2, 3, 5, 7, 10, 15, 20, 30];

    private readonly TimingPoints points = comparison.Points;

    public List<PairedValue> Distribution()
    {
        PairedValue Between(string label, double above, double upTo) =>
            InPerCent(label, comparison.Mean(points.Destinations, delay => delay > 60 * above && delay <= 60 * upTo ? 1 : 0));

        return
        [
            .. EndsOfBins.Prepend(0).Zip(EndsOfBins, (from, to) => Between($"{from}–{to}", from == 0 ? -1 : from, to)),
            Between($">{EndsOfBins[^1]}", EndsOfBins[^1], double.PositiveInfinity),
        ];
    }

    public List<PairedValue> ByHour() =>
        [
            .. from point in points.Destinations
            group point by (int)(points[point].Due / 3600) into hour
            let share = comparison.Punctuality(hour, Punctual)
            where share.Count > 0
            orderby hour.Key
            select InPerCent($"{NumberText.Show(hour.Key % 24)}h", share),
        ];

    /// <summary>The punctuality of each recorded day. The forecast has no such day, but only a range.</summary>
    public List<PairedValue> ByDay() =>
        [
            .. from day in comparison.Recorded.Days
            let delays = points.Destinations.Select(point => day.Delays[point]).Where(float.IsFinite).ToArray()
            where delays.Length > 0
            select new PairedValue(day.Date.ToString("O", CultureInfo.InvariantCulture), PunctualShare(delays), Forecast: null),
        ];

    /// <summary>The punctuality between which nine in ten of the simulated days lie.</summary>
    public (double Low, double High) RangeOfForecastDays()
    {
        List<int> seen = [.. points.Destinations.Where(point => comparison.Recorded.At(point).Length > 0)];
        double[] days =
        [
            .. comparison.Forecast.Select(day => PunctualShare([.. seen.Select(point => day.Delays[point])])).Order(),
        ];
        return (days[days.Length / 20], days[^(1 + (days.Length / 20))]);
    }

    /// <summary>The busiest stations first. A train counts as it leaves, or as it arrives where it ends or passes.</summary>
    public IEnumerable<string[]> ByStation() =>
        from point in Enumerable.Range(0, points.Trains.Count).SelectMany(points.OneForEachCall)
        group point by points.NodeOf(point).Name into station
        let share = comparison.Punctuality(station, Punctual)
        let delay = comparison.Mean(station, seconds => seconds)
        where share.Count > 0
        orderby share.Count descending
        select (string[])
            [
                station.Key,
                NumberText.Show(share.Count, "#,0"),
                Figures.Percent(share.Recorded),
                Figures.Percent(share.Forecast),
                Figures.Time(delay.Recorded),
                Figures.Time(delay.Forecast),
            ];

    /// <summary>The mean delay in minutes at each call of the stopping patterns that the record has most of.</summary>
    public IEnumerable<(string Title, List<PairedValue> Delays)> AlongLines()
    {
        var patterns =
            from train in Enumerable.Range(0, points.Trains.Count)
            let calls = points.OneForEachCall(train).ToList()
            group calls by string.Join(',', calls.Select(point => points.NodeOf(point).Index)) into pattern
            orderby pattern.Sum(calls => calls.Sum(point => comparison.Recorded.At(point).Length)) descending
            select pattern.ToList();
        foreach (List<List<int>> trains in patterns.Take(BusiestLines))
        {
            List<PairedValue> delays =
            [
                .. from call in trains[0].Index()
                let delay = comparison.Mean(trains.Select(calls => calls[call.Index]), seconds => seconds / 60)
                where delay.Count > 0
                select new PairedValue(points.NodeOf(call.Item).Name, delay.Recorded, delay.Forecast),
            ];
            string ends = $"{points.NodeOf(trains[0][0]).Name} to {points.NodeOf(trains[0][^1]).Name}";
            if (delays.Count > 0)
            {
                yield return ($"{ends}, {Wording.Count(trains.Count, "train")}", delays);
            }
        }
    }

    private static double PunctualShare(float[] delays) =>
        100.0 * delays.Count(delay => delay <= 60 * Punctual) / Math.Max(1, delays.Length);

    private static PairedValue InPerCent(string label, SideBySide share) =>
        new(label, 100 * share.Recorded, 100 * share.Forecast);
}
