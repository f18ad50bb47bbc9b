using RailwaySim.Collections;

namespace RailwaySim.TrackPlans.Editing.Completing;

/// <summary>
/// Leaves out the track that no train in service needs. Running lines stay, and so do sidings and crossovers that lead back to
/// one. Of a yard there stays only the shortest road through it from each way in, and the roads to its platforms.
/// </summary>
internal sealed class Pruning
{
    /// <summary>A longer way through a yard is no loop, and is kept only where a running line has no other way on.</summary>
    private const double LongestLoopMetres = 2000;

    private const double LongestStubMetres = 100;

    private readonly EditablePlan plan;
    private readonly HashSet<EditableTrack> needed;
    private readonly HashSet<EditableTrack> kept;

    private Pruning(EditablePlan plan, IEnumerable<EditableTrack> needed)
    {
        this.plan = plan;
        this.needed = [.. needed];
        kept = [.. this.needed, .. plan.Tracks.Where(IsRunningLine)];
    }

    /// <param name="needed">Tracks that stay in any case.</param>
    public static void Apply(EditablePlan plan, IEnumerable<EditableTrack> needed)
    {
        var pruning = new Pruning(plan, needed);
        pruning.KeepServiceTrack();
        pruning.Remove("Left out: yards and sidings that no through route needs", track => !pruning.kept.Contains(track));
        pruning.Remove("Left out: short stubs, and scraps that join nothing", pruning.IsStub);
        plan.MergeAtJoints();
    }

    private static bool IsRunningLine(EditableTrack track) => track is { Use: TrackUse.RunningLine, IsLink: false };

    private void KeepServiceTrack()
    {
        WaysToTheLine sidingsOut = new(plan, isLeaving: true, TrackUse.Siding);
        WaysToTheLine sidingsIn = new(plan, isLeaving: false, TrackUse.Siding);
        WaysToTheLine anyOut = new(plan, isLeaving: true, TrackUse.Yard);
        WaysToTheLine anyIn = new(plan, isLeaving: false, TrackUse.Yard);
        foreach (EditableEnd end in plan.Ends.Where(end => end.IsAllowed && !IsRunningLine(end.Track)))
        {
            if (sidingsOut.MetresFrom(end) is not null && sidingsIn.MetresFrom(end) is not null)
            {
                kept.Add(end.Track);
            }

            List<EditableEnd> lines = [.. end.Previous.Where(before => IsRunningLine(before.Track))];
            bool isOnlyWayOn = lines.Exists(line => !line.Onward.Any(next => IsRunningLine(next.Track)));
            if (lines.Count > 0 && anyOut.MetresFrom(end) is { } metres && (metres <= LongestLoopMetres || isOnlyWayOn))
            {
                kept.UnionWith(anyOut.From(end));
            }

            if (end.Track.Platforms.Count > 0)
            {
                kept.UnionWith([end.Track, .. anyOut.From(end), .. anyIn.From(end)]);
            }
        }
    }

    /// <summary>
    /// A short track that ends in nothing, with nothing on it, and that no other track depends on for its way on.
    /// </summary>
    private bool IsStub(EditableTrack track) =>
        track is { Metres: < LongestStubMetres, Platforms: [], Signals: [] }
        && !needed.Contains(track)
        && plan.Tracks.Count > 1
        && track.Ends.Any(end => end.Junction is null)
        && track.Ends.All(end => end.Junction?.Across(end).All(other => other.Junction!.Across(other).Count() > 1) ?? true);

    private void Remove(string note, Func<EditableTrack, bool> isUnwanted)
    {
        List<EditableTrack> unwanted = [.. plan.Tracks.Where(isUnwanted)];
        unwanted.FindAll(track => !track.IsLink).ForEach(track => plan.Notes.Add(note, track.Id));
        plan.Remove([.. unwanted]);
    }

    /// <summary>For each way along service track, the shortest way on to a running line, or back to one.</summary>
    private sealed class WaysToTheLine
    {
        private readonly Dictionary<EditableEnd, (double Metres, EditableEnd? Next)> ways = [];

        /// <param name="lowest">The lowest kind of track that a way may use.</param>
        public WaysToTheLine(EditablePlan plan, bool isLeaving, TrackUse lowest)
        {
            PriorityQueue<(EditableEnd End, EditableEnd? Next), double> frontier = new();
            void Offer(EditableEnd from, EditableEnd? next, double metres)
            {
                foreach (EditableEnd end in isLeaving ? from.Previous : from.Onward)
                {
                    if (!IsRunningLine(end.Track) && (end.Track.Use <= lowest || end.Track.IsLink))
                    {
                        frontier.Enqueue((end, next), metres + end.Track.Metres);
                    }
                }
            }

            foreach (EditableEnd line in plan.Ends.Where(end => end.IsAllowed && IsRunningLine(end.Track)))
            {
                Offer(line, null, 0);
            }

            while (frontier.TryDequeue(out (EditableEnd End, EditableEnd? Next) step, out double metres))
            {
                if (ways.TryAdd(step.End, (metres, step.Next)))
                {
                    Offer(step.End, step.End, metres);
                }
            }
        }

        public double? MetresFrom(EditableEnd end) =>
            ways.TryGetValue(end, out (double Metres, EditableEnd?) way) ? way.Metres : null;

        public IEnumerable<EditableTrack> From(EditableEnd end) =>
            ways.ContainsKey(end)
                ? Reach.From(end, step => ways[step].Next is { } next ? [next] : [], []).Select(step => step.Track)
                : [];
    }
}
