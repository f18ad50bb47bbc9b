namespace RailwaySim.Planning;

/// <summary>
/// Trains that are still to be looked at, each once, by a time. Ties go by an order that is given, and then by index.
/// </summary>
internal sealed class TrainQueue(Comparison<int>? tieBreak = null)
{
    private readonly SortedSet<Entry> entries = new(Comparer<Entry>.Create((one, other) =>
        one.From != other.From ? one.From.Microseconds.CompareTo(other.From.Microseconds)
        : tieBreak?.Invoke(one.Train, other.Train) is { } order and not 0 ? order
        : one.Train - other.Train
    ));

    private readonly Dictionary<int, Entry> ofTrain = [];

    public PlanTime Earliest => entries.Min?.From ?? PlanTime.End;

    public int? First => entries.Min?.Train;

    public PlanTime? TimeOf(int train) => ofTrain.GetValueOrDefault(train)?.From;

    /// <summary>A train that is in the queue already keeps the earlier of its two times.</summary>
    public void Add(int train, PlanTime from)
    {
        if (ofTrain.TryGetValue(train, out Entry? present))
        {
            if (present.From <= from)
            {
                return;
            }

            entries.Remove(present);
        }

        var entry = new Entry(from, train);
        ofTrain[train] = entry;
        entries.Add(entry);
    }

    public void Remove(int train)
    {
        if (ofTrain.Remove(train, out Entry? present))
        {
            entries.Remove(present);
        }
    }

    public int TakeEarliest()
    {
        Entry first = entries.Min!;
        entries.Remove(first);
        ofTrain.Remove(first.Train);
        return first.Train;
    }

    public void Clear()
    {
        entries.Clear();
        ofTrain.Clear();
    }

    private sealed record Entry(PlanTime From, int Train);
}
