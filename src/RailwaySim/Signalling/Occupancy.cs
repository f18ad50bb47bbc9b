using RailwaySim.Collections;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>A train on a track or in a node, with the index of that leg or node on its own route.</summary>
internal readonly record struct Occupant(Authority Train, int Index)
{
    public bool RunsFromA => Train.Route.RunsFromA(Index);
}

/// <summary>
/// Who holds each track, junction and station, in the order in which they came. Trains on a track all run one way and
/// cannot pass each other, so a block is free exactly when the train ahead has cleared it.
/// </summary>
internal sealed class Occupancy(Network network)
{
    private Table<Occupants> nodes = new(network.Nodes.Count);
    private Table<Occupants[]?> tracks = new(network.Rails.Count);
    private Table<Closure> closures = new(network.Rails.Count);

    public ReadOnlySpan<Occupant> In(Node node) => nodes[node.Index].All;

    public ReadOnlySpan<Occupant> On(Rail rail, int track) => tracks[rail.Index] is { } all ? all[track].All : [];

    public ref Closure ClosureOf(Rail rail) => ref closures[rail.Index];

    /// <summary>
    /// The train that keeps another off a track, if any does. On a tight ring a train may follow its own tail into a block.
    /// </summary>
    public Occupant? InTheWayOfEntering(Authority train, Rail rail, int track, bool fromA) =>
        On(rail, track) is [.., var last]
        && (last.RunsFromA != fromA || (last.Train != train && last.Train.BlocksClearedOn(last.Index) == 0))
            ? last
            : null;

    /// <summary>The train that holds the next block of a train's track, if any does.</summary>
    public Authority? InNextBlock(Authority train)
    {
        ReadOnlySpan<Occupant> all = On(train.Route.Rails[train.Leg], train.LastBlock.Track);
        int place = all.Length - 1;
        while (all[place].Train != train)
        {
            place--;
        }

        return
            place > 0
            && all[place - 1] is var (ahead, leg)
            && ahead != train
            && ahead.BlocksClearedOn(leg) <= train.LastBlock.Block + 1
            ? ahead
            : null;
    }

    /// <summary>Trains on separate tracks of the same two rails do not meet in the junction between them.</summary>
    public static bool RunsBeside(Occupant other, Route route, int node)
    {
        if (node == 0 || other.Index == 0)
        {
            return false;
        }

        (Rail, Rail) theirs = (other.Train.Route.Rails[other.Index - 1], other.Train.Route.Rails[other.Index]);
        return theirs == (route.Rails[node - 1], route.Rails[node]) || theirs == (route.Rails[node], route.Rails[node - 1]);
    }

    public void Take(Authority train, Claim claim)
    {
        train.Push(claim);
        if (claim.Block == 0)
        {
            HoldersOf(train, claim).Add(new Occupant(train, claim.Index));
        }
    }

    /// <summary>Gives back the claims taken since a mark.</summary>
    public void GiveBack(Authority train, Authority.Reach mark)
    {
        for (int age = train.Count - 1; age >= mark.Count; age--)
        {
            HoldersOf(train, train[age]).Remove(train, train[age].Index);
        }

        train.Restore(mark);
    }

    public Claim FreeOldest(Authority train)
    {
        Claim claim = train.PopOldest();
        if (claim.Kind != ClaimKind.Block || train.HasLeftTrackWith(claim))
        {
            HoldersOf(train, claim).Remove(train, claim.Index);
        }

        return claim;
    }

    public List<OccupantState> Save()
    {
        List<OccupantState> all = [];
        void AddAll(ReadOnlySpan<Occupant> occupants, ClaimKind kind, short track = 0)
        {
            foreach (Occupant occupant in occupants)
            {
                all.Add(new OccupantState(occupant.Train.TrainIndex, new Claim(kind, occupant.Index, track)));
            }
        }

        foreach (Node node in network.Nodes)
        {
            AddAll(In(node), node.IsStation ? ClaimKind.Platform : ClaimKind.Junction);
        }

        foreach (Rail rail in network.Rails)
        {
            for (short track = 0; track < (tracks[rail.Index]?.Length ?? 0); track++)
            {
                AddAll(On(rail, track), ClaimKind.Block, track);
            }
        }

        return all;
    }

    public void Restore(List<OccupantState> all, IReadOnlyList<Authority> trains) =>
        all.ForEach(saved =>
            HoldersOf(trains[saved.Train], saved.Claim).Add(new Occupant(trains[saved.Train], saved.Claim.Index))
        );

    private ref Occupants HoldersOf(Authority train, Claim claim)
    {
        if (claim.Kind != ClaimKind.Block)
        {
            return ref nodes[train.Route.Nodes[claim.Index].Index];
        }

        Rail rail = train.Route.Rails[claim.Index];
        return ref (tracks[rail.Index] ??= new Occupants[rail.Tracks + (rail.HasPassingTrack ? 1 : 0)])[claim.Track];
    }

    private struct Occupants
    {
        private Occupant[]? items;
        private int count;

        public readonly ReadOnlySpan<Occupant> All => new(items, 0, count);

        public void Add(Occupant occupant)
        {
            if (items is null || count == items.Length)
            {
                items = [.. All, .. new Occupant[Math.Max(2, count)]];
            }

            items[count++] = occupant;
        }

        public void Remove(Authority train, int index)
        {
            int place = 0;
            while (items![place].Train != train || items[place].Index != index)
            {
                place++;
            }

            for (count--; place < count; place++)
            {
                items[place] = items[place + 1];
            }
        }
    }
}
