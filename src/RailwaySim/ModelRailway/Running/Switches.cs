using RailwaySim.Collections;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>A train's own route at a switch, chosen by hand or drawn by chance.</summary>
/// <param name="DrawnAt">The tick of the draw; null if it was chosen by hand.</param>
internal readonly record struct OwnRoute(End Route, Tick? DrawnAt = null);

/// <summary>How the switches lie, and so which way each train goes on.</summary>
internal sealed class Switches(Layout layout, Chance chance)
{
    // A drawn route that stays shut for so long is drawn again.
    private const long RedrawAfter = 3 * ModelDriver.TicksASecond;

    // Left and right are told by the heading about one piece beyond the switch, or else by the place some pieces on, in inches.
    private const double NearLook = 8;
    private const double FarLook = 30;

    private Chance chance = chance;

    /// <summary>The route of each turnout.</summary>
    public int[] Settings { get; } = new int[layout.Turnouts.Count];

    public ulong ChanceState
    {
        get => chance.State;
        set => chance = new Chance(value);
    }

    /// <summary>A switch's routes from left to right, as a driver sees them.</summary>
    public static List<(string Name, End Route)> RoutesOf(End exit)
    {
        Vector at = exit.Pose.At;
        Vector ahead = exit.Pose.Direction;
        int count = exit.Links.Length;
        string NameOf(int place) =>
            place == 0 ? "Left"
            : place == count - 1 ? "Right"
            : count == 3 ? "Center"
            : $"{place + 1}";

        // Routes that set off alike are told apart by where they have got to further on.
        IEnumerable<End> routes = exit.Links
            .OrderByDescending(route => Math.Round(ahead.Cross(route.Ahead(NearLook).Direction), 6))
            .ThenByDescending(route => ahead.Cross(route.Ahead(FarLook).At - at));
        return [.. routes.Select((route, place) => (NameOf(place), route))];
    }

    /// <summary>
    /// The way on from a piece that a train has entered; none at a bin, a buffer stop, a generator or an open end.
    /// </summary>
    public End? Next(ModelTrain train, End entry)
    {
        End exit = entry.Opposite;
        End? next = exit.Turnout is not null && train.Routes.TryGetValue(exit, out OwnRoute own) ? own.Route : AsSet(exit);
        return next is null || EndsAfter(entry) || IsBarred(next) ? null : next;
    }

    /// <summary>The way on from a point for a train without a route of its own.</summary>
    public End? AsSet(End exit) =>
        exit.Turnout is { } turnout
            ? exit.Links[Math.Min(Settings[turnout.Index], exit.Links.Length - 1)]
            : exit.Links.FirstOrDefault();

    /// <summary>The same as <see cref="Next"/>, but where routes are left to chance, a train that has none draws one.</summary>
    public End? NextOrDrawn(ModelTrain train, End entry)
    {
        End exit = entry.Opposite;
        if (layout.IsRandom && exit.Turnout is not null && !train.Routes.ContainsKey(exit))
        {
            // A train that ran into a generator would block every later one.
            End[] routes = Array.FindAll(exit.Links, route => layout.GeneratorAtTheEndOf(route) is null) is [_, ..] open
                ? open
                : exit.Links;
            train.Routes[exit] = new OwnRoute(routes[chance.NextBelow(routes.Length)], train.Clock.Now);
        }

        return Next(train, entry);
    }

    /// <summary>Forgets the draws that a standing train has waited too long on.</summary>
    public static void ForgetStaleDraws(ModelTrain train)
    {
        foreach ((End exit, OwnRoute own) in train.Routes)
        {
            if (train.Speed.IsZero && train.Clock.Now - own.DrawnAt >= RedrawAfter)
            {
                train.Routes.Remove(exit);
            }
        }
    }

    private static bool EndsAfter(End entry) =>
        entry.Piece.Kind switch
        {
            PieceKind.Bin => true,
            PieceKind.Buffer => entry.IsIn,
            PieceKind.Generator => !entry.IsIn,
            _ => false,
        };

    private static bool IsBarred(End entry) =>
        entry is { Piece.Kind: PieceKind.Generator } or { Piece.Kind: PieceKind.Buffer, IsIn: false };
}
