using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Working;

/// <summary>A working interlocking: it sets routes by the table, and follows trains by the sections that they occupy.</summary>
internal sealed class SignalBox
{
    private readonly List<Locking> set = [];
    private readonly Dictionary<Section, string> trains = [];
    private readonly Dictionary<Piece, Lie> lies = [];

    public Picture Picture =>
        new(
            set.ConvertAll(locking => locking.Route),
            new(trains),
            [.. set.SelectMany(locking => locking.Reserved.Concat(locking.Route.Overlap))],
            new(lies),
            [.. set.SelectMany(locking => locking.Points).Select(setting => setting.Point)],
            [.. set.SelectMany(locking => locking.Cleared)]
        );

    /// <summary>The route or train in the way of setting a route, in words; null if there is none.</summary>
    public string? InTheWayOf(SignalRoute route)
    {
        foreach (Locking other in set)
        {
            if (other.Against(route) is { } reason)
            {
                return $"{other.Route} {reason}";
            }
        }

        // A point cannot be moved under a train.
        IEnumerable<Section> moved = route.Points.Where(setting => !Lies(setting)).Select(setting => setting.Point.Section);
        return route.SectionsNeeded.Concat(moved).FirstOrDefault(trains.ContainsKey) is { } occupied
            ? $"train {trains[occupied]} is in {occupied}"
            : null;
    }

    /// <summary>The route or train in the way of putting a train into a section; null if there is none.</summary>
    public string? InTheWayOf(Section section) =>
        trains.TryGetValue(section, out string? train) ? $"train {train} is in {section}"
        : set.Find(locking => locking.Reserved.Concat(locking.Route.Overlap).Contains(section)) is { } holder
            ? $"{holder.Route} holds {section}"
        : null;

    public bool Lies(Setting setting) => lies.GetValueOrDefault(setting.Point, setting.Point.Rest) == setting.Lie;

    public bool IsOccupied(Section section) => trains.ContainsKey(section);

    public void Set(SignalRoute route)
    {
        // A route that is set already, and leads on from this one, has taken over the overlap.
        if (ClearedFrom(route.Destination) is null)
        {
            route.OverlapPoints.ForEach(setting => lies[setting.Point] = setting.Lie);
        }

        set.Add(new Locking(route));
        route.Points.ForEach(setting => lies[setting.Point] = setting.Lie);
    }

    /// <returns>False if a train has entered the route, which then stays set.</returns>
    public bool Cancel(SignalRoute route) => set.RemoveAll(locking => locking.Route == route && !locking.IsEntered) > 0;

    public SignalRoute? ClearedFrom(Signal signal) =>
        set.Find(locking => locking.Route.Source == signal && !locking.IsEntered)?.Route;

    /// <param name="passed">The signal that the train's head has just passed, which goes back to stop.</param>
    public void Occupy(Section section, string train, Signal? passed = null)
    {
        trains[section] = train;
        set.ForEach(locking => locking.Cleared.RemoveAll(signal => signal == passed));
    }

    /// <summary>
    /// Frees a section behind a train's tail, with its points. A route is released when only its last section is left.
    /// </summary>
    /// <returns>The route that this releases.</returns>
    public SignalRoute? Vacate(Section section)
    {
        trains.Remove(section);
        foreach (Locking locking in set.Where(locking => locking.IsEntered))
        {
            locking.Reserved.Remove(section);
            locking.Points.RemoveAll(setting => setting.Point.Section == section && locking.Route.Path.Contains(section));
            if (section == locking.LastButOne)
            {
                set.Remove(locking);
                return locking.Route;
            }
        }

        return null;
    }

    /// <summary>What a set route still holds.</summary>
    private sealed class Locking(SignalRoute route)
    {
        public SignalRoute Route { get; } = route;

        public List<Section> Reserved { get; } = [.. route.PathAhead];

        public List<Setting> Points { get; } = [.. route.Points];

        public List<Signal> Cleared { get; } = [.. route.SignalsCleared];

        public bool IsEntered => !Cleared.Contains(Route.Source);

        public Section LastButOne => Route.Course.Stages is [.., var before, _] ? before.Section : Route.Source.Berth;

        /// <summary>What it does that keeps another route from being set, in words; null if nothing.</summary>
        public string? Against(SignalRoute other) =>
            other switch
            {
                _ when other == Route => "is set already",
                _ when other.PathAhead.FirstOrDefault(Reserved.Contains) is { } section => $"holds {section}",
                _ when Points.Find(setting => other.Points.Contains(setting.Opposite)) is { Point: not null } locked =>
                    $"locks {locked.Point} at {locked.InWords}",
                _ when IsEntered
                    && Points.Find(setting => other.OverlapPoints.Contains(setting.Opposite)) is { Point: { } point } =>
                    $"locks {point}, which the overlap needs the other way",
                _ when Route.Signals.Intersect(other.SignalsCleared).FirstOrDefault() is { } held => $"holds {held} at stop",
                _ when other.Signals.Find(Cleared.Contains) is { } cleared => $"has cleared {cleared}",
                _ when other.Lists(Route) => "is set, and the table excludes it",
                _ => null,
            };
    }
}
