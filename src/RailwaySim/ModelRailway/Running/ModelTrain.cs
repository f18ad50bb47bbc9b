using RailwaySim.Engine.Ticking;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// A rake as an interval on a path that is chosen switch by switch. Its legs are the pieces that it has locked, from under
/// its tail to the end of its authority. All its cars are on that one path, so it can neither tear nor take two ways.
/// </summary>
internal sealed class ModelTrain : MovingTrain
{
    // The head has passed a position once it is this far beyond it.
    private static readonly Length JustPast = new(1);

    private readonly Table table;

    /// <summary>Makes a train that stands, and holds no track yet.</summary>
    public ModelTrain(Table table, int id, Rake rake, Position head, Orders orders)
        : base(id, table)
    {
        this.table = table;
        Orders = orders;
        Request = new LockRequest(this);
        Rake = rake;
        StandAt(head);
    }

    public int Id => Index;

    public Rake Rake { get; private set; }

    public Orders Orders { get; private set; }

    /// <summary>How many cars have gone into a bin. The others keep their numbers.</summary>
    public int CarsLost { get; private set; }

    /// <summary>The pieces that it has locked. Only <see cref="Locks"/> changes them.</summary>
    public List<Leg> Legs { get; } = [];

    /// <summary>The position that the head may go to.</summary>
    public Position AuthorityEnd { get; set; }

    public LockRequest Request { get; }

    /// <summary>The switches ahead for which it has a route of its own.</summary>
    public Dictionary<End, OwnRoute> Routes { get; } = [];

    public Position Tail => Head - Rake.Length;

    public TickSpeed Speed => Movement.SpeedAt(Clock.Now);

    public bool WantsToMove => !Aim.IsZero;

    /// <summary>Whether it stands, and may not move without asking.</summary>
    public bool IsAtRest => Speed.IsZero && AuthorityEnd == Head;

    /// <summary>Where its head would stand if it braked in full from now on.</summary>
    public Position StoppingPlace => Head + ModelDriver.Curve.StoppingDistance(Speed);

    /// <summary>The inches that it has run since its last decision. The table has counted the rest.</summary>
    public double UncountedDistance => (Head - Movement.Position).Inches;

    protected override Position EndOfAuthority => AuthorityEnd;

    protected override Position NextRelease => Legs.Count > 1 ? Legs[0].End + Rake.Length + JustPast : Position.Nowhere;

    private TickSpeed Aim => ModelDriver.PerTick(Orders.Aim());

    private Leg? Bin => Legs[^1] is { Piece.Kind: PieceKind.Bin } bin ? bin : null;

    /// <summary>Whether it could still stand short of a position.</summary>
    public bool CanStopBefore(Position position) => StoppingPlace <= position - Car.Gap;

    /// <summary>The position of the head from which its locks reach less far ahead than the layout asks for.</summary>
    public Position LooksAheadAt()
    {
        if (Bin is not null)
        {
            return Position.Nowhere;
        }

        LockAhead wanted = table.Layout.LockAhead;
        Position byCount =
            wanted.Pieces == 0 ? Position.Nowhere
            : Legs.Count <= wanted.Pieces ? Position.BeforeAll
            : Legs[^wanted.Pieces].Start + JustPast;
        return Position.Min(byCount, Legs[^1].End - wanted.Span + JustPast);
    }

    /// <summary>A long train starts with its tail beyond the generator's hidden track, on the same line.</summary>
    public Leg LegAt(Position position) => Legs[Math.Max(0, Legs.FindLastIndex(leg => leg.Start <= position))];

    public void Follow(Orders orders)
    {
        Orders = orders;
        table.Signalling.Withdraw(this);
        DecideAgain();
    }

    /// <summary>Holds the train. One that is creeping up to couple stops at once, and any other brakes.</summary>
    public void Stop()
    {
        if (Orders.Mode == DrivingMode.Coupling)
        {
            PassSigns();
            StandAt(Head);
        }

        Follow(Orders.Mode == DrivingMode.Parked ? Orders : Orders with { Mode = DrivingMode.Held });
    }

    /// <summary>A standing train is made up anew, on the legs that it has been given.</summary>
    public void Remarshal(Rake rake, Position head, Orders orders)
    {
        Rake = rake;
        StandAt(head);
        Routes.Clear();
        Follow(orders);
    }

    /// <summary>Gives up its legs from one on, and the authority over them.</summary>
    public void GiveUpFrom(int leg)
    {
        table.Locks.Free(this, leg, Legs.Count - leg);
        AuthorityEnd = Position.Max(Head, Position.Min(AuthorityEnd, Legs[^1].End - Car.Gap));
        Follow(Orders);
    }

    /// <summary>Keeps only the pieces that it stands on.</summary>
    public void GiveUpTrackAhead()
    {
        Position head = Head;
        int first = Math.Max(1, Legs.FindLastIndex(leg => leg.Start < head) + 1);
        table.Locks.Free(this, first, Legs.Count - first);
        table.Signalling.Withdraw(this);
        AuthorityEnd = head;
    }

    public override void Wake()
    {
        PassSigns();
        if (RunIntoBin())
        {
            table.Remove(this, isBinned: true);
            return;
        }

        base.Wake();
    }

    /// <summary>Moves the end of its authority, back or on, to where it is to wait. It keeps its locks.</summary>
    public void WaitAt(Position head)
    {
        // It may stand closer to the end of its locks than it would draw up by itself, as after it has been reversed.
        Position end = Position.Max(head, Position.Min(AuthorityEnd, StoppingPlace));
        if (end != AuthorityEnd)
        {
            AuthorityEnd = end;
            DecideAt = Clock.Now;
        }
    }

    public void Refused(Tick remindAt) => GoOnWithout(remindAt);

    /// <summary>Stops the train for good, when it has left the table or become part of another.</summary>
    public void Retire()
    {
        StandAt(Head);
        DecideAt = Tick.Never;
        RemindAt = Tick.Never;
        Sleep();
    }

    public void Restore(in Movement movement, Tick decideAt, Tick remindAt, int carsLost)
    {
        CarsLost = carsLost;
        Resume(movement, decideAt, remindAt);
    }

    protected override bool TryAsk(Position position, TickSpeed speed)
    {
        bool asks =
            WantsToMove
            && !Request.IsOpen
            && (position >= LooksAheadAt() || ModelDriver.NeedsAuthority(position, speed, Aim, EndOfAuthority));
        if (asks)
        {
            table.Signalling.Ask(this);
        }

        return asks;
    }

    protected override void Remind() => table.Signalling.Remind(this);

    protected override void Release(Position head)
    {
        int left = 0;
        while (left < Legs.Count - 1 && Legs[left].End < head - Rake.Length)
        {
            left++;
        }

        table.Locks.Free(this, 0, left);
    }

    protected override Movement Drive(Position position, TickSpeed speed)
    {
        if (speed.IsZero && !WantsToMove)
        {
            GiveUpTrackAhead();
        }

        Movement movement = ModelDriver.Drive(Clock.Now, position, speed, Aim, EndOfAuthority);
        Position mark = NextMark(position);
        if (mark > AuthorityEnd)
        {
            return movement;
        }

        return movement with { Until = Tick.Min(movement.Until, movement.TickReaching(mark)) };
    }

    protected override void StandOnTheMark()
    {
        if (!Movement.IsStanding || Head != AuthorityEnd)
        {
            StandAt(AuthorityEnd);
        }

        Release(EndOfAuthority);
        DecideAt = Tick.Never;
        if (WantsToMove)
        {
            table.Signalling.Ask(this);
        }
        else
        {
            GiveUpTrackAhead();
        }

        Sleep();
    }

    protected override void Move(in Movement next)
    {
        table.CountDistance(UncountedDistance);
        base.Move(next);
    }

    private void StandAt(Position head)
    {
        Move(Movement.Standing(Clock.Now, head));
        AuthorityEnd = head;
    }

    /// <summary>The next position of the head at which it locks further, passes a speed sign, or loses a car.</summary>
    private Position NextMark(Position head)
    {
        Position mark = Request.IsOpen || !WantsToMove ? Position.Nowhere : LooksAheadAt();
        if (Legs.FindIndex(leg => leg.Piece.Kind == PieceKind.SpeedSign && leg.Start >= head) is >= 0 and int sign)
        {
            mark = Position.Min(mark, Legs[sign].Start + JustPast);
        }

        return Bin is { } bin ? Position.Min(mark, bin.Start + (Rake.Cars[0].Length / 2)) : mark;
    }

    private void PassSigns()
    {
        foreach (Leg leg in Legs)
        {
            if (leg.Piece.Kind == PieceKind.SpeedSign && leg.Start >= Movement.Position && leg.Start < Head)
            {
                Orders = Orders with { Limit = leg.Piece.SpeedLimit };
            }
        }
    }

    /// <summary>A car vanishes when its middle is in. The rest go on as if the cab still pulled them.</summary>
    /// <returns>Whether none is left.</returns>
    private bool RunIntoBin()
    {
        while (Bin is { } bin && Rake.Cars is [var first, ..] && Head - (first.Length / 2) >= bin.Start)
        {
            Rake = Rake.Without(1);
            CarsLost++;
            Move(Movement.Steady(Clock.Now, Head - (first.Length + Car.Gap), Speed));
            DecideAt = Clock.Now;
            table.CountBinnedCar();
        }

        return Rake.Cars.Count == 0;
    }
}
