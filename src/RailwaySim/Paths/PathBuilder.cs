using System.Runtime.InteropServices;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths;

/// <summary>Puts a path together: the holds and segments of a step, then the step, and so on. It can be used again.</summary>
internal sealed class PathBuilder(SignallingSystem signalling)
{
    private readonly List<Step> steps = [];
    private readonly List<Hold> holds = [];
    private readonly List<Segment> segments = [];
    private int firstHold;

    /// <summary>Where the step that is being built starts.</summary>
    public Position End => steps.Count == 0 ? Position.Start : steps[^1].End;

    public Span<Step> Steps => CollectionsMarshal.AsSpan(steps);

    public void Add(Segment segment) => segments.Add(segment);

    public void Add(Hold hold) => holds.Add(hold with { Step = steps.Count });

    /// <summary>Ends a step, which takes the holds added since the step before.</summary>
    public void Add(Step step)
    {
        steps.Add(step with { FirstHold = firstHold });
        firstHold = holds.Count;
    }

    /// <summary>Adds a step of another path of the same train, with its holds, segments and times.</summary>
    public void Copy(TrainPath path, int step)
    {
        Length shift = End - path.StartOf(step);
        foreach (Hold hold in path.HoldsOf(step))
        {
            Add(hold with { FreedAt = hold.FreedAt + shift });
        }

        int last = path.Profile.CountBefore(path.Steps[step].End);
        for (int segment = path.Profile.CountBefore(path.StartOf(step)); segment < last; segment++)
        {
            Add(path.Profile[segment] with { Start = path.Profile[segment].Start + shift });
        }

        Add(path.Steps[step] with { End = path.Steps[step].End + shift });
    }

    /// <param name="lowestFelt">The lowest mean gradient on any way of the train, if it has ways with other gradients.</param>
    public TrainPath Finish(Route route, Consist consist, Gradient? lowestFelt = null)
    {
        var profile = new SpeedProfile([.. segments], End) { Signals = signalling.IsLineside ? FindSignals() : null };
        profile.LowestFelt = lowestFelt ?? new MeanGradient(profile, consist.Length).Lowest();
        var path = new TrainPath(route, consist, [.. steps], [.. holds], profile) { Signalling = signalling };
        steps.Clear();
        holds.Clear();
        segments.Clear();
        firstHold = 0;
        FindWhatEachStepFrees(path);
        return path;
    }

    private LinesideSignals FindSignals() =>
        new([.. steps.SkipLast(1).Where(step => step.EndsAtSignal).Select(step => step.End).Distinct()], signalling);

    private static void FindWhatEachStepFrees(TrainPath path)
    {
        foreach (ref Hold hold in path.Holds.AsSpan())
        {
            // A train leaves the network on arrival, so the last step frees whatever is left.
            hold.FreedAfter = hold.Step;
            while (hold.FreedAfter < path.LastStep && !path.IsFreedBy(in hold, hold.FreedAfter))
            {
                hold.FreedAfter++;
            }
        }

        int oldest = 0;
        for (int step = 0; step < path.Steps.Length; step++)
        {
            while (oldest < path.Holds.Length && path.Holds[oldest].FreedAfter < step)
            {
                oldest++;
            }

            path.Steps[step].OldestHold = oldest;
        }
    }
}
