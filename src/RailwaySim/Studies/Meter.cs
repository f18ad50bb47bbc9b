using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Studies;

/// <summary>Measures one run's use of the track, the waiting that each place causes, and its events.</summary>
internal sealed class Meter : Observer
{
    private readonly Clock clock;
    private readonly Network network;
    private readonly PlanSpots? spots;
    private readonly int[] firstTrack;
    private readonly int[] blocksHeld;
    private readonly (int Place, long Since)[] waits;

    public Meter(Simulation run, PlanSpots? spots)
    {
        this.spots = spots;
        clock = run.Clock;
        network = run.Scenario.Network;
        firstTrack = new int[network.Rails.Count + 1];
        foreach (Rail rail in network.Rails)
        {
            firstTrack[rail.Index + 1] = firstTrack[rail.Index] + TracksOf(rail);
        }

        blocksHeld = new int[firstTrack[^1]];
        Busy = new long[network.Rails.Count];
        WaitingCaused = new long[network.Nodes.Count + network.Rails.Count + (spots?.Lines.Count ?? 0)];
        waits = new (int, long)[run.Trains.Count];
        Array.Fill(waits, (-1, 0));
    }

    public long[] Busy { get; }

    public long[] WaitingCaused { get; }

    public EventCount[] Events { get; } = new EventCount[EventCount.Kinds];

    private long Now => clock.Now.Number * clock.Timestep.Microseconds;

    public static int TracksOf(Rail rail) => rail.Tracks + (rail.HasPassingTrack ? 1 : 0);

    public override void Claimed(Train train, Claim claim) => Count(train, claim, change: 1);

    public override void Freed(Train train, Claim claim) => Count(train, claim, change: -1);

    /// <summary>
    /// A train in a queue is charged to the place at the head of the queue, which is the one worth money. No place is to blame
    /// for a wait for a vehicle or a connection.
    /// </summary>
    public override void Obstructed(Train train, Obstruction? obstruction)
    {
        (int place, long since) = waits[train.Index];
        if (place >= 0 && train.StalledBy is null)
        {
            WaitingCaused[place] += Now - since;
        }

        waits[train.Index] = (obstruction is { IsForLink: false } next ? PlaceToCharge(train, next) : -1, Now);
    }

    public override void Began(Disruption disruption) => Events[(int)disruption.Kind].Begun++;

    public override void Struck(Train train, Cause cause)
    {
        // Each draw of a hazard is an event of its own.
        ref EventCount count = ref Events[cause is Disruption disruption ? (int)disruption.Kind : EventCount.Kinds - 1];
        count.Begun += cause is Hazard ? 1 : 0;
        count.Strikes++;
    }

    /// <summary>On a track plan, a section counts for the train's own track of each rail that it is a part of.</summary>
    private void Count(Train train, Claim claim, int change)
    {
        Route route = train.Authority.Route;
        if (claim.Kind == ClaimKind.Block)
        {
            Count(route.Rails[claim.Index], claim.Track, change);
        }
        else if (claim.Kind == ClaimKind.Section)
        {
            PathSection section = ((PlanPath)train.Authority.Path).Sections[claim.Index];
            for (int leg = section.FirstLeg; leg < section.FirstLeg + section.Legs; leg++)
            {
                Count(route.Rails[leg], route.Rails[leg].OwnTrack(route.RunsFromA(leg)), change);
            }
        }
    }

    /// <summary>A track's busy time is the sum of the moments at which it empties, less those at which it fills.</summary>
    private void Count(Rail rail, int track, int change)
    {
        ref int held = ref blocksHeld[firstTrack[rail.Index] + track];
        Busy[rail.Index] -= held == 0 ? Now : 0;
        held += change;
        Busy[rail.Index] += held == 0 ? Now : 0;
    }

    private int PlaceToCharge(Train train, Obstruction obstruction)
    {
        if (obstruction.Other is { } other && waits[other.TrainIndex].Place is >= 0 and int head)
        {
            return head;
        }

        return spots?.InTheWayOf(train.Authority, obstruction.Other) is { } spot
            ? network.Nodes.Count + network.Rails.Count + spot
            : obstruction.Place.Node?.Index ?? (network.Nodes.Count + obstruction.Place.Rail!.Index);
    }
}
