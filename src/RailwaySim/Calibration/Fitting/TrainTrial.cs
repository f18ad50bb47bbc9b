using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting;

/// <summary>
/// The derivatives of the misfit by the logarithms of a source's parameters, as far as they come from one point.
/// </summary>
internal readonly record struct SourceSlopes(double Mean, double Share, double Tail);

/// <summary>
/// One train's delays on the trial days, and how a misfit of those delays changes with the parameters. A draw counts at every
/// later point, until the train waits for its timetable or for another train.
/// </summary>
internal sealed class TrainTrial
{
    // The derivative by the share has no bound where a draw has only just left zero, so it is cut off there.
    private const double LeastExcess = 0.1;

    // Less knock-on delay than so many seconds is rounding, or a signal that cleared almost in time.
    private const double LeastWait = 20;

    private readonly TimingPoints points;
    private readonly DelayModel model;
    private readonly TrialDays days;
    private readonly int first;
    private readonly int count;

    // For each of the train's points, a value for each day.
    private readonly float[] delays;
    private readonly double[] slopes;
    private readonly bool[] isCarried;
    private readonly DrawnDelay[] everyday;
    private readonly DrawnDelay[] incidents;

    public TrainTrial(TimingPoints points, DelayModel model, TrialDays days, int train, double[] factorOfDay)
    {
        this.points = points;
        this.model = model;
        this.days = days;
        first = points.FirstOf(train);
        count = points.LastOf(train) - first + 1;
        delays = new float[count * days.Count];
        slopes = new double[delays.Length];
        isCarried = new bool[delays.Length];
        everyday = new DrawnDelay[delays.Length];
        incidents = new DrawnDelay[delays.Length];
        for (int place = 0; place < count; place++)
        {
            Run(place, factorOfDay);
        }
    }

    public ReadOnlySpan<float> DelaysAt(int point) => Row(delays, point - first);

    /// <summary>The derivatives of the misfit by those delays, for the misfit to fill in.</summary>
    public Span<double> SlopesAt(int point) => Row(slopes, point - first);

    /// <summary>
    /// Turns the derivatives by the delays into those by the parameters, at the train's own points of both arrays.
    /// </summary>
    public void CarrySlopesBack(SourceSlopes[] ofEveryday, SourceSlopes[] ofIncidents)
    {
        Span<double> byDelay = stackalloc double[days.Count];
        for (int place = count - 1; place >= 0; place--)
        {
            int point = first + place;
            ReadOnlySpan<double> own = Row(slopes, place);
            ReadOnlySpan<bool> carried = Row(isCarried, place);
            for (int day = 0; day < days.Count; day++)
            {
                byDelay[day] = carried[day] ? byDelay[day] + own[day] : 0;
            }

            ofEveryday[point] = SlopesOf(model.Draws[point]?.Source, Row(everyday, place), byDelay);
            ofIncidents[point] = SlopesOf(model.Draws[point]?.Incidents, Row(incidents, place), byDelay);
        }
    }

    private static SourceSlopes SlopesOf(DelaySource? source, ReadOnlySpan<DrawnDelay> draws, ReadOnlySpan<double> byDelay)
    {
        if (source is null)
        {
            return default;
        }

        double sum = 0;
        double overExcess = 0;
        double byLogOfExcess = 0;
        for (int day = 0; day < draws.Length; day++)
        {
            double slope = byDelay[day] * draws[day].Seconds;
            sum += slope;
            overExcess += slope / Math.Max(LeastExcess, draws[day].Excess);
            byLogOfExcess += slope * draws[day].LogOfExcess;
        }

        // A draw is mean / share * excess ^ tail / Gamma(1 + tail), and the excess grows with the logarithm of the share.
        double tail = source.Tail.Value;
        return new SourceSlopes(sum, (tail * overExcess) - sum, tail * (byLogOfExcess - (sum * Digamma(1 + tail))));
    }

    /// <summary>The derivative of the logarithm of the gamma function, to within 0.002 from 1 on.</summary>
    private static double Digamma(double value) =>
        Math.Log(value + 1) - (0.5 / (value + 1)) - (1 / (12 * (value + 1) * (value + 1))) - (1 / value);

    private Span<T> Row<T>(T[] values, int place) => values.AsSpan(place * days.Count, days.Count);

    private void Run(int place, double[] factorOfDay)
    {
        int index = first + place;
        if (model.Draws[index] is { } draw)
        {
            double hours = draw.FactorOfHours;
            Draw(draw.Source, draw.Seconds * draw.FactorOfPlaces * hours, Row(everyday, place));
            Draw(draw.Incidents, hours, Row(incidents, place));
        }

        TimingPoint point = points[index];
        ReadOnlySpan<float> knockOn = days.KnockOnAt(index);
        for (int day = 0; day < days.Count; day++)
        {
            int at = (place * days.Count) + day;
            double alone = point.DelayAfter(
                place == 0 ? 0 : delays[at - days.Count],
                everyday[at].Seconds + incidents[at].Seconds
            );
            isCarried[at] = alone > point.LeastDelay && knockOn[day] < LeastWait;
            delays[at] = (float)(alone + knockOn[day]);
        }

        void Draw(DelaySource? source, double factor, Span<DrawnDelay> draws)
        {
            if (source is null)
            {
                return;
            }

            DelayDistribution distribution = source.Distribution;
            ReadOnlySpan<float> rarities = days.RaritiesAt(index, source.Varied);
            double size = factor * source.Size;
            for (int day = 0; day < draws.Length; day++)
            {
                if (distribution.Excess(rarities[day]) is > 0 and double excess)
                {
                    double logOfExcess = Math.Log(excess);
                    double seconds = size * factorOfDay[day] * distribution.OfLogExcess(logOfExcess);
                    draws[day] = new DrawnDelay((float)seconds, (float)excess, (float)logOfExcess);
                }
            }
        }
    }

    private readonly record struct DrawnDelay(float Seconds, float Excess, float LogOfExcess);
}
