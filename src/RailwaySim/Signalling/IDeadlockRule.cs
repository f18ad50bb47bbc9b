namespace RailwaySim.Signalling;

/// <summary>Judges a claim that has been taken on trial: can every train under way still finish?</summary>
internal interface IDeadlockRule
{
    /// <summary>Where the last search met other trains. A change in one of these places may turn a refusal into a grant.</summary>
    ReadOnlySpan<Place> Met { get; }

    /// <summary>The trains to which the last plan promised another platform, each with the promise that it had.</summary>
    ReadOnlySpan<Rebooking> Rebooked { get; }

    /// <summary>Whether the train, by standing where its authority ends, would block nobody.</summary>
    bool IsAtRefuge(Authority train);

    /// <summary>Plans a way out for the train and those in its way.</summary>
    /// <param name="refuge">The node on its route at which the train will next block nobody.</param>
    /// <returns>Null if there is one; else what stands in the way, and nothing has changed.</returns>
    Obstruction? Plan(Authority train, out int refuge);

    /// <summary>Drops the last plan, because the claim is not granted after all.</summary>
    void Undo();

    /// <summary>The train has left the network.</summary>
    void Forget(Authority train);
}
