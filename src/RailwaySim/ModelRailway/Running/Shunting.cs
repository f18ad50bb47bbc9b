using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>What a hand can do to trains and track. What would be unsafe is refused, with the reason.</summary>
internal static class Shunting
{
    private const double DecouplerReach = 2;

    public static void Reverse(Table table, ModelTrain train)
    {
        table.Locks.FreeFrom(Standing(train, "reverse"), train.Head);
        table.Locks.Free(train, train.Legs.Count - 1, train.Legs is [_, .., { Piece.Kind: PieceKind.Bin }] ? 1 : 0);
        train.Reverse();
        (train.AsksAgainAt, train.WaitsFor) = (0, null);
    }

    public static void StartCoupling(ModelTrain train) => (Standing(train, "couple").IsCoupling, train.IsHeld) = train.HasCab ? (true, false) : throw new InputException($"Train {train.Id} has no cab");

    /// <summary>The two touch: the other's cars go on in front, whichever of its ends that is.</summary>
    public static void Couple(Table table, ModelTrain train, ModelTrain other)
    {
        Leg mine = train.Legs.Last(leg => table.Locks.HoldersOf(leg.Piece).Contains(other) && leg.Start <= train.Head + Car.Gap + 1e-3);
        if (!other.Legs.Exists(leg => leg.Entry == mine.Entry))
        {
            other.Reverse();
        }

        (int shared, int own) = (other.Legs.FindIndex(leg => leg.Entry == mine.Entry), train.Legs.IndexOf(mine) + 1);
        (List<Leg> onward, double shift) = (other.Legs[(shared + 1)..], mine.Start - other.Legs[shared].Start);
        table.Locks.Free(train, own, train.Legs.Count - own);
        table.Locks.Free(other, 0, other.Legs.Count);
        onward.ForEach(leg => table.Locks.Take(train, leg with { Start = leg.Start + shift }));
        (train.Head, train.Cars, train.IsCoupling, train.IsHeld, train.WaitsFor) = (other.Head + shift, [.. other.Cars, .. train.Cars], false, true, null);
        train.Choices.Clear();
    }

    /// <returns>The rear part.</returns>
    public static ModelTrain Decouple(Table table, Piece decoupler)
    {
        var couplings =
            from train in table.Trains
            from leg in train.Legs.Where(leg => leg.Piece == decoupler)
            from place in train.Places().SkipLast(1).Index()
            let at = place.Item.Middle - ((place.Item.Car.Length + Car.Gap) / 2)
            where Math.Abs(at - leg.Start) <= DecouplerReach
            orderby Math.Abs(at - leg.Start)
            select (train, Cars: place.Index + 1, at);
        (ModelTrain front, int cars, double cut) = couplings.FirstOrDefault() is { train: not null } nearest ? nearest : throw new InputException("No coupling is within 2 in of the decoupler");
        table.Locks.FreeFrom(Standing(front, "be split"), front.Head);
        var rear = new ModelTrain { Id = table.NewId(), Cars = front.Cars[cars..], Head = cut - (Car.Gap / 2), DesiredSpeed = front.DesiredSpeed, Limit = front.Limit, IsHeld = true };
        front.Legs.Where((leg, index) => index == 0 || leg.Start < rear.Head).ToList().ForEach(leg => table.Locks.Take(rear, leg));
        (front.Cars, front.IsHeld, front.IsCoupling) = (front.Cars[..cars], true, false);
        table.Locks.Free(front, 0, front.Legs.SkipLast(1).Count(leg => leg.End < front.Tail));
        table.Trains.Add(rear);
        return rear;
    }

    public static void Throw(Table table, Turnout turnout, int route)
    {
        if (table.Locks.LockerOf(turnout) is { } train)
        {
            throw new InputException($"Switch {turnout.Index + 1} is locked by train {train.Id}");
        }

        table.Locks.Settings[turnout.Index] = route;
    }

    /// <summary>A train that can no longer stop keeps its lock and passes; the next one is held.</summary>
    public static void SetSemaphore(Table table, Piece semaphore, bool isRed)
    {
        _ = isRed ? table.Locks.RedSemaphores.Add(semaphore) : table.Locks.RedSemaphores.Remove(semaphore);
        foreach (ModelTrain train in isRed ? table.Locks.HoldersOf(semaphore).ToList() : [])
        {
            int leg = train.Legs.FindIndex(leg => leg.Piece == semaphore);
            table.Locks.Free(train, leg, leg > 0 && CanStopBefore(train, train.Legs[leg].Start) ? train.Legs.Count - leg : 0);
        }
    }

    /// <summary>The first switch ahead at which the train can still be sent another way.</summary>
    public static End? NextSwitch(Table table, ModelTrain train)
    {
        End? entry = train.Legs.FirstOrDefault(leg => leg.Entry.Opposite.Turnout is not null && CanStopBefore(train, leg.End)).Entry ?? table.Locks.Next(train, train.Legs[^1].Entry);
        for (int pieces = 0; entry is { Opposite.Turnout: null } && pieces < table.Layout.Pieces.Count; pieces++)
        {
            entry = table.Locks.Next(train, entry);
        }

        return entry?.Opposite.Turnout is null ? null : entry.Opposite;
    }

    /// <summary>A switch's routes from left to right, as a driver sees them.</summary>
    public static List<(string Name, End Route)> RoutesOf(End exit) =>
    [
        .. exit.Links.OrderByDescending(route => exit.Pose.Direction.Cross(route.Ahead(8).Direction)).ThenByDescending(route => exit.Pose.Direction.Cross(route.Ahead(30).At - exit.Pose.At))
            .Select((route, place) => (place == 0 ? "Left" : place == exit.Links.Count - 1 ? "Right" : exit.Links.Count == 3 ? "Center" : $"{place + 1}", route)),
    ];

    /// <param name="route">Null to leave it to the switch again.</param>
    public static void Choose(Table table, ModelTrain train, End exit, End? route)
    {
        int leg = train.Legs.FindIndex(leg => leg.Entry.Opposite == exit && CanStopBefore(train, leg.End)) + 1;
        table.Locks.Free(train, leg, leg > 0 ? train.Legs.Count - leg : 0);
        _ = train.Choices.Remove(exit);
        _ = route is not null && train.Choices.TryAdd(exit, (route, true));
    }

    private static bool CanStopBefore(ModelTrain train, double position) => position - Car.Gap - train.Head >= train.BrakingDistance - 1e-6;

    private static ModelTrain Standing(ModelTrain train, string what) => train.Speed == 0 ? train : throw new InputException($"Train {train.Id} must stand before it can {what}");
}
