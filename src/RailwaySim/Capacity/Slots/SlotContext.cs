using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>All that a new train must fit into: the track, the works on it, and the other trains.</summary>
internal sealed class SlotContext
{
    public SlotContext(TrafficModel scenario, SimTime timestep)
    {
        Clock = new Clock(timestep);
        Model = scenario.Compile(timestep: null);
        Works = new KnownWorks(scenario, Model, Clock);
        Taken = new TakenTrack(Model, Clock);
    }

    public Clock Clock { get; }

    public ITrackModel Model { get; }

    public KnownWorks Works { get; }

    public TakenTrack Taken { get; set; }
}
