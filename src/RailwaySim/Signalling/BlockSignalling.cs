using RailwaySim.Motion;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// Signalling by blocks, platforms and junctions. A block takes one train, a track one direction at a time, and a junction
/// is granted only together with the block beyond it. Keeping trains apart is done here, whatever the deadlock rule says.
/// </summary>
internal sealed class BlockSignalling : ISignalling
{
    private readonly Occupancy occupancy;
    private readonly IDeadlockRule rule;
    private readonly RequestQueue queue;
    private readonly Arbiter arbiter;
    private readonly Overtaking overtaking;
    private readonly OriginLines lines = new();
    private readonly Clock clock;
    private readonly ISignallingObserver observer;

    public BlockSignalling(Network network, Clock clock, ISignallingObserver observer, IDeadlockRule? rule = null)
    {
        (this.clock, this.observer) = (clock, observer);
        occupancy = new Occupancy(network);
        this.rule = rule ?? new RefugeRule(network, occupancy);
        queue = new RequestQueue(network);
        arbiter = new Arbiter(this.rule, queue, occupancy);
        overtaking = new Overtaking(network, occupancy, clock);
    }

    public void Ask(Authority train)
    {
        if (train.Leg < 0)
        {
            overtaking.Expect(train);
        }

        queue.Add(train.Request, clock.Now);
    }

    public void Remind(Authority train) => queue.MakeDue(train.Request);

    public void Withdraw(Authority train)
    {
        queue.Remove(train.Request);
        if (lines.Leave(train.Request) is { } next)
        {
            queue.MakeDue(next);
        }
    }

    public Authority? GrantNext()
    {
        while (arbiter.NextRequest() is { } request)
        {
            if (Serve(request) is not { } obstruction)
            {
                Withdraw(request.Train);
                return request.Train;
            }

            if (request.Train.Leg < 0)
            {
                lines.Join(request);
            }

            observer.Refused(
                request.Train,
                obstruction,
                obstruction.Reason == WaitReason.BeingOvertaken ? request.YieldsUntil : Clock.Never
            );
        }

        return null;
    }

    public void Release(Authority train, long head)
    {
        while (train.NextRelease <= head)
        {
            FreeOldest(train);
        }
    }

    public void Leave(Authority train)
    {
        while (train.Count > 0)
        {
            FreeOldest(train);
        }

        if (rule.Forget(train) is { } station)
        {
            queue.Notify(Place.Of(station));
        }
    }

    public void SetClosure(Rail rail, Closure closure)
    {
        if (occupancy.ClosureOf(rail) != closure)
        {
            occupancy.ClosureOf(rail) = closure;
            queue.Notify(Place.Of(rail));
        }
    }

    public SignallingState Save(IReadOnlyList<Authority> trains) =>
        new(occupancy.Save(), queue.Save(trains), [.. lines.All.Select(request => request.Train.TrainIndex)], rule.Save());

    /// <summary>The trains' own authorities must be restored first.</summary>
    public void Restore(SignallingState state, IReadOnlyList<Authority> trains)
    {
        occupancy.Restore(state.Occupants, trains);
        state.Requests.ForEach(request => queue.Restore(request, trains));
        state.InLine.ForEach(train => lines.Join(trains[train].Request));
        rule.Restore(state.Order, trains);
        foreach (Authority train in trains)
        {
            overtaking.Expect(train);
        }
    }

    private static Place PlaceOf(Authority train, Claim claim) =>
        claim.Kind == ClaimKind.Block ? Place.Of(train.Route.Rails[claim.Index]) : Place.Of(train.Route.Nodes[claim.Index]);

    private void FreeOldest(Authority train)
    {
        Claim claim = occupancy.FreeOldest(train);
        queue.Notify(PlaceOf(train, claim));
        observer.Freed(train, claim);
    }

    private Obstruction? Serve(Request request)
    {
        Authority train = request.Train;
        if (train.Leg < 0 && lines.LastBefore(request) is { } before)
        {
            return new Obstruction(WaitReason.InLine, Place.Of(train.Route.Nodes[0]), before);
        }

        if (train.EndsAtNode)
        {
            return ServeRail(request);
        }

        return train.LastBlock.Block + 1 < train.Route.Rails[train.Leg].Blocks ? ServeBlock(request) : ServePlatform(request);
    }

    private Obstruction? ServeBlock(Request request)
    {
        Authority train = request.Train;
        if (occupancy.InNextBlock(train) is { } ahead)
        {
            return queue.Wait(request, new Obstruction(WaitReason.TrainAhead, Place.Of(train.Route.Rails[train.Leg]), ahead));
        }

        // Moving up a track changes nothing about who must go before whom, so the deadlock rule has no say.
        Claim block = train.LastBlock with { Block = (short)(train.LastBlock.Block + 1) };
        occupancy.Take(train, block);
        observer.Claimed(train, block);
        return null;
    }

    private Obstruction? ServePlatform(Request request)
    {
        Authority train = request.Train;
        if (InTheWayAt(train, train.NodeAhead) is { } obstruction)
        {
            return queue.Compete(request, obstruction);
        }

        Authority.Reach mark = train.Mark();
        occupancy.Take(train, new Claim(ClaimKind.Platform, train.NodeAhead));
        return Confirm(request, mark, leavesRefuge: false);
    }

    private Obstruction? ServeRail(Request request)
    {
        Authority train = request.Train;
        int leg = train.NodeAhead;
        Rail rail = train.Route.Rails[leg];
        if (occupancy.ClosureOf(rail) != Closure.Open)
        {
            return queue.Wait(request, new Obstruction(WaitReason.RailClosed, Place.Of(rail), null));
        }

        if (!train.HasPlatform && InTheWayAt(train, leg) is { } atNode)
        {
            return queue.Compete(request, atNode);
        }

        if (train.TurnsBackAt(leg))
        {
            return TurnBack(request);
        }

        int own = rail.OwnTrack(train.Route.RunsFromA(leg));
        if (rail.Tracks <= 2 && !rail.HasPassingTrack)
        {
            return TryTrack(request, own);
        }

        return ChooseTrack(request, rail, own);
    }

    /// <summary>Tries the tracks without a slower train first, and the train's own before the others.</summary>
    private Obstruction? ChooseTrack(Request request, Rail rail, int own)
    {
        Authority train = request.Train;
        int leg = train.NodeAhead;
        int tracks = rail.Tracks + (rail.HasPassingTrack && overtaking.HasSlowerTrain(train, leg, own) ? 1 : 0);
        Obstruction? first = null;
        foreach (bool behindSlower in (ReadOnlySpan<bool>)[false, true])
        {
            for (int track = own; track < tracks; track = Math.Max(track + 1, Math.Min(2, rail.Tracks)))
            {
                if (overtaking.HasSlowerTrain(train, leg, track) == behindSlower)
                {
                    if (TryTrack(request, track) is not { } obstruction)
                    {
                        return null;
                    }

                    first ??= obstruction;
                }
            }
        }

        return first;
    }

    private Obstruction? TryTrack(Request request, int track)
    {
        Authority train = request.Train;
        int leg = train.NodeAhead;
        Rail rail = train.Route.Rails[leg];
        bool fromA = train.Route.RunsFromA(leg);
        if (occupancy.InTheWayOfEntering(train, rail, track, fromA) is { } other)
        {
            WaitReason reason = other.RunsFromA == fromA ? WaitReason.TrainAhead : WaitReason.OncomingTrain;
            return queue.Compete(request, new Obstruction(reason, Place.Of(rail), other.Train));
        }

        bool leavesRefuge = rule.IsAtRefuge(train);
        if (leavesRefuge && LetOvertake(request) is { } overtaken)
        {
            return overtaken;
        }

        Authority.Reach mark = train.Mark();
        if (!train.HasPlatform)
        {
            occupancy.Take(train, new Claim(train.Route.Nodes[leg].IsJunction ? ClaimKind.Junction : ClaimKind.Platform, leg));
        }

        occupancy.Take(train, new Claim(ClaimKind.Block, leg, (short)track));
        return Confirm(request, mark, leavesRefuge);
    }

    /// <summary>
    /// A train too long for the platform goes back on the track that its tail holds, and its old tail is its new head.
    /// </summary>
    private Obstruction? TurnBack(Request request)
    {
        Authority train = request.Train;
        Rail rail = train.Route.Rails[train.Leg];
        if (occupancy.On(rail, train.LastBlock.Track) is [.., var last] && last.Train != train)
        {
            return queue.Wait(request, new Obstruction(WaitReason.OncomingTrain, Place.Of(rail), last.Train));
        }

        Authority.Reach mark = train.Mark();
        occupancy.Take(train, new Claim(ClaimKind.Block, train.NodeAhead, train.LastBlock.Track));
        Obstruction? obstruction = Confirm(request, mark, leavesRefuge: false);
        while (obstruction is null && train.Count > 2)
        {
            FreeOldest(train);
        }

        return obstruction;
    }

    private Obstruction? InTheWayAt(Authority train, int index)
    {
        Node node = train.Route.Nodes[index];
        ReadOnlySpan<Occupant> others = occupancy.In(node);
        if (node.IsStation)
        {
            return others.Length < node.Platforms
                ? null
                : new Obstruction(WaitReason.NoPlatform, Place.Of(node), others[0].Train);
        }

        foreach (Occupant other in others)
        {
            if (!Occupancy.RunsBeside(other, train.Route, index))
            {
                return new Obstruction(WaitReason.JunctionInUse, Place.Of(node), other.Train);
            }
        }

        return null;
    }

    private Obstruction? LetOvertake(Request request)
    {
        Authority train = request.Train;
        bool hasWaitedEnough = request.IsOverdue || (request.YieldsUntil != 0 && clock.Now >= request.YieldsUntil);
        if (hasWaitedEnough || overtaking.CloseBehind(train) is not { } faster || train.Whereabouts.Position != train.End)
        {
            return null;
        }

        if (request.YieldsUntil == 0)
        {
            request.YieldsUntil = clock.Now + clock.TickAt(Overtaking.LongestWait);
        }

        queue.Watch(request, Place.Of(train.Route.Rails[train.NodeAhead]));
        return queue.Wait(
            request,
            new Obstruction(WaitReason.BeingOvertaken, Place.Of(train.Route.Nodes[train.NodeAhead]), faster)
        );
    }

    /// <summary>Keeps the claims taken since a mark if they are safe and fair, and gives them back if not.</summary>
    private Obstruction? Confirm(Request request, Authority.Reach mark, bool leavesRefuge)
    {
        Authority train = request.Train;
        if (arbiter.Weigh(request, leavesRefuge) is { } obstruction)
        {
            occupancy.GiveBack(train, mark);
            return obstruction;
        }

        for (int age = mark.Count; age < train.Count; age++)
        {
            Claim claim = train[age];
            queue.PassOver(request, PlaceOf(train, claim), claim.Kind == ClaimKind.Block && train.Route.RunsFromA(claim.Index));
            observer.Claimed(train, claim);
        }

        return null;
    }
}
