using RailwaySim.Engine;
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
    private readonly Table table;

    /// <summary>It stands, and holds nothing yet.</summary>
    public ModelTrain(Table table, int id, Rake rake, long head, Orders orders)
        : base(id, table)
    {
        this.table = table;
        Orders = orders;
        Request = new Request(this);
        Rake = rake;
        StandAt(head);
    }

    public int Id => Index;

    public Rake Rake { get; private set; }

    public Orders Orders { get; private set; }

    /// <summary>How many have gone into a bin. The others keep their numbers.</summary>
    public int CarsLost { get; private set; }

    /// <summary>Only <see cref="Locks"/> changes them.</summary>
    public List<Leg> Legs { get; } = [];

    /// <summary>The position that the head may go to.</summary>
    public long End { get; set; }

    public Request Request { get; }

    /// <summary>The switches ahead for which it has a route of its own.</summary>
    public Dictionary<End, OwnRoute> Routes { get; } = [];

    /// <summary>Where its head is, in the nanometres in which its legs are measured.</summary>
    public long Position => Head.Nanometres;

    public long Tail => Position - Rake.Length;

    public TickSpeed Speed => Movement.SpeedAt(Clock.Now);

    public bool WantsToMove => !Aim.IsZero;

    /// <summary>It stands, and may not move without asking.</summary>
    public bool IsAtRest => Speed.IsZero && End == Position;

    /// <summary>Where its head would stand if it braked in full from now on.</summary>
    public long StoppingPlace => Position + ModelDriver.Curve.StoppingDistance(Speed).Nanometres;

    /// <summary>In inches, since its last decision. The table has counted the rest.</summary>
    public double UncountedDistance => (Head - Movement.Position).Inches;

    protected override Position EndOfAuthority => new(End);

    protected override Position NextRelease => new(Legs.Count > 1 ? Legs[0].End + Rake.Length + 1 : long.MaxValue);

    private TickSpeed Aim => ModelDriver.PerTick(Orders.Aim());

    private Leg? Bin => Legs[^1] is { Piece.Kind: PieceKind.Bin } bin ? bin : null;

    /// <summary>Whether it could still stand short of a position.</summary>
    public bool CanStopBefore(long position) => StoppingPlace <= position - Car.Gap;

    /// <summary>The position of the head from which its locks reach less far ahead than the layout asks for.</summary>
    public long LooksAheadAt()
    {
        if (Bin is not null)
        {
            return long.MaxValue;
        }

        LockAhead wanted = table.Layout.LockAhead;
        long byCount =
            wanted.Pieces == 0 ? long.MaxValue
            : Legs.Count <= wanted.Pieces ? long.MinValue
            : Legs[^wanted.Pieces].Start + 1;
        return Math.Min(byCount, Legs[^1].End - wanted.Span + 1);
    }

    /// <summary>A long train starts with its tail beyond the generator's hidden track, on the same line.</summary>
    public Leg LegAt(long position) => Legs[Math.Max(0, Legs.FindLastIndex(leg => leg.Start <= position))];

    public void Follow(Orders orders)
    {
        Orders = orders;
        table.Signalling.Withdraw(this);
        DecideAgain();
    }

    /// <summary>From the coupling speed it stops at once.</summary>
    public void Stop()
    {
        if (Orders.Mode == DrivingMode.Coupling)
        {
            PassSigns();
            StandAt(Position);
        }

        Follow(Orders.Mode == DrivingMode.Parked ? Orders : Orders with { Mode = DrivingMode.Held });
    }

    /// <summary>A standing train is made up anew, on the legs that it has been given.</summary>
    public void Become(Rake rake, long head, Orders orders)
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
        End = Math.Max(Position, Math.Min(End, Legs[^1].End - Car.Gap));
        Follow(Orders);
    }

    /// <summary>Keeps only the pieces that it stands on.</summary>
    public void GiveUpTrackAhead()
    {
        long head = Position;
        int first = Math.Max(1, Legs.FindLastIndex(leg => leg.Start < head) + 1);
        table.Locks.Free(this, first, Legs.Count - first);
        table.Signalling.Withdraw(this);
        End = head;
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
    public void WaitAt(long head)
    {
        // It may stand closer to the end of its locks than it would draw up by itself, as after it has been reversed.
        long end = Math.Max(head, Math.Min(End, StoppingPlace));
        if (end != End)
        {
            End = end;
            DecideAt = Clock.Now;
        }
    }

    public void Refused(Tick remindAt) => GoOnWithout(remindAt);

    /// <summary>It is no train any more.</summary>
    public void Vanish()
    {
        StandAt(Position);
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
            && (position.Nanometres >= LooksAheadAt() || ModelDriver.NeedsAuthority(position, speed, Aim, EndOfAuthority));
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
        while (left < Legs.Count - 1 && Legs[left].End < head.Nanometres - Rake.Length)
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
        long mark = NextMark(position.Nanometres);
        return mark > End
            ? movement
            : movement with
            {
                Until = Tick.Min(movement.Until, movement.TickReaching(new Position(mark))),
            };
    }

    protected override void StandOnTheMark()
    {
        if (!Movement.IsStanding || Position != End)
        {
            StandAt(End);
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

    private void StandAt(long head)
    {
        Move(Movement.Standing(Clock.Now, new Position(head)));
        End = head;
    }

    /// <summary>The next position of the head at which it locks further, passes a speed sign, or loses a car.</summary>
    private long NextMark(long head)
    {
        long mark = Request.IsOpen || !WantsToMove ? long.MaxValue : LooksAheadAt();
        if (Legs.FindIndex(leg => leg.Piece.Kind == PieceKind.SpeedSign && leg.Start >= head) is >= 0 and int sign)
        {
            mark = Math.Min(mark, Legs[sign].Start + 1);
        }

        return Bin is { } bin ? Math.Min(mark, bin.Start + (Rake.Cars[0].Length / 2)) : mark;
    }

    private void PassSigns()
    {
        foreach (Leg leg in Legs)
        {
            if (leg.Piece.Kind == PieceKind.SpeedSign && leg.Start >= Movement.Position.Nanometres && leg.Start < Position)
            {
                Orders = Orders with { Limit = leg.Piece.SpeedLimit };
            }
        }
    }

    /// <summary>A car vanishes when its middle is in. The rest go on as if the cab still pulled them.</summary>
    /// <returns>Whether none is left.</returns>
    private bool RunIntoBin()
    {
        while (Bin is { } bin && Rake.Cars is [var first, ..] && Position - (first.Length / 2) >= bin.Start)
        {
            Rake = Rake.Without(1);
            CarsLost = CarsLost + 1;
            Move(Movement.Steady(Clock.Now, Head - new Length(first.Length + Car.Gap), Speed));
            DecideAt = Clock.Now;
            table.CountBinnedCar();
        }

        return Rake.Cars.Count == 0;
    }
}
