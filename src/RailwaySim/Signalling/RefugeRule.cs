using System.Runtime.InteropServices;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// No deadlock, by this invariant: there is an order in which the trains under way can run, one at a time, each to its
/// destination or to a refuge. A refuge is a platform that fits the train in a station that keeps another one free;
/// from there it blocks nobody, so once all are in refuges any of them can finish.
/// <para>
/// A claim on trial keeps the invariant if the claimant can reach a refuge after the trains in its way have, and those
/// in theirs. That search goes to the front of the order; the rest of the old order still works, with fewer trains in its way.
/// The search may miss a way that exists, but never that of the first train in the order, whose way is clear. So some train
/// can always move.
/// </para>
/// </summary>
internal sealed class RefugeRule(Network network, Occupancy occupancy) : IDeadlockRule
{
    // Deeper than this the search gives up, which is always safe, rather than run out of stack.
    private const int MaxDepth = 400;
    private const int Stuck = -1;

    private readonly Bookings bookings = new(network);
    private readonly List<Place> met = [];
    private readonly List<(Authority Train, Node Station)> displaced = [];

    // By train: the number of the search while it is being cleared or is stuck, and that number plus one once it is cleared.
    private long[] marks = [];
    private long search;
    private int depth;
    private Obstruction stuckAt;

    public ReadOnlySpan<Place> Met => CollectionsMarshal.AsSpan(met);

    public ReadOnlySpan<Rebooking> Rebooked => bookings.Journal;

    public bool IsAtRefuge(Authority train) =>
        train.Leg < 0 || (train.IsBerthed && (train.Route.Nodes[train.NodeAhead].HasUnlimitedPlatforms || bookings[train].IsParked));

    public Obstruction? Plan(Authority train, out int refuge)
    {
        search += 2;
        met.Clear();
        displaced.Clear();
        bookings.Begin();
        if (bookings[train].IsParked)
        {
            bookings.Set(train, default);
        }

        refuge = Send(train, mayStay: true);
        if (refuge != Stuck && MakeRoomForNewPlatform(train) && ClearDisplaced())
        {
            return null;
        }

        bookings.Undo();
        return stuckAt;
    }

    public void Undo() => bookings.Undo();

    public void Forget(Authority train)
    {
        bookings.Begin();
        bookings.Set(train, default);
    }

    private ref long MarkOf(Authority train)
    {
        if (train.TrainIndex >= marks.Length)
        {
            Array.Resize(ref marks, 2 * (train.TrainIndex + 1));
        }

        return ref marks[train.TrainIndex];
    }

    private bool IsCleared(Authority train) => MarkOf(train) == search + 1;

    /// <summary>A train moves at most once in a search; one met again on the way is part of a circle of waiting.</summary>
    private bool Clear(Authority train, bool mayStay = true) =>
        MarkOf(train) >= search ? IsCleared(train) : depth < MaxDepth && Send(train, mayStay) != Stuck;

    private int Send(Authority train, bool mayStay)
    {
        MarkOf(train) = search;
        depth++;
        int refuge = Walk(train, mayStay);
        depth--;
        MarkOf(train) += refuge == Stuck ? 0 : 1;
        return refuge;
    }

    private int Walk(Authority train, bool mayStay)
    {
        Route route = train.Route;
        if (!train.HasPlatform && !ClearTrack(train, route.Rails[train.Leg], train.LastBlock.Track, onlyAhead: true))
        {
            return Stuck;
        }

        for (int node = train.NodeAhead; ; node++)
        {
            bool isThere = node == train.NodeAhead && train.HasPlatform;
            if (node < route.Legs && (mayStay || !isThere) && TryPark(train, node, isThere))
            {
                return node;
            }

            if (!isThere && !(route.Nodes[node].IsStation ? ClearStation(train, route.Nodes[node]) : ClearJunction(train, node)))
            {
                return Stuck;
            }

            if (node == route.Legs)
            {
                bookings.Set(train, default);
                return node;
            }

            if (!ClearRail(train, node))
            {
                return Stuck;
            }
        }
    }

    private bool TryPark(Authority train, int node, bool isThere)
    {
        Node station = train.Route.Nodes[node];
        if (!train.FitsAt(node) || station.Platforms == 1)
        {
            return false;
        }

        if (station.HasUnlimitedPlatforms || bookings[train].Station == station || Load(station) + (isThere ? 0 : 1) < station.Platforms)
        {
            bookings.Set(train, station.HasUnlimitedPlatforms ? default : new Booking(station, isThere));
            return true;
        }

        met.Add(Place.Of(station));
        return false;
    }

    private int Load(Node station) => occupancy.In(station).Length + bookings.ExpectedAt(station).Length;

    private bool ClearRail(Authority train, int leg)
    {
        Rail rail = train.Route.Rails[leg];
        if (occupancy.ClosureOf(rail) == Closure.ForGood)
        {
            met.Add(Place.Of(rail));
            stuckAt = new Obstruction(WaitReason.RailClosed, Place.Of(rail), null);
            return false;
        }

        if (train.Route.ReversesAt(leg) && !train.FitsAt(leg))
        {
            // It goes back on the track that it came by, which is clear already unless trains have followed it there.
            return leg > train.NodeAhead || ClearTrack(train, rail, train.LastBlock.Track, onlyAhead: false);
        }

        int own = rail.OwnTrack(train.Route.RunsFromA(leg));
        for (int further = 2; further < rail.Tracks; further++)
        {
            if (occupancy.On(rail, further).IsEmpty)
            {
                return true;
            }
        }

        bool isClear = ClearTrack(train, rail, own, onlyAhead: false);
        for (int further = 2; further < rail.Tracks && !isClear; further++)
        {
            isClear = ClearTrack(train, rail, further, onlyAhead: false);
        }

        return isClear;
    }

    private bool ClearTrack(Authority train, Rail rail, int track, bool onlyAhead)
    {
        foreach (Occupant other in occupancy.On(rail, track))
        {
            if (other.Train == train)
            {
                if (onlyAhead && other.Index == train.Leg)
                {
                    break;
                }
            }
            else if (!ClearOutOf(Place.Of(rail), other.Train))
            {
                return false;
            }
        }

        return true;
    }

    private bool ClearJunction(Authority train, int node)
    {
        // A train that ends at a junction stops short of it.
        if (node == train.Route.Legs)
        {
            return true;
        }

        Node junction = train.Route.Nodes[node];
        foreach (Occupant other in occupancy.In(junction))
        {
            if (other.Train != train && !Occupancy.RunsBeside(other, train.Route, node) && !ClearOutOf(Place.Of(junction), other.Train))
            {
                return false;
            }
        }

        return true;
    }

    private bool ClearOutOf(Place place, Authority other)
    {
        if (other.IsBerthed)
        {
            return true;
        }

        met.Add(place);
        if (Clear(other))
        {
            return true;
        }

        stuckAt = new Obstruction(WaitReason.NoWayThrough, place, other);
        return false;
    }

    /// <summary>Frees one platform, trying the least disturbing way first.</summary>
    private bool ClearStation(Authority train, Node station)
    {
        if (HasFreePlatform(train, station))
        {
            return true;
        }

        var obstruction = new Obstruction(WaitReason.NoWayThrough, Place.Of(station), AnotherAt(station, train));
        met.Add(obstruction.Place);
        bool isFree = SendOn(train, station, parked: false) || SendOn(train, station, parked: true);
        while (!isFree && Displace(station))
        {
            isFree = HasFreePlatform(train, station);
        }

        stuckAt = obstruction;
        return isFree;
    }

    private bool SendOn(Authority train, Node station, bool parked)
    {
        foreach (Occupant other in occupancy.In(station))
        {
            Booking booking = bookings[other.Train];
            if (other.Train == train || booking.IsParked != parked || HasLeft(other))
            {
                continue;
            }

            if (parked && MarkOf(other.Train) < search)
            {
                bookings.Set(other.Train, default);
                if (!Clear(other.Train, mayStay: false))
                {
                    bookings.Set(other.Train, booking);
                }
            }
            else
            {
                Clear(other.Train);
            }

            if (HasFreePlatform(train, station))
            {
                return true;
            }
        }

        return HasFreePlatform(train, station);
    }

    private bool HasFreePlatform(Authority train, Node station)
    {
        if (station.HasUnlimitedPlatforms)
        {
            return true;
        }

        int taken = bookings.ExpectedAt(station).Length;
        foreach (Occupant other in occupancy.In(station))
        {
            taken += other.Train == train || HasLeft(other) ? 0 : 1;
        }

        return taken < station.Platforms;
    }

    private bool HasLeft(Occupant occupant) => occupant.Index == occupant.Train.NodeAhead
        ? IsCleared(occupant.Train) && !bookings[occupant.Train].IsParked
        : occupant.Train.IsBerthed || IsCleared(occupant.Train);

    private Authority? AnotherAt(Node station, Authority train)
    {
        foreach (Occupant other in occupancy.In(station))
        {
            if (other.Train != train)
            {
                return other.Train;
            }
        }

        return bookings.ExpectedAt(station) is [var first, ..] ? first : null;
    }

    /// <summary>Takes back the promise made to a train that has not come yet. It must find another refuge before the search ends.</summary>
    private bool Displace(Node station)
    {
        foreach (Authority other in bookings.ExpectedAt(station))
        {
            if (!IsCleared(other))
            {
                bookings.Set(other, default);
                displaced.Add((other, station));
                return true;
            }
        }

        return false;
    }

    private bool MakeRoomForNewPlatform(Authority train)
    {
        Claim newest = train.HasPlatform || train.Leg > 0 ? train[train.Count - 1] : train[0];
        if (newest.Kind != ClaimKind.Platform || train.Route.Nodes[newest.Index] is var station && Load(station) <= station.Platforms)
        {
            return true;
        }

        met.Add(Place.Of(station));
        stuckAt = new Obstruction(WaitReason.NoPlatform, Place.Of(station), AnotherAt(station, train));
        return Displace(station);
    }

    private bool ClearDisplaced()
    {
        for (int next = 0; next < displaced.Count; next++)
        {
            (Authority train, Node station) = displaced[next];
            if (!Clear(train))
            {
                stuckAt = new Obstruction(WaitReason.NoPlatform, Place.Of(station), train);
                return false;
            }
        }

        return true;
    }
}
