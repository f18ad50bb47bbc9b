namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>Where trains meet and overtake each other on one rail, over all the feed's days.</summary>
internal sealed class RailMeets
{
    // Two trains that overlap on a rail by no more than this meet at a station, by rounded times.
    private const double RoundingSeconds = 120;

    // Meets within this running time of each other are at one spot.
    private const double SpotSeconds = 180;

    // So many meets in a day are frequent.
    private const int Frequent = 6;

    // Times that are rounded to the minute are up to half of one out.
    private const double Minute = 60;

    // A train that stands so long while another comes in is waiting for it.
    private const double WaitSeconds = 90;
    private const double SecondsADay = 86_400;

    // This bounds the work on a rail that a broken feed crowds with trains.
    private const int MostCompared = 200;

    private readonly List<double> shares = [];
    private readonly HashSet<(int, int)> patternsBetween = [];
    private readonly HashSet<(int, int)> patternsAtStations = [];
    private readonly DailyCount meetsBetween = new();
    private readonly DailyCount waits = new();
    private readonly DailyCount[] overtakes = [new(), new()];

    /// <param name="passages">All over the rail; at least one.</param>
    public RailMeets(IEnumerable<RailUse> passages)
    {
        List<RailUse> sorted = [.. passages.SelectMany(OnCalendarDays).OrderBy(passage => passage.Enter)];
        UsualSeconds = sorted.Select(passage => passage.Seconds).Order().ElementAt(sorted.Count / 2);
        List<RailUse> near = [];
        foreach (RailUse passage in sorted)
        {
            near.RemoveAll(earlier => (earlier.GoesOn ?? earlier.Leave) + RoundingSeconds < passage.Enter);
            near.RemoveRange(0, Math.Max(0, near.Count - MostCompared));
            foreach (RailUse earlier in near)
            {
                Compare(earlier, passage);
            }

            near.Add(passage);
        }

        Spots = FindSpots();
    }

    public double UsualSeconds { get; }

    /// <summary>The places between the stations where trains clearly meet, as shares of the way from A, in order.</summary>
    public List<double> Spots { get; }

    /// <summary>How many different meets lie clearly between the stations. One that recurs each hour counts once.</summary>
    public int Between => patternsBetween.Count;

    /// <summary>How many different meets are at the two stations.</summary>
    public int AtStations => patternsAtStations.Count;

    public bool AreFrequentBetween => meetsBetween.Most >= Frequent;

    public bool HasAnyBetween => meetsBetween.Most > 0;

    /// <summary>Opposing trains are on the rail together, if only for a time that rounding could explain.</summary>
    public bool HasOverlaps { get; private set; }

    /// <summary>Trains often stand at a station until the opposing one has come.</summary>
    public bool AreWaitsFrequent => waits.Most >= Frequent;

    public HashSet<Station> CrossingStations { get; } = [];

    public HashSet<Station> OvertakingStations { get; } = [];

    /// <summary>In how many of the two directions trains often overtake on the line itself.</summary>
    public int OvertakingDirections => overtakes.Count(count => count.Most >= Frequent);

    /// <summary>
    /// A passage counted from the midnight of each day that it touches, so that night trains meet the next day's.
    /// </summary>
    private static IEnumerable<RailUse> OnCalendarDays(RailUse passage)
    {
        int first = (int)(passage.Enter / SecondsADay);
        int last = Math.Min(first + 1, (int)(passage.Leave / SecondsADay));
        for (int day = first; day <= last; day++)
        {
            double back = day * SecondsADay;
            yield return day == 0
                ? passage
                : passage with
                {
                    Enter = passage.Enter - back,
                    Leave = passage.Leave - back,
                    GoesOn = passage.GoesOn - back,
                    Days = passage.Days.Later(day),
                };
        }
    }

    /// <summary>The minutes past the hour at which the two enter the rail.</summary>
    private static (int, int) PatternOf(RailUse first, RailUse second) =>
        ((int)(first.Enter / 60) % 60, (int)(second.Enter / 60) % 60);

    /// <summary>How far from A two trains are level, if each runs at an even speed.</summary>
    private static double ShareWhereLevel(RailUse first, RailUse second)
    {
        double lead = second.Enter - first.Enter;
        double share =
            first.IsFromA == second.IsFromA
                ? lead / Math.Max(1, first.Seconds - second.Seconds)
                : (lead + second.Seconds) / (first.Seconds + second.Seconds);
        return Math.Clamp(first.IsFromA ? share : 1 - share, 0, 1);
    }

    private void Compare(RailUse first, RailUse second)
    {
        if (!first.Days.Overlaps(second.Days))
        {
            return;
        }

        if (first.IsFromA != second.IsFromA)
        {
            NoteMeet(first, second);
        }
        else if (second.Enter > first.Enter && second.Leave < first.Leave)
        {
            NoteOvertake(first, second);
        }
    }

    private void NoteMeet(RailUse first, RailUse second)
    {
        // This is how long one of the two would have to wait at a station, were the rail single.
        double overlap = Math.Min(first.Leave - second.Enter, second.Leave - first.Enter);
        double doubt = first.Doubt + second.Doubt;
        bool isClear = overlap > RoundingSeconds + doubt;
        HasOverlaps |= overlap > (Minute / 2) + doubt;

        // On a hop of two minutes no overlap is clear, but trains that keep meeting half way do not meet at a station.
        if (isClear || overlap > Math.Max(Minute, UsualSeconds / 2) + doubt)
        {
            meetsBetween.Add(first.Days, second.Days);
        }

        if (isClear)
        {
            shares.Add(ShareWhereLevel(first, second));
            patternsBetween.Add(PatternOf(first, second));
        }
        else if (overlap > 0 || second.Enter <= first.GoesOn + Minute)
        {
            CrossingStations.Add(first.Leave - second.Enter <= second.Leave - first.Enter ? first.To : second.To);
            patternsAtStations.Add(PatternOf(first, second));
            if (first.GoesOn - first.Leave >= WaitSeconds)
            {
                waits.Add(first.Days, second.Days);
            }
        }
    }

    private void NoteOvertake(RailUse slow, RailUse fast)
    {
        int way = slow.IsFromA ? 0 : 1;
        double behind = fast.Enter - slow.Enter;
        double ahead = slow.Leave - fast.Leave;
        overtakes[way].Add(slow.Days, fast.Days);
        if (Math.Min(behind, ahead) > RoundingSeconds + slow.Doubt + fast.Doubt)
        {
            shares.Add(ShareWhereLevel(slow, fast));
        }

        OvertakingStations.Add(ahead < behind ? slow.To : slow.Rail.OtherEnd(slow.To));
    }

    private List<double> FindSpots()
    {
        shares.Sort();
        List<double> spots = [];
        for (int first = 0; first < shares.Count;)
        {
            int count = shares.Skip(first).TakeWhile(share => (share - shares[first]) * UsualSeconds <= SpotSeconds).Count();
            spots.Add((shares[first] + shares[first + count - 1]) / 2);
            first += count;
        }

        return spots;
    }

    /// <summary>Counts what happens between two trains, on each day on which both run.</summary>
    private sealed class DailyCount
    {
        private readonly Dictionary<int, int> counts = [];

        /// <summary>The count on the fullest day, as far as it takes to tell that it is frequent.</summary>
        public int Most { get; private set; }

        public void Add(DaySet one, DaySet other)
        {
            if (Most >= Frequent)
            {
                return;
            }

            foreach (int day in one.Intersect(other).Days)
            {
                counts[day] = counts.GetValueOrDefault(day) + 1;
                Most = Math.Max(Most, counts[day]);
            }
        }
    }
}
