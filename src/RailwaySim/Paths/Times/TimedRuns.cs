using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <summary>
/// Times the paths of a network file. Many paths share their runs from one stand to the next, so a path whose runs have all been
/// driven before gets their times, and is not driven again.
/// </summary>
/// <remarks>
/// Nothing before or after a run has any effect on it if its path has exact times and a single gradient. Only such paths give or
/// take times.
/// </remarks>
internal sealed class TimedRuns(PathTimer timer)
{
    private readonly Dictionary<Key, Run> known = [];
    private readonly List<(Key Key, Run Run)> runs = [];

    public void Time(TrainPath path, Itinerary itinerary)
    {
        FindRuns(path, itinerary);
        if (path.Profile.HasOneGradient && PathTimer.DrawsOffAtEachStand(path) && TryCopyTimes())
        {
            path.HasExactTimes = true;
            return;
        }

        timer.Time(path, itinerary);
        if (path.HasExactTimes && path.Profile.HasOneGradient)
        {
            runs.ForEach(each => known.TryAdd(each.Key, each.Run));
        }
    }

    /// <summary>For a path that differs from a timed one only in its tracks.</summary>
    public static void CopyTimes(TrainPath from, TrainPath to) =>
        new Run(to, FirstStep: 0, to.LastStep).CopyTimesFrom(new Run(from, FirstStep: 0, from.LastStep));

    private void FindRuns(TrainPath path, Itinerary itinerary)
    {
        runs.Clear();
        int firstStep = 0;
        for (int step = 0; step < path.Steps.Length; step++)
        {
            if (path.Steps[step].Stands)
            {
                int from = path.Steps[firstStep].Leg;
                int to = path.Steps[step].Node;
                var rails = new ArraySegment<Rail>(path.Route.Rails, from, to - from);
                var key = new Key(path.Consist, path.Route.Nodes[from], rails, itinerary.DwellAt(to), step == path.LastStep);
                runs.Add((key, new Run(path, firstStep, step)));
                firstStep = step + 1;
            }
        }
    }

    private bool TryCopyTimes()
    {
        foreach ((Key key, Run run) in runs)
        {
            if (!known.TryGetValue(key, out Run timed) || !run.HasShapeOf(timed))
            {
                return false;
            }

            run.CopyTimesFrom(timed);
        }

        return true;
    }

    private readonly record struct Run(TrainPath Path, int FirstStep, int LastStep)
    {
        public Span<Step> Steps => Path.Steps.AsSpan(FirstStep..(LastStep + 1));

        /// <summary>From the platform that it leaves to the one that it comes to. The next run times that one again.</summary>
        public Span<Hold> Holds => Path.Holds.AsSpan(Path.Steps[FirstStep].OldestHold..Path.HoldsBefore(LastStep + 1));

        /// <summary>A train that starts at a junction, or turns back, holds other things than one that does not.</summary>
        public bool HasShapeOf(Run other) => Steps.Length == other.Steps.Length && Holds.Length == other.Holds.Length;

        public void CopyTimesFrom(Run other)
        {
            Span<Step> steps = Steps;
            Span<Step> timedSteps = other.Steps;
            for (int step = 0; step < steps.Length; step++)
            {
                steps[step].Duration = timedSteps[step].Duration;
            }

            Span<Hold> holds = Holds;
            Span<Hold> timedHolds = other.Holds;
            for (int hold = 0; hold < holds.Length; hold++)
            {
                holds[hold].ClearingSeconds = timedHolds[hold].ClearingSeconds;
            }
        }
    }

    private readonly record struct Key(Consist Consist, Node From, ArraySegment<Rail> Rails, SimTime Dwell, bool IsLast)
    {
        public bool Equals(Key other) =>
            From == other.From
            && Dwell == other.Dwell
            && IsLast == other.IsLast
            && Rails.AsSpan().SequenceEqual(other.Rails, ReferenceEqualityComparer.Instance)
            && Consist == other.Consist;

        public override int GetHashCode() => HashCode.Combine(From.Index, Rails[^1].Index, Dwell, Consist);
    }
}
