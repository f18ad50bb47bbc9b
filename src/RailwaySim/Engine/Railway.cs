using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Engine.Ticking;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Signalling;

namespace RailwaySim.Engine;

/// <summary>The composition root of one run: the parts that all its trains share. Runs share nothing that changes.</summary>
internal sealed class Railway
{
    private readonly TrafficRun run;

    /// <summary>The railway has no signaller until <see cref="Signal"/> has been called.</summary>
    public Railway(TrafficRun run, Strategies strategies)
    {
        TrafficModel scenario = run.Scenario;
        this.run = run;
        Strategies = strategies;
        Line = new LineConditions(run.Clock);
        Calendar = new Calendar(scenario.Events, scenario.Network, new Chance(run.Settings.Seed).For("events"));
        Draws = TrainDraws.OfRun(scenario.Events, scenario.Network, scenario.Itineraries, run.Settings.Seed);
    }

    public Strategies Strategies { get; }

    public TickLoop Loop => run;

    public LineConditions Line { get; }

    public Calendar Calendar { get; }

    public TrainDraws Draws { get; private set; }

    /// <summary>Each train's, by its index.</summary>
    public List<Authority> Authorities { get; } = [];

    public ITrackModel Model { get; private set; } = null!;

    public Signaller Signaller { get; private set; } = null!;

    public ActiveDisruptions Active { get; private set; } = null!;

    public KnownDisruptions Known { get; private set; } = null!;

    public Observer[] Observers { get; private set; } = [];

    /// <summary>Those that want to hear of movements and claims.</summary>
    public Observer[] DetailedObservers { get; private set; } = [];

    public bool IsWatchedInDetail => DetailedObservers.Length > 0;

    /// <summary>Whether a train may make an <see cref="UnhinderedRun"/>.</summary>
    public bool MaySkipDriving => !IsWatchedInDetail && Strategies.Driver is null && !run.Settings.Reroutes;

    /// <summary>A log keeps each speed of a table. At a timestep under half a second, that would fill the memory.</summary>
    public bool MayLogTables => run.Clock.Timestep.Seconds >= 0.5;

    public PathReplay Replays => field ??= new PathReplay(run.Clock.Timestep);

    /// <summary>Lent to the train being run, so that looking for causes allocates nothing.</summary>
    public List<Cause> Causes { get; } = [];

    public void Attach(Observer observer)
    {
        Observers = [.. Observers, observer];
        DetailedObservers = Array.FindAll(Observers, each => each.WantsDetail);
    }

    public IDriver NewDriver(TrainPath path) =>
        Strategies.Driver?.Invoke(path, Line, run.Clock)
        ?? new Driver(path.Consist, path.Profile, Line, run.Clock) { UsesTables = !IsWatchedInDetail || MayLogTables };

    /// <summary>Puts a new signaller in charge of a track model: at the start, and whenever the track has been altered.</summary>
    public void Signal(
        ITrackModel model,
        Func<SignallerContext, Signaller> signaller,
        IEnumerable<Disruption> known,
        List<Disruption> inForce
    )
    {
        var footprint = new Footprint(run.Scenario.Network);
        Model = model;
        Active = new ActiveDisruptions(footprint, model, Line);
        Active.Restore(inForce);
        Known = new KnownDisruptions(footprint, model);
        IHoldObserver? holdObserver = Signaller?.HoldObserver;
        Signaller = signaller(new SignallerContext(model, run.Clock, Known.StartWith(known), Authorities, run));
        Signaller.HoldObserver = holdObserver;
    }

    /// <summary>Tells the signaller of a disruption, unless it knows already.</summary>
    public void Report(Disruption disruption)
    {
        if (Known.Add(disruption) is { } restriction)
        {
            Signaller.Learn(restriction);
        }
    }

    /// <summary>Tells the signaller that a disruption is over or called off.</summary>
    public void ReportEnd(Disruption disruption)
    {
        if (Known.Remove(disruption) is { } restriction)
        {
            Signaller.Forget(restriction);
        }
    }

    /// <summary>Catches up with a scenario whose hazards or rates have been changed.</summary>
    public void FollowChance(TrafficModel scenario)
    {
        Calendar.SetRates(scenario.Events.Rates, Loop.Clock.Time);
        Draws = TrainDraws.OfRun(scenario.Events, scenario.Network, scenario.Itineraries, run.Settings.Seed);
    }
}
