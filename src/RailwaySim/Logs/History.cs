using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling.Saving;
using RailwaySim.Units;

namespace RailwaySim.Logs;

/// <summary>The memento of a logbook: what the result rows so far, the trace and the diagram are made from.</summary>
internal sealed record History(List<TrainHistory> Trains, List<Disruption> Disruptions);

internal sealed record TrainHistory(List<Movement> Movements, List<Tenure> Tenures, List<PastWait> Waits, List<Strike> Strikes);

internal sealed record PastWait(ObstructionState Obstruction, Tick From, Tick To);
