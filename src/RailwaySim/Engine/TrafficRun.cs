using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Engine.Ticking;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>
/// Runs a day of traffic: its trains, its disruptions, and its end, when all trains have arrived or none can move again.
/// </summary>
internal sealed partial class TrafficRun : TickLoop, ISignallingObserver
{
    // Random weather so frequent that it never lifts must not keep a run going for ever.
    private static readonly SimTime LongestRandomWeather = SimTime.FromDays(30);

    private readonly Railway railway;
    private readonly List<Itinerary> itineraries;
    private readonly List<Train> trains = [];
    private readonly List<Train> underWay = [];
    private readonly HashSet<ZoneId> changedZones = [];
    private readonly DuePrefetcher prefetcher;
    private Tick stuckSince = Tick.Never;
    private int tidyAfter;
    private bool hasBeenCommanded;

    /// <summary>A day of traffic under a plan that has been made for it, and which the run changes.</summary>
    public TrafficRun(TrafficModel scenario, RunSettings settings, DayPlan day, Strategies? strategies = null)
        : this(scenario, settings, strategies ?? Strategies.Traffic, start: Tick.Zero)
    {
        AddTrains(day);
        Func<SignallerContext, Signaller> signaller = railway.Strategies.Signaller
            ?? (context => new PlanSignaller(context, day.Plan, settings.Order, settings.OwnRule));
        railway.Signal(day.Model, signaller, scenario.Events.Announced, inForce: []);

        // Announced closures are news to the trains, as a command is.
        hasBeenCommanded = settings.Reroutes;
    }

    public TrafficRun(TrafficModel scenario, RunSettings settings, Strategies? strategies = null)
        : this(
            scenario,
            settings,
            strategies?.Signaller is null ? DayPlan.First(scenario, settings) : DayPlan.None(scenario),
            strategies
        )
    { }

    private TrafficRun(TrafficModel scenario, RunSettings settings, Strategies strategies, Tick start)
        : base(settings.Timestep, start)
    {
        itineraries = [.. scenario.Itineraries];
        Scenario = scenario with { Itineraries = itineraries };
        Settings = settings;
        railway = new Railway(this, strategies);
        prefetcher = new DuePrefetcher(WakeQueue, trains, railway);
    }

    public TrafficModel Scenario { get; private set; }

    public RunSettings Settings { get; }

    public IReadOnlyList<Train> Trains => trains;

    public int FinishedTrains { get; private set; }

    public bool IsOver => FinishedTrains == trains.Count;

    /// <summary>Whether more commands may come. Time then goes on when no train can, and none is given up as stalled.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Whether no train will move again unless a command changes something.</summary>
    public bool IsIdle => IsOver || stuckSince != Tick.Never;

    bool ISignallingObserver.WantsClaims => railway.IsWatchedInDetail;

    public bool KeepsHistory { get; private set; }

    public T Attach<T>(T observer)
        where T : Observer
    {
        if (observer.WantsDetail)
        {
            underWay.ForEach(train => train.DriveInDetail());
        }

        railway.Attach(observer);
        KeepsHistory |= observer.KeepsHistory;
        return observer;
    }

    public void ObserveHolds(IHoldObserver observer) => railway.Signaller.HoldObserver = observer;

    public TrafficRun Run()
    {
        RunTo(Tick.Never);
        return this;
    }

    void ISignallingObserver.Claimed(Authority train, Claim claim)
    {
        foreach (Observer observer in railway.DetailedObservers)
        {
            observer.Claimed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Freed(Authority train, Claim claim)
    {
        foreach (Observer observer in railway.DetailedObservers)
        {
            observer.Freed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Refused(Authority train, Obstruction obstruction) => trains[train.TrainIndex].Refused(obstruction);

    // The trains of this tick may all have been woken already.
    void ISignallingObserver.LinkChanged(Authority train) => trains[train.TrainIndex].LookAtLinks(Clock.Now + 1);

    protected override Tick? NextBusyTick()
    {
        if (IsOver && !IsOpen)
        {
            return null;
        }

        Tick nextTrain = hasBeenCommanded
            ? Clock.Now
            : Tick.Min(WakeQueue.NextTick, Tick.Max(Clock.Now, railway.Signaller.NextReview));
        Tick nextChange = Tick.Max(Clock.Now, Clock.TickAt(railway.Calendar.NextChange));
        bool isStuck = IsOver || (nextTrain >= Clock.Horizon && (nextChange >= Clock.Horizon || !underWay.Exists(MayYetMove)));
        stuckSince = isStuck ? Tick.Min(stuckSince, Clock.Now) : Tick.Never;
        if (isStuck && !IsOpen)
        {
            StallTheRest();
            return null;
        }

        // Disruptions cannot matter to a run that is stuck, so they wait for the command that gets it going again.
        return isStuck ? Tick.Never : Tick.Min(Tick.Min(nextTrain, nextChange), DetourTickBefore(nextTrain));
    }

    protected override void ChangeTheWorld()
    {
        bool mayClosuresDiffer = hasBeenCommanded;
        hasBeenCommanded = false;
        while (railway.Calendar.NextChange <= Clock.Time)
        {
            CalendarEntry entry = railway.Calendar.TakeNext();
            Change(entry.Disruption, entry.IsStart);
            mayClosuresDiffer |= entry.Disruption is RailDisruption { Closes: true };
        }

        if (changedZones.Count > 0)
        {
            TakeUpChangedZones();
        }

        if (Settings.Reroutes)
        {
            LookForDetours(mayClosuresDiffer);
        }

        if (underWay.Count >= DuePrefetcher.LeastTrains)
        {
            prefetcher.Run();
        }
    }

    protected override void Wake(int train)
    {
        Train due = trains[train];
        if (due.Status == TrainStatus.Scheduled)
        {
            underWay.Add(due);
        }

        due.Wake();
        CountIfFinished(due);
    }

    protected override bool GrantNext()
    {
        if (railway.Signaller.GrantNext() is not { } granted)
        {
            return false;
        }

        Train train = trains[granted.TrainIndex];
        train.Granted();
        CountIfFinished(train);
        return true;
    }

    private void CountIfFinished(Train train)
    {
        if (!train.IsFinished)
        {
            return;
        }

        // Finished trains leave the list in batches, which keeps the cost of each constant.
        FinishedTrains++;
        if (FinishedTrains > tidyAfter)
        {
            tidyAfter = FinishedTrains + (underWay.Count / 2);
            underWay.RemoveAll(other => other.IsFinished);
        }
    }

    private void Change(Disruption disruption, bool starts)
    {
        changedZones.UnionWith(railway.Active.Change(disruption, starts));
        if (!starts)
        {
            railway.ReportEnd(disruption);
            return;
        }

        railway.Report(disruption);
        foreach (Observer observer in railway.Observers)
        {
            observer.Began(disruption);
        }

        if (disruption is SignalFailure failure)
        {
            foreach (Train train in underWay.Where(train => !train.IsFinished))
            {
                train.Notice(failure);
            }
        }
    }

    /// <summary>Once a tick, however many disruptions have begun or ended in it.</summary>
    private void TakeUpChangedZones()
    {
        foreach (ZoneId zone in changedZones)
        {
            railway.Active.Refresh(zone);
        }

        Predicate<ZoneId> hasChanged = changedZones.Contains;
        foreach (Train train in underWay.Where(train => !train.IsFinished))
        {
            train.Notice(hasChanged);
        }

        changedZones.Clear();
    }

    /// <summary>With no train due, only the end of a closure or of bad weather can start one again.</summary>
    private bool MayYetMove(Train train)
    {
        if (train.IsFinished || train.SlippingSince == Tick.Never)
        {
            return train.Tally.WaitsFor?.Reason == WaitReason.RailClosed && railway.Signaller.WillOpenFor(train.Authority);
        }

        bool hasSlippedLong = Clock.Time - Clock.TimeAt(train.SlippingSince) > LongestRandomWeather;
        foreach (RailDisruption disruption in train.DisruptionsAtHead)
        {
            if (disruption.ExtraFriction > 0 && disruption.End < SimTime.Never && !(disruption.IsRandom && hasSlippedLong))
            {
                return true;
            }
        }

        return false;
    }

    private void AddTrains(DayPlan day)
    {
        trains.Capacity = itineraries.Count;
        foreach (Itinerary itinerary in itineraries)
        {
            AddTrain(itinerary, day.UsualPathOf(trains.Count, itinerary));
        }
    }

    private void AddTrain(Itinerary itinerary, TrainPath usual)
    {
        var authority = new Authority(trains.Count, itinerary, usual);
        railway.Authorities.Add(authority);
        trains.Add(new Train(authority, railway));
    }

    private void StallTheRest()
    {
        // However long an open run was left to idle, it ends when it would have without that.
        Clock.Now = stuckSince;
        FinishTheRest(TrainStatus.Stalled);
    }

    private void FinishTheRest(TrainStatus status)
    {
        foreach (Train train in trains.Where(train => !train.IsFinished))
        {
            train.Finish(status);
        }

        FinishedTrains = trains.Count;
    }
}
