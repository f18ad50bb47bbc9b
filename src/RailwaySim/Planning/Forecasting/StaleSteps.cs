using RailwaySim.Collections;

namespace RailwaySim.Planning.Forecasting;

/// <param name="Number">By <see cref="Plan.NumberOf"/>.</param>
internal readonly record struct StaleStep(int Train, int Number);

/// <summary>
/// The steps to be timed again, each once, by their old times. That is an order in which each comes after all that it waits for.
/// It keeps only a bit for each step of the plan, because every day of a study makes one.
/// </summary>
internal sealed class StaleSteps(int steps)
{
    private const int BitsAWord = 64;

    // The heap holds indices into the slots.
    private readonly MinHeap byTime = new();
    private GrowingArray<StaleStep> slots = new(0);
    private GrowingArray<int> freeSlots = new(0);
    private GrowingArray<ulong> isStale = new((steps / BitsAWord) + 1);
    private int freeCount;

    public int Count => byTime.Count;

    public PlanTime Earliest => Count == 0 ? PlanTime.End : new PlanTime(byTime.LowestCost);

    public bool Contains(int number) => (isStale[number / BitsAWord] & BitOf(number)) != 0;

    /// <summary>The step must not be there yet.</summary>
    public void Add(StaleStep step, PlanTime time)
    {
        int slot = freeCount > 0 ? freeSlots[--freeCount] : Count;
        slots[slot] = step;
        isStale[step.Number / BitsAWord] |= BitOf(step.Number);
        byTime.Add(slot, time.Microseconds);
    }

    public StaleStep TakeEarliest()
    {
        int slot = byTime.TakeCheapest();
        freeSlots[freeCount++] = slot;
        StaleStep step = slots[slot];
        isStale[step.Number / BitsAWord] &= ~BitOf(step.Number);
        return step;
    }

    private static ulong BitOf(int number) => 1UL << (number % BitsAWord);
}
