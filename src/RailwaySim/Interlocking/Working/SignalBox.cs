using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Working;

/// <summary>A working interlocking: it sets routes by the table, and follows trains by the sections that they occupy.</summary>
internal sealed class SignalBox
{
    private readonly List<Locking> set = [];
    private readonly Dictionary<Section, string> trains = [];
    private readonly Dictionary<Piece, Lie> lies = [];

    public Picture Picture => new(
        set.ConvertAll(locking => locking.Route),
        new(trains),
        [.. set.SelectMany(locking => locking.Reserved)],
        new(lies),
        [.. set.SelectMany(locking => locking.Points).Select(setting => setting.Point)],
        [.. set.SelectMany(locking => locking.Cleared)]);

    /// <summary>The route or train in the way of setting a route, in words; null if there is none.</summary>
    public string? InTheWayOf(SignalRoute route)
    {
        foreach (Locking other in set)
        {
            string? reason = other.Route == route ? "is set already"
                : route.PathAhead.FirstOrDefault(other.Reserved.Contains) is { } section ? $"holds {section}"
                : other.Points.Find(setting => route.Points.Contains(setting.Opposite)) is { Point: not null } locked ? $"locks {locked.Point} at {locked.InWords}"
                : other.Route.Signals.Intersect(route.SignalsCleared).FirstOrDefault() is { } held ? $"holds {held} at stop"
                : route.Signals.Find(other.Cleared.Contains) is { } cleared ? $"has cleared {cleared}"
                : route.Lists(other.Route) ? "is set, and the table excludes it" : null;
            if (reason is not null)
            {
                return $"{other.Route} {reason}";
            }
        }

        IEnumerable<Section> moved = route.Points.Where(setting => lies.GetValueOrDefault(setting.Point, setting.Point.Rest) != setting.Lie).Select(setting => setting.Point.Section);
        return route.PathAhead.Concat(moved).FirstOrDefault(trains.ContainsKey) is { } occupied ? $"train {trains[occupied]} is in {occupied}" : null;
    }

    /// <summary>The same for putting a train into a section.</summary>
    public string? InTheWayOf(Section section) => trains.TryGetValue(section, out string? train) ? $"train {train} is in {section}"
        : set.Find(locking => locking.Reserved.Contains(section)) is { } holder ? $"{holder.Route} holds {section}" : null;

    public void Set(SignalRoute route)
    {
        set.Add(new Locking(route));
        route.Points.ForEach(setting => lies[setting.Point] = setting.Lie);
    }

    /// <returns>False if a train has entered the route, which then stays set.</returns>
    public bool Cancel(SignalRoute route) => set.RemoveAll(locking => locking.Route == route && !locking.IsEntered) > 0;

    public SignalRoute? ClearedFrom(Signal signal) => set.Find(locking => locking.Route.Source == signal && !locking.IsEntered)?.Route;

    /// <param name="passed">The signal that the train's head has just passed, which goes back to stop.</param>
    public void Occupy(Section section, string train, Signal? passed = null)
    {
        trains[section] = train;
        set.ForEach(locking => locking.Cleared.RemoveAll(signal => signal == passed));
    }

    /// <summary>Frees a section behind a train's tail, with its points. A route is released when only its last section is left.</summary>
    /// <returns>The route that this releases.</returns>
    public SignalRoute? Vacate(Section section)
    {
        trains.Remove(section);
        foreach (Locking locking in set.Where(locking => locking.IsEntered))
        {
            locking.Reserved.Remove(section);
            locking.Points.RemoveAll(setting => setting.Point.Section == section && locking.Route.Path.Contains(section));
            if (section == (locking.Route.Course.Stages is [.., var before, _] ? before.Section : locking.Route.Source.Berth))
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
    }
}
