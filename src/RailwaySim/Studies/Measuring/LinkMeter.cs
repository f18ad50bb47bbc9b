using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Studies.Measuring;

/// <summary>Measures how long each train of one run waits for its vehicles and for its connections.</summary>
internal sealed class LinkMeter(TrafficRun run) : Observer
{
    private readonly Waits[] waits = new Waits[run.Trains.Count];

    public override bool WantsDetail => false;

    public override void Obstructed(Train train, Obstruction? obstruction)
    {
        ref Waits own = ref waits[train.Index];
        long now = run.Clock.Time.Microseconds;

        // A wait that never ends has no length.
        long waited = train.StalledBy is null ? now - own.Since : 0;
        if (own.Reason == WaitReason.Vehicle)
        {
            own.ForVehicles += waited;
        }
        else if (own.Reason == WaitReason.Connection)
        {
            own.ForConnections += waited;
        }

        own.Reason = obstruction?.Reason;
        own.Since = now;
        if (obstruction is { Reason: WaitReason.Vehicle, Other: { } vehicle })
        {
            own.LastVehicle = vehicle.TrainIndex;
        }
    }

    /// <summary>Once the run is over. Where portions join, the whole wait is put down to the one that was ready last.</summary>
    public LinkDay Of(LinkedTrain linked)
    {
        Waits own = waits[linked.Train];
        return new LinkDay(
            own.ForVehicles,
            own.ForVehicles == 0 ? 0 : linked.Turnarounds.FindIndex(turnaround => turnaround.Vehicle == own.LastVehicle),
            own.ForConnections,
            run.Trains[linked.Train].MissedConnections,
            VehicleDelay: 0,
            ConnectionDelay: 0
        );
    }

    private record struct Waits(WaitReason? Reason, long Since, long ForVehicles, int LastVehicle, long ForConnections);
}
