using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// Works switches and semaphores by hand. Track is taken back from a train only where it can still stop short of it.
/// </summary>
internal static class Levers
{
    public static void Throw(Table table, Turnout turnout, int route)
    {
        if (table.Locks.LockerOf(turnout) is { } train)
        {
            throw new InputException($"Switch {turnout.Index + 1} is locked by train {train.Id}");
        }

        table.Switches.Settings[turnout.Index] = route;
    }

    /// <summary>A train that can no longer stop keeps its lock and passes; the next one is held.</summary>
    public static void SetSemaphore(Table table, LayoutPiece semaphore, bool isRed)
    {
        if (!isRed)
        {
            table.RedSemaphores.Remove(semaphore);
            return;
        }

        table.RedSemaphores.Add(semaphore);

        // Holding a train takes its locks back, so the list is copied first.
        List<ModelTrain> holders = [.. table.Locks.HoldersOf(semaphore)];
        foreach (ModelTrain train in holders.Where(train => train.Orders.Mode != DrivingMode.Coupling))
        {
            HoldAtRed(table, train);
        }
    }

    /// <summary>Takes back a train's locks from the first red semaphore that it can still stop short of.</summary>
    public static void HoldAtRed(Table table, ModelTrain train)
    {
        int first = train.Legs.FindIndex(leg => table.RedSemaphores.Contains(leg.Piece) && train.CanStopBefore(leg.Start));
        if (first > 0)
        {
            train.GiveUpFrom(first);
        }
    }

    /// <summary>The first switch that faces a train, and that its nose has not passed.</summary>
    public static End? NextSwitch(Table table, ModelTrain train)
    {
        if (LegBeforeNextSwitch(train) is >= 0 and int locked)
        {
            return train.Legs[locked].Exit;
        }

        End? entry = table.Switches.Next(train, train.Legs[^1].Entry);
        for (int pieces = 0; entry is { Opposite.Turnout: null } && pieces < table.Layout.Pieces.Count; pieces++)
        {
            entry = table.Switches.Next(train, entry);
        }

        return entry?.Opposite.Turnout is null ? null : entry.Opposite;
    }

    /// <summary>The route that a train will take at its <see cref="NextSwitch"/>, as things stand.</summary>
    public static End? RouteTaken(Table table, ModelTrain train, End exit) =>
        LegBeforeNextSwitch(train) is >= 0 and int locked && locked < train.Legs.Count - 1
            ? train.Legs[locked + 1].Entry
            : table.Switches.Next(train, exit.Opposite);

    /// <summary>Gives a train its own route at its <see cref="NextSwitch"/>.</summary>
    /// <param name="route">Null to leave it to the switch again.</param>
    public static void Choose(ModelTrain train, End exit, End? route)
    {
        if (LegBeforeNextSwitch(train) is >= 0 and int locked)
        {
            if (locked < train.Legs.Count - 1 && !train.CanStopBefore(train.Legs[locked].End))
            {
                throw new InputException(
                    $"Switch {exit.Turnout!.Index + 1} is locked by train {train.Id}, which is too close to take another route"
                );
            }

            train.GiveUpFrom(locked + 1);
        }

        if (route is null)
        {
            train.Routes.Remove(exit);
        }
        else
        {
            train.Routes[exit] = new OwnRoute(route);
        }
    }

    /// <returns>Its index, or -1 if the next switch lies beyond the train's locks.</returns>
    private static int LegBeforeNextSwitch(ModelTrain train) =>
        train.Legs.FindIndex(leg => leg.Exit.Turnout is not null && leg.End >= train.Head);
}
