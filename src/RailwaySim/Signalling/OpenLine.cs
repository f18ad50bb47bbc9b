using RailwaySim.Motion;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>Grants every rail that is not closed, a leg at a time: each train runs as if it were alone.</summary>
internal sealed class OpenLine(ISignallingObserver observer) : ISignalling
{
    private readonly List<Authority> asking = [];
    private readonly List<Authority> shutOut = [];
    private readonly HashSet<Rail> closed = [];

    public void Ask(Authority train)
    {
        train.Request.IsOpen = true;
        asking.Add(train);
    }

    public Authority? GrantNext()
    {
        while (asking is [.., var train])
        {
            asking.RemoveAt(asking.Count - 1);
            (int leg, Rail rail) = (train.NodeAhead, train.Route.Rails[train.NodeAhead]);
            if (closed.Count > 0 && closed.Contains(rail))
            {
                shutOut.Add(train);
                observer.Refused(train, new Obstruction(WaitReason.RailClosed, Place.Of(rail), null), Clock.Never);
                continue;
            }

            train.Push(new Claim(ClaimKind.Block, leg, 0, (short)(rail.Blocks - 1)));
            if (train.Route.Nodes[leg + 1].IsStation)
            {
                train.Push(new Claim(ClaimKind.Platform, leg + 1));
            }

            // Nobody else needs the track, so nothing is kept to be freed later.
            Leave(train);
            train.Request.IsOpen = false;
            return train;
        }

        return null;
    }

    public void Leave(Authority train)
    {
        while (train.Count > 0)
        {
            train.PopOldest();
        }
    }

    public void Withdraw(Authority train)
    {
        train.Request.IsOpen = false;
        shutOut.Remove(train);
        asking.Remove(train);
    }

    public void SetClosure(Rail rail, Closure closure)
    {
        if (closure != Closure.Open)
        {
            closed.Add(rail);
        }
        else if (closed.Remove(rail))
        {
            asking.AddRange(shutOut);
            shutOut.Clear();
        }
    }

    public void Release(Authority train, long head) { }

    public void Remind(Authority train) { }
}
