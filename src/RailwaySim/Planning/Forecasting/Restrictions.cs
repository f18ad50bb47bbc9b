using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Planning.Forecasting;

/// <summary>
/// What a disruption of a line means for the plan: it scales the limit in some zones, or with a factor of 0 closes them to
/// entering trains. Two are the same only if they are the same object.
/// </summary>
internal sealed class Restriction(PlanTime start, PlanTime end, ZoneId[] zones, double speedFactor)
{
    public PlanTime Start { get; } = start;

    public PlanTime End { get; } = end;

    public ZoneId[] Zones { get; } = zones;

    public double SpeedFactor { get; } = speedFactor;

    public bool Closes => SpeedFactor == 0;

    public bool HoldsAt(PlanTime time) => Start <= time && time < End;
}

/// <summary>The restrictions that the signaller knows of, and what they do to the time of a step.</summary>
internal sealed class Restrictions
{
    private GrowingArray<List<Restriction>?> inZone = new(0);
    private int count;

    /// <summary>How many closures have no end.</summary>
    public int ClosuresForGood { get; private set; }

    public int Closures { get; private set; }

    public void Add(Restriction restriction) => Change(restriction, isAdded: true);

    public void Remove(Restriction restriction) => Change(restriction, isAdded: false);

    public bool IsClosed(ZoneId zone, PlanTime time) => In(zone) is { } all && ClosureAt(all, time) is not null;

    /// <summary>The first time from a given one at which no closure bars a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime Opening(TrainPath path, int step, PlanTime time) =>
        Closures == 0 ? time : Opening(in path.Steps[step], step > 0 ? path.Steps[step - 1].Zone : ZoneId.None, time);

    /// <inheritdoc cref="Opening(TrainPath, int, PlanTime)"/>
    /// <param name="zoneBefore">The zone of the step before. A train that is inside a closure may run on.</param>
    public PlanTime Opening(in Step step, ZoneId zoneBefore, PlanTime time)
    {
        if (Closures == 0 || In(step.Zone) is not { } all || (step.ContinuesLine && IsClosed(zoneBefore, time)))
        {
            return time;
        }

        while (ClosureAt(all, time) is { } closure)
        {
            time = closure.End;
        }

        return time;
    }

    /// <summary>The end of the last closure of a zone that is over by a time, or else the past.</summary>
    public PlanTime LastReopening(ZoneId zone, PlanTime time)
    {
        PlanTime last = PlanTime.Past;
        foreach (Restriction restriction in In(zone) ?? [])
        {
            last = restriction.Closes && restriction.End <= time ? PlanTime.Max(last, restriction.End) : last;
        }

        return last;
    }

    /// <summary>How long a step takes if it is granted at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime DurationOf(TrainPath path, int step, PlanTime time) =>
        IsClear(path.Steps[step].Zone) ? path.Steps[step].Duration : path.Steps[step].Duration + SlowRunning(path, step, time);

    /// <summary>How long after the grant of its last step a hold is freed, if that grant is at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime ClearingOf(TrainPath path, in Hold hold, PlanTime time) =>
        count == 0 || IsClear(path.Steps[hold.FreedAfter].Zone) ? hold.Clearing : RestrictedClearing(path, in hold, time);

    private static Restriction? ClosureAt(List<Restriction> all, PlanTime time)
    {
        foreach (Restriction restriction in all)
        {
            if (restriction.Closes && restriction.HoldsAt(time))
            {
                return restriction;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClear(ZoneId zone) => count == 0 || In(zone) is not { Count: > 0 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private List<Restriction>? In(ZoneId zone) => (uint)zone.Index < (uint)inZone.Capacity ? inZone[zone.Index] : null;

    private SimTime RestrictedClearing(TrainPath path, in Hold hold, PlanTime time)
    {
        if (SlowRunning(path, hold.FreedAfter, time) is not { Microseconds: > 0 } lost)
        {
            return hold.Clearing;
        }

        double shareOfStep = Math.Min(1, hold.ClearingSeconds / path.Steps[hold.FreedAfter].SecondsAtLimit);
        return hold.Clearing + SimTime.FromSeconds(shareOfStep * lost.Seconds);
    }

    private SimTime SlowRunning(TrainPath path, int index, PlanTime time)
    {
        ref readonly Step step = ref path.Steps[index];
        if (In(step.Zone) is not { Count: > 0 } all)
        {
            return SimTime.Zero;
        }

        double factor = 1;
        foreach (Restriction restriction in all)
        {
            factor = !restriction.Closes && restriction.HoldsAt(time) ? Math.Min(factor, restriction.SpeedFactor) : factor;
        }

        if (factor == 1)
        {
            return SimTime.Zero;
        }

        double usual = Math.Max(step.SecondsAtLimit, path.Consist.TopSpeed.SecondsFor(step.End - path.StartOf(index)));
        return SimTime.FromSeconds(Math.Max(0, (step.SecondsAtLimit / factor) - usual));
    }

    private void Change(Restriction restriction, bool isAdded)
    {
        foreach (ZoneId zone in restriction.Zones)
        {
            (inZone[zone.Index] ??= []).Toggle(restriction, isAdded);
        }

        int change = isAdded ? 1 : -1;
        count += change;
        Closures += restriction.Closes ? change : 0;
        ClosuresForGood += restriction.Closes && restriction.End.IsNever ? change : 0;
    }
}
