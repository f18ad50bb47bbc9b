using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Studies;

/// <summary>Measures one run's use of the track, the waiting that each place causes, and its events.</summary>
internal sealed class Meter : Observer
{
    private readonly Clock clock;
    private readonly Network network;
    private readonly int[] firstTrack;
    private readonly int[] trainsOnTrack;
    private readonly (int Place, long Since)[] waits;

    public Meter(Simulation run)
    {
        (clock, network) = (run.Clock, run.Scenario.Network);
        firstTrack = new int[network.Rails.Count + 1];
        foreach (Rail rail in network.Rails)
        {
            firstTrack[rail.Index + 1] = firstTrack[rail.Index] + TracksOf(rail);
        }

        (trainsOnTrack, Busy, WaitingCaused) = (new int[firstTrack[^1]], new long[network.Rails.Count], new long[network.Nodes.Count + network.Rails.Count]);
        waits = new (int, long)[run.Trains.Count];
        Array.Fill(waits, (-1, 0));
    }

    public long[] Busy { get; }

    public long[] WaitingCaused { get; }

    public long[] Events { get; } = new long[2 * Day.Kinds];

    private long Now => clock.Now * clock.Timestep.Microseconds;

    public static int TracksOf(Rail rail) => rail.Tracks + (rail.HasPassingTrack ? 1 : 0);

    public override void Claimed(Train train, Claim claim)
    {
        if (claim is { Kind: ClaimKind.Block, Block: 0 } && train.Authority.Route.Rails[claim.Index].Index is var rail && trainsOnTrack[firstTrack[rail] + claim.Track]++ == 0)
        {
            Busy[rail] -= Now;
        }
    }

    public override void Freed(Train train, Claim claim)
    {
        if (train.Authority.HasLeftTrackWith(claim) && train.Authority.Route.Rails[claim.Index].Index is var rail && --trainsOnTrack[firstTrack[rail] + claim.Track] == 0)
        {
            Busy[rail] += Now;
        }
    }

    /// <summary>A train in a queue is charged to the place at the head of the queue, which is the one worth money.</summary>
    public override void Obstructed(Train train, Obstruction? obstruction)
    {
        (int place, long since) = waits[train.Index];
        if (place >= 0 && train.StalledBy is null)
        {
            WaitingCaused[place] += Now - since;
        }

        int next = obstruction is not var (_, where, other) ? -1
            : other is not null && waits[other.TrainIndex].Place is >= 0 and int head ? head
            : where.Node?.Index ?? (network.Nodes.Count + where.Rail!.Index);
        waits[train.Index] = (next, Now);
    }

    public override void Began(Disruption disruption) => Events[2 * (int)disruption.Kind]++;

    public override void Struck(Train train, Cause cause)
    {
        // Each draw of a hazard is an event of its own.
        int kind = cause is Disruption disruption ? (int)disruption.Kind : Day.Kinds - 1;
        Events[2 * kind] += cause is Hazard ? 1 : 0;
        Events[(2 * kind) + 1]++;
    }
}
