using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic;

/// <summary>Pictures of the railway for one page. A route or an event is described once, so a frame's size follows the trains under way.</summary>
internal sealed class Frames(ControlDesk desk)
{
    private readonly HashSet<int> knownTrains = [];
    private readonly HashSet<int> knownEvents = [];

    public static bool IsUnderWay(TrainLog log, long tick) => log.Movements is [var first, ..] && first.Start <= tick && tick < log.Train.FinishedAt;

    public void Forget()
    {
        knownTrains.Clear();
        knownEvents.Clear();
    }

    public object At(long tick)
    {
        (Logbook logbook, Clock clock) = (desk.Live.Session.Logbook, desk.Live.Run.Clock);
        SimTime time = clock.TimeAt(tick);
        List<TrainLog> underWay = [.. logbook.Trains.Where(log => IsUnderWay(log, tick))];
        List<(int Index, Disruption Item)> inForce = [.. logbook.Disruptions.Index().Where(entry => entry.Item.Start <= time && time < entry.Item.End)];
        return new
        {
            Time = time.Seconds,
            Now = clock.Time.Seconds,
            desk.Live.Edition,
            desk.IsPaused,
            Speed = double.IsFinite(desk.Speed) ? desk.Speed : (double?)null,
            desk.Live.IsOver,
            desk.Live.IsReplay,
            Arrived = logbook.Run.Trains.Count(train => train.Status == TrainStatus.Arrived && train.FinishedAt <= tick),
            Trains = underWay.SelectMany(log => (long[])[log.Train.Index, log.PositionAt(tick) / 1_000_000_000, (long)log.ActivityAt(tick)]),
            Events = inForce.Select(entry => entry.Index),
            NewRoutes = underWay.Where(log => knownTrains.Add(log.Train.Index)).Select(log => new { Train = log.Train.Index, Origin = log.Route.Nodes[0].Index, Rails = log.Route.Rails.Select(rail => rail.Index) }),
            NewEvents = inForce.Where(entry => knownEvents.Add(entry.Index)).Select(entry => Describe(entry.Index, entry.Item)),
        };
    }

    private object Describe(int index, Disruption disruption) => new
    {
        Index = index,
        disruption.Kind,
        Title = Wording.Title(disruption),
        Detail = $"{Wording.Period(disruption)}: {Wording.Effect(disruption)}",
        Node = (disruption as NodeDisruption)?.Node.Index ?? (disruption as Weather)?.Centre.Index,
        Rails = disruption is RailDisruption onRails ? new Footprint(desk.Live.Run.Scenario.Network).Of(onRails).Select(rail => rail.Index) : [],
        (disruption as Weather)?.RadiusKm,
    };
}
