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
    private const long DecouplerReach = 2 * Length.Inch;

    /// <param name="speed">Null to keep the desired speed.</param>
    public static void Go(ModelTrain train, double? speed = null)
    {
        RequireACab(train);
        train.Follow(train.Orders with { Mode = Mode.Running, DesiredSpeed = speed ?? train.Orders.DesiredSpeed });
    }

    public static void Reverse(Table table, ModelTrain train)
    {
        RequireAStand(train, "reverse");
        train.GiveUpTrackAhead();

        // A nose may be in a bin, out of which no path leads.
        table.Locks.Exchange(train, Backwards(train.Legs.Where((leg, index) => index == 0 || leg.Piece.Kind != PieceKind.Bin)));
        train.Become(train.Rake.Reversed, -train.Tail, train.Orders);
    }

    public static void StartCoupling(ModelTrain train)
    {
        RequireAStand(train, "couple");
        RequireACab(train);
        train.Follow(train.Orders with { Mode = Mode.Coupling });
    }

    /// <summary>The two touch: the other's cars go on in front, whichever of its ends that is.</summary>
    public static void Couple(Table table, ModelTrain train, Sight touch)
    {
        (ModelTrain other, Leg mine, long position) = touch;
        bool showsItsTail = other.Legs.Exists(leg => leg.Entry == mine.Entry && other.Tail - leg.Start == position - mine.Start);
        (List<Leg> theirs, Rake ahead, long tail) = showsItsTail
            ? (other.Legs, other.Rake, other.Tail)
            : (Backwards(other.Legs), other.Rake.Reversed, -other.Position);

        // From the shared piece on, the other's path is this train's, shifted so that its near end is where it was seen.
        IEnumerable<Leg> onward = theirs
            .Select(leg => leg with { Start = leg.Start + position - tail })
            .SkipWhile(leg => leg != mine);
        List<Leg> legs = [.. train.Legs.TakeWhile(leg => leg != mine), .. onward];
        table.Remove(other, isBinned: false);
        table.Locks.Exchange(train, legs);
        train.Become(
            new Rake([.. ahead.Cars, .. train.Rake.Cars]),
            position + ahead.Length,
            train.Orders with
            {
                Mode = Mode.Held,
            }
        );
    }

    /// <summary>Splits a train at the coupling nearest to a decoupler. Both parts stand.</summary>
    /// <returns>The rear part.</returns>
    public static ModelTrain Decouple(Table table, Piece decoupler)
    {
        (ModelTrain front, int cars) = NearestCoupling(table, decoupler);
        RequireAStand(front, "be split");
        front.GiveUpTrackAhead();
        (Rake ahead, Rake behind) = (front.Rake.Front(cars), front.Rake.Without(cars));
        Orders OrdersFor(Rake rake) => front.Orders with { Mode = rake.HasCab ? Mode.Held : Mode.Parked };

        long head = front.Position - ahead.Length - Car.Gap;
        ModelTrain rear = table.Add(
            behind,
            [.. front.Legs.Where((leg, index) => index == 0 || leg.Start < head)],
            head,
            OrdersFor(behind)
        );
        front.Become(ahead, front.Position, OrdersFor(ahead));
        table.Locks.Free(front, 0, front.Legs.SkipLast(1).Count(leg => leg.End < front.Tail));
        return rear;
    }

    private static List<Leg> Backwards(IEnumerable<Leg> legs) => [.. legs.Reverse().Select(leg => leg.Reversed())];

    private static (ModelTrain Train, int CarsAhead) NearestCoupling(Table table, Piece decoupler)
    {
        var couplings =
            from train in table.Trains
            from leg in train.Legs
            where leg.Piece == decoupler
            from place in train.Rake.Places(train.Position).SkipLast(1).Index()
            let distance = Math.Abs(place.Item.Middle - ((place.Item.Car.Length + Car.Gap) / 2) - leg.Start)
            orderby distance
            select (Train: train, CarsAhead: place.Index + 1, Distance: distance);
        return couplings.ToList() switch
        {
            [{ Distance: <= DecouplerReach } nearest, ..] => (nearest.Train, nearest.CarsAhead),
            [var nearest, ..] => throw new InputException(
                "No coupling is within 2 in of the decoupler",
                hint: $"the nearest of train {nearest.Train.Id} is {NumberText.Show(new Length(nearest.Distance).Inches, "0.0")} in away"
            ),
            _ => throw new InputException(
                "No coupling is within 2 in of the decoupler",
                hint: "no train of several cars is on it"
            ),
        };
    }

    private static void RequireAStand(ModelTrain train, string what)
    {
        if (train.Speed > 0)
        {
            throw new InputException($"Train {train.Id} must stand before it can {what}");
        }
    }

    private static void RequireACab(ModelTrain train)
    {
        if (train.Orders.Mode == Mode.Parked)
        {
            throw new InputException($"Train {train.Id} has no cab");
        }
    }
}
