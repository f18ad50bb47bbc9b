using RailwaySim.Collections;

namespace RailwaySim.Studies;

internal readonly record struct NotableDay(long Run, ulong Seed, double Lateness, double Within3Minutes, long Stalls);

/// <summary>
/// What the days of a study add up to. They must be added in order, and the memory needed does not grow with their number.
/// </summary>
internal sealed class Findings(Outline outline)
{
    private const int WorstDaysKept = 10;

    /// <summary>Each point of the running mean has so many times the days of the one before.</summary>
    private const double ConvergenceStep = 1.03;

    private Moments lateness;
    private Moments punctuality;
    private Histogram dayMeans;
    private Histogram delays;
    private double span;

    public Outline Outline { get; } = outline;

    public long Days => lateness.Count;

    public List<TrainFindings> Trains { get; } = outline.Trains.ConvertAll(train => new TrainFindings(train));

    public Totals Totals { get; } = new();

    /// <summary>For each train that has vehicles or connections to wait for.</summary>
    public List<LinkFindings> Links { get; } = outline.Links?.ConvertAll(linked => new LinkFindings(linked)) ?? [];

    /// <summary>
    /// Of each day's mean. Days are independent, which the trains of one day are not, so intervals come from these.
    /// </summary>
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

    /// <summary>Over all days.</summary>
    public EventCount[] Events { get; } = new EventCount[EventCount.Kinds];

    private double[] WaitingCaused { get; } = new double[outline.Places];

    private double[] Busy { get; } = new double[outline.Rails.Count];

    /// <summary>Seconds a day.</summary>
    public double WaitingCausedBy(int place) => WaitingCaused[place] / 1e6 / Days;

    /// <summary>The share of the traffic day for which a track of the rail is occupied or reserved.</summary>
    public double UtilisationOf(int rail) => Busy[rail] / span / Outline.Rails[rail].Tracks;

    public IEnumerable<int> Bottlenecks() =>
        Enumerable
            .Range(0, Outline.Places)
            .Where(place => WaitingCaused[place] > 0)
            .OrderByDescending(place => WaitingCaused[place]);

    public IEnumerable<TrainFindings> WorstTrains() =>
        Trains.OrderByDescending(train => train.Stalls).ThenByDescending(train => train.Totals.Lateness);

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

        foreach ((LinkFindings link, LinkDay today) in Links.Zip(day.Links))
        {
            link.Add(in today);
            if (day.Trains[link.Linked.Train].Arrival is not null)
            {
                Totals.Add(in today);
                Trains[link.Linked.Train].Totals.Add(in today);
            }
        }

        Accumulate(WaitingCaused, day.WaitingCaused);
        Accumulate(Busy, day.Busy);
        span += day.Span;
        foreach ((int kind, EventCount count) in day.Events.Index())
        {
            Events[kind] = new EventCount(Events[kind].Begun + count.Begun, Events[kind].Strikes + count.Strikes);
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
        if (Convergence.Count == 0 || Days >= ConvergenceStep * Convergence[^1].Count)
        {
            Convergence.Add(lateness);
        }

        var notable = new NotableDay(day.Run, day.Seed, today.Lateness, today.Within3Minutes, day.Trains.Length - today.Arrivals);
        WorstDays.Insert(
            WorstDays.Count(other => (other.Stalls, other.Lateness).CompareTo((notable.Stalls, notable.Lateness)) >= 0),
            notable
        );
        if (WorstDays.Count > WorstDaysKept)
        {
            WorstDays.RemoveAt(WorstDaysKept);
        }
    }
}
