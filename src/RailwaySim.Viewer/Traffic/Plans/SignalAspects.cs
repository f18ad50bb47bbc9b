using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic.Plans;

internal enum Aspect
{
    /// <summary>The next signal is at stop.</summary>
    Caution,

    /// <summary>The next signal is at caution.</summary>
    PreliminaryCaution,
    Clear,
}

/// <summary>What a signal that is not at stop shows, and for whom.</summary>
internal sealed record ShownAspect(Aspect Aspect, HeldTrack Train);

/// <summary>
/// Tells what the signals of a plan show at a tick. A train is granted a route only at its warning point, but an automatic signal
/// on plain line clears as soon as its block is free. So those just beyond a train's authority are shown clear too.
/// </summary>
internal static class SignalAspects
{
    /// <returns>The signals that are not at stop.</returns>
    public static Dictionary<Signal, ShownAspect> Of(List<HeldTrack> trains, SignallingKind kind, Tick tick)
    {
        int warnings = kind switch
        {
            SignallingKind.ThreeAspect => 1,
            SignallingKind.FourAspect => 2,
            _ => 0,
        };
        HashSet<Section> taken = [.. trains.SelectMany(train => train.Stretches).Select(stretch => stretch.Piece.Section)];
        Dictionary<Signal, ShownAspect> shown = [];
        foreach (HeldTrack train in trains)
        {
            List<Signal> clear = [.. train.ClearSignals];
            if (warnings > 0 && train.Log.WaitAt(tick) is null)
            {
                clear.AddRange(AutomaticSignalsAhead(train, taken).Take(warnings));
            }

            foreach ((int index, Signal signal) in clear.Index())
            {
                int toStop = clear.Count - 1 - index;
                shown.TryAdd(signal, new ShownAspect(toStop < warnings ? (Aspect)toStop : Aspect.Clear, train));
            }
        }

        return shown;
    }

    /// <summary>
    /// The signals ahead, up to a route that has points, is taken, or lies beyond a stand. Their sections count as taken from
    /// then on.
    /// </summary>
    private static IEnumerable<Signal> AutomaticSignalsAhead(HeldTrack train, HashSet<Section> taken)
    {
        int granted = train.Stretches[^1].Step;
        int stand = Array.FindIndex(train.Path.Steps, granted, step => step.Stands && step.End >= train.Head);
        foreach (PathRoute next in train.Path.Routes.Where(route => route.Step > granted))
        {
            if (next.Step > stand || next.Route.Points.Count > 0 || taken.Overlaps(next.Route.PathAhead))
            {
                yield break;
            }

            taken.UnionWith(next.Route.PathAhead);
            yield return next.Route.Source;
        }
    }
}
