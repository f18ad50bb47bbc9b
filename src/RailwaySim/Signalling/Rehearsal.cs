using System.Runtime.InteropServices;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// A greedy search for moves that take one train to a refuge, and with it every train that has to make way. A move is made only
/// where the <see cref="Sketch"/> shows its way clear, so whatever is found is true; giving up is always safe.
/// </summary>
internal sealed class Rehearsal(Network network, Occupancy occupancy, Bookings bookings)
{
    private const int MaxDepth = 400;

    private readonly Sketch sketch = new(network, occupancy, bookings);
    private readonly List<Move> moves = [];
    private readonly List<Place> met = [];

    // The trains that must be in refuges before the rehearsal ends.
    private readonly List<Authority> involved = [];

    // The last that the claimant met.
    private Obstruction? obstacle;
    private int depth;

    public ReadOnlySpan<Move> Moves => CollectionsMarshal.AsSpan(moves);

    public ReadOnlySpan<Place> Met => CollectionsMarshal.AsSpan(met);

    /// <returns>Null if all reach refuges; else what stood in the claimant's way.</returns>
    public Obstruction? Run(Authority claimant, out int refuge)
    {
        sketch.Clear();
        moves.Clear();
        met.Clear();
        involved.Clear();
        involved.Add(claimant);
        obstacle = null;
        for (int next = 0; next < involved.Count; next++)
        {
            while (!sketch.PieceOf(involved[next]).IsSafe)
            {
                if (!Advance(involved[next]))
                {
                    refuge = -1;
                    return obstacle
                        ?? new Obstruction(
                            WaitReason.NoWayThrough,
                            Place.Of(claimant.Route.Nodes[sketch.PieceOf(claimant).Node]),
                            involved[next]
                        );
                }
            }
        }

        refuge = sketch.PieceOf(claimant).Node;
        return null;
    }

    /// <summary>Whether a move can be made at once.</summary>
    public bool IsClear(Move move)
    {
        sketch.Clear();
        Authority train = move.Train;
        bool isClear = sketch.AheadOf(train) is null;
        for (int node = train.NodeAhead; isClear && node <= move.Node; node++)
        {
            isClear =
                (IsAt(train, node) || (node == move.Node && move.IsToLayBy) || sketch.IsPassable(train, node))
                && (node == move.Node || sketch.IsFree(train, node));
        }

        return isClear;
    }

    private bool IsAt(Authority train, int node) =>
        node == train.NodeAhead && train.HasPlatform && !sketch.PieceOf(train).HasMoved;

    /// <summary>
    /// Makes one move for a train, after any that others must make for it. One that is met again meanwhile closes a circle of
    /// waiting.
    /// </summary>
    private bool Advance(Authority train)
    {
        ref Sketch.Piece piece = ref sketch.PieceOf(train);
        if (piece.IsSafe || piece.IsBeingMoved || piece.StuckAfterMoves == moves.Count || depth == MaxDepth)
        {
            return false;
        }

        piece.IsBeingMoved = true;
        depth++;
        bool hasMoved;
        while (!(hasMoved = TryMove(train, out int node, out bool isOnRail)) && MakeWay(train, node, isOnRail)) { }

        depth--;
        piece.IsBeingMoved = false;
        piece.StuckAfterMoves = hasMoved ? -1 : moves.Count;
        return hasMoved;
    }

    /// <summary>Moves a train to its nearest refuge or, if something is in the way, to the last lay-by before that.</summary>
    /// <param name="node">Where it cannot move: the node in its way, or the one at which the leg in its way starts.</param>
    private bool TryMove(Authority train, out int node, out bool isOnRail)
    {
        Route route = train.Route;
        bool hasMoved = sketch.PieceOf(train).HasMoved;
        if (sketch.AheadOf(train) is not null)
        {
            (node, isOnRail) = (train.Leg, true);
            return false;
        }

        int layBy =
            !hasMoved && !train.HasPlatform && train.LastBlock.Track < 2 && Sketch.IsLayBy(train, train.Leg)
                ? train.NodeAhead
                : -1;
        for (node = sketch.PieceOf(train).Node; IsAt(train, node) || sketch.IsPassable(train, node); node++)
        {
            if (node == route.Legs || CanPark(train, node))
            {
                isOnRail = false;
                return Make(new Move(train, node, IsToLayBy: false));
            }

            if (!sketch.IsFree(train, node))
            {
                isOnRail = true;
                return layBy >= 0 && Make(new Move(train, layBy, IsToLayBy: true));
            }

            Rail rail = route.Rails[node];
            layBy =
                Sketch.IsLayBy(train, node) && sketch.OnTrack(train, rail, rail.OwnTrack(route.RunsFromA(node))) is null
                    ? node + 1
                    : layBy;
        }

        isOnRail = false;
        return layBy >= 0 && Make(new Move(train, layBy, IsToLayBy: true));
    }

    private bool Make(Move move)
    {
        if (move.IsToLayBy && !sketch.PieceOf(move.Train).HasMoved)
        {
            involved.Add(move.Train);
        }

        sketch.Make(move);
        moves.Add(move);
        return true;
    }

    private bool CanPark(Authority train, int node)
    {
        Node station = train.Route.Nodes[node];

        // A parked train is moved only to free its platform.
        if (
            !train.FitsAt(node)
            || station.HasUnlimitedPlatforms
            || station.Platforms == 1
            || (IsAt(train, node) && train != involved[0] && Bookings.IsParked(train))
        )
        {
            return train.FitsAt(node) && station.HasUnlimitedPlatforms;
        }

        int spare = station.Platforms - 1 - sketch.BookedAt(station, train);
        int passing = 0;
        foreach (Occupant other in occupancy.In(station))
        {
            passing += IsPassing(other, train) ? 1 : 0;
        }

        if (spare <= passing && !sketch.HoldsBookingAt(station, train))
        {
            met.Add(Place.Of(station));
            return false;
        }

        // It takes its booked platform sooner than the old order had it, so the trains passing through must be gone by the end.
        foreach (Occupant other in spare <= passing ? occupancy.In(station) : [])
        {
            if (IsPassing(other, train))
            {
                met.Add(Place.Of(station));
                involved.Add(other.Train);
            }
        }

        return true;
    }

    private bool IsPassing(Occupant other, Authority train) =>
        sketch.StaysIn(other, train) && !(Bookings.IsParked(other.Train) && other.Index == other.Train.NodeAhead);

    /// <summary>Moves one of the trains that are in a train's way.</summary>
    private bool MakeWay(Authority train, int index, bool isOnRail)
    {
        Place place = isOnRail ? Place.Of(train.Route.Rails[index]) : Place.Of(train.Route.Nodes[index]);
        met.Add(place);
        return isOnRail
            ? MakeWayOnRail(train, index, place)
            : MakeWayInNode(train, index, place, parked: false) || MakeWayInNode(train, index, place, parked: true);
    }

    private bool MakeWayOnRail(Authority train, int leg, Place place)
    {
        Rail rail = train.Route.Rails[leg];
        if (leg == train.Leg)
        {
            return Shift(sketch.AheadOf(train), train, place);
        }

        if (occupancy.ClosureOf(rail) == Closure.ForGood)
        {
            obstacle = train == involved[0] ? new Obstruction(WaitReason.RailClosed, place, null) : obstacle;
            return false;
        }

        bool turnsBack = train.TurnsBackAt(leg);
        bool hasShifted = Shift(
            sketch.OnTrack(train, rail, turnsBack ? train.LastBlock.Track : rail.OwnTrack(train.Route.RunsFromA(leg))),
            train,
            place
        );
        for (int further = 2; further < rail.Tracks && !hasShifted && !turnsBack; further++)
        {
            hasShifted = Shift(sketch.OnTrack(train, rail, further), train, place);
        }

        return hasShifted;
    }

    private bool MakeWayInNode(Authority train, int index, Place place, bool parked)
    {
        foreach (Occupant other in occupancy.In(place.Node!))
        {
            bool isInTheWay =
                sketch.StaysIn(other, train) && (place.Node!.IsStation || !Occupancy.RunsBeside(other, train.Route, index));
            if (isInTheWay && IsPassing(other, train) != parked && Shift(other.Train, train, place))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>With nobody to shift, moves made meanwhile have freed the place.</summary>
    private bool Shift(Authority? other, Authority train, Place place)
    {
        if (other is not null && train == involved[0])
        {
            obstacle = new Obstruction(WaitReason.NoWayThrough, place, other);
        }

        return other is null || Advance(other);
    }
}
