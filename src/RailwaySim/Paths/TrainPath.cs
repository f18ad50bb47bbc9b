using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths;

/// <summary>
/// One way for a train from its origin to its destination: its steps, what each of them holds, and the speed profile. It does not
/// change once it is timed, so trains that run alike, and all the days of a study, share one.
/// </summary>
internal class TrainPath(Route route, Consist consist, Step[] steps, Hold[] holds, SpeedProfile profile)
{
    private readonly Length trainLength = consist.Length;

    /// <summary>The nodes that it passes, and where.</summary>
    public Route Route { get; } = route;

    public Consist Consist { get; } = consist;

    public Step[] Steps { get; } = steps;

    /// <summary>In the order of their steps.</summary>
    public Hold[] Holds { get; } = holds;

    public SpeedProfile Profile { get; } = profile;

    public SignallingSystem Signalling { get; init; } = SignallingSystem.Default;

    /// <summary>The steps before whose last signal the train slows down, as it could not stop from the warning point.</summary>
    public IReadOnlyList<int> ShortWarnings { get; set; } = [];

    /// <summary>For each step, which option of the train's <see cref="StepGraph"/> it is. Null on the usual way.</summary>
    public int[]? Options { get; set; }

    /// <summary>
    /// Whether its durations say to the tick what an unhindered train does from any of its stands to the next, whatever has
    /// happened to the train before.
    /// </summary>
    public bool HasExactTimes { get; set; }

    public int LastStep => Steps.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Position StartOf(int step) => step == 0 ? Position.Start : Steps[step - 1].End;

    /// <summary>The number of holds that the steps before this one take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HoldsBefore(int step) => step < Steps.Length ? Steps[step].FirstHold : Holds.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Hold> HoldsOf(int step) => Holds.AsSpan(Steps[step].FirstHold..HoldsBefore(step + 1));

    /// <summary>The hold with which a step takes one of several like resources, if it has one.</summary>
    public Hold? PoolOf(int step)
    {
        foreach (ref readonly Hold hold in HoldsOf(step))
        {
            if (hold.IsPool)
            {
                return hold;
            }
        }

        return null;
    }

    /// <summary>The step that ends at a node of the route; -1 for the origin.</summary>
    public int StepTo(int node) => SortedSpans.CountBefore(Steps, node, static (step, node) => step.Node <= node) - 1;

    /// <summary>
    /// Whether a hold is of the platform that the train arrives at, which its vehicles keep if they work another train.
    /// </summary>
    public bool IsKeptOnArrival(in Hold hold) =>
        hold.Kind == HoldKind.Platform
            ? hold.Step == LastStep
            : hold.Kind is HoldKind.Section or HoldKind.OverlapPart && hold.FreedAt > Steps[^1].End;

    /// <summary>The position of the head at which a train that does not come to a stand first frees a hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Position FreedInPassing(in Hold hold) => hold.HasOverlap ? hold.FreedAt + Signalling.Overlap : hold.FreedAt;

    /// <summary>How much of the train is left on the rail while it stands at the end of a step that draws it up.</summary>
    public Length OverhangAt(int step) =>
        Steps[step].Overhangs ? trainLength - Route.Nodes[Steps[step].Node].PlatformLength : default;

    /// <summary>
    /// A train that stands at the end of a step has freed the holds that are freed at or before this position. A platform that it
    /// stands at is not among them.
    /// </summary>
    public Position ClearedByStanding(int step)
    {
        if (!Steps[step].DrawsUp)
        {
            return Steps[step].End;
        }

        Length overhang = OverhangAt(step);
        Position tailOut = Steps[step].End + trainLength;
        return overhang.Nanometres == 0 ? tailOut + new Length(1) : tailOut - overhang;
    }

    /// <summary>Whether a hold is sure to be freed once a step has been granted, wherever the train then has to wait.</summary>
    public bool IsFreedBy(in Hold hold, int step)
    {
        if (hold.FreedAt <= Steps[step].End || (Steps[step].TurnsBack && hold.Step < step - 1))
        {
            return true;
        }

        // A train that runs through a station does not draw up there, and may then have to wait just beyond it.
        bool isDrawnOff = hold.FreedAt <= ClearedByStanding(step) && !(hold.Kind == HoldKind.Platform && hold.Step == step);
        return isDrawnOff && (Steps[step].Stands || IsFreedBy(in hold, step + 1));
    }
}
