namespace RailwaySim.Api;

/// <summary>
/// Hands out a model that its user may change, so that the public type which keeps it never changes. The copy that was made to
/// check the input is handed out first, so a single user pays for no second one.
/// </summary>
internal sealed class FreshCopies<T>(T first, Func<T> make)
    where T : class
{
    private T? unused = first;

    public T Take() => Interlocked.Exchange(ref unused, null) ?? make();

    /// <summary>A copy that is only to be read, and only at once.</summary>
    public T Peek() => unused ??= make();
}
