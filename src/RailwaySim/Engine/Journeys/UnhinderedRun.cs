using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Signalling;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

/// <summary>
/// A train's run from one stand towards the next, while nothing hinders it. Such a train asks for each step, frees each hold and
/// arrives just when the <see cref="PathTimer"/> found that it would. So it needs no driver, which is half the cost of a run.
/// </summary>
/// <remarks>
/// Invariant: the train left <see cref="FirstStep"/> from rest at <see cref="Departure"/>, every step since was granted in the
/// tick in which it was asked for, and no disruption has been in force on any of them.
/// </remarks>
internal struct UnhinderedRun(TrainPath path, int firstStep, Tick departure)
{
    // The first step that has not been granted, and the tick of the grant before it.
    private int granted = firstStep;
    private Tick grantedAt = departure;

    /// <summary>Null in the default value, which stands for a train that is being driven.</summary>
    public TrainPath? Path { get; } = path;

    public int FirstStep { get; } = firstStep;

    public Tick Departure { get; } = departure;

    /// <summary>When the train asks for its next step, or comes to a stand.</summary>
    public Tick EndOfStep { get; private set; } = departure;

    /// <summary>Takes up the steps that the train has just been granted.</summary>
    public void Follow(Authority train, Clock clock)
    {
        for (; granted < train.Granted; granted++)
        {
            grantedAt = EndOfStep;
            EndOfStep += clock.NearestTicks(Path!.Steps[granted].Duration);
        }

        if (train.EndsAtStand)
        {
            EndOfStep -= clock.TicksIn(train.Itinerary.DwellAt(train.NodeAhead));
        }
    }

    /// <summary>When the tail next frees something; never if that needs a further grant.</summary>
    public readonly Tick NextRelease(Authority train, Clock clock)
    {
        foreach (ref readonly HeldResource held in train.Held)
        {
            if (held.FreedAt <= train.NextRelease)
            {
                ref readonly Hold hold = ref Path!.Holds[held.Hold];
                bool needsGrant = hold.FreedAfter >= granted;
                return needsGrant ? Tick.Never : GrantOf(hold.FreedAfter, clock) + clock.NearestTicks(hold.Clearing);
            }
        }

        return Tick.Never;
    }

    /// <summary>Whether any of the steps so far lies in one of some zones.</summary>
    public readonly bool Crosses(Predicate<ZoneId> zones)
    {
        for (int step = FirstStep; step < granted; step++)
        {
            if (zones(Path!.Steps[step].Zone))
            {
                return true;
            }
        }

        return false;
    }

    private readonly Tick GrantOf(int step, Clock clock)
    {
        Tick tick = grantedAt;
        for (int earlier = granted - 2; earlier >= step; earlier--)
        {
            tick -= clock.NearestTicks(Path!.Steps[earlier].Duration);
        }

        return tick;
    }
}
