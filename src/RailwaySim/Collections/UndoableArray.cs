using System.Runtime.CompilerServices;

namespace RailwaySim.Collections;

/// <summary>The state of an <see cref="UndoableArray{T}"/> at the start of a trial.</summary>
internal readonly record struct UndoMark(int Count, int Logged);

/// <summary>
/// A growing array whose changes can be taken back, so that a change can be tried at the cost of what it touches. Trials may
/// nest.
/// </summary>
internal struct UndoableArray<T>()
    where T : struct
{
    private T[] items = [];
    private Saved[] log = [];
    private int logged;
    private int trials;

    public int Count { get; private set; }

    public readonly ref readonly T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Change(int index)
    {
        if (trials > 0)
        {
            Log(index);
        }

        return ref items[index];
    }

    /// <inheritdoc cref="Collections.Prefetch"/>
    public readonly void Prefetch(int index) => Collections.Prefetch.Item(items, index);

    /// <summary>Makes room for so many more, so that adding them moves nothing.</summary>
    public void Expect(int more)
    {
        if (Count + more > items.Length)
        {
            Array.Resize(ref items, Math.Max(Count + more, items.Length + (items.Length / 4)));
        }
    }

    /// <summary>Adds items of the default value.</summary>
    /// <returns>The index of the first.</returns>
    public int Add(int count)
    {
        Expect(count);
        Count += count;
        return Count - count;
    }

    public UndoMark BeginTrial()
    {
        trials++;
        return new UndoMark(Count, logged);
    }

    /// <summary>Ends the innermost trial. An outer one can still undo its changes.</summary>
    public void Keep()
    {
        trials--;
        logged = trials == 0 ? 0 : logged;
    }

    public void Undo(UndoMark mark)
    {
        while (logged > mark.Logged)
        {
            ref Saved saved = ref log[--logged];
            items[saved.Index] = saved.Value;
        }

        trials--;
        Count = mark.Count;
    }

    /// <summary>Takes on the items of another, in its own memory if that is large enough.</summary>
    public void CopyFrom(in UndoableArray<T> other)
    {
        if (items.Length < other.Count)
        {
            items = new T[other.Count];
        }

        other.items.AsSpan(0, other.Count).CopyTo(items);
        items.AsSpan(other.Count, Math.Max(0, Count - other.Count)).Clear();
        Count = other.Count;
    }

    private void Log(int index)
    {
        if (logged == log.Length)
        {
            Array.Resize(ref log, Math.Max(64, 2 * logged));
        }

        log[logged++] = new Saved(index, items[index]);
    }

    private readonly record struct Saved(int Index, T Value);
}
