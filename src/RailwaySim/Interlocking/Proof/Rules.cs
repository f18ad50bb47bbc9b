using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Proof;

/// <summary>What one search lets happen.</summary>
/// <param name="SetEarly">
/// Routes that may be set at any time. The rest of <paramref name="Routes"/> are set only for a train at their signal.
/// </param>
internal sealed record Scope(
    IReadOnlyList<SignalRoute> Routes,
    IReadOnlyCollection<SignalRoute> SetEarly,
    IReadOnlyList<Approach> Entries,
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
internal sealed class Rules
{
    private readonly Dictionary<Signal, Position> standing = [];
    private readonly Dictionary<SignalRoute, Position> entered = [];
    private readonly HashSet<Signal> exits;

    public Rules(ControlTable table)
    {
        Table = table;
        foreach (Signal signal in table.Plan.Signals)
        {
            standing[signal] = new Position(new Stage([new Passage(signal.At.Passages[0].Out, signal.At)]));
        }

        foreach (SignalRoute route in table.Routes)
        {
            entered[route] = route.Course.Stages
                .SkipLast(1)
                .Reverse()
                .Aggregate(standing[route.Destination], (next, stage) => new Position(stage, route, next));
        }

        Entries = EntriesOf(table);
        exits = [.. table.Plan.Signals.Where(signal => !table.From.Contains(signal) || IsLastBeforeAnEnd(signal))];
    }

    public ControlTable Table { get; }

    public IReadOnlyList<Approach> Entries { get; }

    public bool IsExit(Signal signal) => exits.Contains(signal);

    public static bool IsHeldAtStop(Signal? signal, SignalRoute[] set) =>
        signal is not null && Array.Exists(set, route => route.Signals.Contains(signal));

    public static Situation After(Situation now, Step step)
    {
        if (step is { From: null, To: null, Route: { } set })
        {
            return now with { Waiting = [.. now.Waiting, set] };
        }

        IEnumerable<Position> others = now.Trains.Where(train => train != step.From);
        bool entersARoute = step.Route is not null && now.Waiting.Contains(step.Route);
        return new Situation(
            step.To is null ? [.. others] : [.. others, step.To],
            entersARoute ? Array.FindAll(now.Waiting, route => route != step.Route) : now.Waiting
        );
    }

    /// <summary>A train moves on or leaves, one enters a set route, one appears, or a route is set.</summary>
    public IEnumerable<Step> StepsFrom(Situation now, Scope scope)
    {
        SignalRoute[] set = now.SetRoutes;
        bool hasRoom = now.Trains.Length < scope.MostTrains;
        foreach (Position train in now.Trains)
        {
            if (train is { Route: { } route, Next: { } next } && !IsHeldAtStop(train.Stage.SignalAtEnd, set))
            {
                yield return Run(now, set, route, train, next);
            }
            else if (train.StandsAt is { } signal && IsExit(signal))
            {
                yield return new Step(null, train, null);
            }
        }

        foreach (SignalRoute route in now.Waiting)
        {
            Position? train = now.TrainIn(route.Source.Berth);
            bool hasATrain = train is null ? hasRoom && scope.HasTrainsAtHand : train.StandsAt == route.Source;
            if (hasATrain && !IsHeldAtStop(route.Source, set))
            {
                yield return Run(now, set, route, train, entered[route]);
            }
        }

        foreach (Approach entry in hasRoom ? scope.Entries : [])
        {
            if (
                entry.Sections.TrueForAll(section =>
                    now.TrainIn(section) is null && !Array.Exists(set, route => route.PathAhead.Contains(section))
                )
            )
            {
                yield return new Step(null, null, standing[entry.Signal]);
            }
        }

        foreach (SignalRoute route in scope.Routes)
        {
            bool isWanted = now.TrainIn(route.Source.Berth)?.StandsAt == route.Source || scope.SetEarly.Contains(route);
            if (isWanted && MaySet(route, now, set))
            {
                yield return new Step(route, null, null);
            }
        }
    }

    /// <summary>
    /// A route that no train could reach would be safe for that reason alone, so trains also start at its source.
    /// </summary>
    private static List<Approach> EntriesOf(ControlTable table)
    {
        List<Approach> entries = [.. table.Plan.Approaches];
        HashSet<Signal> reached = [.. table.ChainsFrom(entries.Select(entry => entry.Signal)).Keys];
        HashSet<Signal> destinations = [.. table.Routes.Select(route => route.Destination)];
        foreach (Signal source in table.Routes.Select(route => route.Source).OrderBy(destinations.Contains))
        {
            if (!reached.Contains(source))
            {
                entries.Add(new Approach(source, [source.Berth]));
                reached.UnionWith(table.ChainsFrom([source]).Keys);
            }
        }

        return entries;
    }

    private static bool IsLastBeforeAnEnd(Signal signal) =>
        TrackPlan.PlainTrackFrom(signal.At.Beyond).Select(passage => passage.Out.Signal).OfType<Signal>().FirstOrDefault()
            is { IsTrackEnd: true };

    private static bool MaySet(SignalRoute route, Situation now, SignalRoute[] set)
    {
        foreach (SignalRoute other in set)
        {
            if (other == route || route.Lists(other) || route.Points.Exists(setting => other.Points.Contains(setting.Opposite)))
            {
                return false;
            }
        }

        return !Array.Exists(now.Trains, train => train.Section != route.Source.Berth && route.Path.Contains(train.Section));
    }

    private static Step Run(Situation now, SignalRoute[] set, SignalRoute route, Position? from, Position to)
    {
        var step = new Step(route, from, to);
        Stage stage = to.Route is null ? route.Course.Stages[^1] : to.Stage;
        foreach (Passage passage in stage.Passages)
        {
            if (passage.Piece.IsPoint && !Array.Exists(set, other => other.Points.Contains(passage.Setting)))
            {
                return step with
                {
                    Accident = new Accident(passage.IsFacing ? Harm.SentOffRoute : Harm.Derailment, passage.Setting.Opposite),
                };
            }
        }

        return now.TrainIn(to.Section) is { } other && other != from
            ? step with
            {
                Accident = new Accident(other.CollisionWith(stage)),
            }
            : step;
    }
}
