using RailwaySim.Disruptions;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>A checked model: all that a run needs but its seed and timestep. Runs never change it.</summary>
internal sealed record Scenario(Network Network, IReadOnlyList<Itinerary> Itineraries, EventPlan Events);

internal sealed record RunSettings(ulong Seed, SimTime Timestep);
