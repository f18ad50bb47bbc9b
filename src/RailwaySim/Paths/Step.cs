using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Paths;

[Flags]
internal enum StepTraits : byte
{
    None = 0,

    /// <summary>The step ends at a node of the route, where events can hold the train.</summary>
    EndsAtNode = 1,

    /// <summary>The train always comes to a stand at the end: to call, to reverse or to arrive.</summary>
    Stands = 2,

    /// <summary>The step ends at a station without length, into which a standing train draws itself off the rails.</summary>
    DrawsUp = 4,

    /// <summary>
    /// The train has reversed. The step takes the track under it anew, so the holds of all but the step before end.
    /// </summary>
    TurnsBack = 8,

    /// <summary>The step continues a line that the train has entered, so a closure of that line does not stop it.</summary>
    ContinuesLine = 16,

    /// <summary>No signal stands at the end of the step.</summary>
    EndsWithinBlock = 32,

    /// <summary>The train is longer than the platform that it draws up at.</summary>
    Overhangs = 64,
}

/// <summary>
/// What a signaller grants at once: some resources, and the position to which the train may then go. A train can wait at the end
/// of any step.
/// </summary>
internal struct Step
{
    public Position End;

    /// <summary>From the grant until an unhindered train asks for the next step, or arrives. A dwell is part of it.</summary>
    public SimTime Duration;

    /// <summary>The step's length over its limit, from which the time lost to a speed restriction follows.</summary>
    public float SecondsAtLimit;

    /// <summary>The step's holds run from this one up to the next step's first.</summary>
    public int FirstHold;

    /// <summary>The first hold that this step or a later one frees.</summary>
    public int OldestHold;

    /// <summary>The index on the route of the node at which the step ends, or else of the next one.</summary>
    public int Node;

    public ZoneId Zone;

    public StepTraits Traits;

    public readonly bool EndsAtNode => (Traits & StepTraits.EndsAtNode) != 0;

    public readonly bool Stands => (Traits & StepTraits.Stands) != 0;

    public readonly bool DrawsUp => (Traits & StepTraits.DrawsUp) != 0;

    public readonly bool Overhangs => (Traits & StepTraits.Overhangs) != 0;

    public readonly bool TurnsBack => (Traits & StepTraits.TurnsBack) != 0;

    public readonly bool ContinuesLine => (Traits & StepTraits.ContinuesLine) != 0;

    public readonly bool EndsAtSignal => (Traits & StepTraits.EndsWithinBlock) == 0;

    /// <summary>The leg of the route on which the step ends.</summary>
    public readonly int Leg => Node - 1;
}
