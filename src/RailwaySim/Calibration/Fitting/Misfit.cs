using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Collections;

namespace RailwaySim.Calibration.Fitting;

/// <summary>
/// How far a train's delays on the trial days are from the record, given as the derivative by each delay. It compares three
/// distributions: of the delay at each timing point, of the delays at all destinations of the train's group, and of the time lost
/// from one call to the next. Without the last, too much delay at one place could make up for too little at another.
/// </summary>
/// <remarks>
/// Distributions are compared by the ranked probability score, whose derivative is plain: a trial is pushed down if more of the
/// record lies below it than of the other trials.
/// </remarks>
internal sealed class Misfit
{
    // What the parts weigh for one train. Its destination counts most, because punctuality is measured there.
    private const double WeightOfOrigin = 2;
    private const double WeightOfTheWay = 4;
    private const double WeightOfDestination = 10;
    private const double WeightOfTotals = 8;
    private const double WeightOfARun = 1.2;

    private readonly TimingPoints points;
    private readonly TrainGroup[] groupOfTrain;
    private readonly Dictionary<TrainGroup, DestinationDelays> totals;
    private readonly Sample[][] samplesOfTrain;

    public Misfit(TimingPoints points, RecordedDelays recorded, TrainGroup[] groupOfTrain)
    {
        this.points = points;
        this.groupOfTrain = groupOfTrain;
        IEnumerable<int> trains = Enumerable.Range(0, points.Trains.Count);
        totals = trains
            .GroupBy(train => groupOfTrain[train])
            .ToDictionary(group => group.Key, group => new DestinationDelays([.. group], points, recorded));
        samplesOfTrain =
        [
            .. trains.Select(train => SamplesOf(train, recorded).Where(sample => sample.Sorted.Length > 0).ToArray()),
        ];
    }

    /// <summary>The totals need all trains, so each pass is judged by those of the pass before.</summary>
    /// <param name="arrivals">For each train, its delay at its destination on each trial day.</param>
    public void TakeTotals(float[][] arrivals)
    {
        foreach (DestinationDelays ofGroup in totals.Values)
        {
            ofGroup.Take(arrivals);
        }
    }

    public void AddSlopes(int train, TrainTrial trial)
    {
        foreach (Sample sample in samplesOfTrain[train])
        {
            AddSlopes(sample, trial);
            if (sample.Since is null && sample.Point == points.LastOf(train))
            {
                ReadOnlySpan<float> delays = trial.DelaysAt(sample.Point);
                Span<double> slopes = trial.SlopesAt(sample.Point);
                for (int day = 0; day < delays.Length; day++)
                {
                    slopes[day] += WeightOfTotals * sample.Sorted.Length * totals[groupOfTrain[train]].SlopeAt(delays[day]);
                }
            }
        }
    }

    private static void AddSlopes(Sample sample, TrainTrial trial)
    {
        int days = trial.DelaysAt(sample.Point).Length;
        Span<float> tried = stackalloc float[days];
        trial.DelaysAt(sample.Point).CopyTo(tried);
        ReadOnlySpan<float> before = sample.Since is { } since ? trial.DelaysAt(since) : [];
        for (int day = 0; day < before.Length; day++)
        {
            tried[day] -= before[day];
        }

        Span<float> sorted = stackalloc float[days];
        tried.CopyTo(sorted);
        sorted.Sort();
        Span<double> slopes = trial.SlopesAt(sample.Point);
        Span<double> slopesBefore = sample.Since is { } point ? trial.SlopesAt(point) : [];
        for (int day = 0; day < days; day++)
        {
            // A trial is not compared with itself, or few days would make the fit too narrow.
            double othersBelow = ((ShareBelow(sorted, tried[day]) * days) - 0.5) / (days - 1);
            double slope = sample.Weight * sample.Sorted.Length * (ShareBelow(sample.Sorted, tried[day]) - othersBelow);
            slopes[day] += slope;
            if (!slopesBefore.IsEmpty)
            {
                slopesBefore[day] -= slope;
            }
        }
    }

    /// <summary>The share of some sorted values that lie below one. Those within a tick of it count half.</summary>
    private static double ShareBelow(ReadOnlySpan<float> sorted, float value) =>
        (CountBelow(sorted, value - 0.5f) + CountBelow(sorted, value + 0.5f)) / (2.0 * sorted.Length);

    private static int CountBelow(ReadOnlySpan<float> sorted, float value) =>
        SortedSpans.CountBefore(sorted, value, static (item, value) => item < value);

    /// <summary>Early trains keep their negative delays here, which tell how fast they can run.</summary>
    private IEnumerable<Sample> SamplesOf(int train, RecordedDelays recorded)
    {
        Sample Of(int? since, int point, double weight)
        {
            IEnumerable<float> values = recorded.Days.Select(day =>
                day.Delays[point] - (since is null ? 0 : day.Delays[since.Value])
            );
            return new Sample(since, point, weight, [.. values.Where(float.IsFinite).Order()]);
        }

        int first = points.FirstOf(train);
        int last = points.LastOf(train);
        double WeightOf(int point) =>
            point == last ? WeightOfDestination
            : point == first ? WeightOfOrigin
            : WeightOfTheWay / (last - first - 1);

        List<int> calls = [.. points.OneForEachCall(train).Where(point => recorded.At(point).Length > 0)];
        return points
            .Of(train)
            .Select(point => Of(since: null, point, WeightOf(point)))
            .Concat(calls.Zip(calls.Skip(1), (from, to) => Of(from, to, WeightOfARun)));
    }

    /// <summary>What the record has of the delay at a point, or of the delay that is gained since an earlier one.</summary>
    private sealed record Sample(int? Since, int Point, double Weight, float[] Sorted);
}
