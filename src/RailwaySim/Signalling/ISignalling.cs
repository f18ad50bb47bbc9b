using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>Decides who may have which track. Within a tick, all trains release and ask before any is served.</summary>
internal interface ISignalling
{
    /// <summary>Asks for the next piece of the route. The request stands until it is granted or withdrawn.</summary>
    void Ask(Authority train);

    /// <summary>Weighs a standing request again, for a reason that the signaller would not notice.</summary>
    void Remind(Authority train);

    void Withdraw(Authority train);

    /// <summary>Serves requests in order until one is granted, and returns that train; null when no more can be.</summary>
    Authority? GrantNext();

    /// <summary>Frees what the tail has left when the head is at a position.</summary>
    void Release(Authority train, long head);

    /// <summary>Frees everything that a train holds.</summary>
    void Leave(Authority train);

    void SetClosure(Rail rail, Closure closure);
}

internal enum Closure : byte
{
    Open,
    ForAWhile,
    ForGood,
}

internal interface ISignallingObserver
{
    void Claimed(Authority train, Claim claim);

    /// <summary>Claims are freed in the order in which they were taken.</summary>
    void Freed(Authority train, Claim claim);

    /// <param name="remindAt">The tick at which to <see cref="ISignalling.Remind"/> the signaller, or never.</param>
    void Refused(Authority train, Obstruction obstruction, long remindAt);
}
