using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>Judges a claim that has been taken on trial: can every train under way still finish?</summary>
internal interface IDeadlockRule
{
    /// <summary>Where the last plan met other trains. A change in one of these places may turn a refusal into a grant.</summary>
    ReadOnlySpan<Place> Met { get; }

    /// <summary>Whether the train, by standing where its authority ends, would block nobody.</summary>
    bool IsAtRefuge(Authority train);

    /// <summary>Looks for a way out for the train and those in its way. Nothing changes until the plan is adopted.</summary>
    /// <param name="refuge">The node on its route at which the train would next block nobody.</param>
    /// <returns>Null if there is one; else what stands in the way.</returns>
    Obstruction? Plan(Authority train, out int refuge);

    /// <returns>The stations at which the last plan frees a booked platform.</returns>
    ReadOnlySpan<Node> Adopt();

    /// <summary>The train whose turn it is by the plans adopted so far. It may go on even where no new plan is found.</summary>
    Authority? First();

    /// <summary>Whether the claim that the first train has on trial is the one that its turn provides for.</summary>
    bool IsAsPlanned(Authority first);

    /// <summary>The train has left the network.</summary>
    /// <returns>The station at which that frees a booked platform.</returns>
    Node? Forget(Authority train);

    List<MoveState> Save();

    void Restore(List<MoveState> saved, IReadOnlyList<Authority> trains);
}
