namespace RailwaySim.TrackPlans.Deriving;

/// <summary>Adds to one row the points and signals that keep other trains off its way.</summary>
internal sealed class Protection(SignalRoute route, Way way, PlainTrackSearch search, AdjoiningRoutes adjoining)
{
    private readonly HashSet<Piece> own = [way.Source.At.Piece, .. way.Passages.Select(passage => passage.Piece)];

    public void Add(bool isBlockAndPoint)
    {
        if (isBlockAndPoint && way.Points is [{ IsFacing: true }])
        {
            SetTheFarEndOfTheLoopAway(way.Destination.At.Beyond);
        }

        foreach (Passage point in way.Points)
        {
            Guard(point.Piece[point.Setting.Lie == Lie.Plus ? Side.Branch : Side.Front].Beyond);
        }

        foreach (Piece crossed in way.Passages.Select(passage => passage.Piece.Crosses).OfType<Piece>())
        {
            Array.ForEach(crossed.Ports, port => Guard(port.Beyond));
        }

        foreach (Signal opposing in way.Covered(isBlockAndPoint).Select(passage => passage.In.Signal).OfType<Signal>())
        {
            Hold(opposing);
        }

        if (!way.Passages.Exists(passage => passage.Piece.Section == way.Destination.Berth && passage.In.Signal is not null))
        {
            GuardAhead(isBlockAndPoint);
        }
    }

    private void SetTheFarEndOfTheLoopAway(Port? beyond)
    {
        Port? far = TrackPlan.PlainTrackFrom(beyond).Select(passage => passage.Out.Beyond).LastOrDefault(beyond);
        if (far is { Piece.IsPoint: true, Side: not Side.Back } leg && !own.Contains(leg.Piece))
        {
            route.Points.Add(leg.Passages[0].Setting.Opposite);
        }
    }

    /// <summary>
    /// Only a block-and-point route sets a point ahead of it for the other track, which stops its own train too.
    /// </summary>
    private void GuardAhead(bool isBlockAndPoint)
    {
        if (isBlockAndPoint)
        {
            Guard(way.Destination.At.Beyond);
        }
        else if (search.From(way.Destination.At.Beyond) is { Signal: { } opposing } entry && !own.Contains(entry.Piece))
        {
            TryToHold(opposing);
        }
    }

    /// <summary>
    /// Follows the track away from the route until each branch has a signal to stop an oncoming train, or a point to turn it
    /// aside.
    /// </summary>
    private void Guard(Port? start)
    {
        HashSet<Port> met = [];
        var ahead = new Stack<Port?>([start]);
        while (ahead.TryPop(out Port? next))
        {
            if (search.From(next) is { } entry && !own.Contains(entry.Piece) && met.Add(entry) && !TryToShut(entry))
            {
                Array.ForEach(entry.Passages, passage => ahead.Push(passage.Out.Beyond));
            }
        }
    }

    private bool TryToShut(Port entry) =>
        entry.Signal is { } signal
            ? TryToHold(signal)
            : entry.Piece.IsPoint && entry.Side != Side.Back && TryToSetAway(entry.Passages[0].Setting);

    private bool TryToHold(Signal signal)
    {
        bool canBeHeld = !adjoining.IsClearedBefore(route, signal);
        if (canBeHeld)
        {
            Hold(signal);
        }

        return canBeHeld;
    }

    private void Hold(Signal signal)
    {
        if (!signal.IsTrackEnd && !route.Signals.Contains(signal))
        {
            route.Signals.Add(signal);
        }
    }

    /// <summary>A point cannot protect the route if the route's own train needs it to lie towards the route.</summary>
    private bool TryToSetAway(Setting towardsTheRoute)
    {
        Setting away = towardsTheRoute.Opposite;
        if (route.Points.Contains(away))
        {
            return true;
        }

        if (route.PointsWithOverlap.Contains(towardsTheRoute) || adjoining.IsNeededNextTo(route, towardsTheRoute))
        {
            return false;
        }

        route.Points.Add(away);
        adjoining.Record(route, away);
        return true;
    }
}
