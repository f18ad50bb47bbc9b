using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

internal enum TrainStatus : byte
{
    Scheduled,
    UnderWay,
    Arrived,
    Removed,
    Stalled,
}

/// <summary>
/// A train of the timetable, from its departure to its arrival: it keeps to its route, and stands for its calls and for
/// events.
/// </summary>
internal sealed class Train : MovingTrain, IWhereabouts
{
    private readonly Railway railway;
    private readonly IDriver driver;
    private Tally tally;

    // Nodes of the route: where it last came to a stand, and where an event will make it.
    private int stoodAt = -1;
    private int haltAt = -1;

    public Train(int index, Itinerary itinerary, Railway railway)
        : base(index, railway.Loop)
    {
        this.railway = railway;
        Authority = new Authority(index, itinerary, this);
        driver = railway.Strategies.Driver(itinerary, railway.Line, Clock);
        ReadyAt = DecideAt = Math.Max(Clock.Now, Clock.TickAt(itinerary.Service.Departure));
        Sleep();
    }

    public Authority Authority { get; }

    /// <summary>The number that users see, counted from 1 in input order.</summary>
    public int Id => Index + 1;

    public Itinerary Itinerary => Authority.Itinerary;

    public string Name => Itinerary.Service.Name;

    public TrainStatus Status { get; private set; }

    public bool IsFinished => Status >= TrainStatus.Arrived;

    /// <summary>The tick at which it arrived, was removed or was found stalled.</summary>
    public long FinishedAt { get; private set; } = Clock.Never;

    public ref readonly Tally Tally => ref tally;

    public long ReadyAt { get; private set; }

    /// <summary>The tick since which weather has kept it from starting, or never.</summary>
    public long SlippingSince { get; private set; } = Clock.Never;

    /// <summary>What it waited for when it was found stalled.</summary>
    public Obstruction? StalledBy { get; private set; }

    protected override long EndOfAuthority => Authority.End;

    protected override long NextRelease => Authority.NextRelease;

    private Route Route => Authority.Route;

    public override void Wake()
    {
        Status = TrainStatus.UnderWay;
        base.Wake();
    }

    public override void Granted()
    {
        EndWait();
        base.Granted();
    }

    public void Refused(Obstruction obstruction, long remindAt)
    {
        if (tally.WaitsFor != obstruction)
        {
            SetWait(obstruction);
        }

        if (obstruction is { Reason: WaitReason.RailClosed, Place.Rail: { } rail })
        {
            StrikeFrom(rail, closures: true);
        }

        GoOnWithout(remindAt);
    }

    /// <summary>Notes the speed restrictions, or the closures, in force on a rail.</summary>
    public void StrikeFrom(Rail rail, bool closures)
    {
        foreach (RailDisruption disruption in railway.Active.On(rail))
        {
            if (disruption.Closes == closures)
            {
                Strike(disruption);
            }
        }
    }

    /// <summary>Has the driver look again if conditions have changed on a rail under the train or granted to it.</summary>
    public void Notice(HashSet<Rail> changed)
    {
        long tail = Position - Itinerary.Service.Consist.Length.Nanometres;
        for (int leg = Authority.Leg; leg >= 0 && Route.Offsets[leg + 1] >= tail; leg--)
        {
            if (changed.Contains(Route.Rails[leg]))
            {
                if (Authority.Count > 0 && leg >= Authority[0].Index)
                {
                    StrikeFrom(Route.Rails[leg], closures: false);
                }

                driver.LookAgain();
                DecideAgain();
            }
        }
    }

    /// <summary>A train that is still braking for a node can stop for a signal that has just failed there.</summary>
    public void Notice(SignalFailure failure)
    {
        int node = Authority.NodeAhead;
        if (Authority.Request.IsOpen && Authority.EndsAtNode && stoodAt != node && Route.Nodes[node] == failure.Node)
        {
            haltAt = node;
            railway.Signalling.Withdraw(Authority);
            EndWait();
        }
    }

    public void Finish(TrainStatus status)
    {
        if (Authority.Request.IsOpen)
        {
            railway.Signalling.Withdraw(Authority);
        }

        StalledBy = tally.WaitsFor;
        EndWait();
        Move(Movement.Standing(Clock.Now, Position));
        railway.Signalling.Leave(Authority);
        (Status, FinishedAt, DecideAt) = (status, Clock.Now, Clock.Never);
        Sleep();
    }

    public TrainState Save() =>
        new(
            Status,
            Movement,
            Authority.Save(),
            driver.State,
            tally.Save(),
            stoodAt,
            haltAt,
            DecideAt,
            RemindAt,
            ReadyAt,
            SlippingSince,
            FinishedAt,
            ObstructionState.Of(StalledBy)
        );

    public void Restore(TrainState state, IReadOnlyList<Authority> trains)
    {
        (Status, _, _, driver.State, _, stoodAt, haltAt, _, _, ReadyAt, SlippingSince, FinishedAt, _) = state;
        (tally, StalledBy) = (Tally.From(state.Tally, trains), state.StalledBy?.Among(trains));
        Authority.Restore(state.Authority);
        Resume(state.Movement, state.DecideAt, state.RemindAt);
    }

    protected override bool TryAsk(long position, long speed)
    {
        bool asks =
            !Authority.Request.IsOpen
            && !MustStandAtEnd()
            && driver.NeedsAuthority(position, speed, Authority.End)
            && !IsHaltedByEvent();
        if (asks)
        {
            railway.Signalling.Ask(Authority);
        }

        return asks;
    }

    protected override void Remind() => railway.Signalling.Remind(Authority);

    protected override void Release(long head) => railway.Signalling.Release(Authority, head);

    protected override Movement Drive(long position, long speed)
    {
        Movement next = driver.Drive(position, speed, Authority.End);
        SlippingSince = next.IsStanding ? Math.Min(SlippingSince, Clock.Now) : Clock.Never;
        return next;
    }

    protected override void StandOnTheMark()
    {
        if (!Movement.IsStanding || Movement.Position != Authority.End || stoodAt < 0)
        {
            Move(Movement.Standing(Clock.Now, Authority.End));
        }

        if (Authority.EndsAtNode && stoodAt != Authority.NodeAhead)
        {
            BeginStand(Authority.NodeAhead);
        }

        Release(Authority.End);
        bool isReady = Clock.Now >= ReadyAt;
        if (isReady && Authority.EndsAtNode && Authority.NodeAhead == Route.Legs)
        {
            Finish(TrainStatus.Arrived);
            return;
        }

        DecideAt = isReady ? Clock.Never : ReadyAt;
        if (isReady && !Authority.Request.IsOpen)
        {
            railway.Signalling.Ask(Authority);
        }

        Sleep();
    }

    protected override void Move(in Movement next)
    {
        base.Move(next);
        foreach (Observer observer in railway.Observers)
        {
            observer.Moved(this);
        }
    }

    private bool MustStandAtEnd() =>
        Authority.EndsAtNode
        && stoodAt != Authority.NodeAhead
        && (haltAt == Authority.NodeAhead || Itinerary.StandsAt(Authority.NodeAhead));

    private bool IsHaltedByEvent()
    {
        bool halts = Authority.EndsAtNode && stoodAt != Authority.NodeAhead && CausesAt(Authority.NodeAhead).Count > 0;
        haltAt = halts ? Authority.NodeAhead : haltAt;
        return halts;
    }

    private void BeginStand(int node)
    {
        stoodAt = node;
        if (Authority.HasPlatform)
        {
            Authority.DrawUp();
            driver.DrawUp(node, Authority.OverhangAt(node));
        }

        SimTime stand = Itinerary.DwellAt(node) + railway.Draws.ExtraStand(Index, node);
        foreach (Cause cause in CausesAt(node))
        {
            stand += cause is Hazard hazard ? hazard.Duration : ((NodeDisruption)cause).Stop;
            Strike(cause);
        }

        ReadyAt = Clock.TickAt(Itinerary.LeavesAt(node, Clock.Time + stand));
    }

    private List<Cause> CausesAt(int node)
    {
        List<Cause> causes = railway.Causes;
        causes.Clear();
        railway.Draws.AddStriking(Index, node, causes);
        foreach (NodeDisruption disruption in railway.Active.At(Route.Nodes[node]))
        {
            if (disruption is SignalFailure || Itinerary.CallsAt(node))
            {
                causes.Add(disruption);
            }
        }

        return causes;
    }

    private void Strike(Cause cause)
    {
        // A hazard can hold a train again on a second visit; a disruption counts once, however many rails it covers.
        if (tally.Add(cause) || cause is not RailDisruption)
        {
            foreach (Observer observer in railway.Observers)
            {
                observer.Struck(this, cause);
            }
        }
    }

    private void EndWait()
    {
        RemindAt = Clock.Never;
        if (tally.WaitsFor is not null)
        {
            SetWait(null);
        }
    }

    private void SetWait(Obstruction? obstruction)
    {
        tally.WaitFor(obstruction, Clock.Now);
        foreach (Observer observer in railway.Observers)
        {
            observer.Obstructed(this, obstruction);
        }
    }
}
