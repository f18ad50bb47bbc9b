namespace RailwaySim.Live.Reloading;

/// <summary>Things that can each be taken once, by key, in the order given.</summary>
internal sealed class UnmatchedItems<T>(IEnumerable<(object Key, T Item)> items)
    where T : class
{
    private readonly Dictionary<object, Queue<T>> byKey = items
        .GroupBy(item => item.Key, item => item.Item)
        .ToDictionary(alike => alike.Key, alike => new Queue<T>(alike));

    public T? Take(object key) => byKey.TryGetValue(key, out Queue<T>? queue) && queue.TryDequeue(out T? item) ? item : null;
}
