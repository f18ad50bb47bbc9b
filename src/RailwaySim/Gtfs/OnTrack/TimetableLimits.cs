using RailwaySim.TrackPlans.Editing;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>
/// Sets the limits that the plan lacks to what the timetable needs, and notes where its own limits are too low for that.
/// </summary>
internal sealed class TimetableLimits(PlanNotes notes)
{
    private const double LowestKmh = 20;
    private const double HighestKmh = 350;
    private const double StepKmh = 5;
    private const double RoundingSeconds = 60;

    /// <summary>A limit is not raised by a further step that gains less than this.</summary>
    private const double LeastGainSeconds = 0.5;

    /// <summary>The share of its time that a train should need, so that it can make up a little.</summary>
    private const double Reserve = 0.93;

    /// <summary>The same on single track, where a timetable also holds the time that trains wait for each other.</summary>
    private const double ReserveOnSingleTrack = 0.75;

    private readonly Dictionary<EditableTrack, List<(double From, double To, double Kmh)>> needed = [];

    public void Apply(List<LaidTrain> trains)
    {
        IEnumerable<TimedHops> runs = trains.SelectMany(TimedHops.Of);
        foreach (IEnumerable<TimedHops> alike in runs.GroupBy(run => (run.Calls[0], run.Calls[^1]), TimedHops.SameCalls))
        {
            // The mean of the quicker half is little moved by times that are rounded to the minute.
            List<double> seconds = [.. alike.Select(run => run.Seconds).Order()];
            Fit(alike.First(), seconds.Take((seconds.Count + 1) / 2).Average());
        }

        foreach ((EditableTrack track, List<(double From, double To, double Kmh)> stretches) in needed)
        {
            List<LimitStretch> limits =
            [
                .. track.Limits.SelectMany(limit => limit.IsAssumed ? Divided(limit, stretches) : [limit]),
            ];
            track.Limits.Clear();
            track.Limits.AddRange(limits);
        }
    }

    private static IEnumerable<LimitStretch> Divided(LimitStretch limit, List<(double From, double To, double Kmh)> stretches)
    {
        List<double> changes =
        [
            .. stretches
                .SelectMany(each => new[] { each.From, each.To })
                .Where(at => at > limit.From && at < limit.To)
                .Union([limit.From, limit.To])
                .Order(),
        ];
        foreach ((double from, double to) in changes.Zip(changes.Skip(1)))
        {
            double? kmh = stretches.Where(each => each.From <= from && to <= each.To).Max(each => (double?)each.Kmh);
            yield return kmh is { } set
                ? new LimitStretch(from, to, set, set) { IsFromTimetable = true }
                : limit with { From = from, To = to };
        }
    }

    /// <summary>The limits along a way, in order.</summary>
    private static List<LimitOnWay> LimitsOn(List<TrackRun> way) =>
        [
            .. from run in way
            from limit in run.IsUp ? run.Track.Limits : Enumerable.Reverse(run.Track.Limits)
            let low = Math.Max(limit.From, Math.Min(run.From, run.To))
            let high = Math.Min(limit.To, Math.Max(run.From, run.To))
            where low < high
            select new LimitOnWay(run.Track, low, high, run.IsUp ? limit.UpKmh : limit.DownKmh, limit.IsAssumed),
        ];

    /// <summary>From rest to rest. The way is cut into short steps, and a limit binds until the tail has left it.</summary>
    private static double SecondsOver(List<LimitOnWay> limits, Mode mode, double assumedKmh)
    {
        const int MostSteps = 400;
        const double ShortestStepMetres = 5;
        double metres = limits.Sum(limit => limit.Metres);
        if (metres == 0)
        {
            return 0;
        }

        int steps = (int)Math.Clamp(metres / ShortestStepMetres, 2, MostSteps);
        double step = metres / steps;
        double[] speeds = [0, .. Enumerable.Repeat(double.PositiveInfinity, steps - 1), 0];
        double from = 0;
        foreach (LimitOnWay limit in limits)
        {
            int last = Math.Min(steps, (int)Math.Round((from + limit.Metres + mode.Metres) / step));
            for (int index = (int)Math.Round(from / step); index <= last; index++)
            {
                speeds[index] = Math.Min(speeds[index], (limit.IsAssumed ? assumedKmh : limit.Kmh) / 3.6);
            }

            from += limit.Metres;
        }

        double Reachable(double speed) => Math.Sqrt((speed * speed) + (2 * mode.Rate * step));
        for (int index = 1; index <= steps; index++)
        {
            speeds[index] = Math.Min(speeds[index], Reachable(speeds[index - 1]));
            speeds[steps - index] = Math.Min(speeds[steps - index], Reachable(speeds[steps - index + 1]));
        }

        return speeds.Zip(speeds.Skip(1), (one, other) => 2 * step / (one + other)).Sum();
    }

    private void Fit(TimedHops run, double seconds)
    {
        List<List<LimitOnWay>> hops = [.. run.Calls.Skip(1).Select(call => LimitsOn(call.Way))];
        List<LimitOnWay> all = [.. hops.SelectMany(hop => hop)];
        List<LimitOnWay> open = all.FindAll(limit => limit.IsAssumed);
        double SecondsAt(double kmh) => hops.Sum(hop => SecondsOver(hop, run.Mode, kmh));

        // The larger reserve is no reason to go above the limit that would be assumed without a timetable.
        double singleMetres = open.Where(limit => limit.IsOnSingleTrack).Sum(limit => limit.Metres);
        bool isMostlySingle = singleMetres > all.Sum(limit => limit.Metres) / 2;
        double ShareAt(double kmh) => isMostlySingle && kmh < open.Max(limit => limit.Kmh) ? ReserveOnSingleTrack : Reserve;

        // Where a minute's rounding would explain it, a run does not justify more than the usual top speed.
        bool IsTooSlow(double kmh) =>
            SecondsAt(kmh) > (ShareAt(kmh) * seconds) + (kmh < run.Mode.UsualTopKmh ? 0 : RoundingSeconds);

        bool WouldGain(double kmh) => SecondsAt(kmh + StepKmh) < SecondsAt(kmh) - LeastGainSeconds;

        double kmh = LowestKmh;
        while (open.Count > 0 && kmh < HighestKmh && IsTooSlow(kmh) && WouldGain(kmh))
        {
            kmh += StepKmh;
        }

        // A run that is mostly on known limits says little about the rest, so it lowers nothing.
        bool isMostlyOpen = open.Sum(limit => limit.Metres) > all.Sum(limit => limit.Metres) / 2;
        foreach (LimitOnWay limit in open)
        {
            needed.TryAdd(limit.Track, []);
            needed[limit.Track].Add((limit.From, limit.To, isMostlyOpen ? kmh : Math.Max(kmh, limit.Kmh)));
        }

        double least = SecondsAt(kmh);
        if (open.Count < all.Count && least > seconds + RoundingSeconds)
        {
            string hop = $"{run.Calls[0].Place.Stop.Station.Name} → {run.Calls[^1].Place.Stop.Station.Name}";
            notes.Add(
                "Too quick: the timetable is impossible under the given limits",
                $"{hop} (has {Show(seconds, "0")} s and needs {Show(least, "0")} s)"
            );
        }
    }

    private sealed record LimitOnWay(EditableTrack Track, double From, double To, double Kmh, bool IsAssumed)
    {
        public double Metres => To - From;

        public bool IsOnSingleTrack => Track is { IsOneWay: false, IsUsuallyUp: null };
    }
}
