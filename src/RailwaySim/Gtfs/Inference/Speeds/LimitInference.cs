using RailwaySim.Units;

namespace RailwaySim.Gtfs.Inference.Speeds;

/// <summary>
/// Gives each rail the limit that its usual quick run needs. Runs over one rail come first, because they say most about it.
/// Longer runs then raise only what they must.
/// </summary>
internal sealed class LimitInference(HopPaths paths, Remarks remarks)
{
    private const double LowestKmh = 20;
    private const double HighestKmh = 400;
    private const double StepKmh = 5;

    // A timetable leaves at least this much of a running time in hand.
    private const double Reserve = 0.97;

    // A train that is quicker than the usual ones may fall this far behind before the limits are raised for it.
    private const double ToleratedSeconds = 45;

    // A rail is slow for a reason, such as a station's throat, if a run this long keeps below this share of an express's average.
    private const double TellingSeconds = 300;
    private const double SlowShare = 0.7;

    // An express cruises about this far above its average; a high-speed train, which hardly stops, by less.
    private const double CruiseOverAverage = 1.5;
    private const double HighSpeedCruiseOverAverage = 1.2;

    // A limit from this share of the usual top speed up needs more reason than half a minute of rounding.
    private const double BriskShare = 0.6;

    // A run over several rails is rare if the runs over one of them alone are this many times as frequent.
    private const int RareFactor = 50;

    // Times that are rounded to the minute may hide a minute of a run, and usually half of one. That is much of a short run.
    private const double MostRoundingSeconds = 60;
    private const double UsualRoundingSeconds = 30;
    private const double ShortRunSeconds = 180;

    private readonly Dictionary<(List<Link> FirstLeg, string? LaterStops, bool, bool), TimedRun> runs = [];
    private readonly Dictionary<Link, double> ownSeconds = [];
    private readonly Dictionary<Link, int> ownRuns = [];
    private readonly HashSet<TimedRun> oddRuns = [];

    public void Apply(List<Link> rails, FeedTimetable timetable)
    {
        foreach (ScheduledTrip trip in timetable.AllDays)
        {
            foreach ((TimedRun run, Call from, Call to) in RunsOf(trip))
            {
                run.Seconds.Add((to.Arrival - from.Departure)!.Value.Seconds);
            }
        }

        HashSet<Link> timed = [.. runs.Values.SelectMany(run => run.Rails)];
        rails.ForEach(rail => rail.LimitKmh = timed.Contains(rail) ? LowestKmh : rail.Mode.UsualTopKmh / 2);
        foreach (TimedRun run in runs.Values.OrderBy(run => run.Rails.Count))
        {
            run.Times = new RunTimes(run.Seconds);
            if (SkipsAStationInNoTime(run))
            {
                oddRuns.Add(run);
                continue;
            }

            Allow(run, run.Times.UsualQuick, IsRoundedCoarsely(run));
            if (run.Rails is [var only])
            {
                ownSeconds[only] = run.Times.UsualQuick;
                ownRuns[only] = ownRuns.GetValueOrDefault(only) + run.Seconds.Count;
            }
        }

        timetable.Trains.ForEach(KeepOnTime);
    }

    /// <summary>Whether half a minute of rounding could be much of the run's time.</summary>
    private static bool IsRoundedCoarsely(TimedRun run) =>
        run.Times!.UsualQuick <= ShortRunSeconds && run.Seconds.TrueForAll(time => time % 60 == 0);

    private static double SecondsNow(TimedRun run) => run.SecondsUnder(rail => rail.LimitKmh);

    private static void Raise(TimedRun run, Func<Link, bool> mayRise, double kmh)
    {
        foreach (Link rail in run.Rails.Where(mayRise).ToList())
        {
            rail.LimitKmh = Math.Max(rail.LimitKmh, kmh);
        }
    }

    /// <summary>
    /// The lowest speed to which some rails must rise for a run to be made in time; null if the highest will not do.
    /// </summary>
    private static double? SpeedNeeded(TimedRun run, Func<Link, bool> mayRise, Func<double, double> allowedAt, double highest)
    {
        for (double kmh = LowestKmh; kmh <= highest; kmh += StepKmh)
        {
            if (run.SecondsUnder(rail => mayRise(rail) ? Math.Max(rail.LimitKmh, kmh) : rail.LimitKmh) <= allowedAt(kmh))
            {
                return kmh;
            }
        }

        return null;
    }

    /// <summary>
    /// A rare run that covers several rails in about the usual time of one has a missing call, and is no express.
    /// </summary>
    private bool SkipsAStationInNoTime(TimedRun run) =>
        run.Rails.Count > 1
        && run.Rails.All(rail => ownRuns.GetValueOrDefault(rail) >= RareFactor * run.Seconds.Count)
        && run.Times!.UsualQuick <= run.Rails.Max(rail => ownSeconds[rail]);

    /// <summary>Follows a train through its day, so that what rounding or its own haste loses is made up.</summary>
    private void KeepOnTime(ScheduledTrip train)
    {
        double late = 0;
        foreach ((TimedRun run, Call from, Call to) in RunsOf(train))
        {
            double seconds = (to.Arrival - from.Departure)!.Value.Seconds;
            if (seconds < run.Times?.Quickest || oddRuns.Contains(run))
            {
                string example = $"{train.Name} from {from.Station.Name} to {to.Station.Name}";
                remarks.Count("Setting no limit: odd runs, far quicker than all others", example: example);
                continue;
            }

            if (late + SecondsNow(run) - seconds > ToleratedSeconds)
            {
                Allow(run, Math.Max(0, seconds + ToleratedSeconds - late), isRoundedCoarsely: false);
            }

            SimTime stands = (to.Departure - to.Arrival)!.Value;
            late = Math.Max(0, late + SecondsNow(run) - seconds - stands.Seconds);
        }
    }

    /// <summary>Raises limits until a run can be made in so many seconds, first where least is known against it.</summary>
    private void Allow(TimedRun run, double seconds, bool isRoundedCoarsely)
    {
        double usualTop = run.Rails[0].Mode.UsualTopKmh;

        // A high speed is believed only if rounded times cannot explain it.
        double RoundingAt(double kmh) =>
            kmh >= usualTop ? MostRoundingSeconds
            : isRoundedCoarsely && kmh >= BriskShare * usualTop ? UsualRoundingSeconds
            : 0;
        double AllowedAt(double kmh) => Reserve * (seconds + RoundingAt(kmh));

        double average = 3600 * run.Rails.Sum(rail => rail.Kilometres) / Math.Max(1, seconds);
        double highest = StepKmh * Math.Ceiling(Math.Min(HighestKmh, run.ReachableKmh) / StepKmh);
        double cruise = Math.Min(
            highest,
            Math.Clamp(usualTop, HighSpeedCruiseOverAverage * average, CruiseOverAverage * average)
        );
        bool IsUntimed(Link rail) => !ownSeconds.ContainsKey(rail);
        bool IsNotSlow(Link rail) => ownSeconds.GetValueOrDefault(rail) < TellingSeconds || rail.LimitKmh >= SlowShare * average;

        foreach (Func<Link, bool> mayRise in (Func<Link, bool>[])[IsUntimed, IsNotSlow])
        {
            if (SpeedNeeded(run, mayRise, AllowedAt, cruise) is { } enough)
            {
                Raise(run, mayRise, enough);
                return;
            }
        }

        // A run that no limit allows has a wrong time or place, and shows nothing but that the rail is not slow.
        Raise(
            run,
            _ => true,
            SpeedNeeded(run, _ => true, AllowedAt, highest)
                ?? Math.Min(highest, StepKmh * Math.Floor(BriskShare * usualTop / StepKmh))
        );
    }

    private IEnumerable<(TimedRun Run, Call From, Call To)> RunsOf(ScheduledTrip trip)
    {
        List<Call> calls = trip.Calls;
        int start = 0;
        for (int end = 1; end < calls.Count; end++)
        {
            if (calls[end].Arrival is null)
            {
                continue;
            }

            string? rest =
                end == start + 1 ? null : string.Join(' ', calls[(start + 2)..(end + 1)].Select(call => call.Station.Index));
            (List<Link>, string?, bool, bool) key = (
                paths.Of(calls[start], calls[start + 1]),
                rest,
                calls[start].IsPass,
                calls[end].IsPass
            );
            if (!runs.TryGetValue(key, out TimedRun? run))
            {
                List<List<Link>> legs =
                [
                    .. Enumerable.Range(start, end - start).Select(hop => paths.Of(calls[hop], calls[hop + 1])),
                ];
                run = new TimedRun(legs, !calls[start].IsPass, !calls[end].IsPass);
                runs[key] = run;
            }

            yield return (run, calls[start], calls[end]);
            start = end;
        }
    }
}
