using RailwaySim.Collections;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// The railway as it would be after some rehearsed moves. A train that has not moved holds what it will still hold at the end of
/// its authority; one that has is on a lay-by, in a refuge or gone. Clearing the sketch costs nothing: old entries carry an
/// old number.
/// </summary>
internal sealed class Sketch(Network network, Occupancy occupancy, Bookings bookings)
{
    private Table<StationEntry> stations = new(network.Nodes.Count);
    private Table<(long Number, Authority? Train)> layBys = new(2 * network.Rails.Count);
    private long number;

    public void Clear() => number++;

    public ref Piece PieceOf(Authority train)
    {
        ref Piece piece = ref train.Piece;
        if (piece.Number != number)
        {
            piece = new Piece
            {
                Number = number,
                Node = train.NodeAhead,
                StuckAfterMoves = -1,
            };
        }

        return ref piece;
    }

    /// <summary>The end of a train's own track on a double line, where it stands clear of all but its followers.</summary>
    public static bool IsLayBy(Authority train, int leg)
    {
        Rail rail = train.Route.Rails[leg];
        return rail.Tracks >= 2
            && rail.Length.Nanometres > train.Itinerary.Service.Consist.Length.Nanometres
            && !train.TurnsBackAt(leg)
            && !train.TurnsBackAt(leg + 1);
    }

    public void Make(Move move)
    {
        Authority train = move.Train;
        ref Piece piece = ref PieceOf(train);
        if (piece.HasMoved)
        {
            LayByOf(train, piece.Node - 1) = default;
        }
        else if (Bookings.StationOf(train) is { } booked)
        {
            EntryOf(booked).GivenUp++;
        }

        (piece.HasMoved, piece.Node, piece.IsSafe) = (true, move.Node, !move.IsToLayBy);
        if (move.IsToLayBy)
        {
            LayByOf(train, move.Node - 1) = (number, train);
        }
        else if (move.Node < train.Route.Legs && train.Route.Nodes[move.Node] is { HasUnlimitedPlatforms: false } station)
        {
            EntryOf(station).Parked++;
        }
    }

    /// <summary>The trains other than this one that will end up parked in a station.</summary>
    public int BookedAt(Node station, Authority train) =>
        bookings.At(station) - EntryOf(station).GivenUp + EntryOf(station).Parked - (HoldsBookingAt(station, train) ? 1 : 0);

    public bool HoldsBookingAt(Node station, Authority train) => Bookings.StationOf(train) == station && !PieceOf(train).HasMoved;

    /// <summary>Whether another train is really in a node, and still is in the sketch.</summary>
    public bool StaysIn(Occupant other, Authority train) =>
        other.Train != train && other.Train.KeepsNode(other.Index) && !PieceOf(other.Train).HasMoved;

    /// <summary>The first train in the way of one that has yet to finish its present rail.</summary>
    public Authority? AheadOf(Authority train) =>
        train.HasPlatform || PieceOf(train).HasMoved
            ? null
            : OnTrack(train, train.Route.Rails[train.Leg], train.LastBlock.Track, onlyAhead: true);

    public Authority? OnTrack(Authority train, Rail rail, int track, bool onlyAhead = false)
    {
        if (
            track < 2
            && layBys[(2 * rail.Index) + track] is { Train: { } standing } layBy
            && layBy.Number == number
            && standing != train
        )
        {
            return standing;
        }

        foreach ((Authority other, int leg) in occupancy.On(rail, track))
        {
            if (other == train && onlyAhead && leg == train.Leg)
            {
                break;
            }

            if (other != train && other.KeepsLeg(leg) && !PieceOf(other).HasMoved)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>Whether a train could pass a node of its route, or enter it if it is the last.</summary>
    public bool IsPassable(Authority train, int index)
    {
        Node node = train.Route.Nodes[index];

        // A train that ends at a junction stops short of it.
        if (node.IsStation ? node.HasUnlimitedPlatforms : index == train.Route.Legs)
        {
            return true;
        }

        int taken = node.IsStation ? EntryOf(node).Parked : 0;
        foreach (Occupant other in occupancy.In(node))
        {
            taken += StaysIn(other, train) && (node.IsStation || !Occupancy.RunsBeside(other, train.Route, index)) ? 1 : 0;
        }

        return taken < (node.IsStation ? node.Platforms : 1);
    }

    /// <summary>Whether some track of a leg is free for a train.</summary>
    public bool IsFree(Authority train, int leg)
    {
        Rail rail = train.Route.Rails[leg];
        if (occupancy.ClosureOf(rail) == Closure.ForGood)
        {
            return false;
        }

        if (train.TurnsBackAt(leg))
        {
            // It goes back on the track that it came by, which is free already unless trains have followed it there.
            return leg > train.NodeAhead || OnTrack(train, rail, train.LastBlock.Track) is null;
        }

        bool isFree = OnTrack(train, rail, rail.OwnTrack(train.Route.RunsFromA(leg))) is null;
        for (int further = 2; further < rail.Tracks && !isFree; further++)
        {
            isFree = OnTrack(train, rail, further) is null;
        }

        return isFree;
    }

    private ref (long Number, Authority? Train) LayByOf(Authority train, int leg) =>
        ref layBys[(2 * train.Route.Rails[leg].Index) + (train.Route.RunsFromA(leg) ? 0 : 1)];

    private ref StationEntry EntryOf(Node station)
    {
        ref StationEntry entry = ref stations[station.Index];
        if (entry.Number != number)
        {
            entry = new StationEntry { Number = number };
        }

        return ref entry;
    }

    /// <summary>A train in the sketch.</summary>
    internal struct Piece
    {
        public long Number;

        /// <summary>The next node on its route.</summary>
        public int Node;
        public int StuckAfterMoves;
        public bool HasMoved;
        public bool IsSafe;
        public bool IsBeingMoved;
    }

    private struct StationEntry
    {
        public long Number;
        public int Parked;
        public int GivenUp;
    }
}
