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

/// <summary>One train in one run: it asks for track, has its driver take it to the end of it, and stands where it must.</summary>
internal sealed class Train : IWhereabouts
{
    private readonly Railway railway;
    private readonly Clock clock;
    private readonly IDriver driver;
    private Movement movement;
    private Tally tally;

    // Nodes of the route: where it last came to a stand, and where an event will make it.
    private int stoodAt = -1;
    private int haltAt = -1;
    private long decideAt;
    private long remindAt = Clock.Never;

    public Train(int index, Itinerary itinerary, Railway railway)
    {
        (this.railway, clock) = (railway, railway.Clock);
        Authority = new Authority(index, itinerary, this);
        driver = railway.Strategies.Driver(itinerary, railway.Line, clock);
        ReadyAt = decideAt = Math.Max(clock.Now, clock.TickAt(itinerary.Service.Departure));
        movement = Movement.Standing(clock.Now, 0);
        Sleep();
    }

    public Authority Authority { get; }

    public Clock Clock => clock;

    public int Index => Authority.TrainIndex;

    /// <summary>The number that users see, counted from 1 in input order.</summary>
    public int Id => Index + 1;

    public Itinerary Itinerary => Authority.Itinerary;

    public string Name => Itinerary.Service.Name;

    public TrainStatus Status { get; private set; }

    public bool IsFinished => Status >= TrainStatus.Arrived;

    /// <summary>The tick at which it arrived, was removed or was found stalled.</summary>
    public long FinishedAt { get; private set; } = Clock.Never;

    public ref readonly Movement Movement => ref movement;

    public ref readonly Tally Tally => ref tally;

    public long Position => movement.PositionAt(clock.Now);

    public long ReadyAt { get; private set; }

    /// <summary>The tick since which weather has kept it from starting, or never.</summary>
    public long SlippingSince { get; private set; } = Clock.Never;

    /// <summary>What it waited for when it was found stalled.</summary>
    public Obstruction? StalledBy { get; private set; }

    private Route Route => Authority.Route;

    public void Wake()
    {
        Status = TrainStatus.UnderWay;
        if (clock.Now >= remindAt)
        {
            remindAt = Clock.Never;
            railway.Signalling.Remind(Authority);
        }

        if (clock.Now >= decideAt)
        {
            Decide();
            return;
        }

        railway.Signalling.Release(Authority, Position);
        Sleep();
    }

    public void Granted()
    {
        EndWait();
        Decide();
    }

    public void Refused(Obstruction obstruction, long remindAt)
    {
        this.remindAt = remindAt;
        if (tally.WaitsFor != obstruction)
        {
            SetWait(obstruction);
        }

        if (obstruction is { Reason: WaitReason.RailClosed, Place.Rail: { } rail })
        {
            StrikeFrom(rail, closures: true);
        }

        if (clock.Now >= decideAt)
        {
            Decide();
        }
        else
        {
            Sleep();
        }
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
                decideAt = clock.Now;
                Sleep();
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
        Move(Movement.Standing(clock.Now, Position));
        railway.Signalling.Leave(Authority);
        (Status, FinishedAt, decideAt) = (status, clock.Now, Clock.Never);
        Sleep();
    }

    public TrainState Save() =>
        new(Status, movement, Authority.Save(), driver.State, tally.Save(), stoodAt, haltAt, decideAt, remindAt, ReadyAt, SlippingSince, FinishedAt, ObstructionState.Of(StalledBy));

    public void Restore(TrainState state, IReadOnlyList<Authority> trains)
    {
        (Status, movement, _, driver.State, _, stoodAt, haltAt, decideAt, remindAt, ReadyAt, SlippingSince, FinishedAt, _) = state;
        (tally, StalledBy) = (Tally.From(state.Tally, trains), state.StalledBy?.Among(trains));
        Authority.Restore(state.Authority);
        Sleep();
    }

    private void Decide()
    {
        (long position, long speed) = (Position, movement.SpeedAt(clock.Now));
        if (speed == 0 && Authority.End - position < BrakingCurve.Tolerance)
        {
            StandOnTheMark();
            return;
        }

        if (position >= Authority.NextRelease)
        {
            railway.Signalling.Release(Authority, position);
        }

        if (!Authority.Request.IsOpen && !MustStandAtEnd() && driver.NeedsAuthority(position, speed, Authority.End) && !IsHaltedByEvent())
        {
            // The answer comes later in this tick, and the decision with it.
            decideAt = clock.Now;
            railway.Signalling.Ask(Authority);
            return;
        }

        Move(driver.Drive(position, speed, Authority.End));
        SlippingSince = movement.IsStanding ? Math.Min(SlippingSince, clock.Now) : Clock.Never;
        decideAt = movement.Until;
        Sleep();
    }

    private bool MustStandAtEnd() =>
        Authority.EndsAtNode && stoodAt != Authority.NodeAhead && (haltAt == Authority.NodeAhead || Itinerary.StandsAt(Authority.NodeAhead));

    private bool IsHaltedByEvent()
    {
        bool halts = Authority.EndsAtNode && stoodAt != Authority.NodeAhead && CausesAt(Authority.NodeAhead).Count > 0;
        haltAt = halts ? Authority.NodeAhead : haltAt;
        return halts;
    }

    private void StandOnTheMark()
    {
        if (!movement.IsStanding || movement.Position != Authority.End || stoodAt < 0)
        {
            Move(Movement.Standing(clock.Now, Authority.End));
        }

        if (Authority.EndsAtNode && stoodAt != Authority.NodeAhead)
        {
            BeginStand(Authority.NodeAhead);
        }

        railway.Signalling.Release(Authority, Authority.End);
        bool isReady = clock.Now >= ReadyAt;
        if (isReady && Authority.EndsAtNode && Authority.NodeAhead == Route.Legs)
        {
            Finish(TrainStatus.Arrived);
            return;
        }

        decideAt = isReady ? Clock.Never : ReadyAt;
        if (isReady && !Authority.Request.IsOpen)
        {
            railway.Signalling.Ask(Authority);
        }

        Sleep();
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

        ReadyAt = clock.TickAt(Itinerary.LeavesAt(node, clock.Time + stand));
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

    private void Move(in Movement next)
    {
        movement = next;
        foreach (Observer observer in railway.Observers)
        {
            observer.Moved(this);
        }
    }

    private void EndWait()
    {
        remindAt = Clock.Never;
        if (tally.WaitsFor is not null)
        {
            SetWait(null);
        }
    }

    private void SetWait(Obstruction? obstruction)
    {
        tally.WaitFor(obstruction, clock.Now);
        foreach (Observer observer in railway.Observers)
        {
            observer.Obstructed(this, obstruction);
        }
    }

    private void Sleep()
    {
        long release = Authority.NextRelease <= Authority.End ? movement.TickReaching(Authority.NextRelease) : Clock.Never;
        railway.Agenda.Set(Index, Math.Min(Math.Min(decideAt, remindAt), release));
    }
}
