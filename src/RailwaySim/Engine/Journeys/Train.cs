using RailwaySim.Disruptions;
using RailwaySim.Engine.Ticking;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

internal enum TrainStatus : byte
{
    Scheduled,
    UnderWay,
    Arrived,
    Removed,
    Stalled,
}

/// <summary>
/// A train of the timetable, from its departure to its arrival: it follows the path that it is granted, and stands for its calls
/// and for events.
/// </summary>
internal sealed partial class Train : MovingTrain
{
    private readonly Railway railway;

    // Most trains are never held up, and a study makes all its trains anew for each day.
    private Tally? tally;

    // Only a train on the network has a driver.
    private IDriver? driver;
    private TrainPath? drivenPath;

    // The station at which the train last drew wholly off the rails, if it had no driver then.
    private Position drawnOffAt = Position.Nowhere;

    // Only a train on the network that may run slower than it can has a pacer.
    private Pacer? pacer;

    // Nodes of the route: where it last came to a stand, and where an event will make it.
    private int stoodAt = -1;
    private int haltAt = -1;

    // Under lineside signals, where the driver will see that a signal has cleared since it gave its warning.
    private Position seesClearAt = Position.Nowhere;

    public Train(Authority authority, Railway railway)
        : base(authority.TrainIndex, railway.Loop)
    {
        this.railway = railway;
        Authority = authority;
        ReadyAt = Tick.Max(Clock.Now, Clock.TickAt(Itinerary.Service.Departure));
        DecideAt = ReadyAt;
        Sleep();
    }

    public Authority Authority { get; }

    /// <summary>The number that users see, counted from 1 in input order.</summary>
    public int Id => Index + 1;

    public Itinerary Itinerary => Authority.Itinerary;

    /// <summary>The nodes that it passes, and where they lie on the path that it really takes.</summary>
    public Route Route => Authority.Route;

    public string Name => Itinerary.Service.Name;

    public TrainStatus Status { get; private set; }

    public bool IsFinished => Status >= TrainStatus.Arrived;

    /// <summary>The tick at which it arrived, was removed or was found stalled.</summary>
    public Tick FinishedAt { get; private set; } = Tick.Never;

    public IReadOnlyTally Tally => tally ?? Journeys.Tally.Empty;

    /// <summary>The tick at which its present or latest stand ends.</summary>
    public Tick ReadyAt { get; private set; }

    /// <summary>The tick since which weather has kept it from starting, or never.</summary>
    public Tick SlippingSince { get; private set; } = Tick.Never;

    /// <summary>What it waited for when it was found stalled.</summary>
    public Obstruction? StalledBy { get; private set; }

    /// <summary>How many of its connections it has left without, because it gave up or was told to.</summary>
    public int MissedConnections =>
        (railway.Signaller as PlanSignaller)?[Index].Connections?.Count(state => state.Status >= ConnectionStatus.Missed) ?? 0;

    /// <summary>The disruptions in force under its head.</summary>
    public ReadOnlySpan<RailDisruption> DisruptionsAtHead => railway.Active.In(Authority.Path.Profile.At(Head).Zone);

    /// <summary>As far as the driver knows.</summary>
    protected override Position EndOfAuthority => KnowsAuthority ? Authority.End : Authority.Path.StartOf(Authority.Granted - 1);

    protected override Position NextRelease => Authority.NextRelease;

    private IDriver Driver => driver ??= NewDriver();

    private Tally OwnTally => tally ??= new Tally();

    private TrainPath ExpectedPath => railway.Signaller.PathAhead(Authority);

    private LinesideSignals? Signals => Authority.Path.Profile.Signals;

    private bool KnowsAuthority => seesClearAt == Position.Nowhere;

    private Tick RouteSetAt => Authority.RouteSetAt is { } time ? Clock.TickAt(new SimTime(time.Microseconds)) : Tick.Never;

    private bool IsComingToNode => Authority.EndsAtNode && stoodAt != Authority.NodeAhead;

    public override void Wake()
    {
        if (IsUnhindered)
        {
            GoOnUnhindered();
            return;
        }

        if (Status == TrainStatus.Scheduled)
        {
            pacer = NewPacer();
        }

        Status = TrainStatus.UnderWay;
        LookForClearSignal();
        base.Wake();
    }

    public override void Granted()
    {
        if (pacer?.Chosen is { } chosen && (tally?.WaitsFor is not null || chosen.Profile != ExpectedPath.Profile.Fingerprint))
        {
            // The train has been held up, or is sent another way.
            pacer.Chosen = null;
        }

        if (Authority.AskedAt < Authority.GrantedAt && Signals is { } signals)
        {
            seesClearAt = SightingPoint(signals);
            LookForClearSignal();
        }

        EndWait();
        FollowPath();
        StrikeFrom(Authority.Path.Steps[Authority.Granted - 1].Zone, closures: false);
        if (railway.Active.Closures.Count > 0)
        {
            railway.Active.Closures.FindAll(GoesRound).ForEach(Strike);
        }

        if (!TryRunUnhindered())
        {
            base.Granted();
        }
    }

    public void Refused(Obstruction obstruction)
    {
        TakeUpDriving();
        if (Authority.RouteSetAt is not null && tally?.WaitsFor is not null)
        {
            // The setting of its route belongs to the wait that it is in.
            GoOnWithout(RouteSetAt);
            return;
        }

        obstruction = obstruction with { Signal = railway.Model.SignalBefore(Authority.Path, Authority.Granted) };
        if (tally?.WaitsFor != obstruction)
        {
            SetWait(obstruction);
        }

        if (obstruction is { Reason: WaitReason.RailClosed, Place.Rail: { } rail })
        {
            foreach (ZoneId zone in railway.Model.ZonesOf([rail], track: null))
            {
                StrikeFrom(zone, closures: true);
            }
        }

        GoOnWithout(RouteSetAt);
    }

    /// <summary>Has a train that holds for a link look again at a tick.</summary>
    public void LookAtLinks(Tick tick)
    {
        if (tally?.WaitsFor?.Reason is WaitReason.Vehicle or WaitReason.Connection)
        {
            DecideAt = Tick.Min(DecideAt, tick);
            Sleep();
        }
    }

    public void Finish(TrainStatus status)
    {
        StalledBy = tally?.WaitsFor;
        EndWait();
        Move(Movement.Standing(Clock.Now, Head));
        railway.Signaller.Leave(Authority, hasArrived: status == TrainStatus.Arrived);
        Status = status;
        FinishedAt = Clock.Now;
        DecideAt = Tick.Never;
        RemindAt = Tick.Never;
        driver = null;
        pacer = null;
        Sleep();
    }

    protected override bool TryAsk(Position position, TickSpeed speed)
    {
        pacer?.Steer(Driver, ExpectedPath, position, speed);
        bool asks =
            !Authority.IsAsking
            && KnowsAuthority
            && !MustStandAtEnd()
            && IsAtWarningPoint(position, speed)
            && !IsHaltedByEvent();
        if (asks)
        {
            railway.Signaller.Ask(Authority);
        }

        return asks;
    }

    protected override void Remind() => railway.Signaller.MakeDue(Authority);

    protected override void Release(Position head) => railway.Signaller.Release(Authority, head);

    protected override Movement Drive(Position position, TickSpeed speed)
    {
        Movement next = Driver.Drive(position, speed, EndOfAuthority, KnowsAuthority && MustStandAtEnd());
        next = pacer?.Cut(in next) ?? next;
        next = Signals is { } signals ? CutForSignals(in next, signals) : next;
        if (next.IsStanding || SlippingSince != Tick.Never)
        {
            SlippingSince = next.IsStanding ? Tick.Min(SlippingSince, Clock.Now) : Tick.Never;
            PlanTime starts = PlanTime.Of(next.IsStanding ? EndOfBadWeather() : Clock.Time);
            if (starts != Authority.StandsUntil)
            {
                railway.Signaller.Expect(Authority, starts);
            }
        }

        return next;
    }

    protected override void StandOnTheMark()
    {
        pacer?.Chosen = null;
        if (!Movement.IsStanding || Movement.Position != EndOfAuthority || stoodAt < 0)
        {
            Move(Movement.Standing(Clock.Now, EndOfAuthority));
        }

        if (IsComingToNode)
        {
            BeginStand(Authority.NodeAhead);
        }

        Authority.GiveUpOverlaps();
        Release(EndOfAuthority);
        bool isReady = Clock.Now >= ReadyAt;
        if (isReady && Authority.IsComplete)
        {
            NoteStandForLinks();
            Finish(TrainStatus.Arrived);
            return;
        }

        DecideAt = isReady ? Tick.Never : ReadyAt;
        if (isReady && !Authority.IsAsking && !HoldsForLink())
        {
            railway.Signaller.Ask(Authority);
        }

        Sleep();
    }

    protected override void Move(in Movement next)
    {
        base.Move(next);
        foreach (Observer observer in railway.DetailedObservers)
        {
            observer.Moved(this);
        }
    }

    /// <summary>
    /// Hands the driver the profile of the path, if the signaller has chosen another or the line has been altered.
    /// </summary>
    private void FollowPath()
    {
        if (drivenPath != Authority.Path)
        {
            drivenPath = Authority.Path;
            driver?.Follow(drivenPath.Profile);
        }
    }

    private IDriver NewDriver()
    {
        IDriver made = railway.NewDriver(Authority.Path);
        if (drawnOffAt != Position.Nowhere)
        {
            made.DrawUp(drawnOffAt, overhang: default);
        }

        return made;
    }

    private Pacer? NewPacer(ChosenPace? chosen = null)
    {
        Func<int, double>? slowRunning = railway.Draws.SlowsTrains ? SlowRunningTo : null;
        return Itinerary.Service.IsPaced || slowRunning is not null
            ? new Pacer(FindWorkingTimes(), railway.Line, Clock) { Chosen = chosen, SlowRunning = slowRunning }
            : null;
    }

    private double SlowRunningTo(int goal) => railway.Draws.SlowRunningTo(Index, goal);

    private WorkingTimes FindWorkingTimes()
    {
        TrainPath usual = railway.Model.UsualPath(Itinerary);

        // A train that is under way gets here while its state is loaded or its line is altered, when the plan may not be ready.
        OnTimeRun? planned = Status == TrainStatus.Scheduled ? railway.Signaller.OnTimeRunOf(Authority) : null;
        return planned?.WorkingTimesFor(Itinerary, usual) ?? new WorkingTimes(Itinerary, usual, Clock);
    }

    private bool IsAtWarningPoint(Position position, TickSpeed speed) =>
        Signals?.IsWarnedOf(Authority.End, Driver, position, speed) ?? Driver.NeedsAuthority(position, speed, Authority.End);

    /// <summary>Ends a movement where the driver will learn what a signal shows.</summary>
    private Movement CutForSignals(in Movement next, LinesideSignals signals) =>
        KnowsAuthority ? signals.Cut(in next, Authority.End)
        : next.IsStanding ? next
        : next with { Until = Tick.Min(next.Until, next.TickReaching(seesClearAt)) };

    /// <summary>
    /// Where the first signal comes into sight that can tell the driver of the step that has just been granted.
    /// </summary>
    private Position SightingPoint(LinesideSignals signals)
    {
        TrainPath path = Authority.Path;
        Position atStop = path.StartOf(Authority.Granted - 1);

        // Under two aspects, a main signal says nothing of the next one.
        bool isTwoAspect = path.Signalling.Kind == SignallingKind.TwoAspect;
        Position signal = isTwoAspect ? atStop : Position.Min(atStop, signals.NextFrom(Head));
        Speed approach = Speed.Min(path.Consist.TopSpeed, path.Profile.At(signal - BrakingCurve.Tolerance).Limit);
        double metres = Math.Min((signal - Position.Start).Metres, approach.MetresPerSecond * path.Signalling.Sight.Seconds);
        return signal - BrakingCurve.Tolerance - Length.FromMetres(double.IsNaN(metres) ? 0 : metres);
    }

    private void LookForClearSignal()
    {
        if (!KnowsAuthority && Head >= seesClearAt)
        {
            seesClearAt = Position.Nowhere;
        }
    }

    private bool MustStandAtEnd() => IsComingToNode && (Authority.EndsAtStand || haltAt == Authority.NodeAhead);

    private void BeginStand(int node)
    {
        stoodAt = node;
        stepFromStand = Authority.EndsAtStand ? Authority.Granted : NoStep;
        if (Authority.EndsAtPlatform)
        {
            DrawUp();
        }

        SimTime stand = Itinerary.DwellAt(node) + railway.Draws.ExtraStand(Index, node);
        foreach (Cause cause in CausesAt(node))
        {
            stand += cause is Hazard hazard ? hazard.Duration : ((NodeDisruption)cause).Stop;
            Strike(cause);
        }

        ReadyAt = Clock.TickAt(Itinerary.LeavesAt(node, Clock.Time + stand));
        railway.Signaller.Expect(Authority, PlanTime.Of(Clock.TimeAt(ReadyAt)));
        if (node > 0 && !Authority.IsComplete)
        {
            NoteStandForLinks();
        }
    }

    private void DrawUp()
    {
        Authority.DrawUp();
        Length overhang = Authority.Path.OverhangAt(Authority.Granted - 1);
        if (driver is null && overhang == default)
        {
            // The train may leave unhindered again, so a driver is not made only to be told of this.
            drawnOffAt = Authority.End;
        }
        else
        {
            Driver.DrawUp(Authority.End, overhang);
        }
    }

    private void NoteStandForLinks()
    {
        if (railway.Signaller.HasLinks(Index))
        {
            railway.Signaller.NoteStand(Authority);
        }
    }

    /// <summary>Whether a train that is ready to leave a stand must still wait for its vehicles or for a connection.</summary>
    private bool HoldsForLink()
    {
        if (!Authority.EndsAtStand || !railway.Signaller.HasLinks(Index))
        {
            return false;
        }

        if (railway.Signaller.LinkWaitOf(Authority, PlanTime.Of(Clock.TimeAt(ReadyAt))) is not { } wait)
        {
            EndWait();
            return false;
        }

        if (tally?.WaitsFor != wait.Obstruction)
        {
            SetWait(wait.Obstruction);
        }

        DecideAt = wait.Until.IsNever ? Tick.Never : Clock.TickAt(new SimTime(wait.Until.Microseconds));
        return true;
    }

    private void EndWait()
    {
        if (tally?.WaitsFor is not null)
        {
            SetWait(null);
        }
    }

    private void SetWait(Obstruction? obstruction)
    {
        OwnTally.WaitFor(obstruction, Clock.Now);
        foreach (Observer observer in railway.Observers)
        {
            observer.Obstructed(this, obstruction);
        }
    }
}
