namespace RailwaySim.Collections;

/// <summary>Numbers things from 0, in the order in which they are first met.</summary>
internal sealed class Numbering<T>
    where T : notnull
{
    private readonly OrderedDictionary<T, int> numbers = [];

    public IReadOnlyList<T> Items => numbers.Keys;

    public int Of(T item) => numbers.TryAdd(item, numbers.Count) ? numbers.Count - 1 : numbers[item];
}
