using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Collections;
using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting;

/// <summary>Moves the parameters down the slope of the <see cref="Misfit"/>.</summary>
internal sealed class Descent
{
    // The pull of each factor towards 1, for each second that it changes. It keeps one bad day at one place from becoming the
    // rule.
    private const double Shrinkage = 0.4;

    // Beyond so many seconds the pull grows no more, so a place that is plainly different gets its own figure in full.
    private const double MostPull = 30;

    // The pull of each draw towards zero, beside the weights of the misfit. Delay that no train shows is thus not assumed.
    private const double PullOfDraws = 0.04;

    // Anything shorter is no incident, and is left to the tail of the dwell.
    private const double ShortestMeanIncident = 300;

    // Longer ones would be so rare that the trial days had too few to judge them by.
    private const double LongestMeanIncident = 1500;

    // Days are compared by their mean delay, in which one train counts with at most so many seconds.
    private const float MostDelayInADay = 600;
    private const int FewestDaysForASpread = 3;

    // Each step moves the spread of days by this power of the factor by which it is off, and that factor is bounded.
    private const double SpreadDamping = 0.3;
    private const double MostSpreadFactor = 10;

    private readonly TimingPoints points;
    private readonly RecordedDelays recorded;
    private readonly DelayModel model;
    private readonly TrialDays days;
    private readonly SourceSlopes[] ofEveryday;
    private readonly SourceSlopes[] ofIncidents;
    private readonly Misfit misfit;
    private readonly double recordedSpread;

    public Descent(TimingPoints points, RecordedDelays recorded, DelayModel model, TrialDays days)
    {
        this.points = points;
        this.recorded = recorded;
        this.model = model;
        this.days = days;
        ofEveryday = new SourceSlopes[points.Count];
        ofIncidents = new SourceSlopes[points.Count];
        misfit = new Misfit(points, recorded, model.GroupOfTrain);
        recordedSpread = recorded.Days.Count < FewestDaysForASpread ? 0 : SpreadOfRecordedDays();
    }

    /// <summary>Takes steps whose stride shrinks evenly from the first to the last.</summary>
    public void Run(int steps, double firstStride, double lastStride)
    {
        // The totals are those of the pass before, so one pass must come first.
        FindSlopes();
        for (int step = 0; step < steps; step++)
        {
            double stride = firstStride * Math.Pow(lastStride / firstStride, (double)step / steps);
            double spread = FindSlopes();
            AddUpSlopes();
            foreach (DelaySource source in model.Sources)
            {
                source.Mean.Step(stride);
                source.Share.Step(stride);
                source.Tail.Step(stride);
                if (source.Varied == Varied.Incident)
                {
                    source.Share.Set(source.Mean.Value / Math.Clamp(source.Size, ShortestMeanIncident, LongestMeanIncident));
                }
            }

            foreach (Adjustment adjustment in model.Adjustments.Where(adjustment => adjustment.IsChosen))
            {
                double usual = adjustment.UsualSeconds;
                double seconds = usual * adjustment.Factor.Value;
                double added = (adjustment.Factor.Value - 1) * usual;
                adjustment.Factor.Slope += Shrinkage * days.Count * Math.Clamp(added, -MostPull, MostPull) * seconds;

                // A place concerns one draw of a journey and hours concern all, so a place needs the longer strides.
                adjustment.Factor.Step(adjustment.Hours is null ? 2 * stride : stride / 3);
            }

            double wanted = spread > 0 ? Math.Clamp(recordedSpread / spread, 1 / MostSpreadFactor, MostSpreadFactor) : 1;
            model.SpreadOfDays.Set(recordedSpread == 0 ? 0 : model.SpreadOfDays.Value * Math.Pow(wanted, SpreadDamping));
        }
    }

    private static double SpreadOf(List<double> means)
    {
        var moments = default(Moments);
        foreach (double mean in means)
        {
            moments.Add(mean);
        }

        return moments.StandardDeviation;
    }

    /// <param name="draws">How many draws of the source the record stands for, in the unit of its mean.</param>
    private void Add(DelaySource? source, SourceSlopes slopes, double draws)
    {
        source?.Mean.Slope += slopes.Mean + (PullOfDraws * days.Count * draws * source.Mean.Value);
        source?.Share.Slope += slopes.Share;
        source?.Tail.Slope += slopes.Tail;
    }

    /// <summary>A day that the record has only in part is left out, because its few trains would make it look unusual.</summary>
    private double SpreadOfRecordedDays()
    {
        List<float[]> arrivals =
        [
            .. recorded.Days.Select(day =>
                points.Destinations.Select(point => day.Delays[point]).Where(float.IsFinite).ToArray()
            ),
        ];
        int most = arrivals.Max(day => day.Length);
        IEnumerable<float[]> whole = arrivals.Where(day => 2 * day.Length > most);
        return SpreadOf([.. whole.Select(day => (double)day.Average(delay => Math.Clamp(delay, 0, MostDelayInADay)))]);
    }

    /// <returns>The spread of the trial days' mean delays.</returns>
    private double FindSlopes()
    {
        double[] factorOfDay = [.. days.Badness.Select(badness => TrainDraws.FactorOfADay(model.SpreadOfDays.Value, badness))];
        float[][] arrivals = new float[points.Trains.Count][];
        Parallel.For(0, arrivals.Length, train =>
        {
            var trial = new TrainTrial(points, model, days, train, factorOfDay);
            misfit.AddSlopes(train, trial);
            trial.CarrySlopesBack(ofEveryday, ofIncidents);
            arrivals[train] = trial.DelaysAt(points.LastOf(train)).ToArray();
        });
        misfit.TakeTotals(arrivals);
        List<float[]> seen = [.. arrivals.Where((_, train) => recorded.At(points.LastOf(train)).Length > 0)];
        IEnumerable<int> trialDays = Enumerable.Range(0, seen.Count == 0 ? 0 : days.Count);
        return SpreadOf([.. trialDays.Select(day => (double)seen.Average(train => Math.Clamp(train[day], 0, MostDelayInADay)))]);
    }

    private void AddUpSlopes()
    {
        for (int point = 0; point < points.Count; point++)
        {
            if (model.Draws[point] is not { } draw)
            {
                continue;
            }

            Add(draw.Source, ofEveryday[point], recorded.At(point).Length * draw.Seconds);
            Add(draw.Incidents, ofIncidents[point], recorded.At(point).Length);
            double all = draw.FactorOfPlaces;
            foreach ((Adjustment place, double share) in draw.Places)
            {
                if (place.IsChosen && all > 0)
                {
                    place.Factor.Slope += ofEveryday[point].Mean * share * place.Factor.Value / all;
                }
            }

            foreach (Adjustment hours in draw.Hours)
            {
                if (hours.IsChosen)
                {
                    hours.Factor.Slope += ofEveryday[point].Mean + ofIncidents[point].Mean;
                }
            }
        }
    }
}
