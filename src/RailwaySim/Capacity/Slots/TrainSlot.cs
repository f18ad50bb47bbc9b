using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>
/// A new train at one node of its route. It passes if its arrival and departure are the same, and it does not stand.
/// </summary>
/// <param name="Wait">For how much longer it stands than it has to.</param>
internal sealed record SlotPoint(Stop Stop, SimTime Wait);

/// <summary>The timetable of a new train.</summary>
/// <param name="Earliest">When it could have left.</param>
/// <param name="Alone">How long its journey takes without other trains.</param>
internal sealed record TrainSlot(WantedTrain Train, List<SlotPoint> Points, SimTime Earliest, SimTime Alone)
{
    /// <summary>A passing time is written at least this much early, so that the train never slows down for it.</summary>
    private const double SecondsEarlyAtAPass = 0.51;

    /// <summary>Whether a run of the whole day has shown that it delays no train.</summary>
    public bool IsProven { get; init; }

    public SimTime Departure => Points[0].Stop.Departure!.Value;

    public SimTime Arrival => Points[^1].Stop.Arrival!.Value;

    /// <summary>A margin is in the times now, so a train that had one must keep to them.</summary>
    public Driving Driving => Train.Asked.Service.Margin > 0 ? Driving.Timed : Train.Asked.Service.Driving;

    /// <summary>As a train file would give it.</summary>
    public Service Service =>
        Train.Asked.Service with
        {
            Departure = Departure,
            Driving = Driving,
            Via = [],
            Stops = Points.ConvertAll(point => point.Stop),
        };

    /// <summary>Reads the times of a train that has run with the stands of its slot, to whole seconds.</summary>
    public static List<SlotPoint> PointsOf(TrainLog log, WantedTrain train, List<SlotStop> stops)
    {
        Route route = log.Route;
        List<SlotPoint> points = [];
        SimTime latest = SimTime.Zero;
        for (int node = 0; node <= route.Legs; node++)
        {
            if (stops.Find(stop => stop.Node == node) is not { } stand)
            {
                double passes = log.TimeReaching(route.Offsets[node])!.Value.Seconds;
                latest = SimTime.Max(latest, SimTime.FromSeconds(Math.Floor(passes - SecondsEarlyAtAPass)));
                points.Add(new SlotPoint(new Stop(route.Nodes[node], latest, latest) { IsPass = true }, SimTime.Zero));
                continue;
            }

            SimTime? arrives = node == 0 ? null : SimTime.Max(latest, log.TimeAtRest(node)!.Value);
            SimTime? leaves = node == route.Legs ? null : SimTime.Max(arrives ?? SimTime.Zero, stand.Leaves!.Value);
            SimTime needed = train.Asked.StandsAt(node) ? train.Asked.Service.Dwell + train.LongerStandAt(node) : SimTime.Zero;
            SimTime wait = SimTime.Max(SimTime.Zero, leaves - arrives - needed ?? SimTime.Zero);
            points.Add(new SlotPoint(new Stop(route.Nodes[node], arrives, leaves) { Platform = stand.Platform }, wait));
            latest = leaves ?? latest;
        }

        return points;
    }
}
