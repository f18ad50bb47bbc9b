using System.Runtime.InteropServices;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// A step in the order: a train runs up to a node of its route, and into its platform or only to the end of the rail before
/// it.
/// </summary>
internal readonly record struct Move(Authority Train, int Node, bool IsToLayBy)
{
    public int Edition { get; } = Train.PlanEdition;

    /// <summary>A move to the destination is pending until the train has left the network, which ends its plan.</summary>
    public bool IsPending =>
        Edition == Train.PlanEdition
        && (
            Train.NodeAhead < Node
            || (
                Train.NodeAhead == Node
                && (IsToLayBy ? Train.End < Train.Route.Offsets[Node] : !Train.HasPlatform || Node == Train.Route.Legs)
            )
        );
}

/// <summary>
/// No deadlock, by keeping an order of moves that takes every train under way, one move at a time, to its destination or to a
/// refuge: a platform that fits it in a station that keeps another one free. From there any train can finish, as nobody
/// blocks anybody.
/// <para>
/// A claim is granted if a <see cref="Rehearsal"/> takes the claimant and the trains in its way to refuges. Its moves go to
/// the front of the order; the other trains' moves still work, with fewer trains in their way. A rehearsal may miss a way
/// that exists, but the first move of the order needs none. So some train can always move.
/// </para>
/// </summary>
internal sealed class RefugeRule : IDeadlockRule
{
    private readonly Bookings bookings;
    private readonly Rehearsal rehearsal;
    private readonly List<Node> freed = [];

    // The first move comes last. Moves that are done, or belong to a replaced plan, are dropped when there are many.
    private readonly List<Move> order = [];
    private int tidyAt;
    private Move first;

    public RefugeRule(Network network, Occupancy occupancy)
    {
        bookings = new Bookings(network);
        rehearsal = new Rehearsal(network, occupancy, bookings);
    }

    public ReadOnlySpan<Place> Met => rehearsal.Met;

    public bool IsAtRefuge(Authority train) =>
        train.Leg < 0
        || Bookings.IsParked(train)
        || (train.IsBerthed && train.Route.Nodes[train.NodeAhead].HasUnlimitedPlatforms);

    public Obstruction? Plan(Authority train, out int refuge) => rehearsal.Run(train, out refuge);

    public ReadOnlySpan<Node> Adopt()
    {
        freed.Clear();
        ReadOnlySpan<Move> moves = rehearsal.Moves;
        for (int index = moves.Length - 1; index >= 0; index--)
        {
            // Backwards, a train's last move comes first, and that is the one to its refuge.
            (Authority train, int node, bool isToLayBy) = moves[index];
            if (!isToLayBy)
            {
                Node? before = Bookings.StationOf(train);
                train.PlanEdition++;
                bookings.Set(train, node == train.Route.Legs || train.Route.Nodes[node].HasUnlimitedPlatforms ? -1 : node);
                if (before is not null && before != Bookings.StationOf(train))
                {
                    freed.Add(before);
                }
            }

            if (new Move(train, node, isToLayBy) is { IsPending: true } move)
            {
                order.Add(move);
            }
        }

        if (order.Count > tidyAt)
        {
            order.RemoveAll(move => !move.IsPending);
            tidyAt = (4 * order.Count) + 64;
        }

        return CollectionsMarshal.AsSpan(freed);
    }

    public Authority? First()
    {
        while (order is [.., { IsPending: false }])
        {
            order.RemoveAt(order.Count - 1);
        }

        // The way of the very first is clear, unless a rail has closed for good. Then it never will be, and the next move is
        // the first.
        for (int index = order.Count - 1; index >= 0; index--)
        {
            if (order[index].IsPending && rehearsal.IsClear(order[index]))
            {
                first = order[index];
                return first.Train;
            }
        }

        return null;
    }

    public bool IsAsPlanned(Authority train)
    {
        bool missesLayBy =
            first.IsToLayBy
            && first.Node == train.NodeAhead
            && train.LastBlock.Track != train.Route.Rails[train.Leg].OwnTrack(train.Route.RunsFromA(train.Leg));
        return !missesLayBy && rehearsal.IsClear(first);
    }

    public Node? Forget(Authority train)
    {
        Node? station = Bookings.StationOf(train);
        train.PlanEdition++;
        bookings.Set(train, -1);
        return station;
    }

    public List<MoveState> Save() =>
        [.. order.Where(move => move.IsPending).Select(move => new MoveState(move.Train.TrainIndex, move.Node, move.IsToLayBy))];

    public void Restore(List<MoveState> saved, IReadOnlyList<Authority> trains)
    {
        order.AddRange(saved.Select(move => new Move(trains[move.Train], move.Node, move.IsToLayBy)));
        foreach (Authority train in trains)
        {
            bookings.Count(train, 1);
        }
    }
}
