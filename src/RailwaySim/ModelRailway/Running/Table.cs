using RailwaySim.Disruptions;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>A layout with its trains running. Each tick, a train locks ahead, drives so that it can stop within its locks, and frees what its last car has left.</summary>
internal sealed class Table
{
    public const int TicksASecond = 40;
    public const double EmergencyBraking = 24;

    private const double Acceleration = 6;
    private const double Braking = 12;
    private const double CouplingSpeed = 3;
    private const double Step = 1.0 / TicksASecond;

    private readonly double lockDistance;
    private readonly double lockCount;
    private int lastId;

    public Table(Layout layout, ulong seed)
    {
        (Layout, Locks) = (layout, new Locks(layout, new Chance(seed).For("switches")));
        (lockDistance, lockCount) = (layout.Settings["lockahead distance"], layout.Settings["lockahead count"]);
        Generators = [.. layout.All(PieceKind.Generator).Select((piece, index) => new Generator(piece, new Chance(seed).For("generators").For(index)))];
    }

    public Layout Layout { get; }

    public Locks Locks { get; }

    public List<Generator> Generators { get; }

    public List<ModelTrain> Trains { get; } = [];

    public long Tick { get; private set; }

    public int Spawned { get; private set; }

    public int Removed { get; private set; }

    public int CarsSpawned { get; private set; }

    public int CarsBinned { get; private set; }

    public double Distance { get; private set; }

    /// <summary>The trains that wait for each other in a circle.</summary>
    public List<ModelTrain> StandOff => Trains.FindAll(train =>
    {
        ModelTrain? next = train;
        for (int steps = 0; steps < Trains.Count && next is { Speed: 0, IsHeld: false } && Tick - next.StandingSince > 5 * TicksASecond; steps++)
        {
            if ((next = next.WaitsFor) == train)
            {
                return true;
            }
        }

        return false;
    });

    public int NewId() => ++lastId;

    public void Advance()
    {
        foreach (Generator generator in Generators)
        {
            if (Trains.Count < Layout.MostTrains && generator.IsDue(Tick) && Locks.HoldersOf(generator.Piece).Count == 0)
            {
                Trains.Add(generator.Spawn(NewId(), Tick));
                Locks.Take(Trains[^1], new Leg(generator.Piece.In, 0));
                (Spawned, CarsSpawned) = (Spawned + 1, CarsSpawned + Trains[^1].Cars.Count);
            }
        }

        for (int index = 0; index < Trains.Count; index++)
        {
            // One that has just been coupled to is no train any more.
            if (Trains[index].Legs.Count > 0)
            {
                Drive(Trains[index]);
            }
        }

        Trains.RemoveAll(train => train.Legs.Count == 0);
        Tick++;
    }

    private void Drive(ModelTrain train)
    {
        double aim = !train.HasCab || train.IsHeld ? 0 : train.IsCoupling ? CouplingSpeed : Math.Min(train.DesiredSpeed, train.Limit);
        if (aim == 0 && train.Speed == 0)
        {
            Locks.FreeFrom(train, train.Head);
            return;
        }

        double speed = train.Speed > aim ? Math.Max(aim, train.Speed - (Braking * Step)) : Math.Min(aim, train.Speed + (Acceleration * Step));
        LockAhead(train, speed);
        (double sight, ModelTrain? other) = Locks.InSight(train);
        double room = Math.Max(0, Math.Min(sight, train.Legs[^1].Piece.Kind == PieceKind.Bin ? double.MaxValue : train.Legs[^1].End - Car.Gap) - train.Head);

        // The speed from which one more tick, and then the hardest braking, just fits the room.
        double safe = Math.Sqrt((EmergencyBraking * Step * EmergencyBraking * Step / 4) + (2 * EmergencyBraking * Math.Min(room, 1e9))) - (EmergencyBraking * Step / 2);
        train.Speed = room < 1e-6 ? 0 : Math.Min(Math.Min(speed, safe), room / Step);
        train.WaitsFor = other is not null && sight - train.Head < 1e-6 ? other : train.WaitsFor;
        if (train.Speed > 0)
        {
            Move(train, train.Speed * Step);
        }
        else if (train.IsCoupling && other is { Speed: 0 } && sight - train.Head < 1e-6)
        {
            Shunting.Couple(this, train, other);
        }
    }

    private void LockAhead(ModelTrain train, double speed)
    {
        double reach = train.Head + Math.Max(lockDistance, (speed * speed / (2 * EmergencyBraking)) + (2 * speed * Step) + (2 * Car.Gap));

        // Each piece ahead adds two points to the one at the end of the present piece.
        int wanted = (int)Math.Min(lockCount / 2, 1000);
        while (Tick >= train.AsksAgainAt && (train.Legs[^1].End < reach || (wanted > 0 && (train.Legs.Count <= wanted || train.Legs[^wanted].Start < train.Head))))
        {
            if (!Locks.TryExtend(train))
            {
                train.AsksAgainAt = Tick + (train.Speed > 0 ? 2 : 8);

                // A route drawn by chance is drawn again if it stays shut.
                foreach (End drawn in train.Speed == 0 && (Tick - train.StandingSince) % (3 * TicksASecond) < 8 ? train.Choices.Keys.Where(end => !train.Choices[end].IsByHand).ToList() : [])
                {
                    train.Choices.Remove(drawn);
                }
            }
        }
    }

    private void Move(ModelTrain train, double distance)
    {
        foreach (Leg leg in train.Legs)
        {
            train.Limit = leg.Piece.Kind == PieceKind.SpeedSign && leg.Start >= train.Head && leg.Start < train.Head + distance ? leg.Piece.SpeedLimit : train.Limit;
        }

        (train.Head, train.StandingSince, Distance) = (train.Head + distance, Tick, Distance + distance);
        while (train.Legs[^1].Piece.Kind == PieceKind.Bin && train.Cars is [var first, ..] && train.Head - (first.Length / 2) >= train.Legs[^1].Start)
        {
            train.LoseLeadingCar();
            CarsBinned++;
        }

        int left = 0;
        while (left < train.Legs.Count && (train.Cars.Count == 0 || (left < train.Legs.Count - 1 && train.Legs[left].End < train.Tail)))
        {
            left++;
        }

        Locks.Free(train, 0, left);
        Removed += train.Cars.Count == 0 ? 1 : 0;
    }
}
