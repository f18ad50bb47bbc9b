using RailwaySim.Collections;
using RailwaySim.Engine.Ticking;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>What has happened on a table so far.</summary>
/// <param name="Distance">The inches that all trains have run up to their last decisions.</param>
internal record struct TableCounts(
    int LastId,
    int TrainsSpawned,
    int TrainsRemoved,
    long CarsSpawned,
    long CarsBinned,
    double Distance
);

/// <summary>A layout with its trains running on the engine. Generators put them on, and bins take them off.</summary>
internal sealed class Table : TickLoop
{
    private readonly Dictionary<int, ModelTrain> byId = [];
    private TableCounts counts;

    public Table(Layout layout, ulong seed, Tick start = default)
        : base(ModelDriver.Timestep, start)
    {
        var chance = new Chance(seed);
        Layout = layout;
        Switches = new Switches(layout, chance.For("switches"));
        Signalling = new LockSignalling(this);
        Locks = new Locks(layout, Signalling.Freed);
        Generators =
        [
            .. layout
                .All(PieceKind.Generator)
                .Select((piece, index) => new Generator(piece, chance.For("generators").For(index))),
        ];
    }

    public Layout Layout { get; }

    public Switches Switches { get; }

    public HashSet<LayoutPiece> RedSemaphores { get; } = [];

    public Locks Locks { get; }

    public LockSignalling Signalling { get; }

    public List<Generator> Generators { get; }

    /// <summary>The trains, in the order of their numbers.</summary>
    public List<ModelTrain> Trains { get; } = [];

    public ref TableCounts Counts => ref counts;

    /// <summary>The inches that all trains have run until now.</summary>
    public double Distance => counts.Distance + Trains.Sum(train => train.UncountedDistance);

    public ModelTrain? Find(int id) => byId.GetValueOrDefault(id);

    /// <summary>Puts a train down, at rest.</summary>
    /// <param name="id">Null for the next number.</param>
    public ModelTrain Add(Rake rake, List<Leg> legs, Position head, Orders orders, int? id = null)
    {
        if (id is null)
        {
            counts.LastId++;
        }

        var train = new ModelTrain(this, id ?? counts.LastId, rake, head, orders);
        Trains.Add(train);
        byId.Add(train.Id, train);
        Locks.Take(train, legs);
        train.DecideAgain();
        return train;
    }

    /// <param name="isBinned">False for one that has become part of another.</param>
    public void Remove(ModelTrain train, bool isBinned)
    {
        Signalling.Withdraw(train);
        Locks.Free(train, 0, train.Legs.Count);
        train.Retire();
        Trains.Remove(train);
        byId.Remove(train.Id);
        if (isBinned)
        {
            counts.TrainsRemoved++;
        }
    }

    /// <summary>After a command, any refusal may have lost its reason.</summary>
    public void RemindAll() => Trains.ForEach(Signalling.Remind);

    public void CountDistance(double inches) => counts.Distance += inches;

    public void CountBinnedCar() => counts.CarsBinned++;

    protected override Tick? NextBusyTick()
    {
        Tick next = Signalling.HasDue ? Clock.Now : WakeQueue.NextTick;
        foreach (Generator generator in Generators)
        {
            if (generator.DueAt < next && HasRoomAt(generator))
            {
                next = generator.DueAt;
            }
        }

        return Tick.Max(Clock.Now, next);
    }

    protected override void ChangeTheWorld()
    {
        foreach (Generator generator in Generators)
        {
            if (generator.DueAt <= Clock.Now && HasRoomAt(generator))
            {
                (Rake rake, double speed) = generator.Make(Clock.Now);
                var hiddenTrack = new Leg(generator.Piece.In, Position.Start);
                Add(rake, [hiddenTrack], hiddenTrack.End, new Orders(DrivingMode.Running, speed));
                counts.TrainsSpawned++;
                counts.CarsSpawned += rake.Cars.Count;
            }
        }
    }

    protected override void Wake(int train) => byId[train].Wake();

    protected override bool GrantNext() => Signalling.GrantNext();

    private bool HasRoomAt(Generator generator) =>
        Trains.Count < Layout.MostTrains && Locks.HoldersOf(generator.Piece).Count == 0;
}
