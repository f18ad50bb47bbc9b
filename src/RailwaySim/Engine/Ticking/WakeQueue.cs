using System.Numerics;
using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Engine.Ticking;

/// <summary>
/// The tick at which each train next wakes. Near ticks hang in a wheel of linked lists, at constant cost; far ones wait
/// in a heap, whose entries go stale when a train is given another tick. Trains due in one tick come in no set order.
/// </summary>
internal sealed class WakeQueue(Clock clock)
{
    private const int Slots = 4096;
    private const int None = -1;

    private readonly int[] firstInSlot = new int[Slots];
    private readonly ulong[] slotsInUse = new ulong[Slots / 64];
    private readonly MinHeap far = new();
    private Entry[] entries = [];
    private int inWheel;

    /// <summary>The first tick from now on at which a train is due, or never.</summary>
    public Tick NextTick
    {
        get
        {
            while (far.Count > 0 && entries[far.Cheapest].Tick.Number != far.LowestCost)
            {
                far.TakeCheapest();
            }

            return Tick.Min(far.Count > 0 ? new Tick(far.LowestCost) : Tick.Never, inWheel > 0 ? NextTickInWheel() : Tick.Never);
        }
    }

    public void Set(int train, Tick tick)
    {
        if (train >= entries.Length)
        {
            Array.Resize(ref entries, 2 * (train + 1));
        }

        ref Entry entry = ref entries[train];
        if (entry.IsInWheel)
        {
            Unlink(train);
        }

        entry.Tick = tick;
        if (tick - clock.Now < Slots)
        {
            Link(train);
        }
        else if (tick < clock.Horizon)
        {
            far.Add(train, tick.Number);
        }
    }

    /// <summary>A train that is due now, or -1.</summary>
    public int TakeDue()
    {
        int slot = SlotOf(clock.Now);
        if (IsInUse(slot))
        {
            int train = firstInSlot[slot];
            Unlink(train);
            entries[train].Tick = Tick.Never;
            return train;
        }

        while (far.Count > 0 && far.LowestCost <= clock.Now.Number)
        {
            int train = far.TakeCheapest();
            if (entries[train].Tick == clock.Now)
            {
                entries[train].Tick = Tick.Never;
                return train;
            }
        }

        return None;
    }

    /// <summary>Lists the trains that are due now, but for those whose tick was set long ago. They stay in the queue.</summary>
    public void PeekDue(List<int> due)
    {
        due.Clear();
        int slot = SlotOf(clock.Now);
        for (int train = IsInUse(slot) ? firstInSlot[slot] : None; train != None; train = entries[train].Next)
        {
            due.Add(train);
        }
    }

    private static int SlotOf(Tick tick) => (int)(tick.Number & (Slots - 1));

    private bool IsInUse(int slot) => (slotsInUse[slot >> 6] & (1UL << slot)) != 0;

    private Tick NextTickInWheel()
    {
        for (Tick tick = clock.Now; ; tick = new Tick(tick.Number | 63) + 1)
        {
            int slot = SlotOf(tick);
            ulong ahead = slotsInUse[slot >> 6] >> slot;
            if (ahead != 0)
            {
                return tick + BitOperations.TrailingZeroCount(ahead);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int train)
    {
        ref Entry entry = ref entries[train];
        int slot = SlotOf(entry.Tick);
        entry.IsInWheel = true;
        entry.Previous = None;
        entry.Next = IsInUse(slot) ? firstInSlot[slot] : None;
        if (entry.Next != None)
        {
            entries[entry.Next].Previous = train;
        }

        firstInSlot[slot] = train;
        slotsInUse[slot >> 6] |= 1UL << slot;
        inWheel++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int train)
    {
        ref Entry entry = ref entries[train];
        int slot = SlotOf(entry.Tick);
        if (entry.Next != None)
        {
            entries[entry.Next].Previous = entry.Previous;
        }

        if (entry.Previous != None)
        {
            entries[entry.Previous].Next = entry.Next;
        }
        else if (entry.Next != None)
        {
            firstInSlot[slot] = entry.Next;
        }
        else
        {
            slotsInUse[slot >> 6] &= ~(1UL << slot);
        }

        entry.IsInWheel = false;
        inWheel--;
    }

    private struct Entry
    {
        public Tick Tick;
        public int Previous;
        public int Next;
        public bool IsInWheel;
    }
}
