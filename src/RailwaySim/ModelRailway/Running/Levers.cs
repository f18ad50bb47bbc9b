using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// Works switches and semaphores by hand. Track is taken back from a train only where it can still stop short of it.
/// </summary>
internal static class Levers
{
    public static void Throw(Table table, Turnout turnout, int route) =>
        table.Switches.Settings[turnout.Index] = table.Locks.LockerOf(turnout) is { } train
            ? throw new InputException($"Switch {turnout.Index + 1} is locked by train {train.Id}")
            : route;

    /// <summary>A train that can no longer stop keeps its lock and passes; the next one is held.</summary>
    public static void SetSemaphore(Table table, Piece semaphore, bool isRed)
    {
        if (!isRed)
        {
            table.RedSemaphores.Remove(semaphore);
            return;
        }

        table.RedSemaphores.Add(semaphore);
        foreach (ModelTrain train in table.Locks.HoldersOf(semaphore).ToList())
        {
            if (train.Legs.FindIndex(leg => leg.Piece == semaphore && train.CanStopBefore(leg.Start)) is > 0 and int first)
            {
                train.GiveUpFrom(first);
            }
        }
    }

    /// <summary>The first switch ahead at which a train can still be sent another way.</summary>
    public static End? NextSwitch(Table table, ModelTrain train)
    {
        if (train.Legs.FindIndex(leg => leg.Exit.Turnout is not null && MayStillTurnAt(train, leg)) is >= 0 and int locked)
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

    /// <summary>Gives a train its own route at its <see cref="NextSwitch"/>.</summary>
    /// <param name="route">Null to leave it to the switch again.</param>
    public static void Choose(ModelTrain train, End exit, End? route)
    {
        if (train.Legs.FindIndex(leg => leg.Exit == exit && MayStillTurnAt(train, leg)) is >= 0 and int locked)
        {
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

    private static bool MayStillTurnAt(ModelTrain train, Leg leg) => leg == train.Legs[^1] || train.CanStopBefore(leg.End);
}
