using RailwaySim.Engine;

namespace RailwaySim.Studies;

/// <summary>One train over all days. Seconds; all but the count of stalls are over the days on which it arrived.</summary>
internal sealed class TrainFindings(TrainLine train)
{
    private Moments delay;
    private Histogram delays;

    public TrainLine Train { get; } = train;

    /// <summary>Negative if early. Travel time is this plus <see cref="Allowed"/>.</summary>
    public Moments Delay => delay;

    public double Allowed => (Train.Due - Train.Departure).Seconds;

    public long Stalls { get; private set; }

    public Totals Totals { get; } = new();

    public double DelayQuantile(double share) => Math.Clamp(delays.Quantile(share), delay.Min, delay.Max);

    public void Add(in Journey journey, double? late, long direct)
    {
        if (late is not { } seconds)
        {
            Stalls++;
            return;
        }

        delay.Add(seconds);
        delays.Add(seconds);
        Totals.Add(in journey, seconds, direct);
    }
}

/// <summary>Sums over arrivals, read as means. Lateness counts an early arrival as none.</summary>
internal sealed class Totals
{
    private double lateness;
    private double direct;
    private double waited;
    private long blockages;
    private long events;
    private long within3;
    private long within5;

    public long Arrivals { get; private set; }

    public double Lateness => Mean(lateness);

    public double Direct => Mean(direct);

    public double KnockOn => Mean(lateness - direct);

    public double Waited => Mean(waited);

    public double Blockages => Mean(blockages);

    public double Events => Mean(events);

    public double Within3Minutes => Mean(within3);

    public double Within5Minutes => Mean(within5);

    public static Totals Of(Journey[] journeys, List<TrainLine> trains)
    {
        var totals = new Totals();
        for (int train = 0; train < journeys.Length; train++)
        {
            if (journeys[train].Arrival - trains[train].Due is { } delay)
            {
                totals.Add(in journeys[train], delay.Seconds, 0);
            }
        }

        return totals;
    }

    public void Add(in Journey journey, double delay, long directMicroseconds)
    {
        (Arrivals, lateness, direct, waited) = (Arrivals + 1, lateness + Math.Max(0, delay), direct + (directMicroseconds / 1e6), waited + journey.Waited.Seconds);
        (blockages, events, within3, within5) = (blockages + journey.Blockages, events + journey.Events, within3 + (delay <= 180 ? 1 : 0), within5 + (delay <= 300 ? 1 : 0));
    }

    private double Mean(double sum) => Arrivals == 0 ? 0 : sum / Arrivals;
}

internal readonly record struct NotableDay(long Run, ulong Seed, double Lateness, double Within3Minutes, long Stalls);

/// <summary>What the days of a study add up to. They must be added in order, and the memory needed does not grow with their number.</summary>
internal sealed class Findings(Outline outline)
{
    private const int WorstDaysKept = 10;

    private Moments lateness;
    private Moments punctuality;
    private Histogram dayMeans;
    private Histogram delays;
    private double span;

    public Outline Outline { get; } = outline;

    public long Days => lateness.Count;

    public List<TrainFindings> Trains { get; } = outline.Trains.ConvertAll(train => new TrainFindings(train));

    public Totals Totals { get; } = new();

    /// <summary>Of each day's mean. Days are independent, which the trains of one day are not, so intervals come from these.</summary>
    public Moments Lateness => lateness;

    public Moments Punctuality => punctuality;

    public Histogram DayMeans => dayMeans;

    public Histogram Delays => delays;

    public long Stalls => Trains.Sum(train => train.Stalls);

    public bool HasStalls => Stalls > 0 || Comparison?.Stalled.Variant.Max > 0;

    /// <summary>The running mean, at ever wider steps.</summary>
    public List<Moments> Convergence { get; } = [];

    public List<NotableDay> WorstDays { get; } = [];

    public Comparison? Comparison { get; } = outline.Variant is null ? null : new Comparison(outline);

    private double[] WaitingCaused { get; } = new double[outline.Places];

    private double[] Busy { get; } = new double[outline.Rails.Count];

    private long[] Events { get; } = new long[2 * Day.Kinds];

    /// <summary>Seconds a day.</summary>
    public double WaitingCausedBy(int place) => WaitingCaused[place] / 1e6 / Days;

    /// <summary>The share of the traffic day for which a track of the rail is occupied or reserved.</summary>
    public double UtilisationOf(int rail) => Busy[rail] / span / Outline.Rails[rail].Tracks;

    public (double Begun, double Strikes) EventsADay(int kind) => ((double)Events[2 * kind] / Days, (double)Events[(2 * kind) + 1] / Days);

    public IEnumerable<int> Bottlenecks() => Enumerable.Range(0, Outline.Places).Where(place => WaitingCaused[place] > 0).OrderByDescending(place => WaitingCaused[place]);

    public IEnumerable<TrainFindings> WorstTrains() => Trains.OrderByDescending(train => train.Stalls).ThenByDescending(train => train.Totals.Lateness);

    public void Add(Day day)
    {
        for (int train = 0; train < day.Trains.Length; train++)
        {
            double? delay = (day.Trains[train].Arrival - Outline.Trains[train].Due)?.Seconds;
            Trains[train].Add(in day.Trains[train], delay, day.Direct[train]);
            if (delay is { } seconds)
            {
                Totals.Add(in day.Trains[train], seconds, day.Direct[train]);
                delays.Add(Math.Max(0, seconds));
            }
        }

        Accumulate(WaitingCaused, day.WaitingCaused);
        Accumulate(Busy, day.Busy);
        span += day.Span;
        for (int count = 0; count < Events.Length; count++)
        {
            Events[count] += day.Events[count];
        }

        AddWhole(day, Totals.Of(day.Trains, Outline.Trains));
    }

    private static void Accumulate(double[] sums, long[] values)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += values[index];
        }
    }

    private void AddWhole(Day day, Totals today)
    {
        lateness.Add(today.Lateness);
        punctuality.Add(today.Within3Minutes);
        dayMeans.Add(today.Lateness);
        Comparison?.Add(day);
        if (Convergence.Count == 0 || Days >= 1.03 * Convergence[^1].Count)
        {
            Convergence.Add(lateness);
        }

        var notable = new NotableDay(day.Run, day.Seed, today.Lateness, today.Within3Minutes, day.Trains.Length - today.Arrivals);
        WorstDays.Insert(WorstDays.Count(other => (other.Stalls, other.Lateness).CompareTo((notable.Stalls, notable.Lateness)) >= 0), notable);
        WorstDays.RemoveRange(Math.Min(WorstDays.Count, WorstDaysKept), Math.Max(0, WorstDays.Count - WorstDaysKept));
    }
}
