using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Studies.Measuring;

/// <summary>Measures one run's use of the track, the waiting that each place causes, and its events.</summary>
internal sealed class Meter : Observer, IHoldObserver
{
    private readonly Clock clock;
    private readonly Network network;
    private readonly PlanSpots? spots;
    private readonly int[] firstTrack;
    private readonly BusyTrack[] tracks;
    private readonly ChargedWait[] waits;

    public Meter(TrafficRun run, PlanSpots? spots)
    {
        this.spots = spots;
        clock = run.Clock;
        network = run.Scenario.Network;
        firstTrack = new int[network.Rails.Count + 1];
        foreach (Rail rail in network.Rails)
        {
            firstTrack[rail.Index + 1] = firstTrack[rail.Index] + TracksOf(rail);
        }

        tracks = new BusyTrack[firstTrack[^1]];
        WaitingCaused = new long[network.Nodes.Count + network.Rails.Count + (spots?.Lines.Count ?? 0)];
        waits = new ChargedWait[run.Trains.Count];
        Array.Fill(waits, new ChargedWait(Place: -1, Since: 0));
    }

    public override bool WantsDetail => false;

    public long[] WaitingCaused { get; }

    public EventCount[] Events { get; } = new EventCount[EventCount.Kinds];

    private long Now => clock.Now.Number * clock.Timestep.Microseconds;

    public static int TracksOf(Rail rail) => rail.Tracks + (rail.HasPassingTrack ? 1 : 0);

    /// <summary>For each rail, the microseconds for which its tracks were held, added up.</summary>
    public long[] Busy()
    {
        long[] busy = new long[network.Rails.Count];
        for (int rail = 0; rail < busy.Length; rail++)
        {
            for (int track = firstTrack[rail]; track < firstTrack[rail + 1]; track++)
            {
                busy[rail] += tracks[track].BusyTicks * clock.Timestep.Microseconds;
            }
        }

        return busy;
    }

    void IHoldObserver.Taken(Authority train, int hold) => Count(train.Path, hold, change: 1);

    void IHoldObserver.Freed(Authority train, int hold) => Count(train.Path, hold, change: -1);

    /// <summary>
    /// A train in a queue is charged to the place at the head of the queue, which is the one worth money. No place is to blame
    /// for a wait for a vehicle or a connection.
    /// </summary>
    public override void Obstructed(Train train, Obstruction? obstruction)
    {
        ChargedWait ended = waits[train.Index];
        if (ended.Place >= 0 && train.StalledBy is null)
        {
            WaitingCaused[ended.Place] += Now - ended.Since;
        }

        waits[train.Index] = new ChargedWait(obstruction is { IsForLink: false } next ? PlaceToCharge(train, next) : -1, Now);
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
    private void Count(TrainPath path, int hold, int change)
    {
        ref readonly Hold held = ref path.Holds[hold];
        if (held.Kind == HoldKind.Block)
        {
            // A network file numbers its zones as the tracks are numbered here.
            tracks[path.Steps[held.Step].Zone.Index].Count(change, clock.Now);
        }
        else if (held.Kind == HoldKind.Section)
        {
            PathSection section = ((PlanPath)path).Sections[hold];
            for (int leg = section.FirstLeg; leg < section.FirstLeg + section.Legs; leg++)
            {
                Rail rail = path.Route.Rails[leg];
                tracks[firstTrack[rail.Index] + rail.OwnTrack(path.Route.RunsFromA(leg))].Count(change, clock.Now);
            }
        }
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

    /// <param name="Place">-1 if the train does not wait, or no place is to blame.</param>
    private readonly record struct ChargedWait(int Place, long Since);

    private struct BusyTrack
    {
        private int blocksHeld;

        /// <summary>The sum of the ticks at which the track has emptied, less those at which it has filled.</summary>
        public long BusyTicks { get; private set; }

        public void Count(int change, Tick now)
        {
            BusyTicks -= blocksHeld == 0 ? now.Number : 0;
            blocksHeld += change;
            BusyTicks += blocksHeld == 0 ? now.Number : 0;
        }
    }
}
