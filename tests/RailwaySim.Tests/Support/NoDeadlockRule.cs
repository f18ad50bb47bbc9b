using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Tests.Support;

/// <summary>Grants whatever is free.</summary>
internal class NoDeadlockRule : IDeadlockRule
{
    public virtual ReadOnlySpan<Place> Met => [];

    public bool IsAtRefuge(Authority train) => false;

    public virtual Obstruction? Plan(Authority train, out int refuge)
    {
        refuge = train.NodeAhead;
        return null;
    }

    public virtual ReadOnlySpan<Node> Adopt() => [];

    public Authority First() => null;

    public bool IsAsPlanned(Authority first) => true;

    public Node Forget(Authority train) => null;

    public List<MoveState> Save() => throw new NotSupportedException();

    public void Restore(List<MoveState> saved, IReadOnlyList<Authority> trains) => throw new NotSupportedException();
}
