using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>
/// Runs a day of traffic: its trains, its disruptions, and its end, when all trains have arrived or none can move again.
/// </summary>
internal sealed partial class Simulation : TickLoop, ISignallingObserver
{
    // Random weather so frequent that it never lifts must not keep a run going for ever.
    private static readonly SimTime LongestRandomWeather = SimTime.FromDays(30);

    private readonly Railway railway;
    private readonly List<Itinerary> itineraries;
    private readonly List<Train> trains = [];
    private readonly List<Train> underWay = [];
    private readonly HashSet<Rail> changedRails = [];
    private long stuckSince = Clock.Never;
    private int tidyAfter;
    private bool hasBeenCommanded;

    public Simulation(Scenario scenario, RunSettings settings, Strategies? strategies = null, long start = 0)
        : base(settings.Timestep, start)
    {
        itineraries = [.. scenario.Itineraries];
        (Scenario, Settings) = (scenario with { Itineraries = itineraries }, settings);
        railway = new Railway(this, strategies ?? Strategies.Traffic);
        foreach (Itinerary itinerary in scenario.Itineraries)
        {
            trains.Add(new Train(trains.Count, itinerary, railway));
        }
    }

    public Scenario Scenario { get; private set; }

    public RunSettings Settings { get; }

    public IReadOnlyList<Train> Trains => trains;

    public int FinishedTrains { get; private set; }

    public bool IsOver => FinishedTrains == trains.Count;

    /// <summary>Whether more commands may come. Time then goes on when no train can, and none is given up as stalled.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Whether no train will move again unless a command changes something.</summary>
    public bool IsIdle => IsOver || stuckSince != Clock.Never;

    public T Attach<T>(T observer)
        where T : Observer
    {
        railway.Observers = [.. railway.Observers, observer];
        return observer;
    }

    public Simulation Run()
    {
        RunTo(Clock.Never);
        return this;
    }

    void ISignallingObserver.Claimed(Authority train, Claim claim)
    {
        if (claim is { Kind: ClaimKind.Block, Block: 0 })
        {
            trains[train.TrainIndex].StrikeFrom(train.Route.Rails[claim.Index], closures: false);
        }

        foreach (Observer observer in railway.Observers)
        {
            observer.Claimed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Freed(Authority train, Claim claim)
    {
        foreach (Observer observer in railway.Observers)
        {
            observer.Freed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Refused(Authority train, Obstruction obstruction, long remindAt) =>
        trains[train.TrainIndex].Refused(obstruction, remindAt);

    protected override long? NextBusyTick()
    {
        if (IsOver && !IsOpen)
        {
            return null;
        }

        long nextTrain = hasBeenCommanded ? Clock.Now : Agenda.NextTick;
        long nextChange = Math.Max(Clock.Now, Clock.TickAt(railway.Calendar.NextChange));
        bool isStuck = IsOver || (nextTrain >= Clock.Horizon && (nextChange >= Clock.Horizon || !underWay.Exists(MayYetMove)));
        stuckSince = isStuck ? Math.Min(stuckSince, Clock.Now) : Clock.Never;
        if (isStuck && !IsOpen)
        {
            StallTheRest();
            return null;
        }

        // Disruptions cannot matter to a run that is stuck, so they wait for the command that gets it going again.
        return isStuck ? Clock.Never : Math.Min(nextTrain, nextChange);
    }

    protected override void ChangeTheWorld()
    {
        hasBeenCommanded = false;
        changedRails.Clear();
        while (railway.Calendar.NextChange <= Clock.Time)
        {
            (Disruption disruption, bool starts) = railway.Calendar.TakeNext();
            Change(disruption, starts);
        }

        if (changedRails.Count > 0)
        {
            TakeUpChangedRails();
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
        if (railway.Signalling.GrantNext() is not { } granted)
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
        // Finished trains leave the list in batches, which keeps the cost of each constant.
        if (train.IsFinished && ++FinishedTrains > tidyAfter)
        {
            tidyAfter = FinishedTrains + (underWay.Count / 2);
            underWay.RemoveAll(other => other.IsFinished);
        }
    }

    private void Change(Disruption disruption, bool starts)
    {
        changedRails.UnionWith(railway.Active.Change(disruption, starts));
        foreach (Observer observer in starts ? railway.Observers : [])
        {
            observer.Began(disruption);
        }

        if (starts && disruption is SignalFailure failure)
        {
            foreach (Train train in underWay.Where(train => !train.IsFinished))
            {
                train.Notice(failure);
            }
        }
    }

    /// <summary>Once a tick, however many disruptions have begun or ended in it.</summary>
    private void TakeUpChangedRails()
    {
        foreach (Rail rail in changedRails)
        {
            railway.Active.Refresh(rail);
        }

        foreach (Train train in underWay.Where(train => !train.IsFinished))
        {
            train.Notice(changedRails);
        }
    }

    /// <summary>With no train due, only the end of a closure or of bad weather can start one again.</summary>
    private bool MayYetMove(Train train)
    {
        bool isSlipping = train.SlippingSince != Clock.Never;
        Rail? rail = isSlipping
            ? train.Itinerary.Route.Rails[train.Itinerary.Route.LegAt(train.Position)]
            : train.Tally.WaitsFor?.Place.Rail;
        if (train.IsFinished || rail is null)
        {
            return false;
        }

        foreach (RailDisruption disruption in railway.Active.On(rail))
        {
            bool holdsIt = isSlipping ? disruption.ExtraFriction > 0 : disruption.Closes;
            bool isHopeless =
                isSlipping && disruption.IsRandom && Clock.Time - Clock.TimeAt(train.SlippingSince) > LongestRandomWeather;
            if (holdsIt && disruption.End < SimTime.Never && !isHopeless)
            {
                return true;
            }
        }

        return false;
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
