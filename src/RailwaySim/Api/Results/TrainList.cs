using System.Collections;

namespace RailwaySim.Api;

/// <summary>The trains of a run in the order of the input, and then those that were added.</summary>
public sealed class TrainList : IReadOnlyList<TrainRun>
{
    private readonly RunRecord record;
    private readonly List<TrainRun> views = [];

    internal TrainList(RunRecord record) => this.record = record;

    /// <inheritdoc/>
    public int Count => record.Run.Trains.Count;

    /// <inheritdoc/>
    public TrainRun this[int index]
    {
        get
        {
            while (views.Count < Count)
            {
                views.Add(new TrainRun(record, views.Count));
            }

            return views[index];
        }
    }

    /// <summary>The one train of a name.</summary>
    /// <exception cref="KeyNotFoundException">No train has that name, or several have.</exception>
    public TrainRun this[string name]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(name);
            string composed = name.Normalize();
            List<TrainRun> named = [.. this.Where(train => train.Name == composed)];
            return named is [var only]
                ? only
                : throw new KeyNotFoundException($"{(named.Count == 0 ? "No train is" : "Several trains are")} called '{name}'.");
        }
    }

    /// <inheritdoc/>
    public IEnumerator<TrainRun> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
