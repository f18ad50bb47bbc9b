using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Engine.Ticking;
using RailwaySim.Paths;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Engine;

/// <summary>Watches a run and cannot change it. Each call tells of something that happens in the clock's present tick.</summary>
internal abstract class Observer
{
    /// <summary>Whether it also wants the claims of platforms in stations without a limit.</summary>
    public virtual bool KeepsHistory => false;

    /// <summary>Whether it wants to hear of movements and claims. A run in which nobody does is much quicker.</summary>
    public virtual bool WantsDetail => true;

    /// <summary>The train has a new <see cref="MovingTrain.Movement"/>.</summary>
    public virtual void Moved(Train train) { }

    public virtual void Claimed(Train train, Claim claim) { }

    public virtual void Freed(Train train, Claim claim) { }

    /// <summary>The train waits for something new or, with null, no longer waits.</summary>
    public virtual void Obstructed(Train train, Obstruction? obstruction) { }

    public virtual void Struck(Train train, Cause cause) { }

    public virtual void Began(Disruption disruption) { }
}
