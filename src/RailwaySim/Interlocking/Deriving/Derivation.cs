using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Deriving;

/// <summary>Works out a control table by the rules.</summary>
internal static class Derivation
{
    private const int MostEntries = 5_000_000;

    public static ControlTable Derive(TrackPlan plan) => Derive(plan, Ways.All(plan));

    /// <summary>A table of these routes alone, numbered anew.</summary>
    public static ControlTable Derive(TrackPlan plan, IEnumerable<SignalRoute> routes) => Derive(plan, [.. routes.Distinct().Select(route => new Way(route.Source, [.. route.Course.Passages]))]);

    private static ControlTable Derive(TrackPlan plan, List<Way> ways)
    {
        List<SignalRoute> routes = [.. ways.Select((way, index) => RouteOf($"r{index + 1}", way, plan))];
        ILookup<Section, int> users = Index(index => routes[index].Path);
        ILookup<Setting, int> setters = Index(index => routes[index].Points);
        ILookup<Signal, int> holders = Index(index => routes[index].Signals);
        ILookup<Signal, int> clearers = Index(index => ClearedBy(ways[index]));
        long entries = 0;
        foreach ((int index, SignalRoute route) in routes.Index())
        {
            SortedSet<int> sharing = [.. route.Path.SelectMany(section => users[section])];
            SortedSet<int> contrary = [.. route.Points.SelectMany(setting => setters[setting.Opposite]), .. route.Signals.SelectMany(signal => clearers[signal]), .. ClearedBy(ways[index]).SelectMany(signal => holders[signal])];
            route.Conflicts.AddRange(sharing.Where(other => other != index).Select(other => routes[other]));
            route.AlsoExcludes.AddRange(contrary.Except(sharing).Select(other => routes[other]));
            if ((entries += route.Path.Sum(section => users[section].Count())) > MostEntries)
            {
                throw new InputException("The routes of this network share sections more than the limit of 5,000,000 times", plan.Name);
            }
        }

        return new ControlTable(plan, routes);

        ILookup<T, int> Index<T>(Func<int, IEnumerable<T>> keys) => Enumerable.Range(0, routes.Count).SelectMany(keys, (index, key) => (index, key)).ToLookup(each => each.key, each => each.index);
    }

    private static IEnumerable<Signal> ClearedBy(Way way) => way.Passages.SkipLast(1).Select(passage => passage.Out.Signal).OfType<Signal>().Prepend(way.Source);

    private static SignalRoute RouteOf(string id, Way way, TrackPlan plan)
    {
        List<Passage> points = way.Passages.FindAll(passage => passage.Piece.IsPoint);
        List<Passage> covered = plan.IsBlockAndPoint && points.Count == 0 ? [.. way.Passages, .. way.Source.At.Passages.Select(back => new Passage(back.Out, back.In))] : way.Passages;
        var route = new SignalRoute(id, way.Source, way.Destination, points.ConvertAll(point => point.Setting), [], [.. covered.Select(passage => passage.Piece.Section).Distinct()]);
        HashSet<Piece> own = [way.Source.At.Piece, .. way.Passages.Select(passage => passage.Piece)];
        Port? beyond = way.Destination.At.Beyond;

        // Into a loop, the point at its far end is set for the other track.
        if (plan.IsBlockAndPoint && points is [{ IsFacing: true }] && TrackPlan.PlainTrackFrom(beyond).Select(passage => passage.Out.Beyond).Prepend(beyond).Last() is { Piece.IsPoint: true, Side: not Side.Back } far
            && !own.Contains(far.Piece))
        {
            route.Points.Add(far.Passages[0].Setting.Opposite);
        }

        points.ForEach(point => Guard(route, point.Piece[point.Setting.Lie == Lie.Plus ? Side.Branch : Side.Front].Beyond, own));
        route.Signals.AddRange(covered.Select(passage => passage.In.Signal).OfType<Signal>().Where(signal => !signal.IsTrackEnd));
        if (!way.Passages.Exists(passage => passage.Piece.Section == way.Destination.Berth && passage.In.Signal is not null))
        {
            Guard(route, beyond, own);
        }

        return route;
    }

    /// <summary>Follows the track away from the route until each branch has a signal to stop an oncoming train, or a point to turn it aside.</summary>
    private static void Guard(SignalRoute route, Port? start, HashSet<Piece> own)
    {
        (Stack<Port?> ahead, HashSet<Port> met) = (new([start]), []);
        while (ahead.TryPop(out Port? next))
        {
            if (next is not { } entry || own.Contains(entry.Piece) || !met.Add(entry))
            {
                continue;
            }

            Setting towardsUs = entry.Passages[0].Setting;
            if (entry.Signal is { } signal)
            {
                route.Signals.AddRange(route.Signals.Contains(signal) ? [] : [signal]);
            }
            else if (entry.Piece.IsPoint && entry.Side != Side.Back && !route.Points.Contains(towardsUs))
            {
                route.Points.AddRange(route.Points.Contains(towardsUs.Opposite) ? [] : [towardsUs.Opposite]);
            }
            else
            {
                Array.ForEach(entry.Passages, passage => ahead.Push(passage.Out.Beyond));
            }
        }
    }
}
