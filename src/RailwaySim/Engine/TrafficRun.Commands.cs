using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Saving;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>A train on track that has been laid anew.</summary>
/// <param name="Way">The options of the path that it keeps; null for its usual way.</param>
internal sealed record RelaidTrain(Itinerary Itinerary, int[]? Way);

// What may be done to a run between two ticks. None of it takes granted track back, and the plan is changed only by its own
// rules, so none of it can make a run unsafe.
internal sealed partial class TrafficRun
{
    private readonly List<int> newTrains = [];

    private TrafficRun(TrafficModel scenario, RunSettings settings, Snapshot snapshot, ITrackModel? model)
        : this(scenario, settings, Strategies.Traffic, snapshot.Tick)
    {
        stuckSince = snapshot.StuckSince;
        hasBeenCommanded = snapshot.HasBeenCommanded;
        DayPlan day = DayPlan.Unfitted(Scenario, settings.Timestep, model);
        AddTrains(day);
        railway.Calendar.Restore(snapshot.Calendar);
        List<SignalledTrainState> signalled =
        [
            .. snapshot.Signalling.Trains.Zip(snapshot.Trains, (train, state) => train with { LeftAt = LeftAt(state) }),
        ];
        RestoreSignaller(day, snapshot.Signalling with { Trains = signalled }, snapshot.Known, snapshot.InForce);
        foreach (Train train in trains)
        {
            train.Restore(snapshot.Trains[train.Index]);
        }

        underWay.AddRange(trains.Where(train => train.Status == TrainStatus.UnderWay));
        FinishedTrains = trains.Count(train => train.IsFinished);
    }

    public IReadOnlyList<Authority> Authorities => railway.Authorities;

    public IReadOnlyList<Disruption> InForce => railway.Active.All;

    public bool WasAbandoned { get; private set; }

    private PlanSignaller PlanSignaller => (PlanSignaller)railway.Signaller;

    /// <param name="model">The scenario's track model at this timestep, if there is one already.</param>
    /// <exception cref="UnsoundStateException">The snapshot does not fit the scenario, or its plan is not safe.</exception>
    public static TrafficRun Resume(TrafficModel scenario, RunSettings settings, Snapshot snapshot, ITrackModel? model = null)
    {
        model ??= scenario.Compile(settings.Timestep);
        foreach ((int index, Itinerary itinerary) in scenario.Itineraries.Index())
        {
            SignalledTrainState train = snapshot.Signalling.Trains[index];
            StateCheck.CheckTrain(
                index,
                train,
                model,
                model.WaysOf(itinerary, model.UsualPath(itinerary)),
                itinerary.Service.Connections.Count
            );
            bool isInPlace =
                snapshot.Trains[index].Status >= TrainStatus.Arrived
                    ? train.AskedAt is null && (train.Planned is null || itinerary.Service.Next.Count > 0)
                    : train is { Granted: 0 } or { Planned: not null, Held.Count: > 0 };
            UnsoundStateException.Unless(isInPlace, index, "is not where the plan has it");
        }

        var run = new TrafficRun(scenario, settings, snapshot, model);
        run.PlanSignaller.CheckOrder();
        return run;
    }

    /// <summary>For a run resumed with a plan that merely works, and that has only the trains under way.</summary>
    public void CompletePlan()
    {
        PlanSignaller.CompletePlan([.. trains.Where(train => !train.IsFinished).Select(train => train.Index)]);
        hasBeenCommanded = true;
    }

    /// <summary>Whether the signaller had the vehicles stabled before a train, though the files do not say so.</summary>
    public bool StartsStabled(Train train) =>
        railway.Signaller is PlanSignaller signaller && signaller[train.Index].StartsStabled;

    /// <summary>The same for after it.</summary>
    public bool EndsStabled(Train train) => railway.Signaller is PlanSignaller signaller && signaller[train.Index].EndsStabled;

    public Snapshot Save() =>
        new()
        {
            Tick = Clock.Now,
            StuckSince = stuckSince,
            HasBeenCommanded = hasBeenCommanded,
            Trains = trains.ConvertAll(train => train.Save()),
            Signalling = PlanSignaller.Save(),
            Calendar = railway.Calendar.Save(),
            InForce = [.. InForce],
            Known = [.. railway.Known.All],
        };

    /// <summary>How the run would end if chance did nothing more.</summary>
    public TrafficRun Forecast()
    {
        Snapshot now = Save();
        CalendarState known = now.Calendar with
        {
            Pending = now.Calendar.Pending.FindAll(entry => !(entry.IsStart && entry.Disruption.IsRandom)),
        };
        return new TrafficRun(
            Scenario with
            {
                Events = EventPlan.None,
            },
            Settings,
            now with
            {
                Calendar = known,
            },
            railway.Model
        ).Run();
    }

    /// <summary>The train joins the plan with <see cref="FitNewTrains"/>.</summary>
    public Train Add(Itinerary itinerary)
    {
        TakeInZonesOf(itinerary);
        itineraries.Add(itinerary);
        AddTrain(itinerary, railway.Model.UsualPath(itinerary));
        return Plan(trains[^1]);
    }

    /// <summary>Puts another train in the place of one that has never entered the network.</summary>
    public void Replace(Train train, Itinerary itinerary)
    {
        TakeInZonesOf(itinerary);
        FinishedTrains -= train.IsFinished ? 1 : 0;
        railway.Signaller.Leave(train.Authority, hasArrived: false);
        itineraries[train.Index] = itinerary;
        railway.Authorities[train.Index] = new Authority(train.Index, itinerary, railway.Model.UsualPath(itinerary));
        trains[train.Index] = new Train(railway.Authorities[train.Index], railway);
        Plan(trains[train.Index]);
    }

    /// <summary>Brings the trains that have been added or replaced into the plan, with their links.</summary>
    public void FitNewTrains()
    {
        if (
            itineraries.Exists(itinerary => itinerary.Service.HasLinks)
            || Enumerable.Range(0, trains.Count).Any(PlanSignaller.HasLinks)
        )
        {
            RenewSignaller(railway.Model);
            newTrains.SelectMany(PlanSignaller.NextOf).ToList().ForEach(PlanSignaller.Unfit);
            PlanSignaller.FitLinkedTrains();
            underWay.ForEach(train => train.LookAtLinks(Clock.Now));
        }

        PlanSignaller.Fit(newTrains);
        newTrains.Clear();
    }

    /// <summary>Takes a train off, and with it the trains that its vehicles would have worked.</summary>
    /// <returns>Those other trains.</returns>
    public List<Train> Remove(Train train)
    {
        List<int> all = Reach.From(
            train.Index,
            vehicle => PlanSignaller.NextOf(vehicle).Where(next => trains[next].Authority.Granted == 0),
            []
        );
        List<Train> removed = [.. all.Select(index => trains[index]).Where(each => !each.IsFinished)];
        removed.ForEach(Withdraw);
        return removed[1..];
    }

    /// <summary>Takes a train off as if it had never been in the timetable, so that no other waits for it.</summary>
    public void Withdraw(Train train)
    {
        train.Finish(TrainStatus.Removed);
        CountIfFinished(train);
        Commanded();
    }

    /// <summary>Lets a train leave without waiting for one feeder, or for any.</summary>
    /// <returns>The connections that this cancels.</returns>
    public List<ConnectionLink> CancelConnections(Train train, Train? feeder)
    {
        List<ConnectionLink> cancelled = PlanSignaller.CancelConnections(train.Index, feeder?.Index);
        train.LookAtLinks(Clock.Now);
        Commanded();
        return cancelled;
    }

    /// <summary>Adds a disruption of which the signaller learns when it begins.</summary>
    public void Trigger(Disruption disruption)
    {
        MakeReversible(disruption);
        railway.Calendar.Add(disruption);
        Commanded();
    }

    /// <summary>Adds a disruption as a line of a file does, so that the signaller knows of planned works beforehand.</summary>
    public void Schedule(Disruption disruption)
    {
        Trigger(disruption);
        if (EventPlan.IsAnnounced(disruption))
        {
            railway.Report(disruption);
        }
    }

    public void Cancel(Disruption disruption)
    {
        railway.ReportEnd(disruption);
        railway.Calendar.Cancel(disruption, Clock.Time);
        Commanded();
    }

    /// <summary>
    /// Catches up with an altered network or changed limits, and takes what a plan leaves to chance. Scheduled events stay as
    /// they are.
    /// </summary>
    public void Follow(EventPlan plan)
    {
        Scenario = Scenario with { Events = plan with { Scheduled = Scenario.Events.Scheduled } };
        bool ranSlowly = railway.Draws.SlowsTrains;
        railway.FollowChance(Scenario);
        if (railway.Draws.SlowsTrains != ranSlowly)
        {
            underWay.FindAll(train => train.Status == TrainStatus.UnderWay).ForEach(train => train.FollowSlowRunning());
        }

        // Paths and resources follow from the track, so they are all made anew, and the signaller's state is carried over to
        // them.
        SignallingState state = PlanSignaller.Save();
        foreach (
            Train train in trains.Where(train => train.Authority.Granted == 0 && train.Route.Rails.Any(rail => rail.IsRetired))
        )
        {
            state.Trains[train.Index] = state.Trains[train.Index] with { Planned = null };
        }

        RestoreSignaller(DayPlan.Unfitted(Scenario, Settings.Timestep), state, [.. railway.Known.All], railway.Active.All);
        PlanSignaller.Reconsider();
        foreach (Train train in underWay.Where(train => !train.IsFinished))
        {
            train.FollowAlteredLine();
        }

        Commanded();
    }

    /// <summary>A train's path as it is planned now, which may differ from its own beyond its authority.</summary>
    public TrainPath PlannedPathOf(Train train) => PlanSignaller[train.Index].Path;

    /// <summary>
    /// Catches up with a track model that numbers its steps anew. The trains that have started must have the same steps and
    /// holds as before, so their part of the plan stands. The others are fitted in again.
    /// </summary>
    /// <param name="relaid">One for each train.</param>
    public void Relay(List<RelaidTrain> relaid)
    {
        SignallingState state = PlanSignaller.Save();
        foreach ((Train train, RelaidTrain now) in trains.Zip(relaid))
        {
            itineraries[train.Index] = now.Itinerary;
            train.Authority.Itinerary = now.Itinerary;
            SignalledTrainState signalled = state.Trains[train.Index] with { Way = now.Way };
            state.Trains[train.Index] = signalled.Granted > 0 ? signalled : signalled with { Planned = null, IsDue = true };
        }

        RestoreSignaller(DayPlan.Unfitted(Scenario, Settings.Timestep), state, [.. railway.Known.All], railway.Active.All);
        trains.ForEach(train => train.FollowRelaidPath());
        IEnumerable<Train> scheduled = trains.Where(train => train.Status == TrainStatus.Scheduled && train.Route.IsOnPlan);
        foreach (Train train in scheduled.OrderBy(train => train.ReadyAt))
        {
            Plan(train);
        }

        Follow(Scenario.Events);
    }

    /// <summary>Ends the run where it is. The trains that have not finished count as removed.</summary>
    public void Abandon()
    {
        IsOpen = false;
        WasAbandoned |= !IsOver;
        FinishTheRest(TrainStatus.Removed);
    }

    /// <summary>A new train may bring new zones, which the disruptions so far must cover too.</summary>
    private void TakeInZonesOf(Itinerary itinerary)
    {
        int zones = railway.Model.ZoneCount;
        railway.Model.UsualPath(itinerary);
        if (railway.Model.ZoneCount > zones)
        {
            RenewSignaller(railway.Model);
        }
    }

    private PlanTime? LeftAt(TrainState train) =>
        train.Status == TrainStatus.Arrived ? PlanTime.Of(Clock.TimeAt(train.FinishedAt))
        : train.Status > TrainStatus.Arrived ? PlanTime.Past
        : null;

    private Train Plan(Train train)
    {
        PlanSignaller.Add(train.Index, new TrainSchedule(train.Itinerary, train.Authority.Path, Clock, links: null));
        newTrains.Add(train.Index);
        Commanded();
        return train;
    }

    /// <summary>Carries the signaller's state over to the trains' present itineraries, links and zones.</summary>
    /// <param name="model">Null for a new one.</param>
    private void RenewSignaller(ITrackModel? model) =>
        RestoreSignaller(
            DayPlan.Unfitted(Scenario, Settings.Timestep, model),
            PlanSignaller.Save(),
            [.. railway.Known.All],
            railway.Active.All
        );

    private void RestoreSignaller(DayPlan day, SignallingState state, List<Disruption> known, List<Disruption> inForce)
    {
        Signaller Make(SignallerContext context) => new PlanSignaller(context, day.Plan, Settings.Order, Settings.OwnRule);

        railway.Signal(day.Model, Make, known, inForce);
        PlanSignaller.Restore(state);
    }

    private void Commanded()
    {
        hasBeenCommanded = true;
        stuckSince = Tick.Never;
    }
}
