using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// Turns trains round, joins them and splits them. All of it happens at a stand; what would be unsafe is refused, with the
/// reason.
/// </summary>
internal static class Shunting
{
    private static readonly Length DecouplerReach = Length.FromInches(2);

    public static void Go(Table table, ModelTrain train)
    {
        RequireACab(train);
        if (train.Orders.Mode == DrivingMode.Coupling)
        {
            Levers.HoldAtRed(table, train);
        }

        train.Follow(train.Orders with { Mode = DrivingMode.Running });
    }

    /// <summary>A stopped train sets off. One that is coupling goes on with that, and keeps the speed for later.</summary>
    public static void SetSpeed(ModelTrain train, double speed)
    {
        RequireACab(train);
        DrivingMode mode = train.Orders.Mode == DrivingMode.Coupling ? DrivingMode.Coupling : DrivingMode.Running;
        train.Follow(train.Orders with { Mode = mode, DesiredSpeed = speed });
    }

    public static void Reverse(Table table, ModelTrain train)
    {
        RequireAStand(train, "reverse");
        train.GiveUpTrackAhead();

        // A nose may be in a bin, out of which no path leads.
        table.Locks.Exchange(train, Backwards(train.Legs.Where((leg, index) => index == 0 || leg.Piece.Kind != PieceKind.Bin)));
        train.Remarshal(train.Rake.Reversed, train.Tail.Mirrored(), train.Orders);
    }

    /// <param name="speed">Null to keep the train's coupling speed.</param>
    public static void StartCoupling(ModelTrain train, double? speed)
    {
        if (train.Orders.Mode != DrivingMode.Coupling)
        {
            RequireAStand(train, "couple");
        }

        RequireACab(train);
        train.Follow(train.Orders with { Mode = DrivingMode.Coupling, CouplingSpeed = speed ?? train.Orders.CouplingSpeed });
    }

    /// <summary>The two touch: the other's cars go on in front, whichever of its ends that is.</summary>
    public static void Couple(Table table, ModelTrain train, Sight touch)
    {
        (ModelTrain other, Leg mine, Position position) = touch;
        bool showsItsTail = other.Legs.Exists(leg => leg.Entry == mine.Entry && other.Tail - leg.Start == position - mine.Start);
        List<Leg> theirs = showsItsTail ? other.Legs : Backwards(other.Legs);
        Rake ahead = showsItsTail ? other.Rake : other.Rake.Reversed;
        Position tail = showsItsTail ? other.Tail : other.Head.Mirrored();

        // From the shared piece on, the other's path is this train's, shifted so that its near end is where it was seen.
        IEnumerable<Leg> onward = theirs
            .Select(leg => leg with { Start = leg.Start + (position - tail) })
            .SkipWhile(leg => leg != mine);
        List<Leg> legs = [.. train.Legs.TakeWhile(leg => leg != mine), .. onward];
        table.Remove(other, isBinned: false);
        table.Locks.Exchange(train, legs);
        train.Remarshal(train.Rake.Behind(ahead), position + ahead.Length, train.Orders with { Mode = DrivingMode.Held });
    }

    /// <summary>
    /// Splits a train at the coupling nearest to a decoupler. Both parts stand, and the one with the primary cab keeps the
    /// train's number.
    /// </summary>
    /// <returns>The other part, and whether it is the front one in the direction of travel.</returns>
    public static (ModelTrain NewTrain, bool IsInFront) Decouple(Table table, LayoutPiece decoupler)
    {
        (ModelTrain train, int cars) = NearestCoupling(table, decoupler);
        RequireAStand(train, "be split");
        train.GiveUpTrackAhead();
        TrainPart front = PartOf(train, train.Rake.Front(cars), train.Head);
        TrainPart rear = PartOf(train, train.Rake.Without(cars), front.Head - front.Rake.Length - Car.Gap);
        bool rearStays = train.Rake.PrimaryCar >= cars;
        TrainPart stays = rearStays ? rear : front;
        TrainPart leaves = rearStays ? front : rear;

        table.Locks.Exchange(train, stays.Legs);
        train.Remarshal(stays.Rake, stays.Head, stays.Orders);
        return (table.Add(leaves.Rake, leaves.Legs, leaves.Head, leaves.Orders), IsInFront: rearStays);
    }

    /// <summary>Some cars of a standing train, with the pieces that they stand on.</summary>
    private static TrainPart PartOf(ModelTrain train, Rake rake, Position head)
    {
        List<Leg> upToHead = [.. train.Legs.Where((leg, index) => index == 0 || leg.Start < head)];
        int behindTail = upToHead.SkipLast(1).Count(leg => leg.End < head - rake.Length);
        Orders orders = train.Orders with { Mode = rake.HasCab ? DrivingMode.Held : DrivingMode.Parked };
        return new TrainPart(rake, upToHead[behindTail..], head, orders);
    }

    private static List<Leg> Backwards(IEnumerable<Leg> legs) => [.. legs.Reverse().Select(leg => leg.Reversed())];

    private static (ModelTrain Train, int CarsAhead) NearestCoupling(Table table, LayoutPiece decoupler)
    {
        var couplings =
            from train in table.Trains
            from leg in train.Legs
            where leg.Piece == decoupler
            from place in train.Rake.Places(train.Head).SkipLast(1).Index()
            let coupling = place.Item.Middle - ((place.Item.Car.Length + Car.Gap) / 2)
            let distance = Length.Max(coupling - leg.Start, leg.Start - coupling)
            orderby distance.Nanometres
            select (Train: train, CarsAhead: place.Index + 1, Distance: distance);
        const string Refusal = "No coupling is within 2 in of the decoupler";
        if (couplings.ToList() is not [var nearest, ..])
        {
            throw new InputException(Refusal, hint: "no train of several cars is on it");
        }

        if (nearest.Distance > DecouplerReach)
        {
            string inches = NumberText.Show(nearest.Distance.Inches, "0.0");
            throw new InputException(Refusal, hint: $"the nearest of train {nearest.Train.Id} is {inches} in away");
        }

        return (nearest.Train, nearest.CarsAhead);
    }

    private static void RequireAStand(ModelTrain train, string what)
    {
        if (!train.Speed.IsZero)
        {
            throw new InputException($"Train {train.Id} must stand before it can {what}");
        }
    }

    private static void RequireACab(ModelTrain train)
    {
        if (train.Orders.Mode == DrivingMode.Parked)
        {
            throw new InputException($"Train {train.Id} has no cab");
        }
    }

    private sealed record TrainPart(Rake Rake, List<Leg> Legs, Position Head, Orders Orders);
}
