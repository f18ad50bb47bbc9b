using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Deriving;

/// <summary>Works out one row: the points, signals and sections that keep other trains off a way.</summary>
internal sealed class Protection
{
    private readonly HashSet<Piece> own;
    private readonly Lookout lookout;

    public Protection(string id, Way way, TrackPlan plan, Lookout lookout)
    {
        this.lookout = lookout;
        List<Passage> points = way.Passages.FindAll(passage => passage.Piece.IsPoint);

        // In a block-and-point file, a route without a point also covers its source block.
        List<Passage> covered =
            plan.IsBlockAndPoint && points.Count == 0
                ? [.. way.Passages, .. way.Source.At.Passages.Select(back => new Passage(back.Out, back.In))]
                : way.Passages;
        List<Section> path = [.. covered.Select(passage => passage.Piece.Section).Distinct()];
        Route = new SignalRoute(id, way.Source, way.Destination, points.ConvertAll(point => point.Setting), [], path);
        own = [way.Source.At.Piece, .. way.Passages.Select(passage => passage.Piece)];
        if (plan.IsBlockAndPoint && points is [{ IsFacing: true }])
        {
            SetTheFarEndOfTheLoopAway(way.Destination.At.Beyond);
        }

        foreach (Passage point in points)
        {
            Guard(point.Piece[point.Setting.Lie == Lie.Plus ? Side.Branch : Side.Front].Beyond);
        }

        Route.Signals.AddRange(covered.Select(passage => passage.In.Signal).OfType<Signal>().Where(signal => !signal.IsTrackEnd));
        bool lastSectionHasAnOpposingSignal = way.Passages.Exists(passage =>
            passage.Piece.Section == way.Destination.Berth && passage.In.Signal is not null
        );
        if (!lastSectionHasAnOpposingSignal)
        {
            Guard(way.Destination.At.Beyond);
        }
    }

    public SignalRoute Route { get; }

    private void SetTheFarEndOfTheLoopAway(Port? beyond)
    {
        Port? far = TrackPlan.PlainTrackFrom(beyond).Select(passage => passage.Out.Beyond).LastOrDefault(beyond);
        if (far is { Piece.IsPoint: true, Side: not Side.Back } leg && !own.Contains(leg.Piece))
        {
            Route.Points.Add(leg.Passages[0].Setting.Opposite);
        }
    }

    /// <summary>
    /// Follows the track away from the route until each branch has a signal to stop an oncoming train, or a point to turn it
    /// aside.
    /// </summary>
    private void Guard(Port? start)
    {
        HashSet<Port> met = [];
        for (var ahead = new Stack<Port?>([start]); ahead.TryPop(out Port? next);)
        {
            if (lookout.From(next) is { } entry && !own.Contains(entry.Piece) && met.Add(entry) && !TryToShut(entry))
            {
                Array.ForEach(entry.Passages, passage => ahead.Push(passage.Out.Beyond));
            }
        }
    }

    private bool TryToShut(Port entry)
    {
        if (entry.Signal is { } signal)
        {
            AddOnce(Route.Signals, signal);
            return true;
        }

        // A point cannot protect the route if the route needs it to lie this way.
        Setting towardsTheRoute = entry.Passages[0].Setting;
        if (entry.Piece.IsPoint && entry.Side != Side.Back && !Route.Points.Contains(towardsTheRoute))
        {
            AddOnce(Route.Points, towardsTheRoute.Opposite);
            return true;
        }

        return false;
    }

    private static void AddOnce<T>(List<T> entries, T entry)
    {
        if (!entries.Contains(entry))
        {
            entries.Add(entry);
        }
    }
}
