using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Logs;

/// <summary>Keeps the history of a run. Result files, the trace and diagrams are all read from it afterwards.</summary>
internal sealed class Logbook(TrafficRun run) : Observer
{
    private readonly List<TrainLog> logs = [];
    private readonly List<Disruption> disruptions = [];

    public TrafficRun Run { get; } = run;

    public override bool KeepsHistory => true;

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

            // A train that has not left yet may have been replaced.
            if (logs[trainIndex].Train != Run.Trains[trainIndex])
            {
                logs[trainIndex] = new TrainLog(Run.Trains[trainIndex], Clock);
            }

            return logs[trainIndex];
        }
    }

    public IEnumerable<TrainLog> Trains => Run.Trains.Select(train => this[train.Index]);

    public History Save() => new([.. Trains.Select(log => log.Save())], [.. disruptions]);

    public void Restore(History history)
    {
        IReadOnlyList<Authority> authorities = Run.Authorities;
        disruptions.AddRange(history.Disruptions);
        foreach ((TrainLog log, TrainHistory past) in Trains.Zip(history.Trains))
        {
            log.Restore(past, authorities);
        }
    }

    public override void Moved(Train train) => this[train.Index].Add(in train.Movement);

    public override void Claimed(Train train, Claim claim) => this[train.Index].Add(claim);

    public override void Freed(Train train, Claim claim) => this[train.Index].Free(claim);

    public override void Obstructed(Train train, Obstruction? obstruction) => this[train.Index].WaitFor(obstruction);

    public override void Struck(Train train, Cause cause) => this[train.Index].Add(cause);

    public override void Began(Disruption disruption) => disruptions.Add(disruption);
}
