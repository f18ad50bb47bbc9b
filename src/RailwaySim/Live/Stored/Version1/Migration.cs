using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored.Version1;

/// <summary>
/// Opens a state of version 1, whose signaller kept no plan. Every train stays where it was, with what it holds and its history.
/// The trains under way get a plan that merely works, and the signaller then makes a good one of it.
/// </summary>
internal sealed class Migration
{
    private readonly StoredRun run;
    private readonly OldSnapshot old;
    private readonly TrafficModel scenario;
    private readonly ITrackModel model;
    private readonly Clock clock;
    private readonly SerialPlanner planner;
    private readonly Dictionary<int, Tick> askedAt;

    private Migration(StoredRun run, OldSnapshot old, Network network)
    {
        this.run = run;
        this.old = old;
        scenario = run.ToScenario(network);
        model = scenario.Compile(run.Settings.Timestep);
        clock = new Clock(run.Settings.Timestep);
        planner = new SerialPlanner(model.ResourceCount);
        askedAt = old.Signalling.Requests.ToDictionary(request => request.Train, request => request.Since);
    }

    private Tick Now => run.Snapshot.Tick;

    /// <param name="readRun">Gives a new copy each time, because a migration changes it.</param>
    public static Session Open(Func<StoredRun> readRun, OldSnapshot old, Network network) =>
        new Migration(readRun(), old, network).TryOpen()
        ?? new Migration(WithStandsWhereMovesEnd(readRun(), old), old, network).TryOpen()
        ?? throw new UnsoundStateException("no order was found in which its trains can go on");

    /// <summary>
    /// Version 1 counted on a train that waits in a station to draw off the line behind. A plan can count on that only where
    /// the train is sure to stand, so in this run the trains stand wherever their stored moves end.
    /// </summary>
    private static StoredRun WithStandsWhereMovesEnd(StoredRun run, OldSnapshot old)
    {
        ILookup<int, int> ends = old.Signalling.Order
            .Where(move => !move.IsToLayBy)
            .ToLookup(move => move.Train, move => move.Node);
        foreach ((int train, OldTrain past) in old.Trains.Index().Where(train => train.Item.Authority.Claims.Count > 0))
        {
            OldReach reach = past.Authority.Reach;
            Itinerary itinerary = run.Trains[train].ToItinerary(router: null);
            IEnumerable<int> waitsAt = reach.HasPlatform ? ends[train].Append(reach.Leg + 1) : ends[train];
            int[] stands = [.. waitsAt.Distinct().Where(node => !itinerary.StandsAt(node))];
            run.Trains[train] = run.Trains[train] with { ExtraStands = stands.Length == 0 ? null : stands };
        }

        return run;
    }

    private static Claim ClaimOf(OldClaim claim) => new((ClaimKind)claim.Kind, claim.Index, claim.Track, claim.Block);

    /// <returns>Null if the stored moves do not take all trains to their ends.</returns>
    private Session? TryOpen()
    {
        List<MigratedTrain> trains = [.. Enumerable.Range(0, run.Trains.Count).Select(Locate)];
        List<MigratedTrain> underWay = trains.FindAll(IsUnderWay);
        underWay.ForEach(MigrateProgress);
        List<List<HeldState>> held = trains.ConvertAll(train => IsUnderWay(train) ? TakeHeld(train) : []);
        IEnumerable<SerialMove> moves = Enumerable
            .Reverse(old.Signalling.Order)
            .Select(move => new SerialMove(trains[move.Train], trains[move.Train].LastStepOf(move)));
        if (!planner.TryPlan(underWay, moves))
        {
            return null;
        }

        var signalling = new SignallingState(
            trains.ConvertAll(train => StateOf(train, held[train.Index])),
            new BudgetState(WorkBudget.Reserve, PerSecond: 1, TimeAt(Now)),
            ReviewAt: null
        );
        StoredSnapshot snapshot = run.Snapshot with
        {
            Signaller = StoredSignaller.Of(signalling),
            Known = [.. run.Snapshot.InForce.Union(AnnouncedWorks())],
        };
        Session session = (run with { Snapshot = snapshot }).ToSession(scenario, model);
        session.Run.CompletePlan();
        return session;
    }

    private PlanTime TimeAt(Tick tick) => PlanTime.Of(clock.TimeAt(tick));

    private bool IsUnderWay(MigratedTrain train) =>
        train.Granted > 0 && run.Snapshot.Trains[train.Index].Status == TrainStatus.UnderWay;

    private IEnumerable<Disruption> AnnouncedWorks() =>
        run.Snapshot.Calendar.Pending
            .Where(entry => entry.IsStart)
            .Select(entry => entry.Disruption)
            .Intersect(run.FromFiles.Disruptions)
            .Where(EventPlan.IsAnnounced);

    private MigratedTrain Locate(int train)
    {
        StepGraph ways = model.WaysOf(scenario.Itineraries[train], model.UsualPath(scenario.Itineraries[train]));
        return new MigratedTrain(train, ways, old.Trains[train].Authority.Reach, run.History.Trains[train].Tenures, model);
    }

    private void MigrateProgress(MigratedTrain train)
    {
        OldDriver driver = old.Trains[train.Index].Driver;
        StoredProgress progress = run.Snapshot.Trains[train.Index];

        // A train that cannot start in bad weather tells the signaller so when it next tries.
        bool isSlipping = (progress.SlippingSince ?? Tick.Never) != Tick.Never;
        run.Snapshot.Trains[train.Index] = progress with
        {
            Driver = new StoredDriver(driver.HeadLeg, driver.TailLeg, driver.DrawnUpAt, driver.Overhang),
            DecideAt = isSlipping ? Now : progress.DecideAt,
        };

        // A train that now has to stand at the end of its authority asks again when it does.
        Step last = train.Ways.Usual.Steps[train.Granted - 1];
        if (last.Stands && progress.StoodAt != last.Node && askedAt.ContainsKey(train.Index))
        {
            EndRequest(train.Index);
        }
    }

    private List<HeldState> TakeHeld(MigratedTrain train)
    {
        var claims = old.Trains[train.Index].Authority.Claims.ToDictionary(held => ClaimOf(held.Claim), held => held.FreedAt);
        List<HeldState> held = [];
        foreach (StepOption step in train.Way.Select(option => train.Ways[option]))
        {
            foreach (int index in MigratedTrain.HoldsOf(step))
            {
                Hold hold = step.Path.Holds[index];
                if (model.ClaimOf(step.Path, index) is not { } claim)
                {
                    continue;
                }

                bool isNewest = hold.Kind == HoldKind.Platform && hold.Step == train.Granted - 1;
                if (isNewest && claims.TryAdd(claim, hold.FreedAt))
                {
                    GrantPlatform(train.Index, claim);
                }

                if (claims.TryGetValue(claim, out Position freedAt) && TryTake(train, step, hold, claim))
                {
                    held.Add(new HeldState(hold.Step, hold.Kind, hold.FreedAt, freedAt));
                }
            }
        }

        return held;
    }

    private bool TryTake(MigratedTrain train, StepOption step, Hold hold, Claim claim)
    {
        if (hold.Kind != HoldKind.Junction)
        {
            UnsoundStateException.Unless(planner.TryHold(train, hold), train.Index, "holds track that another train holds");
            return true;
        }

        Hold[] lanes = Array.FindAll(
            step.Path.HoldsOf(step.Step).ToArray(),
            lane => lane.Kind is HoldKind.Junction or HoldKind.Lock
        );
        if (Array.TrueForAll(lanes, lane => planner.CanHold(train, lane)))
        {
            return Array.TrueForAll(lanes, lane => planner.TryHold(train, lane));
        }

        // Trains side by side on very many tracks now share a lane of the junction. One of them keeps it for both.
        List<Tenure> tenures = run.History.Trains[train.Index].Tenures;
        int open = tenures.FindLastIndex(tenure => tenure.Claim == claim);
        tenures[open] = tenures[open] with { To = Now };
        return false;
    }

    /// <summary>
    /// A platform that never runs out now comes with the block before it, so the train's request for it is met.
    /// </summary>
    private void GrantPlatform(int train, Claim platform)
    {
        run.History.Trains[train].Tenures.Add(new Tenure(platform, Now, Tick.Never));
        EndRequest(train);
    }

    private void EndRequest(int train)
    {
        StoredLog log = run.History.Trains[train];
        askedAt.Remove(train);
        StoredProgress progress = run.Snapshot.Trains[train];
        StoredTally? tally = progress.Tally;
        if (tally?.WaitsFor is not null)
        {
            tally = tally with { WaitsFor = null, IsCounted = false, WaitTicks = tally.WaitTicks + (Now - tally.Since) };
        }

        if (log.Waits is [.., { To.IsNever: true } wait])
        {
            log.Waits[^1] = wait with { To = Now };
        }

        run.Snapshot.Trains[train] = progress with { Tally = tally, DecideAt = Now };
    }

    private SignalledTrainState StateOf(MigratedTrain train, List<HeldState> held)
    {
        StoredProgress progress = run.Snapshot.Trains[train.Index];
        OldReach reach = old.Trains[train.Index].Authority.Reach;
        bool isAsking = progress.Status == TrainStatus.UnderWay && askedAt.ContainsKey(train.Index);
        bool isAtAStand = reach.EndsAtNode && progress.StoodAt == reach.Leg + 1;
        PlanTime grantedAt = run.History.Trains[train.Index].Tenures is [.., var newest] ? TimeAt(newest.From) : default;
        int[] way = [.. train.WholeWay()];
        PlanTime[] times = Array.ConvertAll(
            train.Turns,
            turn => turn == 0 ? grantedAt : new PlanTime(TimeAt(Now).Microseconds + turn)
        );
        return new SignalledTrainState
        {
            Way = train.Ways.IsWayOf(train.Ways.Usual, way) ? null : way,
            Granted = train.Granted,
            Held = held,
            AskedAt = isAsking ? TimeAt(askedAt[train.Index]) : null,
            IsDue = isAsking,
            GrantedAt = grantedAt,
            StandsUntil = isAtAStand ? TimeAt(progress.ReadyAt!.Value) : null,
            Planned = IsUnderWay(train) ? new PlannedState(times, train.Units) : null,
        };
    }
}
