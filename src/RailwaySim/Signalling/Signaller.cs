using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

internal interface ISignallingObserver
{
    /// <summary>Whether anybody wants to hear of claims, which take some work to put into words.</summary>
    bool WantsClaims { get; }

    /// <summary>Whether that includes the claims of what never runs out.</summary>
    bool KeepsHistory { get; }

    void Claimed(Authority train, Claim claim);

    void Freed(Authority train, Claim claim);

    void Refused(Authority train, Obstruction obstruction);

    /// <summary>A train that this one may be holding for has arrived.</summary>
    void LinkChanged(Authority train);
}

/// <summary>Is told of every hold that is taken and freed, also of those that results do not show.</summary>
internal interface IHoldObserver
{
    void Taken(Authority train, int hold);

    void Freed(Authority train, int hold);
}

/// <summary>What a signaller works with.</summary>
/// <param name="Trains">The run's own list, by index. It may grow.</param>
internal sealed record SignallerContext(
    ITrackModel Model,
    Clock Clock,
    Restrictions Restrictions,
    List<Authority> Trains,
    ISignallingObserver Observer
);

/// <summary>
/// Grants trains their paths step by step, and takes the track back behind them. Within a tick, all trains release and ask before
/// any is served. A subclass says whose turn it is.
/// </summary>
internal abstract class Signaller(SignallerContext context)
{
    private readonly Clock clock = context.Clock;
    private readonly PriorityQueue<Authority, Rank> due = new();

    /// <summary>The tick at which the signaller has something to do though no train has asked; or never.</summary>
    public Tick NextReview { get; protected set; } = Tick.Never;

    public IHoldObserver? HoldObserver { get; set; }

    protected SignallerContext Context { get; } = context;

    protected Occupancy Occupancy { get; } = new(context.Model.ResourceCount);

    protected PlanTime Now => PlanTime.Of(clock.Time);

    /// <summary>The path that a train will take, as far as the signaller has settled it.</summary>
    public virtual TrainPath PathAhead(Authority train) => train.Path;

    /// <summary>How a train runs when it is on time, if the signaller has worked that out.</summary>
    public virtual OnTimeRun? OnTimeRunOf(Authority train) => null;

    /// <summary>Has the cache fetch what the signaller keeps of a train.</summary>
    public virtual void PrefetchEntryOf(int train) { }

    /// <summary>Has the cache fetch a train's places in the queues of what it holds and needs next.</summary>
    public virtual void PrefetchTurnsOf(Authority train) { }

    /// <summary>Asks for the next step. The request stands until it is granted or withdrawn.</summary>
    public virtual void Ask(Authority train)
    {
        train.IsAsking = true;
        train.AskedAt = Now;
        train.RouteSetAt = null;
        MakeDue(train);
    }

    /// <summary>A train has come to a stand, and says when it expects to go on.</summary>
    public virtual void Expect(Authority train, PlanTime time) => train.StandsUntil = time;

    /// <summary>A signaller that keeps no plan knows of no links, so its trains run as if they had none.</summary>
    public virtual bool HasLinks(int train) => false;

    /// <summary>A train with links has come to a call, or has arrived.</summary>
    public virtual void NoteStand(Authority train) { }

    /// <summary>What a train with links still holds for at a stand, if it could have left at a time.</summary>
    public virtual LinkWait? LinkWaitOf(Authority train, PlanTime ready) => null;

    /// <summary>Serves requests in order until one is granted, and returns that train; null when no more can be.</summary>
    public Authority? GrantNext()
    {
        while (NextDue() is { } train)
        {
            if (!train.IsAsking)
            {
                continue;
            }

            if (Weigh(train) is not { } obstruction)
            {
                train.IsAsking = false;
                train.GrantedAt = Now;
                train.StandsUntil = null;
                train.RouteSetAt = null;
                Grant(train);
                return train;
            }

            Context.Observer.Refused(train, obstruction);
        }

        return null;
    }

    /// <summary>Frees what the tail has left when the head is at a position.</summary>
    public virtual void Release(Authority train, Position head)
    {
        for (int index = 0; train.NextRelease <= head;)
        {
            if (train.Held[index].FreedAt <= head)
            {
                Free(train, index);
            }
            else
            {
                index++;
            }
        }
    }

    /// <summary>Takes a train off the network for good.</summary>
    public virtual void Leave(Authority train, bool hasArrived)
    {
        train.IsAsking = false;
        while (train.Held.Length > 0)
        {
            Free(train, 0);
        }
    }

    /// <summary>The signaller learns of a disruption, which may begin later.</summary>
    public virtual void Learn(Restriction restriction) => Context.Restrictions.Add(restriction);

    /// <summary>A disruption has ended, or has been called off.</summary>
    public virtual void Forget(Restriction restriction)
    {
        Context.Restrictions.Remove(restriction);
        if (restriction.Closes)
        {
            MakeAllDue();
        }
    }

    /// <summary>Whether a closure that bars a train's next step will ever end.</summary>
    public virtual bool WillOpenFor(Authority train) => !OpeningOf(train.Path, train.Granted).IsNever;

    /// <summary>Has a train's request weighed again in this tick, if it has one.</summary>
    public void MakeDue(Authority train)
    {
        if (train.IsAsking && !train.IsDue)
        {
            train.IsDue = true;
            due.Enqueue(train, train.Rank);
        }
    }

    /// <returns>Null if the train may have its next step now.</returns>
    protected abstract Obstruction? Weigh(Authority train);

    /// <summary>Extends the authority of a train that may have its next step.</summary>
    protected abstract void Grant(Authority train);

    protected virtual void Review() { }

    protected virtual void Freed(Authority train, HeldResource resource) { }

    protected void MakeAllDue()
    {
        foreach (Authority train in Context.Trains)
        {
            MakeDue(train);
        }
    }

    /// <summary>The closure that bars a step at present, if one does.</summary>
    protected Obstruction? ClosureOf(TrainPath path, int step) =>
        Context.Restrictions.Closures > 0 && OpeningOf(path, step) > Now ? Obstruction.Closure(path, step) : null;

    protected PlanTime OpeningOf(TrainPath path, int step) => Context.Restrictions.Opening(path, step, Now);

    /// <summary>Gives a train one hold of the step that its authority has just been extended by.</summary>
    protected void Take(Authority train, int hold, ResourceId resource, int turnaround = 0)
    {
        if (resource.Exists)
        {
            Occupancy.Take(train.TrainIndex, resource, turnaround);
        }
        else if (!Context.Observer.KeepsHistory)
        {
            // Nobody competes for it and nobody will read of it, so the train need not wake to free it.
            return;
        }

        train.Add(new HeldResource(hold, resource, train.Path.FreedInPassing(in train.Path.Holds[hold])));
        HoldObserver?.Taken(train, hold);
        if (Context.Observer.WantsClaims && Context.Model.ClaimOf(train.Path, hold) is { } claim)
        {
            Context.Observer.Claimed(train, claim);
        }
    }

    /// <summary>
    /// Once a train has taken a step on which it turns back, it no longer stands on what it took before the stand.
    /// </summary>
    protected void FreeBehindReversal(Authority train)
    {
        while (train.Held is [var oldest, ..] && train.Path.Holds[oldest.Hold].Step < train.Granted - 2)
        {
            Free(train, 0);
        }
    }

    /// <summary>
    /// A review that is due comes first, so that a late train does not take track that should now go to another.
    /// </summary>
    private Authority? NextDue()
    {
        if (NextReview <= clock.Now)
        {
            Review();
        }

        if (due.Count == 0)
        {
            return null;
        }

        Authority train = due.Dequeue();
        train.IsDue = false;
        return train;
    }

    protected void Free(Authority train, int index)
    {
        HeldResource held = train.Held[index];
        train.RemoveAt(index);
        HoldObserver?.Freed(train, held.Hold);
        if (held.Resource.Exists)
        {
            Occupancy.Free(held.Resource);
            Freed(train, held);
        }

        if (Context.Observer.WantsClaims && Context.Model.ClaimOf(train.Path, held.Hold) is { } claim)
        {
            Context.Observer.Freed(train, claim);
        }
    }
}
