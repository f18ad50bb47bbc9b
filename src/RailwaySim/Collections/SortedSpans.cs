namespace RailwaySim.Collections;

internal static class SortedSpans
{
    /// <summary>
    /// How many items lie before a value, where all that do come first. Of equal items, .NET's own binary search finds any one.
    /// </summary>
    public static int CountBefore<TItem, TValue>(ReadOnlySpan<TItem> sorted, TValue value, Func<TItem, TValue, bool> isBefore) =>
        ~sorted.BinarySearch(new Boundary<TItem, TValue>(value, isBefore));

    /// <summary>It equals no item, so the search ends at the place where it would be inserted.</summary>
    private readonly struct Boundary<TItem, TValue>(TValue value, Func<TItem, TValue, bool> isBefore) : IComparable<TItem>
    {
        public int CompareTo(TItem? item) => isBefore(item!, value) ? 1 : -1;
    }
}
