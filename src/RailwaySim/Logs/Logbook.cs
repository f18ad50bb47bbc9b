using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Signalling;

namespace RailwaySim.Logs;

/// <summary>Keeps the history of a run. Result files, the trace and diagrams are all read from it afterwards.</summary>
internal sealed class Logbook(Simulation run) : Observer
{
    private readonly List<TrainLog> logs = [];
    private readonly List<Disruption> disruptions = [];

    public Simulation Run { get; } = run;

    public Clock Clock => Run.Clock;

    public IReadOnlyList<Disruption> Disruptions => disruptions;

    public TrainLog this[int trainIndex]
    {
        get
        {
            while (logs.Count <= trainIndex)
            {
                logs.Add(new TrainLog(Run.Trains[logs.Count], Clock));
            }

            return logs[trainIndex];
        }
    }

    public IEnumerable<TrainLog> Trains => Run.Trains.Select(train => this[train.Index]);

    public override void Moved(Train train) => this[train.Index].Add(in train.Movement);

    public override void Claimed(Train train, Claim claim) => this[train.Index].Add(claim);

    public override void Freed(Train train) => this[train.Index].FreeOldest();

    public override void Obstructed(Train train, Obstruction? obstruction) => this[train.Index].WaitFor(obstruction);

    public override void Struck(Train train, Cause cause) => this[train.Index].Add(cause);

    public override void Began(Disruption disruption) => disruptions.Add(disruption);
}
