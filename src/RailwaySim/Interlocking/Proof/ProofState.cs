using System.Runtime.CompilerServices;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>A train on its way along a route or in from an open end, or one that stands at a signal.</summary>
internal sealed class TrainPlace(Stage stage, SignalRoute? route = null, TrainPlace? next = null)
{
    public Stage Stage { get; } = stage;

    /// <summary>The route that it keeps locked; none once it is in the last section.</summary>
    public SignalRoute? Route { get; } = route;

    public TrainPlace? Next { get; } = next;

    /// <summary>The entry from an open end that it has not left yet.</summary>
    public TrainEntry? CameInBy { get; init; }

    public Section Section => Stage.Section;

    public Signal? StandsAt => Next is null ? Stage.SignalAtEnd : null;

    public Harm CollisionWith(Stage other)
    {
        IEnumerable<Harm> onSharedPieces =
            from mine in Stage.Passages
            join theirs in other.Passages on mine.Piece equals theirs.Piece
            select (theirs.Out.Side == Side.Back) != (mine.Out.Side == Side.Back)
                ? Harm.HeadOnCollision
                : Harm.FollowingCollision;
        return onSharedPieces.FirstOrDefault(Harm.SideCollision);
    }
}

/// <summary>
/// A state of the railway, in no order. Signals follow from it, and so do locked points.
/// A point that nothing locks may lie either way, so its lie is no part of the state.
/// </summary>
/// <param name="Waiting">The routes that are set and that no train has entered yet.</param>
internal readonly record struct ProofState(TrainPlace[] Trains, SignalRoute[] Waiting)
{
    public static ProofState Empty => new([], []);

    public SignalRoute[] SetRoutes => [.. Waiting, .. Trains.Select(train => train.Route).OfType<SignalRoute>()];

    public TrainPlace? TrainIn(Section section)
    {
        foreach (TrainPlace train in Trains)
        {
            if (train.Section == section)
            {
                return train;
            }
        }

        return null;
    }

    public bool Equals(ProofState other) => HaveSame(Trains, other.Trains) && HaveSame(Waiting, other.Waiting);

    public override int GetHashCode() => HashOf(Trains) + HashOf(Waiting);

    private static bool HaveSame(object[] one, object[] other) =>
        one.Length == other.Length && Array.TrueForAll(one, item => Array.IndexOf(other, item) >= 0);

    private static int HashOf(object[] items)
    {
        int sum = 0;
        foreach (object item in items)
        {
            sum += HashCode.Combine(RuntimeHelpers.GetHashCode(item));
        }

        return sum;
    }
}

internal enum Harm
{
    HeadOnCollision,
    FollowingCollision,
    SideCollision,
    Derailment,
    SentOffRoute,
}

/// <param name="Point">For a derailment or a wrong turn, the point and the lie that causes it.</param>
internal sealed record Accident(Harm Harm, Setting? Point = null)
{
    /// <summary>The section in which it happens, if that lies beyond a signal which the train has overrun.</summary>
    public Section? OverrunInto { get; init; }
}

/// <summary>A train appears, moves or leaves. A move with neither place sets its route.</summary>
internal readonly record struct ProofMove(SignalRoute? Route, TrainPlace? From, TrainPlace? To)
{
    public Accident? Accident { get; init; }
}
