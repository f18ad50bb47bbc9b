using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.PlanTraffic;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;

namespace RailwaySim.Viewer.Traffic.Plans;

/// <summary>What one page sees of the track plan that a run is on: its trains, signals and switches at any tick.</summary>
internal sealed class PlanView(LiveRun live)
{
    private PlanMap? map;
    private SwitchHistory? switches;

    /// <summary>Null if the run is on a network file.</summary>
    public PlanMap? Map
    {
        get
        {
            SignalledPlan? plan = (live.Run.Scenario.Network as PlanNetwork)?.Plan;
            if (map?.Signalled != plan)
            {
                map = plan is null ? null : new PlanMap(plan);
            }

            return map;
        }
    }

    public PlanFrame? FrameOf(List<TrainLog> onMap, Tick tick)
    {
        if (Map is not { } plan)
        {
            return null;
        }

        List<HeldTrack> held = HeldBy(onMap, tick);
        SwitchHistory history = Switches();
        Dictionary<Signal, ShownAspect> aspects = SignalAspects.Of(held, plan.Signalled.Signalling.Kind, tick);
        List<int> Showing(Predicate<Aspect> isWanted) =>
            [.. aspects.Where(signal => isWanted(signal.Value.Aspect)).Select(signal => plan.NumberOf(signal.Key)).OfType<int>()];

        return new PlanFrame(
            held.ConvertAll(track => Describe(track, plan)),
            Showing(_ => true),
            Showing(aspect => aspect == Aspect.Caution),
            Showing(aspect => aspect == Aspect.PreliminaryCaution),
            [.. Enumerable.Range(0, plan.Switches.Count).Where(index => history.LieOf(plan.Switches[index], tick) == Lie.Minus)]
        );
    }

    public string StateOfSwitch(Piece point, Tick tick)
    {
        SwitchSetting? last = Switches().LastSetting(point, tick);
        string lie = (last?.Lie ?? point.Rest) == Lie.Plus ? "Lies straight (plus)" : "Lies to the branch (minus)";
        return last is { } setting
            ? $"{lie}, as set for {live.Run.Trains[setting.Train].Name} at {TimeText.TimeOfDay(live.Clock.TimeAt(setting.Tick))}"
            : $"{lie}; no route has set it yet";
    }

    public string StateOf(Signal signal, Tick tick)
    {
        List<HeldTrack> held = HeldBy(live.Session.Logbook.Trains.Where(log => tick <= log.End), tick);
        if (SignalAspects.Of(held, Map!.Signalled.Signalling.Kind, tick).GetValueOrDefault(signal) is not var (aspect, cleared))
        {
            return "At stop";
        }

        PathRoute? route = cleared.Path.Routes.FirstOrDefault(set => set.Route.Source == signal && cleared.Head <= set.Start);
        string shows = aspect switch
        {
            Aspect.Caution => "At caution",
            Aspect.PreliminaryCaution => "At preliminary caution",
            _ => "Clear",
        };
        return $"{shows} for {cleared.Log.Train.Name}" + (route is null ? "" : $", on the route to {route.Route.Destination}");
    }

    private static List<HeldTrack> HeldBy(IEnumerable<TrainLog> logs, Tick tick) =>
        [.. logs.Select(log => HeldTrack.Of(log, tick)).OfType<HeldTrack>()];

    private static double MetresTo(Position position) => Math.Round((position - Position.Start).Metres, 1);

    private static TrainOnPlan Describe(HeldTrack track, PlanMap plan)
    {
        List<double> held = [];
        foreach (PathStretch stretch in track.Stretches)
        {
            if (plan.NumberOf(stretch.Piece) is { } piece)
            {
                held.AddRange(piece, MetresTo(stretch.Start), stretch.IsUp ? 1 : 0);
            }
        }

        int? nextReversal = track.Stretches[0].TurnStep;
        return new TrainOnPlan(track.Log.Train.Index, MetresTo(track.Head), track.Path.TrainLength.Metres, nextReversal, held);
    }

    private SwitchHistory Switches()
    {
        // Loading a saved state brings another logbook.
        if (switches?.Logbook != live.Session.Logbook)
        {
            switches = new SwitchHistory(live.Session.Logbook);
        }

        switches.CatchUp();
        return switches;
    }
}
