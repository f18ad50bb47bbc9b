using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>Grants everything, a leg at a time: each train runs as if it were alone.</summary>
internal sealed class OpenLine : ISignalling
{
    private readonly Stack<Authority> asking = new();

    public void Ask(Authority train) => asking.Push(train);

    public Authority? GrantNext()
    {
        if (!asking.TryPop(out Authority? train))
        {
            return null;
        }

        int leg = train.NodeAhead;
        train.Push(new Claim(ClaimKind.Block, leg, 0, (short)(train.Route.Rails[leg].Blocks - 1)));
        if (train.Route.Nodes[leg + 1].IsStation)
        {
            train.Push(new Claim(ClaimKind.Platform, leg + 1));
        }

        // Nobody else needs the track, so nothing is kept to be freed later.
        Leave(train);
        return train;
    }

    public void Leave(Authority train)
    {
        while (train.Count > 0)
        {
            train.PopOldest();
        }
    }

    public void Release(Authority train, long head)
    {
    }

    public void Remind(Authority train)
    {
    }

    public void Withdraw(Authority train)
    {
    }

    public void SetClosure(Rail rail, Closure closure)
    {
    }
}
