using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.PlanTraffic.Holds;
using RailwaySim.Track;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;
using RailwaySim.Viewer.Traffic.Plans;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// Pictures of the railway for one page. A route or an event is described once, so a frame's size follows the trains under
/// way.
/// </summary>
internal sealed class Frames(TrafficCommands processor, PlanView plan)
{
    private readonly HashSet<int> knownTrains = [];
    private readonly HashSet<int> knownEvents = [];

    /// <summary>
    /// Why a train will never move again, or null if it may. An open run gives no train up, so there it counts as stalled
    /// once nothing can move.
    /// </summary>
    public static string? WhyStalled(TrafficRun run, TrainLog log, Tick tick) =>
        log.Train.Status == TrainStatus.Stalled && tick >= log.Train.FinishedAt ? ClosingTable.WhyStalled(log.Train)
        : log.Train.IsFinished || !run.IsIdle || tick < run.Clock.Now ? null
        : log.WaitAt(tick) is { } obstruction ? $"waits for ever {Wording.Of(obstruction)}"
        : ClosingTable.WhyStalled(log.Train);

    public void Forget()
    {
        knownTrains.Clear();
        knownEvents.Clear();
    }

    public Frame At(Tick tick)
    {
        Logbook logbook = processor.Live.Session.Logbook;
        Clock clock = processor.Live.Run.Clock;
        SimTime time = clock.TimeAt(tick);
        var stalled = logbook
            .Trains.Select(log => (log.Train.Index, Reason: WhyStalled(processor.Live.Run, log, tick)))
            .Where(train => train.Reason is not null)
            .ToDictionary();
        List<TrainLog> onMap =
        [
            .. logbook.Trains.Where(log => log.StatusAt(tick) == TrainStatus.UnderWay || stalled.ContainsKey(log.Train.Index)),
        ];
        List<(int Index, Disruption Item)> inForce =
        [
            .. logbook.Disruptions.Index().Where(entry => entry.Item.Start <= time && time < entry.Item.End),
        ];
        return new Frame
        {
            Time = time.Seconds,
            Now = clock.Time.Seconds,
            Edition = processor.Live.Edition,
            IsPaused = processor.IsPaused,
            Speed = double.IsFinite(processor.Speed) ? processor.Speed : null,
            IsOver = processor.Live.IsOver,
            IsReplay = processor.Live.IsReplay,
            Refusals = processor.RefusedReloads.Count,
            Refusal = StandingRefusal(),
            Arrived = logbook.Run.Trains.Count(train => train.Status == TrainStatus.Arrived && train.FinishedAt <= tick),
            Trains = [.. onMap.SelectMany(log => RowOf(log, tick, stalled.ContainsKey(log.Train.Index)))],
            Stalled = [.. stalled.Select(train => new StalledTrain(train.Key, train.Value!))],
            Events = inForce.ConvertAll(entry => entry.Index),
            NewRoutes = [.. onMap.Where(log => knownTrains.Add(log.Train.Index)).Select(RouteOf)],
            NewEvents =
            [
                .. inForce.Where(entry => knownEvents.Add(entry.Index)).Select(entry => Describe(entry.Index, entry.Item)),
            ],
            Plan = plan.FrameOf(onMap, tick),
        };
    }

    private static NewRoute RouteOf(TrainLog log) =>
        new(log.Train.Index, log.Route.Nodes[0].Index, [.. log.Route.Rails.Select(rail => rail.Index)]);

    /// <summary>The train, its metres along the route, and what it is doing.</summary>
    private static long[] RowOf(TrainLog log, Tick tick, bool isStalled) =>
        [
            log.Train.Index,
            (long)log.Route.AlongRails(log.PositionAt(tick)).Metres,
            (long)(isStalled ? Activity.Waiting : log.ActivityAt(tick)),
        ];

    /// <summary>The last refusal of a reload, unless a later reload was taken.</summary>
    private string? StandingRefusal() =>
        processor.RefusedReloads is [.., var last]
        && processor.Live.Changes.Skip(last.Edition).All(change => change.Reload is null)
            ? EventLog.Describe(last)
            : null;

    private EventInfo Describe(int index, Disruption disruption)
    {
        var onRails = disruption as RailDisruption;
        List<Rail> rails = onRails is null ? [] : [.. new Footprint(processor.Live.Run.Scenario.Network).Of(onRails)];
        string? track = (disruption as TrackMaintenance)?.Track;
        return new EventInfo(
            index,
            disruption.Kind,
            Wording.Title(disruption),
            $"{Wording.Period(disruption)}: {Wording.Effect(disruption)}",
            (disruption as NodeDisruption)?.Node.Index ?? (disruption as Weather)?.Centre.Index,
            rails.ConvertAll(rail => rail.Index),
            plan.Map is { } map ? map.NumbersOf(PlanZones.EdgesOf(map.Signalled.Overview, rails, track)) : [],
            onRails?.SpeedFactor,
            (disruption as Weather)?.RadiusKm
        );
    }
}
