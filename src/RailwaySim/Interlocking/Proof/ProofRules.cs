using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>What one search lets happen.</summary>
/// <param name="SetEarly">
/// Routes that may be set at any time. The rest of <paramref name="Routes"/> are set only for a train at their signal.
/// </param>
internal sealed record Scope(
    IReadOnlyList<SignalRoute> Routes,
    IReadOnlyCollection<SignalRoute> SetEarly,
    IReadOnlyList<TrainEntry> Entries,
    int MostTrains = 2
)
{
    /// <summary>Whether a train may come from nowhere to enter a set route. That covers every way of getting there.</summary>
    public bool HasTrainsAtHand { get; init; }
}

/// <summary>
/// How an interlocking and its trains behave under a table. It takes the table as it stands, and knows no rule for making
/// one.
/// </summary>
internal sealed class ProofRules
{
    private readonly Dictionary<SignalRoute, IndexedRoute> rows = [];
    private readonly HashSet<Signal> exits;

    public ProofRules(ControlTable table)
    {
        Table = table;
        Dictionary<Signal, TrainPlace> standing = table.Plan.Signals.ToDictionary(
            signal => signal,
            signal => new TrainPlace(new Stage([new Passage(signal.At.Passages[0].Out, signal.At)]))
        );
        foreach (SignalRoute route in table.Routes)
        {
            rows[route] = new IndexedRoute(route, standing[route.Destination], Overrun.Of(route, table.Plan));
        }

        Entries = Proof.Entries.Of(table, standing);
        exits = [.. table.Plan.Signals.Where(signal => !table.From.Contains(signal) || IsLastBeforeAnEnd(signal))];
    }

    public ControlTable Table { get; }

    public IReadOnlyList<TrainEntry> Entries { get; }

    public bool IsExit(Signal signal) => exits.Contains(signal);

    /// <summary>The sections that a route's train can get into, by overrunning too.</summary>
    public IEnumerable<Section> ReachOf(SignalRoute route) => rows[route].Reach;

    public static bool IsHeldAtStop(Signal? signal, SignalRoute[] set) =>
        signal is not null && Array.Exists(set, route => route.Signals.Contains(signal));

    public static ProofState After(ProofState now, ProofMove step)
    {
        if (step is { From: null, To: null, Route: { } set })
        {
            return now with { Waiting = [.. now.Waiting, set] };
        }

        IEnumerable<TrainPlace> others = now.Trains.Where(train => train != step.From);
        bool entersARoute = step.Route is not null && now.Waiting.Contains(step.Route);
        return new ProofState(
            step.To is null ? [.. others] : [.. others, step.To],
            entersARoute ? Array.FindAll(now.Waiting, route => route != step.Route) : now.Waiting
        );
    }

    /// <summary>A train moves on or leaves, one enters a set route, one appears, or a route is set.</summary>
    public IEnumerable<ProofMove> StepsFrom(ProofState now, Scope scope)
    {
        SignalRoute[] set = now.SetRoutes;
        bool hasRoom = now.Trains.Length < scope.MostTrains;
        foreach (TrainPlace train in now.Trains)
        {
            if (train is { Route: null, Next: { } onward })
            {
                yield return RunWithoutRoute(now, train, onward);
            }
            else if (train is { Route: { } route, Next: { } next } && !IsHeldAtStop(train.Stage.SignalAtEnd, set))
            {
                yield return Run(now, set, route, train, next);
            }
            else if (train.StandsAt is { } signal && IsExit(signal))
            {
                yield return new ProofMove(null, train, null);
            }
        }

        foreach (SignalRoute route in now.Waiting)
        {
            TrainPlace? train = now.TrainIn(route.Source.Berth);
            bool hasATrain = train is null
                ? hasRoom && scope.HasTrainsAtHand && !IsKeptClear(route.Source.Berth, set)
                : train.StandsAt == route.Source;
            if (hasATrain && !IsHeldAtStop(route.Source, set))
            {
                yield return Run(now, set, route, train, rows[route].Entered);
            }
        }

        if (hasRoom)
        {
            foreach (TrainEntry entry in scope.Entries.Where(entry => MayComeIn(entry, now, set)))
            {
                yield return RunWithoutRoute(now, null, entry.First);
            }
        }

        foreach (SignalRoute route in scope.Routes)
        {
            bool isWanted = now.TrainIn(route.Source.Berth)?.StandsAt == route.Source || scope.SetEarly.Contains(route);
            if (isWanted && MaySet(route, now, set))
            {
                yield return new ProofMove(route, null, null);
            }
        }
    }

    private static bool IsLastBeforeAnEnd(Signal signal) =>
        TrackPlan.PlainTrackFrom(signal.At.Beyond).Select(passage => passage.Out.Signal).OfType<Signal>().FirstOrDefault()
            is { IsTrackEnd: true };

    private static Accident AccidentAt(Passage point) =>
        new(point.IsFacing ? Harm.SentOffRoute : Harm.Derailment, point.Setting.Opposite);

    private static Accident? CollisionIn(Stage stage, ProofState now, TrainPlace? runner) =>
        now.TrainIn(stage.Section) is { } other && other != runner ? new Accident(other.CollisionWith(stage)) : null;

    /// <summary>No route has set a point for this train, so it may lie wrong or move under it.</summary>
    private static ProofMove RunWithoutRoute(ProofState now, TrainPlace? from, TrainPlace to)
    {
        Passage last = to.Stage.Passages[^1];
        Accident? derailment = last.Piece.IsPoint ? new Accident(Harm.Derailment, last.Setting.Opposite) : null;
        return new ProofMove(null, from, to) { Accident = derailment ?? CollisionIn(to.Stage, now, from) };
    }

    /// <summary>
    /// Whether a set route has found a section clear that its own train can reach. Another train can then be there only by a
    /// route or an entry that meets this one, and the search of that pair shows the accident.
    /// </summary>
    private bool IsKeptClear(Section section, SignalRoute[] set) =>
        Array.Exists(set, route => rows[route].Needed.Contains(section) && rows[route].Reach.Contains(section));

    private bool MayComeIn(TrainEntry entry, ProofState now, SignalRoute[] set)
    {
        // The line beyond an open end sends one train at a time, and no train appears in the way of one that is coming in.
        bool IsInTheWay(TrainEntry? coming) =>
            coming == entry || (entry.OpenEnd is null && coming?.Sections.Exists(entry.Sections.Contains) == true);

        return !Array.Exists(now.Trains, train => IsInTheWay(train.CameInBy))
            && entry.SectionsNeeded.TrueForAll(section =>
                now.TrainIn(section) is null && !Array.Exists(set, route => rows[route].Reserves(section))
            );
    }

    private bool MaySet(SignalRoute route, ProofState now, SignalRoute[] set)
    {
        IndexedRoute row = rows[route];
        foreach (TrainPlace train in now.Trains)
        {
            if (row.Needed.Contains(train.Section))
            {
                return false;
            }
        }

        foreach (SignalRoute other in set)
        {
            if (row.IsKeptBackBy(other, isWaiting: Array.IndexOf(now.Waiting, other) >= 0))
            {
                return false;
            }
        }

        return true;
    }

    private ProofMove Run(ProofState now, SignalRoute[] set, SignalRoute route, TrainPlace? from, TrainPlace to)
    {
        var step = new ProofMove(route, from, to);
        bool arrives = to.Route is null;
        Stage stage = arrives ? route.Course.Stages[^1] : to.Stage;
        foreach (Passage passage in stage.Passages)
        {
            if (passage.Piece.IsPoint && !Array.Exists(set, other => other.Points.Contains(passage.Setting)))
            {
                return step with { Accident = AccidentAt(passage) };
            }
        }

        return step with { Accident = CollisionIn(stage, now, from) ?? (arrives ? OverrunOf(route, now, from) : null) };
    }

    /// <summary>A train can overrun its last signal only while that signal is at stop.</summary>
    private Accident? OverrunOf(SignalRoute route, ProofState now, TrainPlace? runner)
    {
        if (Array.Exists(now.Waiting, next => next.Source == route.Destination))
        {
            return null;
        }

        Overrun overrun = rows[route].Overrun;
        foreach (Stage stage in overrun.Stages)
        {
            if (CollisionIn(stage, now, runner) is { } collision)
            {
                return collision with { OverrunInto = stage.Section };
            }
        }

        return overrun.LoosePoint is { } point ? AccidentAt(point) with { OverrunInto = point.Piece.Section } : null;
    }

    /// <summary>A row of the table, in a form that is quick to ask.</summary>
    private sealed class IndexedRoute(SignalRoute route, TrainPlace arrived, Overrun overrun)
    {
        private readonly HashSet<SignalRoute> excluded = [route, .. route.Conflicts, .. route.AlsoExcludes];

        /// <summary>Where its train is on passing the first signal.</summary>
        public TrainPlace Entered { get; } =
            route.Course.Stages.SkipLast(1).Reverse().Aggregate(arrived, (next, stage) => new TrainPlace(stage, route, next));

        public Overrun Overrun { get; } = overrun;

        public HashSet<Section> Needed { get; } = [.. route.SectionsNeeded];

        public HashSet<Section> Reach { get; } = [.. route.Course.Stages.Concat(overrun.Stages).Select(stage => stage.Section)];

        /// <summary>Its first berth counts only where its train can come round to it again.</summary>
        public bool Reserves(Section section) =>
            Needed.Contains(section) || (Reach.Contains(section) && route.Path.Concat(route.Overlap).Contains(section));

        /// <summary>
        /// Whether another route, which is set, is listed or locks a point the other way. A route onward from a signal takes over
        /// the overlap there until a train enters it, and may move the overlap's points.
        /// </summary>
        public bool IsKeptBackBy(SignalRoute other, bool isWaiting)
        {
            bool takesOver = route.Source == other.Destination;
            bool isTakenOver = other.Source == route.Destination && isWaiting;
            bool IsLockedAgainst(List<Setting> needed) =>
                Disagree(needed, other.Points) || (!takesOver && Disagree(needed, other.OverlapPoints));

            return excluded.Contains(other)
                || IsLockedAgainst(route.Points)
                || (!isTakenOver && IsLockedAgainst(route.OverlapPoints));
        }

        private static bool Disagree(List<Setting> needed, List<Setting> locked)
        {
            foreach (Setting mine in needed)
            {
                foreach (Setting theirs in locked)
                {
                    if (mine.Point == theirs.Point && mine.Lie != theirs.Lie)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }
}
